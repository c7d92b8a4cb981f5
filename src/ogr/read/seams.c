/* By the even-odd rule, a part of a meridian that the rings follow twice has the inside on both its sides. */
#include "ogr/read/seams.h"

static const double SAME = GX_ROUNDED_DEGREES;
/* In radii, and in degrees. A feature under 100 km across that starts this far from a cut or a pole reaches none. */
static const double SMALL = 1.0 / 64, CLEAR = 10;
enum { BISECTIONS = 52 };

static bool is_pole(geox_point point) { return fabs(point.lat) >= 90 - SAME; }
static bool is_on(double lon, double meridian) { return fabs(remainder(lon - meridian, 360)) <= SAME; }

static geox_point between(geox_point from, geox_point to, double part) {
  return (geox_point){from.lat + (to.lat - from.lat) * part, from.lon + (to.lon - from.lon) * part};
}

static bool may_have_seams(gx_input *input, const gx_shape *shape) {
  bool has_ring = false;
  for (size_t i = 0; i < shape->parts.count; i++) has_ring |= shape->parts.at[i].is_ring;
  if (!has_ring || !gx_transform_is_on_a_body(&input->transform)) return false;
  geox_point low = shape->points.at[0], high = low, first = low;
  for (const geox_point *at = shape->points.at; at < shape->points.at + shape->points.count; at++) {
    low = (geox_point){gx_min(low.lat, at->lat), gx_min(low.lon, at->lon)};
    high = (geox_point){gx_max(high.lat, at->lat), gx_max(high.lon, at->lon)};
  }
  if (!gx_transform_moves(&input->transform))
    return gx_max(-low.lon, high.lon) >= 180 - SAME || is_pole(low) || is_pole(high);
  if (hypot(high.lat - low.lat, high.lon - low.lon) * gx_metres_per_unit(&input->transform, 1) > SMALL) return true;
  gx_unproject(&input->transform.projection, &first, 1);
  return fabs(first.lon) > 180 - CLEAR || fabs(first.lat) > 90 - CLEAR;
}

/* The point in degrees on the layer's own datum, which is where its polygons were cut. */
static geox_point own_degrees(gx_input *input, geox_point point) {
  gx_unproject(&input->transform.projection, &point, 1);
  return point;
}

static bool list_meridians(gx_seams *seams) {
  const geox_point *at = seams->degrees.at;
  bool is_listed = GX_PUSH(seams->meridians, 180);
  for (size_t i = 0; is_listed && i < seams->degrees.count; i++) {
    const bool is_by_pole =
        !is_pole(at[i]) && ((i && is_pole(at[i - 1])) || (i + 1 < seams->degrees.count && is_pole(at[i + 1])));
    if (is_by_pole || fabs(at[i].lon) == 360) is_listed = GX_PUSH(seams->meridians, at[i].lon);
  }
  return is_listed;
}

static double meridian_of(gx_input *input, const gx_shape *shape, const gx_seams *seams, size_t edge) {
  const geox_point from = seams->degrees.at[edge], to = seams->degrees.at[edge + 1];
  for (size_t i = 0; fabs(from.lat - to.lat) > SAME && i < seams->meridians.count; i++) {
    const double meridian = seams->meridians.at[i];
    if (!(is_pole(from) || is_on(from.lon, meridian)) || !(is_pole(to) || is_on(to.lon, meridian))) continue;
    if (input->edges != GEOX_EDGES_STRAIGHT ||
        is_on(own_degrees(input, between(shape->points.at[edge], shape->points.at[edge + 1], 0.5)).lon, meridian))
      return meridian;
  }
  return NAN;
}

static int by_place(const void *left, const void *right) {
  const gx_seam_end *a = left, *b = right;
  return a->meridian != b->meridian ? GX_ORDER(a->meridian, b->meridian) : GX_ORDER(a->lat, b->lat);
}

static bool list_ends(gx_input *input, const gx_shape *shape, gx_seams *seams) {
  if (!GX_APPEND(seams->degrees, shape->points.at, shape->points.count) ||
      !GX_RESERVE(seams->along, shape->points.count))
    return false;
  gx_unproject(&input->transform.projection, seams->degrees.at, seams->degrees.count);
  if (!list_meridians(seams)) return false;
  for (const gx_part *part = shape->parts.at; part < shape->parts.at + shape->parts.count; part++)
    for (size_t i = part->first; i < part->first + part->count; i++) {
      const double meridian = seams->along.at[i] =
          part->is_ring && i + 1 < part->first + part->count ? meridian_of(input, shape, seams, i) : NAN;
      for (size_t end = 0; !isnan(meridian) && end < 2; end++)
        if (!GX_PUSH(seams->ends, (gx_seam_end){meridian, seams->degrees.at[i + end].lat})) return false;
    }
  GX_SORT(seams->ends, by_place);
  return true;
}

static size_t ends_before(const gx_seams *seams, double meridian, double lat) {
  size_t low = 0, high = seams->ends.count;
  while (low < high) {
    const size_t middle = (low + high) / 2;
    if (by_place(&seams->ends.at[middle], &(gx_seam_end){meridian, lat}) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* A latitude is on a seam if an even number of the meridian's edges pass it. */
static bool is_seam_at(const gx_seams *seams, double meridian, double lat) {
  return ends_before(seams, meridian, lat) % 2 == 0;
}

static double part_at_latitude(gx_input *input, const geox_point ends[2], double lat, double way) {
  double low = 0, high = 1;
  for (int i = 0; i < BISECTIONS; i++)
    *((own_degrees(input, between(ends[0], ends[1], (low + high) / 2)).lat - lat) * way < 0 ? &low : &high) =
        (low + high) / 2;
  return (low + high) / 2;
}

/* Appends the point that lies `part` of the way along an edge of the old shape. */
static bool add_point(gx_shape *made, const gx_shape *old, const gx_part *ring, size_t edge, double part,
                      geox_point point) {
  const size_t place = made->points.count, next = edge + (part > 0);
  if ((ring->has_z && !GX_RESERVE(made->z, place + 1)) || (ring->has_m && !GX_RESERVE(made->m, place + 1)))
    return false;
  if (ring->has_z) made->z.at[place] = old->z.at[edge] + (old->z.at[next] - old->z.at[edge]) * part;
  if (ring->has_m) made->m.at[place] = old->m.at[edge] + (old->m.at[next] - old->m.at[edge]) * part;
  return GX_PUSH(made->points, point);
}

/* Copies a point, and any at which its edge changes between seam and boundary. */
static bool copy_edge(gx_input *input, const gx_shape *old, const gx_part *ring, size_t edge, gx_seams *seams,
                      gx_shape *made) {
  const double meridian = seams->along.at[edge];
  if (!add_point(made, old, ring, edge, 0, old->points.at[edge])) return false;
  if (isnan(meridian)) return GX_PUSH(seams->edges, false);
  const double from = seams->degrees.at[edge].lat, to = seams->degrees.at[edge + 1].lat, way = to > from ? 1 : -1;
  bool is_seam = is_seam_at(seams, meridian, from + way * SAME);
  const size_t first = ends_before(seams, meridian, gx_min(from, to) + SAME),
               end = ends_before(seams, meridian, gx_max(from, to) - SAME);
  for (size_t i = first; i < end; i++) {
    const double lat = seams->ends.at[way > 0 ? i : first + end - 1 - i].lat;
    if (is_seam_at(seams, meridian, lat + way * SAME) == is_seam) continue;
    const geox_point *ends = old->points.at + edge;
    const double part = part_at_latitude(input, ends, lat, way);
    const geox_point point = gx_transform_moves(&input->transform) ? between(ends[0], ends[1], part)
                                                                   : (geox_point){lat, ends[is_pole(ends[0])].lon};
    if (!GX_PUSH(seams->edges, is_seam) || !GX_PUSH(seams->added, made->points.count) ||
        !add_point(made, old, ring, edge, part, point))
      return false;
    is_seam = !is_seam;
  }
  return GX_PUSH(seams->edges, is_seam);
}

static bool mark_seams(gx_input *input, const gx_shape *old, gx_seams *seams, gx_shape *made) {
  for (const gx_part *part = old->parts.at; part < old->parts.at + old->parts.count; part++) {
    gx_part copy = *part;
    copy.first = made->points.count;
    for (size_t i = part->first; i < part->first + part->count; i++)
      if (!copy_edge(input, old, part, i, seams, made)) return false;
    copy.count = made->points.count - copy.first;
    if (!GX_PUSH(made->parts, copy)) return false;
  }
  return true;
}

geox_status gx_find_seams(gx_input *input, gx_shape *shape, gx_seams *seams, geox_error *error) {
  seams->edges.count = seams->added.count = seams->degrees.count = seams->meridians.count = seams->ends.count = 0;
  if (!may_have_seams(input, shape)) return GEOX_OK;
  if (!list_ends(input, shape, seams)) return GX_NO_MEMORY(error);
  if (seams->ends.count <= 2) return GEOX_OK;
  gx_shape made = {0};
  const bool is_marked = mark_seams(input, shape, seams, &made);
  gx_shape_free(is_marked ? shape : &made);
  if (is_marked) *shape = made;
  return is_marked ? GEOX_OK : GX_NO_MEMORY(error);
}

void gx_seams_free(gx_seams *seams) {
  free(seams->edges.at);
  free(seams->added.at);
  free(seams->degrees.at);
  free(seams->meridians.at);
  free(seams->along.at);
  free(seams->ends.at);
}
