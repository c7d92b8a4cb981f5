#include "ogr/job/usage.h"

#include "ogr/data/scene.h"

#include <cpl_string.h>

enum { KNOWN_FLAGS = GEOX_JOB_OVERWRITE | GEOX_JOB_SKIP_INVALID | GEOX_JOB_RAW_TEXT };

static bool are_assignments(const char *const *options) {
  while (options && *options && strchr(*options, '=')) options++;
  return !options || !*options;
}

static bool has_other_options(const geox_job *job) {
  const geox_input *other = &job->other;
  return other->where || other->fields || other->crs || other->encoding || other->edges || other->split_path ||
         CSLCount((char **)other->open_options) || other->dialect || other->track || other->time || other->values ||
         job->break_after[1] != 0 || job->break_beyond[1] != 0;
}

/* For one input, under its own options' names. */
/* NOLINTBEGIN(bugprone-macro-parentheses): texts that are joined */
#define EITHER(before, middle, name, after)                                                                            \
  (is_other ? GX_OPTION("other-" before) middle GX_OPTION("other-" name) after                                         \
            : GX_OPTION(before) middle GX_OPTION(name) after)
/* NOLINTEND(bugprone-macro-parentheses) */

static const char *fault_in_input(const geox_job *job, bool is_other) {
  const geox_input *input = is_other ? &job->other : &job->input;
  if (input->sql && input->layer)
    return EITHER("sql", " stands in place of ", "layer", "; name the layer in the query");
  if (input->dialect && !input->sql) return EITHER("dialect", " needs ", "sql", "");
  if (!(job->break_after[is_other] >= 0 && job->break_beyond[is_other] >= 0)) return "a track's gaps must be over 0";
  if (job->break_after[is_other] > 0 && !input->time) return EITHER("break-after", " needs ", "time", "");
  if (input->track || input->time) return NULL;
  if (input->values) return EITHER("values", " needs ", "track", "");
  return job->break_beyond[is_other] > 0 ? EITHER("break-beyond", " needs ", "track", "") : NULL;
}

static const char *fault_in_questions(const geox_job *job) {
  if (job->search.kinds & GEOX_KIND_BIT(GEOX_NEAR) && job->search.near == 0)
    return GX_OPTION("kinds near") " needs a distance, from " GX_OPTION("near");
  if (!(job->max_dt >= 0)) return GX_OPTION("max-dt") " needs a number, 0 or more";
  if (job->max_dt > 0 && !job->input.time) return GX_OPTION("max-dt") " needs " GX_OPTION("time");
  if (job->max_dt > 0 && gx_has_other(job) && !job->other.time)
    return GX_OPTION("max-dt") " needs " GX_OPTION("other-time") " too";
  if (job->inside_path && !gx_has_other(job)) return GX_OPTION("inside") " needs polygons, as a second input";
  const char *fault = fault_in_input(job, false);
  return fault ? fault : fault_in_input(job, true);
}

const char *gx_fault_in(const geox_job *job) {
  const geox_input *other = &job->other;
  if (!job->input.path) return "the job has no input";
  if (job->flags & ~(unsigned)KNOWN_FLAGS) return "the job has unknown flags";
  if (job->search.region || job->search.progress || job->search.keep)
    return "a job's search takes no region, progress or keep of its own";
  if (!gx_has_other(job) && has_other_options(job))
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
  if (job->plan_path && !job->shard_count) return GX_OPTION("plan") " needs " GX_OPTION("shard");
  if (job->output.layer && !*job->output.layer) return GX_OPTION("output-layer") " needs a name";
  return fault_in_questions(job);
}
