#include "ogr/job/summary.h"

#include "ogr/common/secrets.h"

#include <cpl_string.h>
#include <inttypes.h>

/* Later versions may add members, and never change these. Each member of the top object starts its own line. */
enum { SUMMARY_VERSION = 1 };

static void add_input(const geox_job *job, const gx_input *input, gx_text *json) {
  static const char *const CAUSES[GX_SKIP_CAUSES] = {"null", "empty", "point", "zero_length", "invalid"};
  char path[PATH_MAX];
  CPLStrlcpy(path, input->options->path, sizeof path);
  gx_hide_secrets(job, path);
  gx_text_add(json, "    {\"path\": ");
  gx_text_add_json(json, path);
  gx_text_add(json, ", \"layer\": ");
  gx_text_add_json(json, input->layer_name);
  gx_text_format(json, ", \"features\": %" PRId64 ", \"lines\": %zu, \"edges\": %zu,\n     \"skipped\": {",
                 input->features, geox_lines_count(input->lines), geox_lines_edge_count(input->lines));
  for (int i = 0; i < GX_SKIP_CAUSES; i++)
    gx_text_format(json, "%s\"%s\": %" PRId64, i ? ", " : "", CAUSES[i], input->skipped[i]);
  gx_text_format(json, "}, \"edge_model\": \"%s\"}", GX_EDGE_MODELS[input->edges]);
}

void gx_summary_format(const geox_job *job, const gx_summary *summary, gx_text *json) {
  gx_text_format(json, "{\n  \"format_version\": %d,\n  \"geox_version\": \"%s\",\n  \"inputs\": [\n", SUMMARY_VERSION,
                 geox_version());
  for (int i = 0; i < summary->input_count; i++) {
    add_input(job, &summary->inputs[i], json);
    gx_text_add(json, i + 1 < summary->input_count ? ",\n" : "\n");
  }
  gx_text_add(json, "  ],\n  \"rows\": {");
  for (int kind = 0; kind < GEOX_MAX_KINDS; kind++)
    if (summary->result->kinds & GEOX_KIND_BIT(kind))
      gx_text_format(json, "%s\"%s\": %" PRIu64, kind ? ", " : "", geox_kind_name((geox_kind)kind),
                     summary->result->rows[kind]);
  gx_text_format(json, "},\n  \"total_rows\": %" PRIu64 ",\n", summary->result->total_rows);
  if (job->overlaps_path) gx_text_format(json, "  \"overlaps\": %" PRId64 ",\n", summary->overlaps);
  if (job->inside_path) gx_text_format(json, "  \"inside\": %" PRId64 ",\n", summary->inside);
  if (job->shard_count)
    gx_text_format(json, "  \"shard\": {\"index\": %d, \"count\": %d, \"fingerprint\": \"%016" PRIx64 "\"},\n",
                   job->shard, job->shard_count, summary->shard->fingerprint);
  else
    gx_text_add(json, "  \"shard\": null,\n");
  const double read = summary->seconds[GEOX_PHASE_READ], search = summary->seconds[GEOX_PHASE_SEARCH],
               write = summary->seconds[GEOX_PHASE_WRITE];
  gx_text_format(json, "  \"seconds\": {\"read\": %.3f, \"search\": %.3f, \"write\": %.3f, \"total\": %.3f}\n}\n", read,
                 search, write, read + search + write);
}
