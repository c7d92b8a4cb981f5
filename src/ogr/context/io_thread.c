#include "ogr/context/io_thread.h"

#include <errno.h>

static void await(sem_t *signal) {
  while (sem_wait(signal) != 0) continue;
}

static void *serve(void *argument) {
  gx_io_thread *io_thread = argument;
  CPLPushErrorHandler(CPLQuietErrorHandler);
  for (await(&io_thread->asked); io_thread->task; await(&io_thread->asked)) {
    errno = 0;
    io_thread->has_failed = !io_thread->task(io_thread->argument);
    io_thread->cause = errno;
    if (io_thread->has_failed)
      gx_set_error(&io_thread->error, CPLGetLastErrorNo() == CPLE_OutOfMemory ? GEOX_ERROR_MEMORY : GEOX_ERROR_IO, "%s",
                   CPLGetLastErrorMsg());
    sem_post(&io_thread->done);
  }
  CPLPopErrorHandler();
  return NULL;
}

void gx_io_thread_start(gx_io_thread *io_thread) {
  sem_init(&io_thread->asked, 0, 0);
  sem_init(&io_thread->done, 0, 0);
  io_thread->is_started = pthread_create(&io_thread->thread, NULL, serve, io_thread) == 0;
}

void gx_io_thread_ask(gx_io_thread *io_thread, gx_task task, void *argument) {
  io_thread->task = task;
  io_thread->argument = argument;
  io_thread->is_busy = io_thread->is_started;
  if (io_thread->is_started)
    sem_post(&io_thread->asked);
  else
    io_thread->has_failed = !task(argument);
}

bool gx_io_thread_wait(gx_io_thread *io_thread) {
  if (!io_thread->is_busy) return !io_thread->has_failed;
  await(&io_thread->done);
  io_thread->is_busy = false;
  if (!io_thread->has_failed) return true;
  CPLError(CE_Failure, io_thread->error.status == GEOX_ERROR_MEMORY ? CPLE_OutOfMemory : CPLE_FileIO, "%s",
           io_thread->error.message);
  errno = io_thread->cause;
  return false;
}

void gx_io_thread_stop(gx_io_thread *io_thread) {
  if (!io_thread->is_started) return;
  if (io_thread->is_busy) await(&io_thread->done);
  io_thread->task = NULL;
  sem_post(&io_thread->asked);
  pthread_join(io_thread->thread, NULL);
  sem_destroy(&io_thread->asked);
  sem_destroy(&io_thread->done);
  io_thread->is_started = io_thread->is_busy = false;
}
