#include "ogr/context/watch.h"

static const double REPORT_SECONDS = 0.02;

typedef struct {
  gx_context context;
  char **settings; /* GDAL's, as the watching thread has them */
  gx_watched_task task;
  void *argument;
  geox_status status;
} worker;

static void run_to_end(void *argument) {
  gx_watched_thread *thread = argument;
  thread->body(thread->argument);
  gx_mutex_lock(&thread->lock);
  thread->has_ended = true;
  gx_condition_broadcast(&thread->ended);
  gx_mutex_unlock(&thread->lock);
}

static void destroy(gx_watched_thread *thread) {
  gx_condition_destroy(&thread->ended);
  gx_mutex_destroy(&thread->lock);
}

bool gx_watched_thread_start(gx_watched_thread *thread, void (*body)(void *argument), void *argument) {
  *thread = (gx_watched_thread){.body = body, .argument = argument};
  gx_mutex_init(&thread->lock);
  gx_condition_init(&thread->ended);
  if (gx_thread_start(&thread->thread, run_to_end, thread)) return true;
  destroy(thread);
  return false;
}

static bool ends_soon(gx_watched_thread *thread) {
  gx_mutex_lock(&thread->lock);
  if (!thread->has_ended) gx_condition_wait_for(&thread->ended, &thread->lock, REPORT_SECONDS);
  const bool has_ended = thread->has_ended;
  gx_mutex_unlock(&thread->lock);
  return has_ended;
}

/* A cancel that arrives between two statements is lost, so it is repeated. */
void gx_watch_thread(gx_context *context, GDALDatasetH dataset, gx_watched_thread *thread, const _Atomic double *done) {
  while (!ends_soon(thread)) {
    if (!*context->stop && gx_progress(context, context->phase, *done) != GEOX_OK) *context->stop = true;
    if (!*context->stop || !dataset) continue;
    CPLPushErrorHandler(CPLQuietErrorHandler); /* most drivers have no statements to cancel, and say so */
    GDALDatasetAbortSQL(dataset);
    CPLPopErrorHandler();
  }
  gx_thread_join(&thread->thread);
  destroy(thread);
}

static void work(void *argument) {
  worker *own = argument;
  CPLSetThreadLocalConfigOptions((const char *const *)own->settings);
  gx_context_enter(&own->context);
  own->status = own->task(&own->context, own->argument);
  gx_context_leave(&own->context);
}

geox_status gx_watch(gx_context *context, GDALDatasetH dataset, gx_watched_task task, void *argument) {
  /* Any other thread is watched already, and with no callback nothing can stop the job. */
  if (!context->is_caller || !context->settings->progress) return task(context, argument);
  worker own = {*context, CPLGetThreadLocalConfigOptions(), task, argument, GEOX_OK};
  own.context.is_caller = false;
  gx_watched_thread thread;
  const bool is_started = gx_watched_thread_start(&thread, work, &own);
  if (is_started) gx_watch_thread(context, dataset, &thread, &own.context.done);
  CSLDestroy(own.settings);
  if (!is_started) return task(context, argument);
  context->error = own.context.error;
  context->from_gdal = own.context.from_gdal;
  context->subject = own.context.subject;
  context->warnings = own.context.warnings;
  context->gdal_warnings = own.context.gdal_warnings;
  return *context->stop ? GX_CALLER_STOPPED(&context->error) : own.status;
}
