#include "ogr/data/scene.h"

int gx_edge_model_named(const char *text) {
  for (int i = 0; GX_EDGE_MODELS[i]; i++)
    if (strcmp(text, GX_EDGE_MODELS[i]) == 0) return i;
  return -1;
}

uint32_t gx_source_edge(const gx_input *input, const geox_position *position) {
  uint32_t edge = position->edge;
  for (size_t i = 0; i < input->added.count && input->added.at[i].line <= position->line; i++)
    edge -= input->added.at[i].line == position->line && input->added.at[i].vertex <= position->edge;
  return edge;
}
