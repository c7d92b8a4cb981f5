#include "ogr/context/io_thread.h"

#include <errno.h>

static void await_turn(gx_io_thread *io_thread, bool as_thread) {
  gx_mutex_lock(&io_thread->lock);
  while (io_thread->is_threads_turn != as_thread) gx_condition_wait(&io_thread->turn_changed, &io_thread->lock);
  gx_mutex_unlock(&io_thread->lock);
}

static void pass_turn(gx_io_thread *io_thread) {
  gx_mutex_lock(&io_thread->lock);
  io_thread->is_threads_turn = !io_thread->is_threads_turn;
  gx_mutex_unlock(&io_thread->lock);
  gx_condition_broadcast(&io_thread->turn_changed);
}

static void destroy_lock(gx_io_thread *io_thread) {
  gx_condition_destroy(&io_thread->turn_changed);
  gx_mutex_destroy(&io_thread->lock);
}

static void serve(void *argument) {
  gx_io_thread *io_thread = argument;
  CPLPushErrorHandler(CPLQuietErrorHandler);
  for (await_turn(io_thread, true); io_thread->task; await_turn(io_thread, true)) {
    errno = 0;
    io_thread->has_failed = !io_thread->task(io_thread->argument);
    io_thread->cause = errno;
    if (io_thread->has_failed)
      gx_set_error(&io_thread->error, CPLGetLastErrorNo() == CPLE_OutOfMemory ? GEOX_ERROR_MEMORY : GEOX_ERROR_IO, "%s",
                   CPLGetLastErrorMsg());
    pass_turn(io_thread);
  }
  CPLPopErrorHandler();
}

void gx_io_thread_start(gx_io_thread *io_thread) {
  gx_mutex_init(&io_thread->lock);
  gx_condition_init(&io_thread->turn_changed);
  io_thread->is_threads_turn = false;
  io_thread->is_started = gx_thread_start(&io_thread->thread, serve, io_thread);
  if (!io_thread->is_started) destroy_lock(io_thread);
}

void gx_io_thread_ask(gx_io_thread *io_thread, gx_task task, void *argument) {
  io_thread->task = task;
  io_thread->argument = argument;
  io_thread->is_busy = io_thread->is_started;
  if (io_thread->is_started)
    pass_turn(io_thread);
  else
    io_thread->has_failed = !task(argument);
}

bool gx_io_thread_wait(gx_io_thread *io_thread) {
  if (!io_thread->is_busy) return !io_thread->has_failed;
  await_turn(io_thread, false);
  io_thread->is_busy = false;
  if (!io_thread->has_failed) return true;
  CPLError(CE_Failure, io_thread->error.status == GEOX_ERROR_MEMORY ? CPLE_OutOfMemory : CPLE_FileIO, "%s",
           io_thread->error.message);
  errno = io_thread->cause;
  return false;
}

void gx_io_thread_stop(gx_io_thread *io_thread) {
  if (!io_thread->is_started) return;
  if (io_thread->is_busy) await_turn(io_thread, false);
  io_thread->task = NULL;
  pass_turn(io_thread);
  gx_thread_join(&io_thread->thread);
  destroy_lock(io_thread);
  io_thread->is_started = io_thread->is_busy = false;
}
