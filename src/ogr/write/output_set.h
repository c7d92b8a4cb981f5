/* All that a job writes. Each output is written in full before any replaces an old one. */
#ifndef GX_OUTPUT_SET_H
#define GX_OUTPUT_SET_H

#include "ogr/write/out_layer.h"

enum { GX_MAX_OUT_LAYERS = 8 };

/* Starts zeroed. A file with no label is not wanted. */
typedef struct {
  gx_out_dataset datasets[GX_MAX_OUT_LAYERS];
  size_t dataset_count;
  gx_out_layer layers[GX_MAX_OUT_LAYERS];
  size_t layer_count;
  gx_staged_file map, summary;
} gx_output_set;

/* These find each output's format and place: first each layer's, and then those of the map and the summary. */
geox_status gx_output_set_plan_layer(gx_context *context, gx_output_set *outputs, const gx_layer_request *request);
geox_status gx_output_set_plan_files(gx_context *context, gx_output_set *outputs);
/* NULL if that option was not given. */
gx_out_layer *gx_output_set_layer(gx_output_set *outputs, const char *option);

/* With the inputs open: refuses now whatever would be refused later. */
geox_status gx_output_set_check(gx_context *context, gx_output_set *outputs, gx_inputs *inputs);
geox_status gx_output_set_open(gx_context *context, gx_output_set *outputs);
/* Call once the layers are finished. */
geox_status gx_output_set_finish(gx_context *context, gx_output_set *outputs);
/* Call once the map and summary are staged too. */
geox_status gx_output_set_commit(gx_context *context, gx_output_set *outputs);
void gx_output_set_discard(gx_context *context, gx_output_set *outputs);

#endif
