#include "ogr/write/sections.h"

#include "ogr/write/tracing.h"
#include "ogr/write/track_fields.h"

enum { PART_A, PART_B, FROM, TO, LENGTH, SAME_WAY, TIME_IN, TIME_OUT, SECONDS, FIELD_COUNT };
typedef enum { BOTH_LAYERS, OF_STRETCHES, OF_TIMED_RUNS } presence;

/* Version 1 of these layers' fields, after the two ids. A date-time is a number where the track's times are. */
static const struct {
  const char *name;
  OGRFieldType type;
  presence when;
} FIELDS[FIELD_COUNT] = {
    [PART_A] = {"part_a", OFTInteger, BOTH_LAYERS},      [PART_B] = {"part_b", OFTInteger, OF_STRETCHES},
    [FROM] = {"from_m", OFTReal, BOTH_LAYERS},           [TO] = {"to_m", OFTReal, BOTH_LAYERS},
    [LENGTH] = {"length_m", OFTReal, BOTH_LAYERS},       [SAME_WAY] = {"same_way", OFTInteger, OF_STRETCHES},
    [TIME_IN] = {"time_in", OFTDateTime, OF_TIMED_RUNS}, [TIME_OUT] = {"time_out", OFTDateTime, OF_TIMED_RUNS},
    [SECONDS] = {"seconds", OFTReal, OF_TIMED_RUNS},
};

typedef struct {
  gx_context *context;
  gx_sections *sections;
  const gx_section_hooks *hooks;
  const gx_input *a, *b;
  gx_tracing tracing;
  int fields[FIELD_COUNT];
  geox_status status;
} writing;

static geox_status add_fields(writing *work, int which) {
  gx_context *context = work->context;
  gx_sections *sections = work->sections;
  gx_out_layer *layer = &sections->layer;
  sections->a = (gx_copied_fields){.layer = layer, .attributes = &work->a->attributes};
  sections->b = (gx_copied_fields){.layer = layer, .attributes = &work->b->attributes};
  GX_TRY(gx_copied_add_id(context, &sections->a, "fid_a"));
  GX_TRY(gx_copied_add_id(context, &sections->b, "fid_b"));
  const bool holds[] = {[BOTH_LAYERS] = true,
                        [OF_STRETCHES] = which == GX_OVERLAPS,
                        [OF_TIMED_RUNS] = which == GX_INSIDE && work->a->channels.has_time};
  for (int i = 0; i < FIELD_COUNT; i++) {
    work->fields[i] = -1;
    if (!holds[FIELDS[i].when]) continue;
    GX_TRY(FIELDS[i].type == OFTDateTime
               ? gx_add_time_field(context, layer, FIELDS[i].name, work->a->channels.is_dated, &work->fields[i])
               : gx_out_layer_add_own_field(context, layer, FIELDS[i].name, FIELDS[i].type, &work->fields[i]));
  }
  GX_TRY(gx_copied_add_fields(context, &sections->a, "a_"));
  GX_TRY(gx_copied_add_fields(context, &sections->b, "b_"));
  return gx_out_layer_start(context, layer);
}

/* For an end in mid-edge. */
static bool add_end(const writing *work, const geox_row *end) {
  gx_placing *placing = &work->sections->layer.placing;
  geox_point at;
  if (!gx_place_row(placing, end, &at)) return false;
  if (work->tracing.runs_to_360 && at.lon < 0) at.lon += 360;
  gx_tracing_add(&work->tracing, gx_place_beside(placing, 0, at, geox_lines_as_drawn(work->a->lines, &end->a)),
                 end->a.z, end->a.m);
  return true;
}

/* A track may stand still at either end of its line, and does so within the section. */
static uint32_t first_vertex(const geox_position *from) {
  return from->distance == 0 ? 0 : from->edge + (from->vertex != 1);
}

static bool draw(const writing *work, const geox_section *section) {
  const geox_position *from = &section->from.a, *to = &section->to.a;
  const uint32_t given = (uint32_t)work->a->vertices.parts.at[from->line].count;
  uint32_t first = first_vertex(from);
  bool is_drawn = from->vertex || add_end(work, &section->from);
  for (uint32_t lap = 0; lap < section->laps; lap++, first = 1)
    is_drawn &= gx_tracing_add_vertices(&work->tracing, first, given);
  return is_drawn && gx_tracing_add_vertices(&work->tracing, first, to->vertex == 2 ? given : to->edge + 1) &&
         (to->vertex || add_end(work, &section->to));
}

static void set_times(const writing *work, const geox_section *section) {
  const gx_channels *channels = &work->a->channels;
  geox_position from = section->from.a, to = section->to.a;
  if (from.distance == 0) from.edge = 0;
  if (to.vertex == 2) to.edge = (uint32_t)work->a->vertices.parts.at[to.line].count - 2;
  const double in = gx_time_at(channels, work->a->lines, &from), out = gx_time_at(channels, work->a->lines, &to);
  gx_out_layer *layer = &work->sections->layer;
  gx_set_time(layer, work->fields[TIME_IN], channels->is_dated, in);
  gx_set_time(layer, work->fields[TIME_OUT], channels->is_dated, out);
  gx_set_real(&layer->record, work->fields[SECONDS], out - in);
}

static bool on_section(const geox_section *section, void *user) {
  writing *work = user;
  const gx_section_hooks *hooks = work->hooks;
  const geox_position *from = &section->from.a;
  if (!hooks->keeps_pair(from->feature, section->feature, hooks->user)) return true;
  gx_record *record = &work->sections->layer.record;
  gx_set_integer(record, work->fields[PART_A], from->part);
  gx_set_integer(record, work->fields[PART_B], section->part);
  gx_set_real(record, work->fields[FROM], from->distance);
  gx_set_real(record, work->fields[TO], section->to.a.distance);
  gx_set_real(record, work->fields[LENGTH], section->length);
  gx_set_integer(record, work->fields[SAME_WAY], section->same_way);
  if (work->a->channels.has_time) set_times(work, section);
  gx_copied_set_record(&work->sections->a, from->feature);
  gx_copied_set_record(&work->sections->b, section->feature);
  gx_tracing_start(&work->tracing, from->line);
  work->status = gx_tracing_finish(work->context, &work->tracing, draw(work, section));
  if (work->status == GEOX_OK && hooks->note && !hooks->note(section, hooks->user))
    work->status = GX_OUT_OF_MEMORY(work->context);
  return work->status == GEOX_OK;
}

static bool on_progress(double fraction_done, void *user) {
  writing *work = user;
  return (work->status = gx_progress(work->context, GEOX_PHASE_WRITE, fraction_done)) == GEOX_OK;
}

geox_status gx_sections_write(gx_context *context, gx_sections *sections, int which, const gx_section_hooks *hooks) {
  const gx_scene *scene = sections->layer.placing.scene;
  writing work = {.context = context,
                  .sections = sections,
                  .hooks = hooks,
                  .a = &scene->inputs[0],
                  .b = &scene->inputs[scene->count - 1]};
  GX_TRY(gx_tracing_create(context, &sections->layer, 0, &work.tracing));
  GX_TRY(add_fields(&work, which));
  geox_search_options options = context->job->search;
  options.region = work.a->region;
  options.progress = on_progress;
  geox_error error;
  const geox_status status = (which == GX_INSIDE ? geox_find_inside : geox_find_overlaps)(
      work.a->lines, work.a == work.b ? NULL : work.b->lines, &options, on_section, &work, &error);
  GX_TRY(work.status);
  if (status != GEOX_OK) return (context->error = error).status;
  return gx_out_layer_finish(context, &sections->layer);
}

void gx_sections_free(gx_sections *sections) {
  gx_copied_free(&sections->a);
  gx_copied_free(&sections->b);
  gx_out_layer_free(&sections->layer);
}
