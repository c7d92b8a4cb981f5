/* The nodes, ways and relations of OpenStreetMap XML, one at a time, from expat. */
#ifndef GX_OPENSTREETMAP_PARSER_H
#define GX_OPENSTREETMAP_PARSER_H

#include "ogr/formats/in_layer.h"

typedef enum { GX_OSM_NODE, GX_OSM_WAY, GX_OSM_RELATION, GX_OSM_TYPES } gx_osm_type;

static inline const char *gx_osm_type_name(gx_osm_type type) {
  return type == GX_OSM_NODE ? "node" : type == GX_OSM_WAY ? "way" : "relation";
}

/* The reference of an <nd> that has neither an id nor a position. No node has this id. */
#define GX_OSM_NO_ID INT64_MIN

typedef struct {
  gx_osm_type type;
  int64_t id, version; /* 0 if it gives no version */
  bool is_deleted, is_edited, has_tags;
  bool is_inline;         /* Overpass gave it inside the way or relation that uses it */
  bool has_position;      /* a node's */
  double lat, lon;        /* degrees */
  GX_ARRAY(int64_t) refs; /* a way's nodes, or a relation's ways */
  gx_text xml;            /* all of it, in UTF-8 and as GDAL expects it; only if asked for */
} gx_osm_element;

typedef struct {
  /* The element lasts for the call. Return false if there is no memory. */
  bool (*visit)(const gx_osm_element *element, void *user);
  void *user;
  bool wants_xml;
  bool is_unusual; /* set by the parser: valid XML, in a form that GDAL would refuse or misread */
} gx_osm_visitor;

/* Refuses a file that is not well formed, or has an id or a coordinate that is no number. */
geox_status gx_parse_osm_xml(gx_context *context, const gx_in_dataset *dataset, gx_osm_visitor *visitor);

#endif
