/* The fields of the points, other than the attributes that they copy. */
#ifndef GX_POINT_FIELDS_H
#define GX_POINT_FIELDS_H

#include "ogr/tracks/track_fields.h"
#include "ogr/write/copied_fields.h"

/* All that a point's fields are taken from. */
typedef struct {
  geox_row row;
  const char *from_side, *to_side;
  int32_t is_new;                  /* against a baseline */
  const geox_encounter *encounter; /* if the row is of one */

  /* gx_points_write fills these in. */
  geox_point placed;      /* in the layer's CRS: x as lon, and y as lat */
  int32_t edge_a, edge_b; /* as the inputs number them */
} gx_point_values;

/* A row of the table of fields, and its index in the layer. */
typedef struct {
  const struct gx_point_field *field;
  int index;
} gx_point_column;

/* Starts zeroed. */
typedef struct {
  GX_ARRAY(gx_point_column) columns;
  gx_track_fields tracks;
  bool is_dated; /* the tracks' times are date-times */
} gx_point_fields;

/* Adds those that the job wants to the layer of `a` and `b`, and gives those two their id fields. */
geox_status gx_point_fields_add(gx_context *context, gx_point_fields *fields, gx_copied_fields *a, gx_copied_fields *b);
void gx_point_fields_set(const gx_point_fields *fields, gx_out_layer *layer, const gx_point_values *values);
void gx_point_fields_free(gx_point_fields *fields);

#endif
