/* OpenStreetMap XML as editors, history extracts and Overpass save it. GDAL reads rightly only a file that has nodes,
 * ways and relations in turn, each once and none deleted, and passes over missing nodes without a word. */
#ifndef GX_OPENSTREETMAP_XML_H
#define GX_OPENSTREETMAP_XML_H

#include "ogr/formats/format.h"

/* Where need be, puts such a copy in the file's place; warns of what is missing. is_sorted tells whether the ids rise,
 * from 0 or more. */
geox_status gx_tidy_osm_xml(gx_context *context, gx_in_dataset *dataset, bool *is_sorted);

#endif
