#include "base/parallel.h"

#include "system/threads.h"

int gx_thread_count(int asked) {
  const int count = asked ? asked : gx_available_processors();
  return count > GEOX_MAX_THREADS ? GEOX_MAX_THREADS : count;
}

typedef struct {
  atomic_size_t next;
  size_t count, grain;
  gx_loop_body body;
  void *context;
  gx_interrupt *interrupt;
  gx_mutex lock;
  gx_condition helper_finished;
  size_t finished_helpers;
} shared_loop;

static void take_steps(shared_loop *loop) {
  for (size_t from;
       !gx_is_interrupted(loop->interrupt) && (from = atomic_fetch_add(&loop->next, loop->grain)) < loop->count;)
    loop->body(loop->context, from, loop->count - from < loop->grain ? loop->count : from + loop->grain);
}

static void help(void *argument) {
  shared_loop *loop = argument;
  take_steps(loop);
  gx_mutex_lock(&loop->lock);
  loop->finished_helpers++;
  gx_condition_broadcast(&loop->helper_finished);
  gx_mutex_unlock(&loop->lock);
}

/* A helper's last step may be long, and only this thread can tell it to stop. */
static void await_helpers(shared_loop *loop, size_t count) {
  gx_mutex_lock(&loop->lock);
  while (loop->finished_helpers < count && !gx_is_interrupted(loop->interrupt))
    gx_condition_wait_for(&loop->helper_finished, &loop->lock, GX_POLL_SECONDS);
  gx_mutex_unlock(&loop->lock);
}

bool gx_parallel_for(gx_thread_team team, size_t count, size_t grain, gx_loop_body body, void *context) {
  shared_loop loop = {.count = count, .grain = grain, .body = body, .context = context, .interrupt = team.interrupt};
  gx_mutex_init(&loop.lock);
  gx_condition_init(&loop.helper_finished);
  gx_thread helpers[GEOX_MAX_THREADS];
  size_t started = 0;
  while ((int)started + 1 < team.count && (started + 1) * grain < count &&
         gx_thread_start(&helpers[started], help, &loop))
    started++;
  take_steps(&loop);
  await_helpers(&loop, started);
  while (started) gx_thread_join(&helpers[--started]);
  gx_condition_destroy(&loop.helper_finished);
  gx_mutex_destroy(&loop.lock);
  return !gx_is_interrupted(team.interrupt);
}
