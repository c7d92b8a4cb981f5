#include "ogr/formats/shape.h"

#include <math.h>

/* An arc becomes edges that each turn by at most this, and so stray from it by 1/26,000 of its radius. Degrees. */
static const double ARC_STEP = 1;
static geox_status add_line(gx_shape *shape, OGRGeometryH line, bool is_ring, geox_error *error) {
  gx_part part = {shape->points.count, (size_t)OGR_G_GetPointCount(line), OGR_G_Is3D(line), OGR_G_IsMeasured(line),
                  is_ring};
  const size_t room = part.count + 1;
  if (!GX_RESERVE(shape->points, room) || !GX_RESERVE(shape->parts, 1) ||
      (part.has_z && !GX_RESERVE(shape->z, part.first + room)) ||
      (part.has_m && !GX_RESERVE(shape->m, part.first + room)))
    return GX_NO_MEMORY(error);
  geox_point *points = shape->points.at + part.first;
  double *z = part.has_z ? shape->z.at + part.first : NULL, *m = part.has_m ? shape->m.at + part.first : NULL;
  OGR_G_GetPointsZM(line, &points->lon, sizeof *points, &points->lat, sizeof *points, z, sizeof *z, m, sizeof *m);
  for (size_t i = 0; m && i < part.count; i++)
    if (m[i] < GX_NO_MEASURE) m[i] = NAN;
  const size_t last = part.count - 1;
  if (is_ring && part.count && (points[0].lat != points[last].lat || points[0].lon != points[last].lon)) {
    points[part.count] = points[0];
    if (z) z[part.count] = z[0];
    if (m) m[part.count] = m[0];
    part.count++;
    shape->had_open_ring = true;
  }
  shape->points.count += part.count;
  shape->parts.at[shape->parts.count++] = part;
  return GEOX_OK;
}

static geox_status add_geometry(gx_shape *shape, OGRGeometryH geometry, bool is_ring, int nesting, geox_error *error) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbLineString) return add_line(shape, geometry, is_ring, error);
  if (type == wkbCircularString || type == wkbCompoundCurve) {
    OGRGeometryH line = OGR_G_GetLinearGeometry(geometry, ARC_STEP, NULL);
    const geox_status status =
        line ? add_line(shape, line, is_ring, error) : GX_FAIL(error, GEOX_ERROR_DATA, "its curve is malformed");
    OGR_G_DestroyGeometry(line);
    return status;
  }
  if (nesting > GX_MAX_NESTING)
    return GX_FAIL(error, GEOX_ERROR_DATA, "its collections are nested over %d deep", GX_MAX_NESTING);
  const bool has_rings = OGR_GT_IsSubClassOf(type, wkbCurvePolygon);
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
    GX_TRY(add_geometry(shape, OGR_G_GetGeometryRef(geometry, i), has_rings, nesting + 1, error));
  return GEOX_OK;
}

geox_status gx_shape_fill(gx_shape *shape, OGRGeometryH geometry, geox_error *error) {
  shape->points.count = shape->parts.count = 0;
  shape->had_open_ring = false;
  return geometry ? add_geometry(shape, geometry, false, 0, error) : GEOX_OK;
}

bool gx_shape_add_point(gx_shape *shape, geox_point point, const double *z, const double *m) {
  const size_t index = shape->points.count;
  if ((z && !GX_RESERVE(shape->z, index + 1)) || (m && !GX_RESERVE(shape->m, index + 1))) return false;
  if (z) shape->z.at[index] = *z;
  if (m) shape->m.at[index] = *m < GX_NO_MEASURE ? NAN : *m;
  return GX_PUSH(shape->parts, (gx_part){index, 1, z, m, false}) && GX_PUSH(shape->points, point);
}

static geox_status add_points(gx_shape *shape, OGRGeometryH geometry, int nesting, geox_error *error) {
  if (!geometry || OGR_G_IsEmpty(geometry)) return GX_FAIL(error, GEOX_ERROR_DATA, "it has no position");
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint) {
    geox_point point;
    double z = 0, m = 0;
    OGR_G_GetPointZM(geometry, 0, &point.lon, &point.lat, &z, &m);
    return gx_shape_add_point(shape, point, OGR_G_Is3D(geometry) ? &z : NULL, OGR_G_IsMeasured(geometry) ? &m : NULL)
               ? GEOX_OK
               : GX_NO_MEMORY(error);
  }
  if ((type != wkbMultiPoint && type != wkbGeometryCollection) || nesting > GX_MAX_NESTING)
    return GX_FAIL(error, GEOX_ERROR_DATA, "it is a %s, in a layer of points", OGR_G_GetGeometryName(geometry));
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
    GX_TRY(add_points(shape, OGR_G_GetGeometryRef(geometry, i), nesting + 1, error));
  return GEOX_OK;
}

geox_status gx_shape_fill_points(gx_shape *shape, OGRGeometryH geometry, geox_error *error) {
  shape->points.count = shape->parts.count = 0;
  return add_points(shape, geometry, 0, error);
}

bool gx_shape_take_parts(gx_shape *shape, const gx_shape *from, size_t first_part, size_t count) {
  shape->points.count = shape->parts.count = 0;
  for (const gx_part *part = from->parts.at + first_part; count--; part++) {
    const size_t first = shape->points.count, end = first + part->count;
    if (!GX_PUSH(shape->parts, (gx_part){first, part->count, part->has_z, part->has_m, part->is_ring}) ||
        !GX_APPEND(shape->points, from->points.at + part->first, part->count) ||
        (part->has_z && !GX_RESERVE(shape->z, end)) || (part->has_m && !GX_RESERVE(shape->m, end)))
      return false;
    if (part->has_z) memcpy(shape->z.at + first, from->z.at + part->first, part->count * sizeof *shape->z.at);
    if (part->has_m) memcpy(shape->m.at + first, from->m.at + part->first, part->count * sizeof *shape->m.at);
  }
  return true;
}

void gx_shape_free(gx_shape *shape) {
  free(shape->points.at);
  free(shape->z.at);
  free(shape->m.at);
  free(shape->parts.at);
  *shape = (gx_shape){0};
}

void gx_shape_name_part(const gx_shape *shape, size_t part, geox_error *error) {
  if (shape->parts.count > 1 && error->status == GEOX_ERROR_DATA)
    gx_set_error(error, error->status, "part %zu, %s", part, error->message);
}
