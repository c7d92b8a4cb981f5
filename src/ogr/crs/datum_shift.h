/* From degrees on a layer's datum to those on the first input's, and a warning if that is done badly. */
#ifndef GX_DATUM_SHIFT_H
#define GX_DATUM_SHIFT_H

#include "ogr/crs/reversible.h"

/* Starts zeroed, which is no shift. For one thread at a time. */
typedef struct {
  gx_reversible pair; /* exact the way that the layer's data goes */
  bool is_input;
  OGRSpatialReferenceH from, to;            /* of that way */
  OGRCoordinateTransformationH no_ballpark; /* or NULL */
  bool is_ballpark;                         /* anywhere that it has been used */
  geox_region used;
} gx_datum_shift;

/* False if there is none. */
bool gx_shift_create(OGRSpatialReferenceH own, OGRSpatialReferenceH common, bool is_input, gx_datum_shift *shift);
void gx_shift_free(gx_datum_shift *shift);
/* In place. A point that cannot be moved becomes infinite. */
void gx_shift_points(gx_datum_shift *shift, bool to_common, geox_point *points, size_t count);
/* Call after the last point. name is the layer's. */
void gx_warn_of_shift(gx_context *context, const char *name, const gx_datum_shift *shift);

#endif
