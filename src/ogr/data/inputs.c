#include "ogr/data/inputs.h"

uint32_t gx_source_edge(const gx_input *input, const geox_position *position) {
  uint32_t edge = position->edge;
  for (size_t i = 0; i < input->added.count && input->added.at[i].line <= position->line; i++)
    edge -= input->added.at[i].line == position->line && input->added.at[i].vertex <= position->edge;
  return edge;
}
