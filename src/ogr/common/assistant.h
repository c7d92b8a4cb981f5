/* A second thread that does one task at a time while its owner goes on with another. */
#ifndef GX_ASSISTANT_H
#define GX_ASSISTANT_H

#include "ogr/common/context.h"

#include <pthread.h>
#include <semaphore.h>

/* It returns false on failure, which it reports as GDAL does. */
typedef bool (*gx_task)(void *argument);

/* Starts zeroed. Until it is started, its owner does each task at once. */
typedef struct {
  pthread_t thread;
  sem_t asked, done;
  bool is_started, is_busy, has_failed;
  gx_task task;
  void *argument;
  geox_error error;
  int cause; /* errno */
} gx_assistant;

/* If no thread can be had, it stays as it was. */
void gx_assistant_start(gx_assistant *assistant);

/* Call only once any task before has been waited for. */
void gx_assistant_ask(gx_assistant *assistant, gx_task task, void *argument);

/* False if the last task failed, which is then reported on this thread. */
bool gx_assistant_wait(gx_assistant *assistant);

void gx_assistant_stop(gx_assistant *assistant);

#endif
