/* The output layer of points, with the fields that geox-crossings(1) lists. */
#ifndef GX_POINTS_H
#define GX_POINTS_H

#include "ogr/copy.h"

enum { GX_POINT_FIELDS = 22 };

/* Starts zeroed, but for the table's first members. */
typedef struct {
  gx_table table;
  gx_transform transform;
  gx_copy a, b;
  int fields[GX_POINT_FIELDS]; /* indexes in the table, or -1 */
  int held_kind;               /* the kind that the table's feature has now */
} gx_points;

geox_status gx_points_start(gx_context *context, gx_points *points, const gx_source *a, const gx_source *b);
geox_status gx_points_write(gx_context *context, gx_points *points, const geox_row *row);
void gx_points_free(gx_points *points);

#endif
