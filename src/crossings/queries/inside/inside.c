/* The runs of lines inside polygons. A line's rows with one feature cut it into legs that are each wholly in or out.
 * A plain crossing changes sides; after any other row, a point of the leg is located afresh. */
#include "base/error.h"
#include "crossings/queries/inside/areas.h"
#include "crossings/queries/section_search.h"
#include "crossings/rows/row.h"
#include "crossings/scan/pipeline.h"

/* Two crossings of one border, by the rings on its two sides, are a tolerance over the sine of the angle apart at most.
 * That is allowed for down to this sine. */
static const double LEAST_SINE = 0.01;
/* How far along a leg it is tested. Symmetric lines have their middles at poles and on seams. */
static const double TESTED_AT = 0.382;

/* A place on the line in hand where it may enter or leave an area. */
typedef struct {
  uint32_t area;
  const geox_row *row; /* NULL if the area is only to be looked at */
} cut;

typedef struct {
  gx_section_search sections;
  const geox_search *search;
  gx_areas areas;
  uint32_t line; /* in hand */
  gx_rows rows;  /* of that line, in order */
  gx_rows stops; /* its two ends, and between them those of its seams */
  GX_ARRAY(cut) cuts;
  GX_ARRAY(geox_section) runs;
  geox_status status;
} inside_search;

static gx_linear_location location_between(const inside_search *work, const geox_position *from,
                                           const geox_position *to) {
  gx_linear_location start = gx_location_of(work->search->a, from), end = gx_location_of(work->search->a, to);
  if (start.along == GX_AT_END) start = (gx_linear_location){{start.id.set, start.id.line, start.id.edge + 1}, 0};
  if (end.id.edge > start.id.edge + 1)
    start = (gx_linear_location){{start.id.set, start.id.line, start.id.edge + 1}, 0};
  double high = gx_same_edge(start.id, end.id) ? end.along : GX_AT_END;
  if (high == GX_AT_END) high = gx_edge_extent(work->sections.cache, start.id);
  start.along += (high - start.along) * TESTED_AT;
  return start;
}

static gx_whereabouts locate_leg(const inside_search *work, uint32_t area, const geox_row *from, const geox_row *to) {
  gx_cache *cache = work->sections.cache;
  const gx_linear_location location = location_between(work, &from->a, &to->a);
  return gx_area_locate(&work->areas, cache, area, gx_location_motion(cache, &location).position);
}

static double sine_of(const geox_row *row) {
  return row->kind == GEOX_CROSS ? gx_max(sin(row->angle * GX_DEGREE), LEAST_SINE) : 1;
}

static bool add_run(inside_search *work, uint32_t area, const geox_row *from, const geox_row *to) {
  const int64_t feature = geox_lines_feature(work->areas.set->lines, work->areas.areas.at[area].first_line);
  return GX_PUSH(work->runs, (geox_section){*from, *to, to->a.distance - from->a.distance, feature, -1, 0, false});
}

/* From one stop to the next, with the cuts of one area. */
static bool walk(inside_search *work, const cut *next, const cut *end, const geox_row stops[2]) {
  const uint32_t area = next->area;
  const geox_row *from = &stops[0], *entered = NULL, *left = NULL;
  gx_whereabouts known = GX_ON_BOUNDARY; /* which says nothing of the next leg */
  for (; from != &stops[1]; next += next < end) {
    if (next < end && (!next->row || next->row->a.distance <= stops[0].a.distance)) continue;
    const geox_row *to = next < end && next->row->a.distance < stops[1].a.distance ? next->row : &stops[1];
    if ((to->a.distance - from->a.distance) * gx_min(sine_of(from), sine_of(to)) > work->search->space.tolerance) {
      if (known == GX_ON_BOUNDARY) known = locate_leg(work, area, from, to);
      if (known == GX_OUTSIDE && entered && !add_run(work, area, entered, left)) return false;
      entered = known == GX_OUTSIDE ? NULL : entered ? entered : from;
      left = to;
    }
    const bool is_plain = to->kind == GEOX_CROSS && !to->b.vertex && known != GX_ON_BOUNDARY;
    known = !is_plain ? GX_ON_BOUNDARY : known == GX_INSIDE ? GX_OUTSIDE : GX_INSIDE;
    from = to;
  }
  return !entered || add_run(work, area, entered, left);
}

static bool add_stop(inside_search *work, gx_linear_location location) {
  return GX_PUSH(work->stops, gx_row_of_a(work->sections.cache, location));
}

/* In pairs, with no seam between the two of a pair. */
static bool list_stops(inside_search *work) {
  const gx_prepared_lines *set = work->search->a;
  const gx_polyline *line = &set->lines->lines.at[work->line];
  work->stops.count = 0;
  for (gx_edge_id id = {set, line, line->first}; id.edge <= gx_last_edge(line); id.edge++) {
    if (gx_on_seam(id)) continue;
    if (!add_stop(work, (gx_linear_location){id, 0})) return false;
    if (!line->has_seams) id.edge = gx_last_edge(line);
    while (id.edge < gx_last_edge(line) && !gx_is_seam(set->lines, line, id.edge + 1)) id.edge++;
    if (!add_stop(work, (gx_linear_location){id, GX_AT_END})) return false;
  }
  return true;
}

static int by_area(const void *left, const void *right) {
  const cut *a = left, *b = right;
  return a->area != b->area ? GX_ORDER(a->area, b->area) : GX_ORDER((uintptr_t)a->row, (uintptr_t)b->row);
}

/* An area matters if the line meets its boundary, or may start in it. */
static bool list_cuts(inside_search *work) {
  work->cuts.count = 0;
  for (size_t i = 0; i < work->rows.count; i++)
    if (!GX_PUSH(work->cuts, (cut){work->areas.area_of_line[work->rows.at[i].b.line], &work->rows.at[i]})) return false;
  for (size_t i = 0, found = 0; i < work->stops.count; i += 2) {
    gx_box_query query = gx_areas_round(&work->areas, gx_position_of(&work->search->space, work->stops.at[i].point));
    while (gx_box_query_next(&query, &found))
      if (!GX_PUSH(work->cuts, (cut){work->areas.area_of_box[found], NULL})) return false;
  }
  GX_SORT(work->cuts, by_area);
  return true;
}

static int by_start(const void *left, const void *right) {
  const geox_section *a = left, *b = right;
  return a->from.a.distance != b->from.a.distance ? GX_ORDER(a->from.a.distance, b->from.a.distance)
                                                  : GX_ORDER(a->feature, b->feature);
}

static geox_status finish_line(inside_search *work) {
  if (!list_stops(work) || !list_cuts(work)) return GEOX_ERROR_MEMORY;
  const cut *cuts = work->cuts.at;
  for (size_t first = 0, end = 0; first < work->cuts.count; first = end) {
    while (end < work->cuts.count && cuts[end].area == cuts[first].area) end++;
    for (size_t stop = 0; stop < work->stops.count; stop += 2)
      if (!walk(work, cuts + first, cuts + end, work->stops.at + stop)) return GEOX_ERROR_MEMORY;
  }
  GX_SORT(work->runs, by_start);
  for (size_t i = 0; i < work->runs.count; i++)
    if (!gx_section_search_report(&work->sections, &work->runs.at[i])) return GEOX_STOPPED;
  work->rows.count = work->runs.count = 0;
  return GEOX_OK;
}

static geox_status finish_lines_before(inside_search *work, size_t line) {
  for (; work->line < line; work->line++) GX_TRY(finish_line(work));
  return GEOX_OK;
}

static bool on_row(const geox_row *row, void *user) {
  inside_search *work = user;
  if (!work->areas.set->lines->lines.at[row->b.line].is_ring) return true;
  work->status = finish_lines_before(work, row->a.line);
  if (work->status == GEOX_OK && !GX_PUSH(work->rows, *row)) work->status = GEOX_ERROR_MEMORY;
  return work->status == GEOX_OK;
}

static geox_status search_all(inside_search *work) {
  const geox_search *search = work->search;
  if (!gx_areas_build(&work->areas, work->sections.cache, search->b)) return GEOX_ERROR_MEMORY;
  const geox_status status = gx_run_pipeline(&work->sections.query, on_row, work);
  GX_TRY(work->status ? work->status : status);
  return finish_lines_before(work, search->a->lines->lines.count);
}

geox_status geox_search_inside(geox_search *search, const geox_search_options *options, geox_section_visitor visit,
                               void *user, geox_error *error) {
  if (!search || !search->other) return GX_NULL_ARGUMENT(error);
  inside_search work = {.sections = {.visit = visit, .user = user}, .search = search};
  geox_status status = gx_section_search_open(&work.sections, search, options, GEOX_ALL_KINDS, error);
  if (status == GEOX_OK) status = search_all(&work);
  gx_areas_free(&work.areas);
  free(work.rows.at);
  free(work.stops.at);
  free(work.cuts.at);
  free(work.runs.at);
  return gx_section_search_close(&work.sections, status, error);
}

geox_status geox_find_inside(const geox_lines *lines, const geox_lines *areas, const geox_search_options *options,
                             geox_section_visitor visit, void *user, geox_error *error) {
  geox_search search = gx_search_of(lines, areas);
  const geox_status status = geox_search_inside(&search, options, visit, user, error);
  gx_search_release(&search);
  return status;
}
