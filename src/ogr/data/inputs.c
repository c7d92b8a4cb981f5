#include "ogr/data/inputs.h"

uint32_t gx_source_edge(const gx_input *input, const geox_position *position) {
  uint32_t edge = position->edge;
  for (size_t i = 0; i < input->added.count && input->added.at[i].line <= position->line; i++)
    edge -= input->added.at[i].line == position->line && input->added.at[i].vertex <= position->edge;
  return edge;
}

static int by_feature_and_part(const void *key, const void *item) {
  const geox_position *position = key;
  const gx_standing_track *track = item;
  return position->feature != track->feature ? GX_ORDER(position->feature, track->feature)
                                             : GX_ORDER(position->part, track->part);
}

const gx_standing_track *gx_standing_at(const gx_input *input, const geox_position *position) {
  if (!input->standing.count || position->line != UINT32_MAX) return NULL;
  return bsearch(position, input->standing.at, input->standing.count, sizeof *input->standing.at, by_feature_and_part);
}
