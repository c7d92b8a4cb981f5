/* The polygon features that hold each point. */
#include "base/error.h"
#include "crossings/queries/inside/areas.h"
#include "crossings/queries/points/batches.h"

typedef struct {
  gx_point_query query;
  geox_section_visitor visit;
  gx_areas areas;
} inside_search;

static bool add_area(uint32_t area, void *user) {
  gx_point_worker *worker = user;
  gx_add_answer(worker, &area, sizeof area);
  return !worker->out_of_memory;
}

static void ask(gx_point_worker *worker, const void *context, uint32_t point) {
  const inside_search *work = context;
  const geox_point at = work->query.points->points.at[point];
  if (gx_is_in_region(&work->query, at)) gx_areas_holding(&work->areas, worker->cache, at, add_area, worker);
}

static int compare_areas(const void *left, const void *right) {
  return GX_ORDER(*(const uint32_t *)left, *(const uint32_t *)right);
}

static geox_status deliver(void *context, uint32_t point, void *answers, size_t count) {
  const inside_search *work = context;
  if (!count) return GEOX_OK;
  const uint32_t *areas = answers;
  if (count > 1) qsort(answers, count, sizeof *areas, compare_areas);
  const geox_row at = gx_row_of_point(work->query.points, point);
  geox_section section = {.from = at, .to = at, .part = -1};
  for (size_t i = 0; i < count; i++) {
    section.feature = work->areas.features.at[areas[i]];
    if (!work->visit(&section, work->query.user)) return GEOX_STOPPED;
  }
  return GEOX_OK;
}

static geox_status build_areas(inside_search *work) {
  gx_cache *cache = gx_cache_create(2);
  if (!cache) return GEOX_ERROR_MEMORY;
  gx_cache_heed(cache, &work->query.interrupt);
  const geox_status status = gx_areas_build(&work->areas, cache, work->query.search->b);
  gx_cache_destroy(cache);
  return status;
}

geox_status geox_point_search_inside(geox_point_search *search, const geox_search_options *options,
                                     geox_section_visitor visit, void *user, geox_error *error) {
  static const gx_point_question INSIDE = {.answer_size = sizeof(uint32_t), .ask = ask, .deliver = deliver};
  if (!search || !visit) return GX_NULL_ARGUMENT(error);
  const geox_search_options asked = options ? *options : (geox_search_options){0};
  const geox_search_options own = {.threads = asked.threads, .region = asked.region, .progress = asked.progress};
  inside_search work = {.visit = visit};
  GX_TRY(gx_point_query_open(&work.query, search, &own, NULL, user, error));
  geox_status status = build_areas(&work);
  if (status == GEOX_OK) status = gx_ask_each_point(&work.query, &INSIDE, &work);
  gx_areas_free(&work.areas);
  return gx_explain(status, error);
}
