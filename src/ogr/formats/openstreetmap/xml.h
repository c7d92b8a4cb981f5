/* OpenStreetMap XML as editors, history extracts and Overpass save it. GDAL reads rightly only a file that has nodes,
 * ways and relations in turn, each once and none deleted, and passes over missing nodes without a word. */
#ifndef GX_OPENSTREETMAP_XML_H
#define GX_OPENSTREETMAP_XML_H

#include "ogr/formats/format.h"

/* Where need be, puts such a copy in the file's place; warns of what is missing. suits_fast_index tells whether GDAL's
 * own index of nodes would read it rightly. */
geox_status gx_tidy_osm_xml(gx_context *context, gx_in_dataset *dataset, bool *suits_fast_index);

#endif
