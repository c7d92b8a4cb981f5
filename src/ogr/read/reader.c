#include "ogr/read/reader.h"

#include "ogr/context/watch.h"
#include "ogr/read/audit.h"
#include "ogr/read/batches.h"
#include "ogr/read/choose_fields.h"
#include "ogr/read/choose_layer.h"
#include "ogr/read/folder.h"
#include "ogr/read/keep_feature.h"
#include "ogr/read/open_dataset.h"
#include "ogr/read/points.h"
#include "ogr/read/series.h"
#include "ogr/tracks/fixes.h"
#include "ogr/tracks/gather.h"

#include <cpl_conv.h>
#include <inttypes.h>

/* A server, a query or a filter can take any time over one feature, so those are watched. */
static geox_status run_step(gx_context *context, const gx_input *input, gx_watched_task step, void *argument) {
  const gx_in_dataset *dataset = &input->layer.dataset;
  const bool may_block = dataset->format->write.server || input->options->sql || input->options->where;
  return may_block && !dataset->table ? gx_watch(context, dataset->handle, step, argument) : step(context, argument);
}

static geox_status choose_layer(gx_context *context, void *argument) {
  gx_input *input = argument;
  return gx_layer_choose(context, input->options, &input->layer);
}

static geox_status filter_layer(gx_context *context, void *argument) {
  gx_input *input = argument;
  return gx_layer_filter(context, &input->layer, input->options->where);
}

geox_status gx_input_open(gx_context *context, gx_input *input, const gx_input *same_file) {
  const gx_input_settings *options = input->options;
  gx_in_layer *layer = &input->layer;
  GX_TRY(gx_series_find(context, input));
  GX_TRY(gx_dataset_open(context, options, same_file ? &same_file->layer.dataset : NULL, &layer->dataset));
  gx_warn_of_unread_files(context, input, gx_format_of_fixes);
  GX_TRY(run_step(context, input, choose_layer, input));
  snprintf(input->layer_name, sizeof input->layer_name, "%s", OGR_L_GetName(layer->handle));
  GX_TRY(gx_audit_start(context, layer));
  if (gx_gdal_failed(context)) return GX_DAMAGED(context, layer, "%s", gx_gdal_cause(context));
  GX_TRY(gx_crs_of_layer(context, layer, options->crs, &input->crs, &input->transform.is_swapped));
  if (gx_is_tracks(options)) GX_TRY(gx_fixes_choose(context, input));
  GX_TRY(gx_attributes_choose(context, layer, options, &input->attributes));
  const OGRwkbGeometryType type = layer->geometry < 0 ? wkbNone : OGR_GFld_GetType(gx_layer_geometry(layer));
  input->has_z = OGR_GT_HasZ(type) || options->z;
  input->has_m = OGR_GT_HasM(type);
  input->is_filtered = options->where;
  GX_TRY(run_step(context, input, filter_layer, input));
  if (layer->dataset.series) CPLStrlcpy(layer->name, options->path, sizeof layer->name);
  return GEOX_OK;
}

typedef struct {
  gx_reader *reader;
  gx_feature_handler handle;
  void *user;
} pass;

static geox_status pass_file(gx_context *context, gx_reader *reader, void *argument) {
  const pass *own = argument;
  reader->input->layer.holds_points = false; /* in a series of lines, a file of points is skipped */
  return gx_pass_batches(context, reader, own->handle, own->user);
}

static geox_status make_pass(gx_context *context, void *argument) {
  const pass *own = argument;
  if (gx_is_tracks(own->reader->input->options)) return gx_pass_tracks(context, own->reader, own->handle, own->user);
  gx_in_layer *layer = &own->reader->input->layer;
  if (!layer->holds_points) {
    GX_TRY(gx_each_file(context, own->reader, pass_file, argument));
    /* A layer of no declared type shows only now that it holds points. */
    if (!gx_has_other(context->settings) || !gx_found_only_points(own->reader->input)) return GEOX_OK;
    layer->holds_points = true;
  }
  return gx_pass_points(context, own->reader, own->handle, own->user);
}

geox_status gx_reader_pass(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  return run_step(context, reader->input, make_pass, &(pass){reader, handle, user});
}

/* For tracks that gave no line. One fix, or tracks that never move, are a quiet night and no fault. */
static geox_status check_only_still(gx_context *context, const gx_input *input, int64_t skipped, const char *counts) {
  const gx_input_settings *options = input->options;
  const gx_fix_counts *found = &input->fix_counts;
  const char *prefix = input->layer.dataset.option;
  char cause[256] = "";
  if (found->dropped || found->speed_breaks)
    snprintf(cause, sizeof cause, "is " GX_OPTION("%smax-speed") " too low? It is in metres a second", prefix);
  else if (found->steps_cut && (options->break_after > 0 || options->break_beyond > 0))
    snprintf(cause, sizeof cause,
             "every move lies in a break; is " GX_OPTION("%sbreak-after") " or " GX_OPTION("%sbreak-beyond") " too small?", prefix, prefix);
  else if (found->fixes > 1 && found->fixes == found->tracks)
    snprintf(cause, sizeof cause, "is " GX_OPTION("%strack") " a field that they share?", prefix);
  else if (skipped > input->skipped[GX_ZERO_LENGTH])
    CPLStrlcpy(cause, "mend the rows that were skipped", sizeof cause);
  if (!*cause) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has no track of two points or more (%s); %s", input->layer.name,
                   counts, cause);
}

/* Such as "1 null, 2 empty", less one cause, or less none for GX_SKIP_CAUSES. Returns their sum. */
static int64_t list_skipped(const gx_input *input, int left_out, char (*counts)[256]) {
  static const char *const CAUSES[GX_SKIP_CAUSES] = {"null", "empty", "point", "zero-length", "invalid"};
  int64_t total = 0;
  **counts = 0;
  for (int i = 0; i < GX_SKIP_CAUSES; i++) {
    if (i == left_out || !input->skipped[i]) continue;
    const size_t used = strlen(*counts);
    snprintf(*counts + used, sizeof *counts - used, "%s%" PRId64 " %s", total ? ", " : "", input->skipped[i],
             CAUSES[i]);
    total += input->skipped[i];
  }
  return total;
}

/* In an input of tracks the features are fixes, but what has zero length is a whole track. */
static void warn_of_skipped(gx_context *context, const gx_input *input) {
  const int64_t tracks = gx_is_tracks(input->options) ? input->skipped[GX_ZERO_LENGTH] : 0;
  char counts[256];
  const int64_t features = list_skipped(input, tracks ? GX_ZERO_LENGTH : GX_SKIP_CAUSES, &counts);
  if (features)
    gx_warn(context, GX_WARN_SKIPPED_FEATURES, "%s: skipped %" PRId64 " of %" PRId64 " features: %s", input->layer.name,
            features, input->features, counts);
  if (tracks)
    gx_warn(context, GX_WARN_SKIPPED_FEATURES, "%s: skipped %" PRId64 " zero-length %s", input->layer.name, tracks,
            tracks == 1 ? "track, which has one fix or never moves" : "tracks, which have one fix or never move");
}

static geox_status report_skipped(gx_context *context, const gx_reader *reader) {
  const gx_input *input = reader->input;
  for (const char *line = gx_text_string(&reader->invalid); *line; line += strcspn(line, "\n") + 1)
    gx_warn(context, GX_WARN_INVALID_FEATURE, "%.*s; skipped", (int)strcspn(line, "\n"), line);
  char counts[256];
  const int64_t total = list_skipped(input, GX_SKIP_CAUSES, &counts);
  if (total && input->layer.holds_points && !input->has_points)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has no point with a position (%s)", input->layer.name, counts);
  const bool is_void = !input->has_lines && !input->has_points;
  if (input->skipped[GX_POINT] && is_void)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has features but no lines (%s); to join points into lines, give " GX_OPTION("%strack FIELD"), input->layer.name, counts, input->layer.dataset.option);
  if (total && is_void && gx_is_tracks(input->options))
    GX_TRY(check_only_still(context, input, total, counts));
  else if (total && is_void)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s has features but no lines (%s); give a layer of lines or polygons",
                     input->layer.name, counts);
  if (input->layer.fixes.handle && input->layer.fixes.owner >= 0 && !input->features)
    gx_warn(context, GX_WARN_NO_TRACK_POINTS,
            "%s has no track points; for other points, give " GX_OPTION("%strack"), input->layer.name,
                                                                        input->layer.dataset.option);
  warn_of_skipped(context, input);
  return GEOX_OK;
}

static void warn_of_open_rings(gx_context *context, const gx_reader *reader) {
  if (!reader->unclosed.count) return;
  char others[64] = "";
  if (reader->unclosed.count > 1)
    snprintf(others, sizeof others, "; so too in %" PRId64 " more", reader->unclosed.count - 1);
  gx_warn(context, GX_WARN_UNCLOSED_RING,
          "%s, feature %" PRId64 ": a ring does not end where it starts, so an edge is added to close it%s",
          reader->input->layer.name, reader->unclosed.first_fid, others);
}

static geox_status keep(gx_reader *reader, void *user, geox_error *error) {
  return (reader->input->layer.holds_points ? gx_keep_point_feature : gx_keep_feature)(reader, user, error);
}

static geox_status read_all(gx_context *context, gx_reader *reader) {
  const gx_input *input = reader->input;
  GX_TRY(gx_reader_pass(context, reader, keep, NULL));
  gx_warn_of_shift(context, input->layer.name, &input->transform.shift);
  gx_warn_of_jumps(context, input, &reader->jumps);
  warn_of_open_rings(context, reader);
  if (input->attributes.was_recoded)
    gx_warn(context, GX_WARN_GUESSED_ENCODING,
            "%s: text that is not UTF-8 was read as Windows-1252; if that is wrong, give " GX_OPTION("%sencoding NAME"), input->layer.name, input->layer.dataset.option);
  return report_skipped(context, reader);
}

geox_status gx_input_read(gx_context *context, gx_input *input) {
  gx_reader reader = {.input = input};
  const geox_status status = read_all(context, &reader);
  gx_reader_free(&reader);
  return status;
}

void gx_input_close(gx_input *input) { gx_layer_close(&input->layer); }

void gx_input_free(gx_input *input) {
  gx_input_close(input);
  gx_layer_free(&input->layer);
  gx_quantities_free(&input->quantities);
  gx_crs_release(input->crs);
  gx_transform_free(&input->transform);
  gx_attributes_free(&input->attributes);
  geox_tracks_destroy(input->tracks);
  free(input->standing.at);
  geox_lines_destroy(input->lines);
  geox_points_destroy(input->points);
  gx_shape_free(&input->vertices);
  free(input->added.at);
  free(input->window);
}
