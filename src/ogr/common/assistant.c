#include "ogr/common/assistant.h"

#include <errno.h>

static void await(sem_t *signal) {
  while (sem_wait(signal) != 0) continue;
}

static void *serve(void *argument) {
  gx_assistant *assistant = argument;
  CPLPushErrorHandler(CPLQuietErrorHandler);
  for (await(&assistant->asked); assistant->task; await(&assistant->asked)) {
    errno = 0;
    assistant->has_failed = !assistant->task(assistant->argument);
    assistant->cause = errno;
    if (assistant->has_failed)
      gx_set_error(&assistant->error, CPLGetLastErrorNo() == CPLE_OutOfMemory ? GEOX_ERROR_MEMORY : GEOX_ERROR_IO, "%s",
                   CPLGetLastErrorMsg());
    sem_post(&assistant->done);
  }
  CPLPopErrorHandler();
  return NULL;
}

void gx_assistant_start(gx_assistant *assistant) {
  sem_init(&assistant->asked, 0, 0);
  sem_init(&assistant->done, 0, 0);
  assistant->is_started = pthread_create(&assistant->thread, NULL, serve, assistant) == 0;
}

void gx_assistant_ask(gx_assistant *assistant, gx_task task, void *argument) {
  assistant->task = task;
  assistant->argument = argument;
  assistant->is_busy = assistant->is_started;
  if (assistant->is_started)
    sem_post(&assistant->asked);
  else
    assistant->has_failed = !task(argument);
}

bool gx_assistant_wait(gx_assistant *assistant) {
  if (!assistant->is_busy) return !assistant->has_failed;
  await(&assistant->done);
  assistant->is_busy = false;
  if (!assistant->has_failed) return true;
  CPLError(CE_Failure, assistant->error.status == GEOX_ERROR_MEMORY ? CPLE_OutOfMemory : CPLE_FileIO, "%s",
           assistant->error.message);
  errno = assistant->cause;
  return false;
}

void gx_assistant_stop(gx_assistant *assistant) {
  if (!assistant->is_started) return;
  if (assistant->is_busy) await(&assistant->done);
  assistant->task = NULL;
  sem_post(&assistant->asked);
  pthread_join(assistant->thread, NULL);
  sem_destroy(&assistant->asked);
  sem_destroy(&assistant->done);
  assistant->is_started = assistant->is_busy = false;
}
