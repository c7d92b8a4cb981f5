#include "ogr/formats/shapefile/shapes.h"

#include "base/vector.h"
#include "ogr/context/context.h"

#include <float.h>

/* What GDAL gives a line that lacks a dimension of its layer. */
static const double NO_Z = 0, NO_M = -DBL_MAX;

bool gx_can_encode_shapes(OGRwkbGeometryType layer_type) {
  const OGRwkbGeometryType flat = wkbFlatten(layer_type);
  return layer_type == wkbPoint || flat == wkbLineString || flat == wkbMultiLineString;
}

/* Room has been reserved. */
static void add(gx_shape_encoder *encoder, const void *bytes, size_t count) {
  memcpy(encoder->content.at + encoder->content.count, bytes, count);
  encoder->content.count += count;
}

static void add_word(gx_shape_encoder *encoder, size_t word) {
  add(encoder, &(uint32_t){(uint32_t)word}, sizeof(uint32_t));
}

/* The values along one axis. A step of zero repeats the first. */
typedef struct {
  const double *first;
  size_t step;
} axis_values;

static axis_values values_along(const gx_record *record, gx_shape_axis axis) {
  const size_t dimensions = gx_record_dimensions(record);
  if (axis == GX_Z_AXIS && !OGR_GT_HasZ(record->type)) return (axis_values){&NO_Z, 0};
  if (axis == GX_M_AXIS && !OGR_GT_HasM(record->type)) return (axis_values){&NO_M, 0};
  return (axis_values){record->coordinates.at + (axis == GX_M_AXIS ? dimensions - 1 : axis), dimensions};
}

/* Sets the shape's bounds along an axis, and widens the file's. As in GDAL, the later of 0 and -0 is kept. */
static bool measure(gx_shape_encoder *encoder, const gx_record *record, gx_shape_axis axis, gx_shape_bounds *own) {
  const axis_values values = values_along(record, axis);
  double least = *values.first, greatest = least;
  for (size_t i = 0, count = gx_record_point_count(record); i < count; i++) {
    const double value = values.first[i * values.step];
    if (!isfinite(value)) {
      CPLError(CE_Failure, CPLE_NotSupported, "a shapefile holds only finite coordinates; write a GeoPackage");
      return false;
    }
    least = gx_min(least, value);
    greatest = gx_max(greatest, value);
  }
  own->least[axis] = least;
  own->greatest[axis] = greatest;
  gx_shape_bounds *all = &encoder->bounds;
  all->least[axis] = encoder->count ? gx_min(all->least[axis], least) : least;
  all->greatest[axis] = encoder->count ? gx_max(all->greatest[axis], greatest) : greatest;
  return true;
}

static void add_points(gx_shape_encoder *encoder, const gx_record *record) {
  for (size_t step = gx_record_dimensions(record), i = 0; i < record->coordinates.count; i += step)
    add(encoder, record->coordinates.at + i, 2 * sizeof(double));
}

/* Z and M each follow the points, as a range and then the values. */
static bool add_axis(gx_shape_encoder *encoder, const gx_record *record, gx_shape_axis axis, gx_shape_bounds *own) {
  if (!measure(encoder, record, axis, own)) return false;
  add(encoder, &own->least[axis], sizeof(double));
  add(encoder, &own->greatest[axis], sizeof(double));
  const axis_values values = values_along(record, axis);
  for (size_t i = 0, count = gx_record_point_count(record); i < count; i++)
    add(encoder, values.first + i * values.step, sizeof(double));
  return true;
}

static bool add_line(gx_shape_encoder *encoder, const gx_record *record, gx_shape_bounds *own) {
  add(encoder, own->least, 2 * sizeof(double));
  add(encoder, own->greatest, 2 * sizeof(double));
  add_word(encoder, record->cuts.count + 1);
  add_word(encoder, gx_record_point_count(record));
  for (size_t part = 0; part <= record->cuts.count; part++) add_word(encoder, gx_record_part_start(record, part));
  add_points(encoder, record);
  return (!encoder->has_z || add_axis(encoder, record, GX_Z_AXIS, own)) &&
         (!encoder->has_m || add_axis(encoder, record, GX_M_AXIS, own));
}

bool gx_encode_shape(gx_shape_encoder *encoder, const gx_record *record) {
  /* The type, the two counts and the start of each part; the bounds and the values of each axis. */
  const size_t words = 3 + record->cuts.count + 1, reals = GX_AXES * (2 + gx_record_point_count(record));
  encoder->content.count = 0;
  if (!GX_RESERVE(encoder->content, words * sizeof(uint32_t) + reals * sizeof(double))) return gx_report_no_memory();
  gx_shape_bounds own = {0};
  if (!measure(encoder, record, GX_X_AXIS, &own) || !measure(encoder, record, GX_Y_AXIS, &own)) return false;
  add_word(encoder, encoder->type);
  if (record->type == wkbPoint)
    add_points(encoder, record);
  else if (!add_line(encoder, record, &own))
    return false;
  encoder->count++;
  return true;
}
