/* One thread's link to the job: its errors, warnings and progress, and what GDAL reports meanwhile. */
#ifndef GX_CONTEXT_H
#define GX_CONTEXT_H

#include "ogr/text/text.h"

#include "ogr/context/message.h"
#include "ogr/settings/warning_names.h"
#include "system/locale.h"
#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>
#include <geox/ogr.h>
#include <inttypes.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <stdatomic.h>

typedef struct {
  const gx_settings *settings;
  atomic_bool *stop; /* shared by the job's threads */
  bool is_caller;    /* only the calling thread may run callbacks */
  geox_error error;
  geox_error from_gdal; /* its first failure since gx_forget_gdal */
  const char *subject;  /* names the file in GDAL's warnings; NULL drops them */
  const char *noise;    /* part of a warning of GDAL's that says nothing, or NULL */
  gx_text warnings;     /* a line for each: its gx_warning, a space and its message */
  size_t delivered, gdal_warnings;
  bool is_fetching; /* a feature, so that a warning of GDAL's waits for its id */
  char held_warning[512];
  geox_phase phase; /* this and the fraction done, as last reported */
  _Atomic double done;
  size_t unreported; /* steps since then */
  char **callers_settings;
  gx_locale locale;
  bool has_thread; /* false while the caller's own code runs */
} gx_context;

/* Call on the thread, with the first three members set. Until it leaves, GDAL's messages go to the context. */
void gx_context_enter(gx_context *context);
void gx_context_leave(gx_context *context);
/* Sets a GDAL option for this thread until it leaves, unless the user has set it. */
void gx_configure(const char *key, const char *value);
/* Registers GDAL's drivers, unless the host program has. */
void gx_register_drivers(void);

#define GX_REFUSE(context, status, ...) GX_FAIL(&(context)->error, status, __VA_ARGS__)
#define GX_OUT_OF_MEMORY(context) GX_NO_MEMORY(&(context)->error)

static inline bool gx_gdal_failed(const gx_context *context) { return context->from_gdal.status != GEOX_OK; }
static inline void gx_forget_gdal(gx_context *context) { context->from_gdal.status = GEOX_OK; }
static inline const char *gx_gdal_cause(const gx_context *context) {
  return gx_gdal_failed(context) ? context->from_gdal.message : "GDAL gives no reason";
}

static inline bool gx_has_flag(const gx_context *context, unsigned flag) { return context->settings->flags & flag; }

/* A warning that was already given is dropped. */
GX_PRINTF(3) void gx_warn(gx_context *context, gx_warning warning, const char *format, ...);

typedef struct {
  gx_warning warning;
  char message[sizeof(geox_error){0}.message]; /* fit to show, without the name */
} gx_given_warning;

/* Reads the warning at `offset`, which starts at 0, and moves that on. False after the last. */
bool gx_next_warning(const gx_context *context, size_t *offset, gx_given_warning *given);
/* On the calling thread: passes on the warnings of any context, unless they are silenced. */
void gx_deliver_warnings(gx_context *context);

/* As OGR_L_GetNextFeature. If GDAL warns meanwhile, the warning names the feature. */
OGRFeatureH gx_next_feature(gx_context *context, OGRLayerH layer);

/* Reports progress. GEOX_STOPPED once the job is to stop. */
geox_status gx_progress(gx_context *context, geox_phase phase, double fraction_done);

/* Lets a long loop be stopped: repeats the last report of progress every so many steps. A step should take at most a
 * microsecond. */
static inline geox_status gx_pace(gx_context *context, size_t steps) {
  enum { STEPS_PER_REPORT = 1 << 15 };
  context->unreported += steps;
  return context->unreported < STEPS_PER_REPORT ? GEOX_OK : gx_progress(context, context->phase, context->done);
}

/* For code that has no context: reports it as GDAL would, and returns false. */
static inline bool gx_report_no_memory(void) {
  CPLError(CE_Failure, CPLE_OutOfMemory, "out of memory");
  return false;
}

/* Whether the formats that have a faster way than GDAL's may take it. */
static inline bool gx_may_go_direct(void) { return CPLTestBoolean(CPLGetConfigOption("GEOX_DIRECT", "YES")); }

#endif
