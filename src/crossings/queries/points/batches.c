/* Points go in batches, so that memory does not grow with their number. Each is sorted along Hilbert's curve, so that
 * one point finds in the processor's cache what the last one used. The caller delivers one batch while the other
 * threads start on the next. */
#include "crossings/queries/points/batches.h"

#include "crossings/index/spatial_sort.h"
#include "system/threads.h"

/* A batch aims at BATCH_BYTES of answers. The first is small, since nothing says yet how many a point has. */
enum { FIRST_BATCH = 256, MAX_BATCH = 1 << 17, BATCH_BYTES = 12 << 20, BATCH_GROWTH = 8, POINTS_PER_STEP = 64 };
/* Curves for all threads together, at 830 bytes each; pages are touched only as slots are used. */
enum { TOTAL_CURVE_SLOTS = 1 << 16, MIN_CURVE_SLOTS = 1 << 10 };

/* Where a point's answers are. */
typedef struct {
  size_t offset;
  uint32_t count, worker;
} answer_place;

typedef struct {
  size_t first, count;
  GX_ARRAY(answer_place) places;
  gx_answer_bytes *answers; /* of each worker */
} batch;

typedef struct {
  gx_point_query *query;
  const gx_point_question *question;
  void *context;
  gx_point_worker *workers;
  size_t worker_count;
  batch asked, answered;
  GX_ARRAY(uint32_t) order; /* of the points of `asked` */
  atomic_size_t next;       /* in that order */
  geox_status status;       /* of the delivery */
} point_run;

static void deliver(point_run *run) {
  batch *ready = &run->answered;
  gx_interrupt *interrupt = &run->query->interrupt;
  for (size_t i = 0; i < ready->count && run->status == GEOX_OK; i++) {
    const answer_place place = ready->places.at[i];
    char *answers = place.count ? ready->answers[place.worker].at + place.offset : NULL;
    run->status = (i % POINTS_PER_STEP == 0 || place.count > POINTS_PER_STEP) && gx_is_interrupted(interrupt)
                      ? GEOX_STOPPED
                      : run->question->deliver(run->context, (uint32_t)(ready->first + i), answers, place.count);
  }
  if (run->status != GEOX_OK)
    interrupt->is_stopped = true;
  else if (ready->count)
    gx_report_progress(interrupt, (double)(ready->first + ready->count) / (double)run->query->points->points.count);
  ready->count = 0;
}

static void ask_some(void *argument, size_t slot, size_t end) {
  point_run *run = argument;
  (void)end;
  if (gx_thread_id() == run->query->interrupt.calling_thread) deliver(run);
  gx_point_worker *worker = &run->workers[slot];
  const batch *asked = &run->asked;
  for (size_t from; (from = atomic_fetch_add(&run->next, POINTS_PER_STEP)) < asked->count;) {
    if (gx_is_interrupted(&run->query->interrupt)) return;
    for (size_t i = from; i < from + POINTS_PER_STEP && i < asked->count; i++) {
      const size_t offset = worker->answers->count, index = run->order.at[i];
      run->question->ask(worker, run->context, (uint32_t)(asked->first + index));
      asked->places.at[index] = (answer_place){
          offset, (uint32_t)((worker->answers->count - offset) / run->question->answer_size), (uint32_t)slot};
    }
  }
}

static bool put_in_order(point_run *run) {
  const gx_space *space = &run->query->search->space;
  const batch *asked = &run->asked;
  gx_box_tree boxes = {0};
  if (!GX_RESERVE(run->order, asked->count) || !gx_box_tree_allocate(&boxes, asked->count)) return false;
  for (uint32_t i = 0; i < asked->count; i++) {
    const gx_vec at = gx_sub(gx_position_of(space, run->query->points->points.at[asked->first + i]),
                             (gx_vec){space->middle.lon, space->middle.lat, 0});
    const gx_box box = gx_box_around(space, at, at, 0);
    gx_box_tree_set(&boxes, i, &box);
    run->order.at[i] = i;
  }
  const bool is_sorted = gx_spatial_sort(&boxes, run->order.at, asked->count);
  gx_box_tree_free(&boxes);
  return is_sorted;
}

/* Leaves the batch in `answered`, and says how many bytes its answers take. */
static geox_status ask_batch(point_run *run, size_t first, size_t count, size_t *bytes) {
  run->asked.first = first;
  run->asked.count = count;
  if (!GX_RESERVE(run->asked.places, count) || !put_in_order(run)) return GEOX_ERROR_MEMORY;
  for (size_t i = 0; i < run->worker_count; i++) (run->workers[i].answers = &run->asked.answers[i])->count = 0;
  run->next = 0;
  const size_t steps = 1 + count / POINTS_PER_STEP, slots = steps < run->worker_count ? steps : run->worker_count;
  gx_parallel_for((gx_thread_team){(int)slots, &run->query->interrupt}, slots, 1, ask_some, run);
  deliver(run);
  if (run->status != GEOX_OK) return run->status;
  if (run->query->interrupt.is_stopped) return GEOX_STOPPED;
  for (const gx_point_worker *worker = run->workers; worker < run->workers + run->worker_count; worker++) {
    if (worker->out_of_memory || worker->walk.out_of_memory || gx_cache_has_failed(worker->cache))
      return GEOX_ERROR_MEMORY;
    *bytes += worker->answers->count;
  }
  const batch spare = run->answered;
  run->answered = run->asked;
  run->asked = spare;
  return GEOX_OK;
}

static geox_status ask_all(point_run *run) {
  const size_t total = run->query->points->points.count;
  for (size_t first = 0, count = FIRST_BATCH; first < total;) {
    size_t bytes = 1;
    if (count > total - first) count = total - first;
    const geox_status status = ask_batch(run, first, count, &bytes);
    if (status != GEOX_OK) return status;
    first += count;
    count = (size_t)gx_clamp((double)count * gx_min(BATCH_GROWTH, (double)BATCH_BYTES / (double)bytes),
                             (double)run->worker_count, MAX_BATCH);
  }
  deliver(run);
  return run->status == GEOX_OK && run->query->interrupt.is_stopped ? GEOX_STOPPED : run->status;
}

static bool start_worker(point_run *run, gx_point_worker *worker) {
  const geox_search *search = run->query->search;
  size_t slots = 2;
  while (slots < 2 * geox_lines_edge_count(search->other) &&
         (slots < MIN_CURVE_SLOTS || 2 * slots * run->worker_count <= TOTAL_CURVE_SLOTS))
    slots *= 2;
  worker->query = run->query;
  if (!(worker->cache = gx_cache_create(slots))) return false;
  gx_cache_heed(worker->cache, &run->query->interrupt);
  worker->walk = (gx_walk){.index = &search->index, .set = search->b, .cache = worker->cache};
  return (worker->state = calloc(1, run->question->state_size + 1));
}

static void free_run(point_run *run) {
  for (size_t i = 0; run->workers && i < run->worker_count; i++) {
    gx_point_worker *worker = &run->workers[i];
    if (worker->state && run->question->finish) run->question->finish(worker);
    free(worker->state);
    free(worker->approaches.at);
    gx_walk_free(&worker->walk);
    gx_cache_destroy(worker->cache);
    if (run->asked.answers) free(run->asked.answers[i].at);
    if (run->answered.answers) free(run->answered.answers[i].at);
  }
  free(run->asked.answers);
  free(run->asked.places.at);
  free(run->answered.answers);
  free(run->answered.places.at);
  free(run->order.at);
  free(run->workers);
}

geox_status gx_ask_each_point(gx_point_query *query, const gx_point_question *question, void *context) {
  const size_t steps = 1 + query->points->points.count / POINTS_PER_STEP, threads = (size_t)query->options.threads;
  const size_t count = steps < threads ? steps : threads;
  point_run run = {.query = query,
                   .question = question,
                   .context = context,
                   .workers = calloc(count, sizeof(gx_point_worker)),
                   .worker_count = count,
                   .asked.answers = calloc(count, sizeof(gx_answer_bytes)),
                   .answered.answers = calloc(count, sizeof(gx_answer_bytes))};
  bool is_ready = run.workers && run.asked.answers && run.answered.answers;
  for (size_t i = 0; is_ready && i < count; i++) is_ready = start_worker(&run, &run.workers[i]);
  const geox_status status = is_ready ? ask_all(&run) : GEOX_ERROR_MEMORY;
  free_run(&run);
  return status;
}
