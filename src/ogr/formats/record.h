/* One feature on its way out, in a form that any writer can take. */
#ifndef GX_RECORD_H
#define GX_RECORD_H

#include "ogr/text/value_text.h"

#include <geox/geodesic.h>
#include <math.h>
#include <ogr_api.h>

typedef enum { GX_NULL_CELL, GX_INTEGER_CELL, GX_REAL_CELL, GX_TEXT_CELL, GX_RAW_CELL } gx_cell_type;

/* One field's value. What it points to must outlive the job, unless it is in the cell's own storage. */
typedef struct {
  gx_cell_type type;
  bool is_new; /* since the last record */
  union {
    int64_t integer;
    double real;
    const char *text;
    const OGRField *raw; /* of the field's type, which is none of the others */
  };
  gx_text own_text;
  OGRField own_raw;
} gx_cell;

/* Cells keep their values from one record to the next. */
typedef struct {
  GX_ARRAY(gx_cell) cells;      /* one for each field */
  OGRwkbGeometryType type;      /* a point, a linestring or a flat polygon */
  GX_ARRAY(double) coordinates; /* x, y and then any Z and M, for each point */
  bool is_multi;                /* the shape is several of that type. Polygons always are */
  GX_ARRAY(size_t) cuts;        /* then, the point at which each part (a line or a ring) but the first starts */
  GX_ARRAY(size_t) shells;      /* the part at which each polygon starts */
  bool failed;                  /* for want of memory */
} gx_record;

static inline size_t gx_record_dimensions(const gx_record *record) {
  if (record->type == wkbPoint || record->type == wkbLineString || record->type == wkbPolygon) return 2;
  return record->type == wkbLineStringZM ? 4 : 3;
}

static inline size_t gx_record_point_count(const gx_record *record) {
  return record->coordinates.count / gx_record_dimensions(record);
}

/* Of the part after the last, it is the count of points. */
static inline size_t gx_record_part_start(const gx_record *record, size_t part) {
  return !part ? 0 : part <= record->cuts.count ? record->cuts.at[part - 1] : gx_record_point_count(record);
}

/* Each setter passes over an index of -1, which is a field that the format had no room for. */
static inline gx_cell *gx_change_cell(gx_record *record, int index, gx_cell_type type) {
  gx_cell *cell = &record->cells.at[index];
  cell->type = type;
  cell->is_new = true;
  return cell;
}

static inline void gx_set_null(gx_record *record, int index) {
  if (index >= 0) gx_change_cell(record, index, GX_NULL_CELL);
}

static inline void gx_set_integer(gx_record *record, int index, int64_t value) {
  if (index >= 0) gx_change_cell(record, index, GX_INTEGER_CELL)->integer = value;
}

/* NaN is null. */
static inline void gx_set_real(gx_record *record, int index, double value) {
  if (index >= 0) gx_change_cell(record, index, isnan(value) ? GX_NULL_CELL : GX_REAL_CELL)->real = value;
}

static inline void gx_set_text(gx_record *record, int index, const char *text) {
  if (index >= 0) gx_change_cell(record, index, GX_TEXT_CELL)->text = text;
}

/* For a value of the field's own type. */
void gx_set_value(gx_record *record, int index, OGRFieldType type, const OGRField *value);

void gx_record_start_shape(gx_record *record, OGRwkbGeometryType type);

/* The point has x as lon and y as lat. Z and M are taken if the shape has them. */
void gx_record_add_point(gx_record *record, geox_point point, double z, double m);

/* Adds a closed ring to a shape that was started as a polygon. A hole belongs to the shell before it. */
void gx_record_add_ring(gx_record *record, const geox_point *points, size_t count, bool is_hole);

/* The part after a polygon's last. */
static inline size_t gx_record_polygon_end(const gx_record *record, size_t polygon) {
  return polygon + 1 < record->shells.count ? record->shells.at[polygon + 1] : record->cuts.count + 1;
}

/* Any shape but a point as ISO WKB, in this machine's byte order. */
void gx_record_add_wkb(const gx_record *record, gx_text *bytes);

OGREnvelope gx_record_envelope(const gx_record *record);
void gx_envelope_extend(OGREnvelope *box, const OGREnvelope *by);

/* Sets only the cells that have changed, so the feature must still hold the previous record. */
void gx_record_to_feature(gx_record *record, OGRFeatureH feature);

void gx_record_free(gx_record *record);

#endif
