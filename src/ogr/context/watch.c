#include "ogr/context/watch.h"

#include <time.h>

enum { REPORT_NANOSECONDS = 20000000, NANOSECONDS = 1000000000 };

typedef struct {
  gx_context context;
  char **settings; /* GDAL's, as the watching thread has them */
  gx_watched_task task;
  void *argument;
  geox_status status;
} worker;

static bool ends_soon(pthread_t thread) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += (until.tv_nsec + REPORT_NANOSECONDS) / NANOSECONDS;
  until.tv_nsec = (until.tv_nsec + REPORT_NANOSECONDS) % NANOSECONDS;
  return pthread_timedjoin_np(thread, NULL, &until) == 0;
}

/* A cancel that arrives between two statements is lost, so it is repeated. */
void gx_watch_thread(gx_context *context, GDALDatasetH dataset, pthread_t thread, const _Atomic double *done) {
  while (!ends_soon(thread)) {
    if (!*context->stop && gx_progress(context, context->phase, *done) != GEOX_OK) *context->stop = true;
    if (!*context->stop || !dataset) continue;
    CPLPushErrorHandler(CPLQuietErrorHandler); /* most drivers have no statements to cancel, and say so */
    GDALDatasetAbortSQL(dataset);
    CPLPopErrorHandler();
  }
}

static void *work(void *argument) {
  worker *own = argument;
  CPLSetThreadLocalConfigOptions((const char *const *)own->settings);
  gx_context_enter(&own->context);
  own->status = own->task(&own->context, own->argument);
  gx_context_leave(&own->context);
  return NULL;
}

geox_status gx_watch(gx_context *context, GDALDatasetH dataset, gx_watched_task task, void *argument) {
  /* Any other thread is watched already, and with no callback nothing can stop the job. */
  if (!context->is_caller || !context->settings->progress) return task(context, argument);
  worker own = {*context, CPLGetThreadLocalConfigOptions(), task, argument, GEOX_OK};
  own.context.is_caller = false;
  pthread_t thread;
  const bool is_started = pthread_create(&thread, NULL, work, &own) == 0;
  if (is_started) gx_watch_thread(context, dataset, thread, &own.context.done);
  CSLDestroy(own.settings);
  if (!is_started) return task(context, argument);
  context->error = own.context.error;
  context->from_gdal = own.context.from_gdal;
  context->subject = own.context.subject;
  context->warnings = own.context.warnings;
  context->gdal_warnings = own.context.gdal_warnings;
  return *context->stop ? GX_CALLER_STOPPED(&context->error) : own.status;
}
