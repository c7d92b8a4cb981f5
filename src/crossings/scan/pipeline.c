/* Threads take tasks, each a range of blocks, into a ring of slots that the caller empties in order. A full ring stops
 * them, so memory does not grow with the number of rows. */
#include "crossings/scan/pipeline.h"

#include "crossings/rows/order.h"
#include "crossings/scan/scan.h"
#include "system/threads.h"

/* A task aims at TASK_ROWS rows, and has at most MAX_TASK_RUNS blocks: about 1 ms of work either way. One that reaches
 * MAX_SLOT_ROWS hands those over before it goes on. */
enum { TASK_ROWS = 2048, MAX_TASK_BLOCKS = 2048, MAX_SLOT_ROWS = 4 * TASK_ROWS, SLOTS_PER_THREAD = 8 };

/* Few enough for the slowest writer, and enough to make the clock's cost nothing. */
enum { ROWS_PER_POLL = 64 };

typedef struct {
  gx_rows rows;
  size_t next_block, end_block;
  bool ready; /* its rows await the caller */
} slot;

typedef struct {
  const gx_query *query;
  gx_mutex lock;
  gx_condition filled, emptied;
  slot *slots;
  size_t slot_count, tasks_taken, tasks_done, next_block, task_blocks;
  geox_status status;
} pipeline;

/* An interrupted worker cuts its answers short, so its rows are never delivered. */
static geox_status fill(gx_worker *worker, slot *task) {
  while (task->next_block < task->end_block && task->rows.count < MAX_SLOT_ROWS) {
    gx_scan_unit(worker, task->next_block++);
    if (worker->query->interrupt->is_stopped) return GEOX_STOPPED;
    if (worker->out_of_memory || gx_cache_has_failed(worker->cache) || !gx_flush_in_order(&worker->output, &task->rows))
      return GEOX_ERROR_MEMORY;
  }
  return GEOX_OK;
}

static geox_status deliver(const gx_query *query, slot *task, geox_row_visitor visit, void *user) {
  for (size_t i = 0; i < task->rows.count; i++)
    if ((i % ROWS_PER_POLL == 0 && gx_is_interrupted(query->interrupt)) || !visit(&task->rows.at[i], user))
      return GEOX_STOPPED;
  task->rows.count = 0;
  const double fraction_done = (double)task->next_block / (double)query->search->a->block_count;
  return gx_report_progress(query->interrupt, fraction_done) ? GEOX_OK : GEOX_STOPPED;
}

/* The functions from here to work() are called with the lock held. */

static void halt(pipeline *flow, geox_status status) {
  if (flow->status == GEOX_OK) flow->status = status;
  flow->query->interrupt->is_stopped = true;
  gx_condition_broadcast(&flow->filled);
  gx_condition_broadcast(&flow->emptied);
}

static slot *take_task(pipeline *flow) {
  const size_t blocks = flow->query->search->a->block_count;
  while (flow->status == GEOX_OK && flow->next_block < blocks &&
         flow->tasks_taken - flow->tasks_done == flow->slot_count)
    gx_condition_wait(&flow->emptied, &flow->lock);
  if (flow->status != GEOX_OK || flow->next_block == blocks) return NULL;
  slot *task = &flow->slots[flow->tasks_taken++ % flow->slot_count];
  /* Tasks shrink towards the end, so that the threads finish together. */
  size_t fair_share = 1 + (blocks - flow->next_block - 1) / flow->slot_count;
  task->next_block = flow->next_block;
  flow->next_block += flow->task_blocks < fair_share ? flow->task_blocks : fair_share;
  task->end_block = flow->next_block;
  return task;
}

static void do_task(pipeline *flow, gx_worker *worker, slot *task) {
  for (bool finished = false; !finished && flow->status == GEOX_OK;) {
    const size_t first_block = task->next_block;
    gx_mutex_unlock(&flow->lock);
    const geox_status status = fill(worker, task);
    gx_mutex_lock(&flow->lock);
    if (status != GEOX_OK) halt(flow, status);
    const size_t done = task->next_block - first_block, fitting = 1 + done * TASK_ROWS / (task->rows.count + 1);
    flow->task_blocks = (size_t)gx_min((double)fitting, gx_min(2 * (double)flow->task_blocks, MAX_TASK_BLOCKS));
    finished = task->next_block == task->end_block;
    task->ready = true;
    gx_condition_broadcast(&flow->filled);
    while (!finished && task->ready && flow->status == GEOX_OK) gx_condition_wait(&flow->emptied, &flow->lock);
  }
}

static void work(void *argument) {
  pipeline *flow = argument;
  gx_worker *worker = gx_worker_create(flow->query);
  gx_mutex_lock(&flow->lock);
  if (!worker) halt(flow, GEOX_ERROR_MEMORY);
  for (slot *task; (task = take_task(flow));) do_task(flow, worker, task);
  gx_mutex_unlock(&flow->lock);
  gx_worker_destroy(worker);
}

/* The caller's progress callback is asked meanwhile, without the lock. */
static void await_rows(pipeline *flow) {
  gx_condition_wait_for(&flow->filled, &flow->lock, GX_POLL_SECONDS);
  gx_mutex_unlock(&flow->lock);
  const bool is_interrupted = gx_is_interrupted(flow->query->interrupt);
  gx_mutex_lock(&flow->lock);
  if (is_interrupted) halt(flow, GEOX_STOPPED);
}

static void drain(pipeline *flow, geox_row_visitor visit, void *user) {
  gx_mutex_lock(&flow->lock);
  for (size_t delivered = 0; flow->status == GEOX_OK && delivered < flow->query->search->a->block_count;) {
    slot *task = &flow->slots[flow->tasks_done % flow->slot_count];
    if (!task->ready) {
      await_rows(flow);
      continue;
    }
    gx_mutex_unlock(&flow->lock);
    const geox_status status = deliver(flow->query, task, visit, user);
    gx_mutex_lock(&flow->lock);
    if (status != GEOX_OK) halt(flow, status);
    delivered = task->next_block;
    task->ready = false;
    flow->tasks_done += task->next_block == task->end_block;
    gx_condition_broadcast(&flow->emptied);
  }
  gx_mutex_unlock(&flow->lock);
}

static geox_status run_alone(const gx_query *query, geox_row_visitor visit, void *user) {
  const size_t blocks = query->search->a->block_count;
  gx_worker *worker = gx_worker_create(query);
  geox_status status = worker ? GEOX_OK : GEOX_ERROR_MEMORY;
  slot task = {0};
  while (status == GEOX_OK && task.next_block < blocks) {
    task.end_block = blocks - task.next_block < MAX_TASK_BLOCKS ? blocks : task.next_block + MAX_TASK_BLOCKS;
    status = fill(worker, &task);
    if (status == GEOX_OK) status = deliver(query, &task, visit, user);
  }
  free(task.rows.at);
  gx_worker_destroy(worker);
  return status;
}

static geox_status run_threads(const gx_query *query, geox_row_visitor visit, void *user) {
  const size_t wanted = (size_t)gx_min(query->options.threads, (double)query->search->a->block_count);
  if (wanted <= 1) return run_alone(query, visit, user);
  pipeline flow = {.query = query, .slot_count = wanted * SLOTS_PER_THREAD, .task_blocks = 1};
  flow.slots = calloc(flow.slot_count, sizeof *flow.slots);
  if (!flow.slots) return GEOX_ERROR_MEMORY;
  gx_mutex_init(&flow.lock);
  gx_condition_init(&flow.filled);
  gx_condition_init(&flow.emptied);
  gx_thread threads[GEOX_MAX_THREADS];
  size_t started = 0;
  while (started < wanted && gx_thread_start(&threads[started], work, &flow)) started++;
  if (started)
    drain(&flow, visit, user);
  else
    flow.status = run_alone(query, visit, user);
  while (started) gx_thread_join(&threads[--started]);
  for (size_t i = 0; i < flow.slot_count; i++) free(flow.slots[i].rows.at);
  free(flow.slots);
  gx_condition_destroy(&flow.filled);
  gx_condition_destroy(&flow.emptied);
  gx_mutex_destroy(&flow.lock);
  return flow.status;
}

geox_status gx_run_pipeline(const gx_query *query, geox_row_visitor visit, void *user) {
  if (!query->handler->prepare) return run_threads(query, visit, user);
  gx_query prepared = *query;
  geox_status status = query->handler->prepare(query, &prepared.shared);
  if (status == GEOX_OK) status = run_threads(&prepared, visit, user);
  query->handler->release(prepared.shared);
  return status;
}
