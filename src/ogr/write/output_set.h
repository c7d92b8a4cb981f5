/* All that a job writes. Each output is written in full before any replaces an old one. */
#ifndef GX_OUTPUT_SET_H
#define GX_OUTPUT_SET_H

#include "ogr/write/pieces.h"
#include "ogr/write/points.h"
#include "ogr/write/sections.h"

enum { GX_MAX_OUT_LAYERS = 3 + GX_SECTION_LAYERS };

/* Starts zeroed. A layer with no dataset, or a file with no label, is not wanted. */
typedef struct {
  gx_out_dataset datasets[GX_MAX_OUT_LAYERS];
  size_t dataset_count;
  gx_points points;
  gx_pieces pieces[2];
  gx_sections sections[GX_SECTION_LAYERS];
  gx_staged_file map, summary;
} gx_output_set;

/* Finds each output's format and place. */
geox_status gx_output_set_plan(gx_context *context, gx_output_set *outputs);
/* With the inputs open: refuses now whatever would be refused later. */
geox_status gx_output_set_check(gx_context *context, gx_output_set *outputs, gx_scene *scene);
geox_status gx_output_set_open(gx_context *context, gx_output_set *outputs);
/* Call once the layers are finished. */
geox_status gx_output_set_finish(gx_context *context, gx_output_set *outputs);
/* Call once the map and summary are staged too. */
geox_status gx_output_set_commit(gx_context *context, gx_output_set *outputs);
void gx_output_set_discard(gx_context *context, gx_output_set *outputs);

#endif
