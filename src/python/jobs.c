/* What geox/_jobs.py calls: a job whose options are set by name, so that Python need not know its layout. */
#include <geox/ogr.h>
#include <stdatomic.h>
#include <string.h>

/* Shared with the thread that waits. */
typedef struct {
  atomic_int is_cancelled, phase;
  _Atomic double fraction;
} geox_python_watch;

typedef struct {
  const char *const *options; /* a name and a value for each, and then NULL */
  const char *paths[2];
  const geox_table *tables[2];
  geox_receiver receive;
  geox_job_warning warn;
  geox_python_watch watch;
} geox_python_request;

static bool on_progress(geox_phase phase, double fraction_done, void *user) {
  geox_python_watch *watch = user;
  watch->phase = (int)phase;
  watch->fraction = fraction_done;
  return !watch->is_cancelled;
}

static void spell_keyword(const char *name, const char *value, char *text, size_t size, void *user) {
  (void)user;
  snprintf(text, size, value ? "%s=\"%s\"" : "%s", name, value);
  for (size_t i = 0; i < strlen(name) && text[i]; i++)
    if (text[i] == '-') text[i] = '_';
}

GEOX_API geox_status geox_python_run(geox_python_request *request, geox_error *error);

geox_status geox_python_run(geox_python_request *request, geox_error *error) {
  geox_job job;
  geox_job_init(&job);
  job.input.path = request->paths[0];
  job.other.path = request->paths[1];
  job.tables[0] = request->tables[0];
  job.tables[1] = request->tables[1];
  job.receive = request->receive;
  job.warn = request->warn;
  job.progress = on_progress;
  job.spell = spell_keyword;
  job.user = &request->watch;
  geox_status status = GEOX_OK;
  for (const char *const *option = request->options; *option && status == GEOX_OK; option += 2)
    status = geox_job_set(&job, option[0], option[1], error);
  if (status == GEOX_OK) status = geox_job_run(&job, NULL, error);
  geox_job_release(&job);
  return status;
}
