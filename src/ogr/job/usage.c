#include "ogr/job/usage.h"

#include "ogr/data/scene.h"

#include <cpl_string.h>

enum { KNOWN_FLAGS = GEOX_JOB_OVERWRITE | GEOX_JOB_SKIP_INVALID | GEOX_JOB_RAW_TEXT };

static bool are_assignments(const char *const *options) {
  while (options && *options && strchr(*options, '=')) options++;
  return !options || !*options;
}

const char *gx_fault_in(const geox_job *job) {
  const geox_input *other = &job->other;
  if (!job->input.path) return "the job has no input";
  if (job->flags & ~(unsigned)KNOWN_FLAGS) return "the job has unknown flags";
  if (job->search.region || job->search.progress) return "a job's search takes no region or progress of its own";
  if (!gx_has_other(job) && (other->where || other->fields || other->crs || other->encoding || other->edges ||
                             other->split_path || CSLCount((char **)other->open_options)))
    return "the " GX_OPTION("other-") " options need a second input, or " GX_OPTION("other-layer");
  if ((job->input.edges && gx_edge_model_named(job->input.edges) < 0) ||
      (other->edges && gx_edge_model_named(other->edges) < 0))
    return GX_OPTION("edges") " needs geodesic, straight or rhumb";
  if (gx_has_other(job) && job->search.self != GEOX_SELF_INCLUDE) return GX_OPTION("self") " applies to one input only";
  if (!are_assignments(job->input.open_options) || !are_assignments(other->open_options) ||
      !are_assignments(job->output.layer_options) || !are_assignments(job->output.dataset_options))
    return GX_OPTION("oo") ", " GX_OPTION("lco") " and " GX_OPTION("dsco") " each take KEY=VALUE";
  if (job->shard_count < 0 || job->shard_count > GEOX_MAX_SHARDS || job->shard > job->shard_count ||
      job->shard < (job->shard_count > 0))
    return GX_OPTION("shard K/N") " needs 1 <= K <= N <= 65536";
  if (job->shard_count && (job->input.split_path || other->split_path))
    return GX_OPTION("split") " does not go with " GX_OPTION("shard") ": a line is cut at all its rows, and a shard finds only those in its own "
                 "region";
  if (job->output.layer && !*job->output.layer) return GX_OPTION("output-layer") " needs a name";
  return NULL;
}
