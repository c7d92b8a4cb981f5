/* Setting up a job from the table of options. */
#include "ogr/common/context.h"
#include "ogr/common/secrets.h"
#include "ogr/job/option_table.h"

/* A block that a job's members point into. */
struct geox_job_storage {
  struct geox_job_storage *next;
  max_align_t bytes[];
};

void geox_job_init(geox_job *job) {
  if (!job) return;
  *job = (geox_job){0};
  geox_search_options_init(&job->search);
}

void geox_job_release(geox_job *job) {
  for (struct geox_job_storage *block = job ? job->storage : NULL, *next; block; block = next) {
    next = block->next;
    free(block);
  }
  geox_job_init(job);
}

const geox_option *geox_option_at(size_t index) {
  return index < GX_COUNT(GX_OPTIONS) ? &GX_OPTIONS[index].shown : NULL;
}

void gx_each_job_text(const geox_job *job, void (*visit)(const char *text, void *user), void *user) {
  if (job->input.path) visit(job->input.path, user);
  if (job->other.path) visit(job->other.path, user);
  for (const gx_option *option = GX_OPTIONS; option < GX_OPTIONS + GX_COUNT(GX_OPTIONS); option++) {
    if (option->read || option->flag) continue;
    const void *member = (const char *)job + option->offset;
    if (option->shown.type == GEOX_OPTION_REPEATED)
      for (const char *const *text = *(const char *const *const *)member; text && *text; text++) visit(*text, user);
    else if (*(const char *const *)member)
      visit(*(const char *const *)member, user);
  }
}

/* The first bytes are copied, and the rest are zero. NULL if out of memory. */
static void *keep(geox_job *job, const void *bytes, size_t copied, size_t size) {
  struct geox_job_storage *block = calloc(1, sizeof *block + size);
  if (!block) return NULL;
  block->next = job->storage;
  job->storage = block;
  return copied ? memcpy(block->bytes, bytes, copied) : block->bytes;
}

static bool add_to_list(geox_job *job, const char *const **list, const char *text) {
  size_t count = 0;
  while (*list && (*list)[count]) count++;
  const char **longer = keep(job, *list, count * sizeof text, (count + 2) * sizeof text);
  if (!longer) return false;
  longer[count] = text;
  *list = longer;
  return true;
}

/* With a decimal point, whatever the host's locale. A value that will not do changes nothing. */
static geox_status read_value(geox_job *job, const gx_option *option, const char *value, geox_error *error) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return GX_NO_MEMORY(error);
  const locale_t hosts = uselocale(plain);
  geox_job changed = *job;
  const char *needs = option->read(&changed, (char *)&changed + option->offset, value);
  uselocale(hosts);
  freelocale(plain);
  if (needs)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, GX_OPTION("%s") " needs %s, not '%s'", option->shown.name, needs, value);
  *job = changed;
  return GEOX_OK;
}

static geox_status set_option(geox_job *job, const gx_option *option, const char *value, geox_error *error) {
  const geox_option *shown = &option->shown;
  if (!value != !shown->value)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT,
                   GX_OPTION("%s") " %s", shown->name, value ? "takes no value" : "needs a value");
  job->flags |= option->flag;
  if (!value && !option->read) return GEOX_OK;
  if (option->read) return read_value(job, option, value, error);
  /* Most often a script's variable that was not set. */
  if (!*value && shown->type != GEOX_OPTION_REPEATED)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, GX_OPTION("%s") " has an empty value", shown->name);
  void *place = (char *)job + option->offset;
  const char *copy = keep(job, value, strlen(value), strlen(value) + 1);
  if (!copy) return GX_NO_MEMORY(error);
  if (shown->type == GEOX_OPTION_REPEATED) return add_to_list(job, place, copy) ? GEOX_OK : GX_NO_MEMORY(error);
  *(const char **)place = copy;
  return GEOX_OK;
}

geox_status geox_job_set(geox_job *job, const char *name, const char *value, geox_error *error) {
  if (!job || !name) return GX_NULL_ARGUMENT(error);
  const gx_option *option = GX_OPTIONS, *const end = option + GX_COUNT(GX_OPTIONS);
  while (option < end && strcmp(option->shown.name, name) != 0) option++;
  const geox_status status = option < end
                                 ? set_option(job, option, value, error)
                                 : GX_FAIL(error, GEOX_ERROR_ARGUMENT, "there is no option " GX_OPTION("%.100s"), name);
  if (status != GEOX_OK && error) gx_clean_message(job, error->message, sizeof error->message);
  return status;
}
