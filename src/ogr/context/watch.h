/* Calls that can block, such as a query or a wait for a lock, made so that the job can still be stopped. */
#ifndef GX_WATCH_H
#define GX_WATCH_H

#include "ogr/context/context.h"
#include "system/threads.h"

typedef geox_status (*gx_watched_task)(gx_context *context, void *argument);

/* Runs the task on a thread of its own, and reports progress meanwhile. If the job is stopped, the dataset's running
 * statement is cancelled and the result is GEOX_STOPPED. The task's errors and warnings end up in `context`. */
geox_status gx_watch(gx_context *context, GDALDatasetH dataset, gx_watched_task task, void *argument);

/* A thread that its starter can watch later, having done other work meanwhile. */
typedef struct {
  gx_thread thread;
  gx_mutex lock;
  gx_condition ended;
  bool has_ended;
  void (*body)(void *argument);
  void *argument;
} gx_watched_thread;

/* False if the system has no thread to give. Else gx_watch_thread must follow. */
bool gx_watched_thread_start(gx_watched_thread *thread, void (*body)(void *argument), void *argument);

/* Watches it as gx_watch does, until it ends. `done` is the fraction to report. */
void gx_watch_thread(gx_context *context, GDALDatasetH dataset, gx_watched_thread *thread, const _Atomic double *done);

#endif
