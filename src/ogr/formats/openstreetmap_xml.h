/* OpenStreetMap XML as editors and Overpass save it. GDAL drops a way that comes before its nodes, without a word. */
#ifndef GX_OPENSTREETMAP_XML_H
#define GX_OPENSTREETMAP_XML_H

#include "ogr/formats/format.h"

/* Where need be, puts a copy in its place that has nodes, ways and relations in turn, each once and none deleted.
 * is_sorted tells whether the ids rise, from 0 or more. */
geox_status gx_tidy_osm_xml(gx_context *context, gx_in_dataset *dataset, bool *is_sorted);

#endif
