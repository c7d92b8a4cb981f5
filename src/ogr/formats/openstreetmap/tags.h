/* OpenStreetMap tags as fields. */
#ifndef GX_OPENSTREETMAP_TAGS_H
#define GX_OPENSTREETMAP_TAGS_H

#include "ogr/formats/in_layer.h"

/* Gives GDAL a configuration in which each tag that the job names is a field, and lists those as "[layer]tag" in
 * added_fields. */
geox_status gx_add_osm_tags(gx_context *context, gx_in_dataset *dataset);

/* Reads `probe`, a second copy of the layer, until it has seen each of those tags. Warns if the run selects by
 * other_tags, which they have left. */
geox_status gx_check_osm_tags(gx_context *context, const gx_in_layer *layer, OGRLayerH probe);

#endif
