/* A second thread that does one task at a time while its owner goes on with another. */
#ifndef GX_IO_THREAD_H
#define GX_IO_THREAD_H

#include "ogr/context/context.h"
#include "system/threads.h"

/* It returns false on failure, which it reports as GDAL does. */
typedef bool (*gx_task)(void *argument);

/* Starts zeroed. Until it is started, its owner does each task at once. */
typedef struct {
  gx_thread thread;
  gx_mutex lock;
  gx_condition turn_changed;
  bool is_threads_turn; /* and not the owner's; under the lock */
  bool is_started, is_busy, has_failed;
  gx_task task;
  void *argument;
  geox_error error;
  int cause; /* errno */
} gx_io_thread;

/* If the system has no thread to give, the owner goes on doing the tasks itself. */
void gx_io_thread_start(gx_io_thread *io_thread);

/* Call only once any task before has been waited for. */
void gx_io_thread_ask(gx_io_thread *io_thread, gx_task task, void *argument);

/* False if the last task failed, which is then reported on this thread. */
bool gx_io_thread_wait(gx_io_thread *io_thread);

void gx_io_thread_stop(gx_io_thread *io_thread);

#endif
