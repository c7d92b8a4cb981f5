/* The rows of points and lines that a caller's options ask for. */
#include "base/error.h"
#include "crossings/queries/points/line_order.h"
#include "crossings/queries/points/passes.h"

typedef struct {
  gx_point_query query;
  geox_row_visitor visit;
  gx_point_rows held; /* if the points are B */
} point_crossings;

static bool visit_if_wanted(const geox_row *row, void *user) {
  const point_crossings *work = user;
  const gx_point_query *query = &work->query;
  const bool is_wanted = (query->options.kinds & GEOX_KIND_BIT(row->kind)) && gx_is_in_region(query, row->point);
  return !is_wanted || work->visit(row, query->user);
}

static bool caller_keeps(const gx_point_query *query, const gx_pass *pass) {
  if (!query->options.keep) return true;
  const geox_row row = gx_point_row_in_full(query, &pass->row);
  return query->options.keep(&row, query->user);
}

/* With free ends: the one snap that stands, or NULL. */
static const gx_pass *choose_snap(const gx_pass *passes, size_t count) {
  const gx_pass *chosen = NULL;
  for (const gx_pass *pass = passes; pass < passes + count; pass++) {
    if (pass->is_kept && pass->role == GX_MEETING) return NULL;
    if (pass->is_kept && pass->role == GX_SNAP && (!chosen || pass->least_gap < chosen->least_gap - GX_TIED_GAP))
      chosen = pass;
  }
  return chosen;
}

static void apply_filters(const gx_point_query *query, gx_pass *passes, size_t count) {
  const bool free_ends = query->point_options.free_ends;
  for (size_t i = 0; i < count; i++)
    passes[i].is_kept =
        passes[i].is_kept && (free_ends || passes[i].role != GX_SNAPPED_PASS) && caller_keeps(query, &passes[i]);
  if (!free_ends) return;
  const gx_pass *chosen = choose_snap(passes, count);
  for (size_t i = 0; i < count; i++) {
    if (passes[i].role == GX_SNAP) passes[i].is_kept = &passes[i] == chosen;
    if (passes[i].role == GX_SNAPPED_PASS && chosen && chosen->row.on_line.line == passes[i].row.on_line.line)
      passes[i].is_kept = false;
  }
}

static geox_status deliver(void *context, uint32_t point, void *answers, size_t count) {
  point_crossings *work = context;
  const bool points_are_b = work->query.point_options.points_are_b;
  gx_pass *passes = answers;
  apply_filters(&work->query, passes, count);
  bool has_row = false;
  for (size_t i = 0; i < count; i++) {
    if (!passes[i].is_kept) continue;
    has_row = true;
    if (points_are_b) {
      if (!GX_PUSH(work->held, passes[i].row)) return GEOX_ERROR_MEMORY;
      continue;
    }
    const geox_row row = gx_point_row_in_full(&work->query, &passes[i].row);
    if (!visit_if_wanted(&row, work)) return GEOX_STOPPED;
  }
  if (has_row || points_are_b) return GEOX_OK;
  const geox_row dangle = gx_row_of_point(work->query.points, point);
  return visit_if_wanted(&dangle, work) ? GEOX_OK : GEOX_STOPPED;
}

geox_status geox_point_search_crossings(geox_point_search *search, const geox_search_options *options,
                                        const geox_point_options *point_options, geox_row_visitor visit, void *user,
                                        geox_error *error) {
  static const gx_point_question PASSES = {.answer_size = sizeof(gx_pass), .ask = gx_find_passes, .deliver = deliver};
  if (!search || !visit) return GX_NULL_ARGUMENT(error);
  point_crossings work = {.visit = visit};
  GX_TRY(gx_point_query_open(&work.query, search, options, point_options, user, error));
  geox_status status = gx_ask_each_point(&work.query, &PASSES, &work);
  if (status == GEOX_OK && work.query.point_options.points_are_b)
    status = gx_visit_in_line_order(&work.query, &work.held, visit_if_wanted, &work);
  free(work.held.at);
  return gx_explain(status, error);
}
