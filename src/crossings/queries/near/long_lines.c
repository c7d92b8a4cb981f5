#include "crossings/queries/near/long_lines.h"

#include "base/error.h"

typedef struct {
  uint32_t line, chunk;
} chunk_task;

typedef struct shared_steps shared_steps;
typedef void (*task_body)(shared_steps *steps, gx_near_workspace *work, size_t task);

struct shared_steps {
  const gx_query *query;
  gx_long_misses *found;
  gx_long_lines *a;
  GX_ARRAY(chunk_task) chunks;
  /* The step in hand. */
  task_body body;
  size_t task_count;
  atomic_size_t next_task;
  atomic_bool out_of_memory;
};

/* One thread's share of a step. */
static void take_tasks(void *context, size_t from, size_t to) {
  (void)from;
  (void)to;
  shared_steps *steps = context;
  gx_cache *cache = gx_query_cache(steps->query);
  gx_near_workspace *work = cache ? gx_near_workspace_create(steps->query, &steps->found->b, cache) : NULL;
  if (work) gx_cache_heed(cache, steps->query->interrupt);
  for (size_t task; work && !gx_must_stop(work) && !steps->out_of_memory &&
                    (task = atomic_fetch_add(&steps->next_task, 1)) < steps->task_count;)
    steps->body(steps, work, task);
  if (!work || work->out_of_memory || gx_cache_has_failed(cache)) steps->out_of_memory = true;
  gx_near_workspace_destroy(work);
  gx_cache_destroy(cache);
}

static geox_status run_step(shared_steps *steps, task_body body, size_t task_count) {
  const gx_thread_team team = {steps->query->options.threads, steps->query->interrupt};
  steps->body = body;
  steps->task_count = task_count;
  steps->next_task = 0;
  if (!gx_parallel_for(team, (size_t)gx_min(team.count, (double)task_count), 1, take_tasks, steps)) return GEOX_STOPPED;
  return steps->out_of_memory ? GEOX_ERROR_MEMORY : GEOX_OK;
}

/* B's lines, and then A's if they are others. */
static void build_tree(shared_steps *steps, gx_near_workspace *work, size_t task) {
  const geox_search *search = steps->query->search;
  const size_t count_b = steps->found->b.numbers.count, place = task < count_b ? task : task - count_b;
  gx_long_lines *lines = task < count_b ? &steps->found->b : &steps->found->a;
  const gx_edge_id first = gx_first_edge(task < count_b ? search->b : search->a, lines->numbers.at[place]);
  work->out_of_memory |= !gx_piece_tree_build(&lines->trees[place], work->cache, first);
}

static void begin_line(shared_steps *steps, gx_near_workspace *work, size_t task) {
  gx_begin_line(work, &steps->found->searches[task], &steps->a->trees[task]);
}

static void search_chunk(shared_steps *steps, gx_near_workspace *work, size_t task) {
  gx_search_chunk(work, &steps->found->searches[steps->chunks.at[task].line], steps->chunks.at[task].chunk);
}

static void end_line(shared_steps *steps, gx_near_workspace *work, size_t task) {
  gx_end_line(work, &steps->found->searches[task]);
  gx_line_search_trim(&steps->found->searches[task]);
}

static bool list_long_lines(const gx_prepared_lines *set, gx_long_lines *lines) {
  for (uint32_t i = 0; i < set->lines->lines.count; i++)
    if (gx_is_long(&set->lines->lines.at[i]) && !GX_PUSH(lines->numbers, i)) return false;
  return (lines->trees = calloc(lines->numbers.count + 1, sizeof *lines->trees));
}

static geox_status run_steps(shared_steps *steps) {
  const gx_long_misses *found = steps->found;
  const size_t count = steps->a->numbers.count;
  GX_TRY(run_step(steps, build_tree, found->a.numbers.count + found->b.numbers.count));
  GX_TRY(run_step(steps, begin_line, count));
  for (uint32_t line = 0; line < count; line++)
    for (uint32_t chunk = 0; chunk < found->searches[line].chunk_count; chunk++)
      if (!GX_PUSH(steps->chunks, (chunk_task){line, chunk})) return GEOX_ERROR_MEMORY;
  GX_TRY(run_step(steps, search_chunk, steps->chunks.count));
  return run_step(steps, end_line, count);
}

geox_status gx_search_long_lines(const gx_query *query, gx_long_misses *found) {
  const geox_search *search = query->search;
  shared_steps steps = {.query = query, .found = found, .a = gx_is_one_set(search) ? &found->b : &found->a};
  if (!list_long_lines(search->b, &found->b) || (!gx_is_one_set(search) && !list_long_lines(search->a, &found->a)) ||
      !(found->searches = calloc(steps.a->numbers.count + 1, sizeof *found->searches)))
    return GEOX_ERROR_MEMORY;
  found->search_count = steps.a->numbers.count;
  const geox_status status = run_steps(&steps);
  free(steps.chunks.at);
  return status;
}

const gx_line_search *gx_long_line_misses(const gx_long_misses *found, const geox_search *search, gx_edge_id line) {
  const gx_long_lines *a = gx_is_one_set(search) ? &found->b : &found->a;
  return &found->searches[GX_FIRST_FROM(a->numbers, gx_line_number(line))];
}

static void free_lines(gx_long_lines *lines) {
  for (size_t i = 0; lines->trees && i < lines->numbers.count; i++) free(lines->trees[i].joints.at);
  free(lines->trees);
  free(lines->numbers.at);
}

void gx_long_misses_free(gx_long_misses *found) {
  for (size_t i = 0; i < found->search_count; i++) gx_line_search_free(&found->searches[i]);
  free(found->searches);
  free_lines(&found->a);
  free_lines(&found->b);
}
