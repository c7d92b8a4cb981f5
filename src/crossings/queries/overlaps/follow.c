/* Each shared stretch as a section: it is followed from the row at its start. */
#include "crossings/meet/stretch.h"
#include "crossings/queries/overlaps/overlaps.h"

#include "crossings/scan/pipeline.h"

void gx_count_laps(gx_cache *cache, gx_edge_id on_a, geox_section *section) {
  const double in_laps = section->length - (section->to.a.distance - section->from.a.distance);
  section->laps = (uint32_t)lround(in_laps / gx_line_length(on_a));
  if (section->laps && section->to.a.distance == 0) {
    section->to = gx_row_of_a(cache, gx_line_end(on_a, 1));
    section->laps--;
  }
}

static bool on_start(const geox_row *row, void *user) {
  gx_section_search *sections = user;
  const geox_search *search = sections->query.search;
  gx_cache *cache = sections->cache;
  const gx_meeting start = {gx_location_of(search->a, &row->a), gx_location_of(search->b, &row->b)};
  /* Where a ring doubles back, the stretch may leave its start row backward along A. */
  gx_heading heading = {1, row->same_way ? 1 : -1};
  const bool goes_on = gx_stretch_link(cache, &(gx_meeting){start.a, start.b}, heading);
  if (!goes_on) heading = (gx_heading){-heading.a, -heading.b};
  const gx_stretch stretch = gx_stretch_follow(cache, start, heading);
  gx_row_draft draft = {
      .kind = GEOX_OVERLAP_END, .at = stretch.end, .overlap = row->overlap, .same_way = row->same_way};
  gx_draft_locate(cache, &draft, gx_at_vertex(stretch.end.a) ? stretch.end.a : stretch.end.b);
  const geox_row far = gx_row_of(cache, &draft);
  geox_section section = {goes_on ? *row : far, goes_on ? far : *row, row->overlap, row->b.feature, row->b.part, 0,
                          row->same_way};
  gx_count_laps(cache, start.a.id, &section);
  return gx_section_search_report(sections, &section);
}

geox_status gx_follow_stretches(geox_search *search, const geox_search_options *options, geox_section_visitor visit,
                                void *user, geox_error *error) {
  gx_section_search sections = {.visit = visit, .user = user};
  geox_status status = gx_section_search_open(&sections, search, options, GEOX_KIND_BIT(GEOX_OVERLAP_START), error);
  if (status == GEOX_OK) status = gx_run_pipeline(&sections.query, on_start, &sections);
  return gx_section_search_close(&sections, status, error);
}

static bool has_tolerance(const geox_lines *lines) { return lines && lines->options.tolerance > GX_LEAST_TOLERANCE; }

geox_status geox_search_overlaps(geox_search *search, const geox_search_options *options, geox_section_visitor visit,
                                 void *user, geox_error *error) {
  const bool is_loose = search && visit && (has_tolerance(search->lines) || has_tolerance(search->other));
  return (is_loose ? gx_join_stretches : gx_follow_stretches)(search, options, visit, user, error);
}

geox_status geox_find_overlaps(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                               geox_section_visitor visit, void *user, geox_error *error) {
  geox_search search = gx_search_of(lines, other);
  const geox_status status = geox_search_overlaps(&search, options, visit, user, error);
  gx_search_release(&search);
  return status;
}
