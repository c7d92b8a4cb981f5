/* Threads take tasks, each a range of blocks, into a ring of slots that the caller empties in order. A full ring stops
 * them, so memory does not grow with the number of rows. */
#include "crossings/scan/pipeline.h"

#include "crossings/rows/order.h"

#include <pthread.h>

/* A task aims at TASK_ROWS rows, and has at most MAX_TASK_RUNS blocks: about 1 ms of work either way. One that reaches
 * MAX_SLOT_ROWS hands those over before it goes on. */
enum { TASK_ROWS = 2048, MAX_TASK_BLOCKS = 2048, MAX_SLOT_ROWS = 4 * TASK_ROWS, SLOTS_PER_THREAD = 8 };

typedef struct {
  gx_rows rows;
  size_t next_block, end_block;
  bool ready; /* its rows await the caller */
} slot;

typedef struct {
  const gx_search *search;
  pthread_mutex_t lock;
  pthread_cond_t filled, emptied;
  slot *slots;
  size_t slot_count, tasks_taken, tasks_done, next_block, task_blocks;
  geox_status status;
} pipeline;

static bool fill(gx_worker *worker, slot *task) {
  while (task->next_block < task->end_block && task->rows.count < MAX_SLOT_ROWS)
    if (!gx_rows_of_block(worker, task->next_block++, &task->rows)) return false;
  return true;
}

static geox_status deliver(const gx_search *search, slot *task, geox_row_visitor visit, void *user) {
  const geox_row_visitor keep = search->options.keep;
  for (size_t i = 0; i < task->rows.count; i++)
    if ((!keep || keep(&task->rows.at[i], user)) && !visit(&task->rows.at[i], user)) return GEOX_STOPPED;
  task->rows.count = 0;
  geox_progress progress = search->options.progress;
  return !progress || progress((double)task->next_block / (double)search->a->block_count, user) ? GEOX_OK
                                                                                                : GEOX_STOPPED;
}

/* The functions from here to work() are called with the lock held. */

static void halt(pipeline *flow, geox_status status) {
  if (flow->status == GEOX_OK) flow->status = status;
  pthread_cond_broadcast(&flow->filled);
  pthread_cond_broadcast(&flow->emptied);
}

static slot *take_task(pipeline *flow) {
  const size_t blocks = flow->search->a->block_count;
  while (flow->status == GEOX_OK && flow->next_block < blocks &&
         flow->tasks_taken - flow->tasks_done == flow->slot_count)
    pthread_cond_wait(&flow->emptied, &flow->lock);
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
    pthread_mutex_unlock(&flow->lock);
    const bool filled = fill(worker, task);
    pthread_mutex_lock(&flow->lock);
    if (!filled) halt(flow, GEOX_ERROR_MEMORY);
    const size_t done = task->next_block - first_block, fitting = 1 + done * TASK_ROWS / (task->rows.count + 1);
    flow->task_blocks = (size_t)gx_min((double)fitting, gx_min(2 * (double)flow->task_blocks, MAX_TASK_BLOCKS));
    finished = task->next_block == task->end_block;
    task->ready = true;
    pthread_cond_signal(&flow->filled);
    while (!finished && task->ready && flow->status == GEOX_OK) pthread_cond_wait(&flow->emptied, &flow->lock);
  }
}

static void *work(void *argument) {
  pipeline *flow = argument;
  gx_worker *worker = gx_worker_create(flow->search);
  pthread_mutex_lock(&flow->lock);
  if (!worker) halt(flow, GEOX_ERROR_MEMORY);
  for (slot *task; (task = take_task(flow));) do_task(flow, worker, task);
  pthread_mutex_unlock(&flow->lock);
  gx_worker_destroy(worker);
  return NULL;
}

static void drain(pipeline *flow, geox_row_visitor visit, void *user) {
  pthread_mutex_lock(&flow->lock);
  for (size_t delivered = 0; flow->status == GEOX_OK && delivered < flow->search->a->block_count;) {
    slot *task = &flow->slots[flow->tasks_done % flow->slot_count];
    if (!task->ready) {
      pthread_cond_wait(&flow->filled, &flow->lock);
      continue;
    }
    pthread_mutex_unlock(&flow->lock);
    const geox_status status = deliver(flow->search, task, visit, user);
    pthread_mutex_lock(&flow->lock);
    if (status != GEOX_OK) halt(flow, status);
    delivered = task->next_block;
    task->ready = false;
    flow->tasks_done += task->next_block == task->end_block;
    pthread_cond_broadcast(&flow->emptied);
  }
  pthread_mutex_unlock(&flow->lock);
}

static geox_status run_alone(const gx_search *search, geox_row_visitor visit, void *user) {
  gx_worker *worker = gx_worker_create(search);
  geox_status status = worker ? GEOX_OK : GEOX_ERROR_MEMORY;
  slot task = {0};
  while (status == GEOX_OK && task.next_block < search->a->block_count) {
    const size_t left = search->a->block_count - task.next_block;
    task.end_block = task.next_block + (left < MAX_TASK_BLOCKS ? left : MAX_TASK_BLOCKS);
    status = fill(worker, &task) ? deliver(search, &task, visit, user) : GEOX_ERROR_MEMORY;
  }
  free(task.rows.at);
  gx_worker_destroy(worker);
  return status;
}

geox_status gx_run_pipeline(const gx_search *search, geox_row_visitor visit, void *user) {
  const size_t wanted = (size_t)gx_min(search->options.threads, (double)search->a->block_count);
  if (wanted <= 1) return run_alone(search, visit, user);
  pipeline flow = {.search = search,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .filled = PTHREAD_COND_INITIALIZER,
                   .emptied = PTHREAD_COND_INITIALIZER,
                   .slot_count = wanted * SLOTS_PER_THREAD,
                   .task_blocks = 1};
  flow.slots = calloc(flow.slot_count, sizeof *flow.slots);
  if (!flow.slots) return GEOX_ERROR_MEMORY;
  pthread_t threads[GEOX_MAX_THREADS];
  size_t started = 0;
  while (started < wanted && pthread_create(&threads[started], NULL, work, &flow) == 0) started++;
  if (started)
    drain(&flow, visit, user);
  else
    flow.status = run_alone(search, visit, user);
  while (started) pthread_join(threads[--started], NULL);
  for (size_t i = 0; i < flow.slot_count; i++) free(flow.slots[i].rows.at);
  free(flow.slots);
  pthread_cond_destroy(&flow.filled);
  pthread_cond_destroy(&flow.emptied);
  pthread_mutex_destroy(&flow.lock);
  return flow.status;
}
