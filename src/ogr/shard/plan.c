/* A plan is scratch for one job, in this machine's byte order: a header, the regions, and a hash of both. In
 * every release the header starts with the same three members, which is all that another release reads. */
#include "ogr/shard/plan.h"

#include "ogr/shard/fingerprint.h"
#include "system/files.h"

#include <errno.h>

static const char MAGIC[16] = "geox plan 1\n";

typedef struct {
  char magic[sizeof MAGIC];
  uint64_t job, fingerprint;
  gx_layer_facts layers[2];
  struct {
    bool has_lines, has_z, has_m, has_rings;
  } inputs[2];
} header;

/* All that can be told of a job without reading its features. */
static uint64_t hash_job(const gx_settings *settings, const gx_input *inputs, int input_count) {
  uint64_t hash = 0;
  for (int i = 0; i < input_count; i++) gx_hash_source(&hash, settings, &inputs[i]);
  gx_hash_options(&hash, settings);
  return hash;
}

static uint64_t hash_plan(const header *head, const geox_region *regions, size_t count) {
  uint64_t hash = 0;
  gx_hash_bytes(&hash, head, sizeof *head);
  gx_hash_bytes(&hash, regions, count * sizeof *regions);
  return hash;
}

static bool may_replace(const char *path) {
  char start[sizeof MAGIC] = "";
  FILE *file = gx_open_file(path, 'r');
  if (!file) return errno == ENOENT;
  const size_t count = fread(start, 1, sizeof start, file);
  fclose(file);
  return memcmp(start, MAGIC, count) == 0;
}

geox_status gx_plan_save(gx_context *context, gx_input *inputs, int input_count, const gx_plan *plan) {
  const char *path = context->settings->plan_path;
  const size_t count = (size_t)context->settings->shard_count;
  header head = {.job = hash_job(context->settings, inputs, input_count),
                 .fingerprint = plan->fingerprint,
                 .layers = {plan->layers[0], plan->layers[1]}};
  memcpy(head.magic, MAGIC, sizeof MAGIC);
  for (int i = 0; i < input_count; i++) {
    head.inputs[i].has_lines = inputs[i].has_lines;
    head.inputs[i].has_z = inputs[i].has_z;
    head.inputs[i].has_m = inputs[i].has_m;
    head.inputs[i].has_rings = inputs[i].has_rings;
  }
  if (!may_replace(path))
    return GX_REFUSE(context, GEOX_ERROR_IO, "%s: exists, and is no plan; name another file", path);
  const uint64_t hash = hash_plan(&head, plan->regions, count);
  FILE *file = gx_open_file(path, 'w');
  const bool is_written = file && fwrite(&head, sizeof head, 1, file) &&
                          fwrite(plan->regions, sizeof *plan->regions, count, file) == count &&
                          fwrite(&hash, sizeof hash, 1, file);
  if (file && fclose(file) == 0 && is_written) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: cannot be written: %s", path, strerror(errno));
}

geox_status gx_plan_refuse(gx_context *context) {
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: is no plan for these inputs and options; write it again, with " GX_OPTION("fingerprint"), context->settings->plan_path);
}

geox_status gx_plan_load(gx_context *context, gx_input *inputs, int input_count, gx_plan *plan, bool *is_proved) {
  const char *path = context->settings->plan_path;
  const size_t count = (size_t)context->settings->shard_count;
  FILE *file = gx_open_file(path, 'r');
  if (!file)
    return GX_REFUSE(context, GEOX_ERROR_IO,
                     "%s: %s; write the plan first, with " GX_OPTION("fingerprint"), path, strerror(errno));
  header head = {0};
  uint64_t hash = 0;
  const bool is_read = fread(&head, sizeof head, 1, file) &&
                       fread(plan->regions, sizeof *plan->regions, count, file) == count &&
                       fread(&hash, sizeof hash, 1, file);
  fclose(file);
  if (memcmp(head.magic, MAGIC, sizeof MAGIC) != 0) return gx_plan_refuse(context);
  plan->fingerprint = head.fingerprint;
  *is_proved = is_read && hash == hash_plan(&head, plan->regions, count) &&
               head.job == hash_job(context->settings, inputs, input_count);
  for (int i = 0; i < input_count; i++) *is_proved &= gx_source_is_known(&inputs[i]);
  if (!*is_proved) return GEOX_OK;
  for (int i = 0; i < input_count; i++) {
    plan->layers[i] = head.layers[i];
    inputs[i].has_lines = head.inputs[i].has_lines;
    inputs[i].has_z = head.inputs[i].has_z;
    inputs[i].has_m = head.inputs[i].has_m;
    inputs[i].has_rings = head.inputs[i].has_rings;
  }
  return GEOX_OK;
}
