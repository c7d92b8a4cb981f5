#include "ogr/common/context.h"

#include <cpl_conv.h>

/* GDAL may warn about each of a million features. */
enum { MAX_GDAL_WARNINGS = 10 };

static void CPL_STDCALL on_gdal_message(CPLErr level, CPLErrorNum number, const char *message) {
  gx_context *context = CPLGetErrorHandlerUserData();
  if (level >= CE_Failure && !gx_gdal_failed(context))
    gx_set_error(&context->from_gdal, number == CPLE_OutOfMemory ? GEOX_ERROR_MEMORY : GEOX_ERROR_IO, "%s", message);
  if (level != CE_Warning || !context->subject || context->gdal_warnings > MAX_GDAL_WARNINGS) return;
  const size_t before = context->warnings.bytes.count;
  gx_warn(context, "%s: %s", context->subject,
          context->gdal_warnings < MAX_GDAL_WARNINGS ? message : "GDAL's further warnings are left out");
  context->gdal_warnings += context->warnings.bytes.count > before;
}

void gx_context_enter(gx_context *context) {
  /* Numbers in files have a decimal point, whatever the host program's locale. */
  context->own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  context->callers_locale = uselocale(context->own_locale);
  CPLPushErrorHandlerEx(on_gdal_message, context);
  CPLSetCurrentErrorHandlerCatchDebug(FALSE);
  /* GDAL's default refuses a GeoJSON track of a million vertices. */
  gx_configure(context, "OGR_GEOJSON_MAX_OBJ_SIZE", "0");
}

void gx_context_leave(gx_context *context) {
  while (context->setting_count) CPLSetThreadLocalConfigOption(context->settings[--context->setting_count], NULL);
  CPLPopErrorHandler();
  uselocale(context->callers_locale);
  if (context->own_locale) freelocale(context->own_locale);
}

void gx_configure(gx_context *context, const char *key, const char *value) {
  if (CPLGetConfigOption(key, NULL) || context->setting_count == GX_MAX_SETTINGS) return;
  context->settings[context->setting_count++] = key;
  CPLSetThreadLocalConfigOption(key, value);
}

void gx_warn(gx_context *context, const char *format, ...) {
  char message[sizeof context->error.message + 1];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message - 1, format, arguments);
  va_end(arguments);
  gx_clean_message(context->job, message, sizeof message - 1);
  memcpy(message + strlen(message), "\n", 2);
  if (!strstr(gx_text_string(&context->warnings), message)) gx_text_add(&context->warnings, message);
}

void gx_deliver_warnings(gx_context *context) {
  while (context->job->warn && context->delivered < context->warnings.bytes.count) {
    char *message = context->warnings.bytes.at + context->delivered, *end = strchr(message, '\n');
    *end = 0;
    context->job->warn(message, context->job->user);
    *end = '\n';
    context->delivered += (size_t)(end - message) + 1;
  }
}

geox_status gx_progress(gx_context *context, geox_phase phase, double fraction_done) {
  const geox_job *job = context->job;
  if (context->warnings.failed) return GX_OUT_OF_MEMORY(context);
  if (context->is_caller && job->progress && !job->progress(phase, fraction_done, job->user)) *context->stop = true;
  return *context->stop ? GX_CALLER_STOPPED(&context->error) : GEOX_OK;
}
