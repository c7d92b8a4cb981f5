#include "ogr/outputs/sections.h"

#include "ogr/outputs/points_inside.h"
#include "ogr/tracks/track_fields.h"
#include "ogr/write/line_writer.h"

enum { PART_A, PART_B, FROM, TO, LENGTH, SAME_WAY, TIME_IN, TIME_OUT, SECONDS, FIELD_COUNT };
typedef enum { BOTH_LAYERS, OF_STRETCHES, OF_TIMED_INSIDE } presence;

/* Version 1 of these layers' fields, after the two ids. A date-time is a number where the track's times are. */
static const struct {
  const char *name;
  OGRFieldType type;
  presence when;
} FIELDS[FIELD_COUNT] = {
    [PART_A] = {"part_a", OFTInteger, BOTH_LAYERS},
    [PART_B] = {"part_b", OFTInteger, OF_STRETCHES},
    [FROM] = {"from_m", OFTReal, BOTH_LAYERS},
    [TO] = {"to_m", OFTReal, BOTH_LAYERS},
    [LENGTH] = {"length_m", OFTReal, BOTH_LAYERS},
    [SAME_WAY] = {"same_way", OFTInteger, OF_STRETCHES},
    [TIME_IN] = {"time_in", OFTDateTime, OF_TIMED_INSIDE},
    [TIME_OUT] = {"time_out", OFTDateTime, OF_TIMED_INSIDE},
    [SECONDS] = {"seconds", OFTReal, OF_TIMED_INSIDE},
};

typedef struct {
  gx_run *run;
  gx_out_layer *layer;
  bool is_inside; /* and not the layer of overlaps */
  gx_copied_fields copy_a, copy_b;
  const gx_input *a, *b;
  gx_line_writer writer;
  int fields[FIELD_COUNT];
} writing;

static geox_status add_fields(writing *work) {
  gx_context *context = &work->run->context;
  gx_out_layer *layer = work->layer;
  work->copy_a = (gx_copied_fields){.layer = layer, .attributes = &work->a->attributes};
  work->copy_b = (gx_copied_fields){.layer = layer, .attributes = &work->b->attributes};
  GX_TRY(gx_copied_add_id(context, &work->copy_a, "fid_a"));
  GX_TRY(gx_copied_add_id(context, &work->copy_b, "fid_b"));
  const bool holds[] = {[BOTH_LAYERS] = true,
                        [OF_STRETCHES] = !work->is_inside,
                        [OF_TIMED_INSIDE] = work->is_inside && work->a->quantities.has_time};
  for (int i = 0; i < FIELD_COUNT; i++) {
    work->fields[i] = -1;
    if (!holds[FIELDS[i].when]) continue;
    GX_TRY(FIELDS[i].type == OFTDateTime
               ? gx_add_time_field(context, layer, FIELDS[i].name, work->a->quantities.is_dated, &work->fields[i])
               : gx_out_layer_add_own_field(context, layer, FIELDS[i].name, FIELDS[i].type, &work->fields[i]));
  }
  GX_TRY(gx_copied_add_fields(context, &work->copy_a, "a_"));
  GX_TRY(gx_copied_add_fields(context, &work->copy_b, "b_"));
  return gx_out_layer_start(context, layer);
}

/* For an end in mid-edge. */
static bool add_end(const writing *work, const geox_row *end) {
  gx_reprojection *reprojection = &work->layer->reprojection;
  geox_point at;
  if (!gx_place_row(reprojection, end, &at)) return false;
  at = gx_line_writer_wrap(&work->writer, at);
  gx_line_writer_add(&work->writer, gx_place_beside(reprojection, 0, at, geox_lines_as_drawn(work->a->lines, &end->a)),
                     end->a.z, end->a.m);
  return true;
}

/* A section from the start of a line begins at vertex 0, so that it includes any stop that a track makes there. */
static uint32_t first_vertex(const geox_position *from) {
  return from->distance == 0 ? 0 : from->edge + (from->vertex != 1);
}

static bool draw(const writing *work, const geox_section *section) {
  const geox_position *from = &section->from.a, *to = &section->to.a;
  const uint32_t given = (uint32_t)work->a->vertices.parts.at[from->line].count;
  uint32_t first = first_vertex(from);
  bool is_drawn = from->vertex || add_end(work, &section->from);
  for (uint32_t lap = 0; lap < section->laps; lap++, first = 1)
    is_drawn &= gx_line_writer_add_vertices(&work->writer, first, given);
  return is_drawn && gx_line_writer_add_vertices(&work->writer, first, to->vertex == 2 ? given : to->edge + 1) &&
         (to->vertex || add_end(work, &section->to));
}

/* False if the run is too short. A track that stops at either end does so within it. */
static bool set_times(const writing *work, double in, double out) {
  /* Seconds: four times the rounding of a date. */
  static const double ROUNDING = 1e-6;
  const double least = work->is_inside ? work->run->settings.min_seconds : 0;
  if (least > 0 && out - in < least - ROUNDING) return false;
  gx_set_time(work->layer, work->fields[TIME_IN], work->a->quantities.is_dated, in);
  gx_set_time(work->layer, work->fields[TIME_OUT], work->a->quantities.is_dated, out);
  gx_set_real(&work->layer->record, work->fields[SECONDS], out - in);
  return true;
}

static void set_fields(writing *work, const geox_section *section) {
  const geox_position *from = &section->from.a;
  gx_record *record = &work->layer->record;
  gx_set_integer(record, work->fields[PART_A], from->part);
  gx_set_integer(record, work->fields[PART_B], section->part);
  gx_set_real(record, work->fields[FROM], from->distance);
  gx_set_real(record, work->fields[TO], section->to.a.distance);
  gx_set_real(record, work->fields[LENGTH], section->length);
  gx_set_integer(record, work->fields[SAME_WAY], section->same_way);
  gx_copied_set_record(&work->copy_a, from->feature);
  gx_copied_set_record(&work->copy_b, section->feature);
}

static bool on_section(const geox_section *section, void *user) {
  writing *work = user;
  gx_run *run = work->run;
  const geox_position *from = &section->from.a;
  if (!gx_pair_passes(&run->filter, from->feature, section->feature)) return true;
  geox_moment in, out, unused;
  if (geox_tracks_moments_at(work->a->tracks, from, &in, &unused) &&
      geox_tracks_moments_at(work->a->tracks, &section->to.a, &unused, &out) && !set_times(work, in.time, out.time))
    return true;
  set_fields(work, section);
  gx_line_writer_start(&work->writer, from->line);
  const int64_t written = work->layer->count;
  if (!gx_run_goes_on(run, gx_line_writer_finish(&run->context, &work->writer, draw(work, section)))) return false;
  if (!work->is_inside || !run->settings.map_path || work->layer->count == written ||
      gx_marks_shade(&run->marks, section))
    return true;
  return gx_run_goes_on(run, GX_OUT_OF_MEMORY(&run->context));
}

/* A run of no length: a line whose two ends are at one place. */
static bool on_stay(const geox_stay *stay, void *user) {
  writing *work = user;
  const geox_position *at = &stay->row.a;
  if (!gx_pair_passes(&work->run->filter, at->feature, stay->feature) ||
      !set_times(work, stay->from.time, stay->to.time))
    return true;
  set_fields(work, &(geox_section){.from = stay->row, .to = stay->row, .feature = stay->feature});
  gx_line_writer_start_feature(&work->writer, at->feature, work->a->has_z, work->a->has_m);
  for (int end = 0; end < 2; end++) gx_line_writer_add(&work->writer, gx_standing_at(work->a, at)->given, at->z, at->m);
  return gx_run_goes_on(work->run, gx_line_writer_finish(&work->run->context, &work->writer, true));
}

static bool on_progress(double fraction_done, void *user) {
  gx_run *run = ((writing *)user)->run;
  return gx_run_goes_on(run, gx_progress(&run->context, GEOX_PHASE_WRITE, fraction_done));
}

static geox_status fill(writing *work) {
  gx_run *run = work->run;
  GX_TRY(gx_line_writer_create(&run->context, work->layer, 0, &work->writer));
  GX_TRY(add_fields(work));
  geox_search_options options = gx_run_search_options(run);
  options.progress = on_progress;
  /* A section that reaches the box may start anywhere. */
  if (options.region == &run->round_bbox) options.region = NULL;
  geox_error error;
  geox_status status =
      (work->is_inside ? geox_search_inside : geox_search_overlaps)(run->search, &options, on_section, work, &error);
  if (status == GEOX_OK && work->is_inside && work->a->tracks)
    status = geox_search_standing_inside(run->search, work->a->tracks, &options, on_stay, work, &error);
  return gx_run_outcome(run, status, &error);
}

static geox_status write_sections(gx_run *run, gx_out_layer *layer, bool is_inside) {
  writing work = {.run = run, .layer = layer, .is_inside = is_inside, .a = run->a, .b = run->b};
  const geox_status status = fill(&work);
  gx_copied_free(&work.copy_a);
  gx_copied_free(&work.copy_b);
  return status;
}

geox_status gx_write_overlaps(gx_run *run, gx_out_layer *layer) { return write_sections(run, layer, false); }
geox_status gx_write_inside(gx_run *run, gx_out_layer *layer) {
  return gx_point_input(run) == run->a ? gx_write_points_inside(run, layer) : write_sections(run, layer, true);
}
