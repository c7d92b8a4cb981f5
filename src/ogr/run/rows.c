#include "ogr/run/rows.h"

#include "base/kinds.h"

static bool is_in_time(const gx_run *run, const geox_row *row) {
  const double time_a = gx_time_at(&run->a->quantities, run->a->lines, &row->a),
               time_b = gx_time_at(&run->b->quantities, run->b->lines, &row->b);
  return fabs(time_a - time_b) <= run->settings.max_dt;
}

static bool is_row_kept(const geox_row *row, void *user) {
  gx_run *run = user;
  if (!gx_is_kept_end(&run->settings.search, row->kind) &&
      !gx_pair_passes(&run->filter, row->a.feature, row->b.feature))
    return false;
  return run->settings.max_dt == 0 || is_in_time(run, row);
}

geox_row_visitor gx_row_filter(const gx_settings *settings) {
  const bool has_filter =
      CSLCount((char **)settings->same) || CSLCount((char **)settings->differ) || settings->max_dt > 0;
  return has_filter ? is_row_kept : NULL;
}

geox_status gx_take_row(gx_run *run, gx_point_values *values) {
  gx_context *context = &run->context;
  const geox_row *row = &values->row;
  run->result.rows[row->kind]++;
  run->result.total_rows++;
  if (run->splitter) GX_TRY(geox_splitter_add(run->splitter, row, &context->error));
  if (run->settings.map_path && !gx_marks_add(&run->marks, row)) return GX_OUT_OF_MEMORY(context);
  return run->points.layer ? gx_points_write(context, &run->points, values) : GEOX_OK;
}

bool gx_visit_row(const geox_row *row, void *run) {
  return gx_run_goes_on(run, gx_take_row(run, &(gx_point_values){.row = *row}));
}
