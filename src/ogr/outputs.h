/* All that a job writes. Each output is written in full before any replaces an old one. */
#ifndef GX_OUTPUTS_H
#define GX_OUTPUTS_H

#include "ogr/pieces.h"
#include "ogr/points.h"

enum { GX_MAX_TABLES = 3 };

/* Starts zeroed. A table with no target, or a stage with no label, is not wanted. */
typedef struct {
  gx_target targets[GX_MAX_TABLES];
  size_t target_count;
  gx_points points;
  gx_pieces pieces[2];
  gx_stage map, summary;
} gx_outputs;

/* Finds each output's format and place. */
geox_status gx_outputs_plan(gx_context *context, gx_outputs *outputs);
/* With the sources open: refuses now whatever would be refused later. degrees is the search's CRS. */
geox_status gx_outputs_check(gx_context *context, gx_outputs *outputs, const gx_source *sources, int source_count,
                             OGRSpatialReferenceH degrees);
geox_status gx_outputs_open(gx_context *context, gx_outputs *outputs);
/* Call once the tables are finished. */
geox_status gx_outputs_finish(gx_context *context, gx_outputs *outputs);
/* Call once the map and summary are staged too. */
geox_status gx_outputs_commit(gx_context *context, gx_outputs *outputs);
void gx_outputs_discard(gx_context *context, gx_outputs *outputs);

#endif
