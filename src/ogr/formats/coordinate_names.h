/* What a column's name says about the coordinate that it holds. */
#ifndef GX_COORDINATE_NAMES_H
#define GX_COORDINATE_NAMES_H

#include "ogr/text/text.h"

/* Each pair has x first. Of several pairs in one table, the earliest is taken. */
typedef enum {
  GX_LONGITUDE,
  GX_LATITUDE,
  GX_X,
  GX_Y,
  GX_EASTING,
  GX_NORTHING,
  GX_LAT_THEN_LON, /* both in one column */
  GX_LON_THEN_LAT,
  GX_POSITION, /* both in one column, in an order that its name does not tell */
  GX_COORDINATE_ROLES
} gx_coordinate_role;

/* True if it is the role's word, with nothing round it but words such as "location" and the role's own units. Letter
 * case and all signs are ignored. */
bool gx_name_has_role(const char *name, gx_coordinate_role role);

/* True if one of its words hints at a coordinate, as in start_lat or LatitudeE7. */
bool gx_name_hints_at_coordinate(const char *name);

/* True if it holds what degrees in another column would lack: their minutes or their hemisphere. */
bool gx_name_completes_degrees(const char *name);

#endif
