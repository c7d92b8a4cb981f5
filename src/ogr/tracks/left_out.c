#include "ogr/tracks/left_out.h"

void gx_leave_out(gx_left_out *rows, const gx_in_layer *layer, int64_t row) {
  if (!rows->count++) snprintf(rows->first, sizeof rows->first, "%s, row %" PRId64, layer->name, row);
}

geox_status gx_report_left_out(gx_context *context, gx_input *input, const gx_left_out *without_position,
                               const gx_left_out *without_id, size_t fixes) {
  input->fix_counts = (gx_fix_counts){.without_position = without_position->count, .without_id = without_id->count};
  if (without_position->count && !fixes)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: it has no position, and no other row has one that can be used",
                     without_position->first);
  if (without_position->count)
    gx_warn(context, GX_WARN_NO_POSITION, "%s: it has no position; such rows are skipped, %" PRId64 " in all",
            without_position->first, without_position->count);
  if (without_id->count && (size_t)without_id->count == fixes)
    gx_warn(context, GX_WARN_NO_TRACK_ID,
            "%s: all %zu fixes have no id in '%.200s', so they make one track, as with " GX_OPTION("%strack none"), input->layer.name, fixes, input->options->track, input->layer.dataset.option);
  else if (without_id->count)
    gx_warn(context, GX_WARN_NO_TRACK_ID, "%s: it has no id in '%.200s'; such fixes are skipped, %" PRId64 " in all",
            without_id->first, input->options->track, without_id->count);
  return GEOX_OK;
}
