/* The nearest line to each point. The walk gives edges until none that is left can beat or tie with the best. */
#include "base/error.h"
#include "crossings/queries/points/batches.h"

typedef struct {
  gx_point_query query;
  geox_row_visitor visit;
  bool filters_rows; /* a line may be refused only once its nearest place is known */
} nearest_search;

typedef struct {
  const gx_point_query *query;
  uint32_t point;
  uint32_t *refused_for; /* for each line, one more than the last point that refused it; or NULL */
  bool has_last_foot;
  gx_vec last_foot;
} nearest_state;

static bool wants_line(const gx_polyline *line, void *user) {
  const nearest_state *state = user;
  const gx_point_query *query = state->query;
  if (state->refused_for && state->refused_for[line - query->search->b->lines->lines.at] == state->point + 1)
    return false;
  const geox_pair_test may_pair = query->point_options.may_pair;
  return !may_pair || may_pair(query->points->features.at[state->point], line->feature, query->user);
}

/* Goes on with the walk. NULL if no line is left. */
static const gx_approach *find_nearest(gx_point_worker *worker, const gx_target *target, bool may_be_refused) {
  gx_approaches *found = &worker->approaches;
  double horizon = INFINITY;
  gx_edge_id edge;
  for (size_t seen = 0;;) {
    for (; seen < found->count; seen++) horizon = gx_min(horizon, found->at[seen].gap + GX_TIED_GAP);
    if (!may_be_refused && horizon < worker->walk.limit) gx_walk_narrow(&worker->walk, horizon);
    if (!gx_walk_next(&worker->walk, horizon, &edge)) break;
    worker->out_of_memory |= !gx_edge_approaches(worker->cache, edge, target, worker->walk.limit, true, found);
  }
  gx_sort_approaches(found);
  return found->count ? gx_nearest_approach(found->at, found->count) : NULL;
}

static bool passes(const gx_point_query *query, const gx_point_row *row) {
  if (!gx_point_row_passes(query, row)) return false;
  if (!query->options.keep) return true;
  const geox_row full = gx_point_row_in_full(query, row);
  return query->options.keep(&full, query->user);
}

static bool refuse_line(gx_point_worker *worker, const gx_polyline *line) {
  nearest_state *state = worker->state;
  const geox_lines *lines = worker->query->search->b->lines;
  if (!state->refused_for && !(state->refused_for = calloc(lines->lines.count, sizeof *state->refused_for))) {
    worker->out_of_memory = true;
    return false;
  }
  state->refused_for[line - lines->lines.at] = state->point + 1;
  gx_approaches *found = &worker->approaches;
  size_t count = 0;
  for (size_t i = 0; i < found->count; i++)
    if (found->at[i].at.id.line != line) found->at[count++] = found->at[i];
  found->count = count;
  return true;
}

/* A null fails every bound, so such a point need not try each line in turn. */
static bool fails_with_any_line(const gx_point_query *query, uint32_t point) {
  const geox_search_options *options = &query->options;
  return options->min_angle > 0 || (options->max_dz < INFINITY && isnan(gx_point_value(&query->points->z, point))) ||
         (options->max_dm < INFINITY && isnan(gx_point_value(&query->points->m, point)));
}

/* With no filter, the nearest line is no further than the last point's foot, which is close by. */
static double first_limit(const nearest_state *state, const gx_target *target) {
  const double limit = state->query->options.near > 0 ? state->query->options.near : INFINITY;
  if (!state->has_last_foot) return limit;
  return gx_min(limit, gx_arc_at_most(target->space, gx_chord(state->last_foot, target->position)) + 2 * target->noise);
}

static void ask(gx_point_worker *worker, const void *context, uint32_t point) {
  const nearest_search *work = context;
  const gx_point_query *query = worker->query;
  if (fails_with_any_line(query, point)) return;
  const bool has_filter = work->filters_rows || query->point_options.may_pair;
  const gx_target target = gx_target_at(&query->search->space, query->points->points.at[point]);
  nearest_state *state = worker->walk.user = worker->state;
  state->query = query;
  state->point = point;
  worker->walk.wants_line = has_filter ? wants_line : NULL;
  worker->approaches.count = 0;
  gx_walk_start(&worker->walk, &target, first_limit(state, &target));
  for (const gx_approach *nearest; (nearest = find_nearest(worker, &target, work->filters_rows));) {
    const gx_point_row row =
        gx_point_row_at(worker->cache, GEOX_NEAR, point, gx_location_normalized(nearest->at), nearest->gap);
    if (!work->filters_rows || passes(query, &row)) {
      gx_add_answer(worker, &row, sizeof row);
      state->has_last_foot = !has_filter;
      state->last_foot = nearest->position;
      return;
    }
    if (gx_cache_is_interrupted(worker->cache) || !refuse_line(worker, nearest->at.id.line)) return;
  }
}

static void finish(gx_point_worker *worker) { free(((nearest_state *)worker->state)->refused_for); }

static geox_status deliver(void *context, uint32_t point, void *answers, size_t count) {
  (void)point;
  const nearest_search *work = context;
  if (!count) return GEOX_OK;
  const geox_row row = gx_point_row_in_full(&work->query, answers);
  return !gx_is_in_region(&work->query, row.point) || work->visit(&row, work->query.user) ? GEOX_OK : GEOX_STOPPED;
}

geox_status geox_point_search_nearest(geox_point_search *search, const geox_search_options *options,
                                      const geox_point_options *point_options, geox_row_visitor visit, void *user,
                                      geox_error *error) {
  static const gx_point_question NEAREST = {sizeof(gx_point_row), sizeof(nearest_state), ask, finish, deliver};
  if (!search || !visit) return GX_NULL_ARGUMENT(error);
  if (point_options && point_options->points_are_b)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "for the nearest line, the points must be A");
  nearest_search work = {.visit = visit};
  GX_TRY(gx_point_query_open(&work.query, search, options, point_options, user, error));
  geox_search_options *own = &work.query.options;
  work.filters_rows = own->keep || own->noded != GEOX_NODED_EITHER || own->max_dz < INFINITY || own->max_dm < INFINITY;
  if (own->keep) own->threads = 1;
  return gx_explain(gx_ask_each_point(&work.query, &NEAREST, &work), error);
}
