#include "ogr/shard/window.h"

#include "ogr/formats/record.h"

/* A feature under this many radii across (200 km on the Earth), in degrees up to MAX_LATITUDE or on a regular part of a
 * map, has edges that turn by under a quarter of a radian there. They then stay within BULGE of its size of its box. */
static const double MAX_SIZE = 1.0 / 32, MAX_LATITUDE = 80, BULGE = 1.0 / 8;
/* Up to 82 degrees, a parallel's radius and a meridian's radius of curvature are both over this part of the equator's.
 */
static const double LEAST_RADIUS = 0.1;
/* A map is cut into this many cells each way. */
enum { CELLS = 64 };

typedef struct {
  double unit; /* radii */
  bool is_degrees;
  OGREnvelope box;   /* that holds all within reach of the region */
  OGREnvelope wild;  /* on a map: holds the cells where nothing is known */
  OGREnvelope known; /* and what the cells hold */
} window;

static const OGREnvelope NOWHERE = {INFINITY, -INFINITY, INFINITY, -INFINITY};

static bool meet(const OGREnvelope *a, const OGREnvelope *b, double margin, double shift) {
  return a->MinX + shift - margin <= b->MaxX && a->MaxX + shift + margin >= b->MinX && a->MinY - margin <= b->MaxY &&
         a->MaxY + margin >= b->MinY;
}

static double size_of(const OGREnvelope *box) { return gx_max(box->MaxX - box->MinX, box->MaxY - box->MinY); }

static bool meets_in_degrees(const OGREnvelope *box, const OGREnvelope *region, double margin) {
  bool meets = box->MinY < -MAX_LATITUDE || box->MaxY > MAX_LATITUDE;
  for (int turn = -720; turn <= 720; turn += 360) meets |= meet(box, region, margin, turn);
  return meets;
}

static bool may_matter(const OGREnvelope *box, void *user) {
  const window *own = user;
  const double size = size_of(box);
  if (!(size * own->unit <= MAX_SIZE)) return true;
  if (own->is_degrees) return meets_in_degrees(box, &own->box, BULGE * size);
  const bool is_known = box->MinX >= own->known.MinX && box->MaxX <= own->known.MaxX && box->MinY >= own->known.MinY &&
                        box->MaxY <= own->known.MaxY;
  return !is_known || meet(box, &own->box, BULGE * size, 0) || meet(box, &own->wild, size, 0);
}

/* False unless the cell is a small patch, clear of the poles, whose degrees its corners then bound to within its size.
 */
static bool bound_cell(gx_input *input, const OGREnvelope *cell, OGREnvelope *degrees) {
  geox_point corners[] = {
      {cell->MinY, cell->MinX}, {cell->MinY, cell->MaxX}, {cell->MaxY, cell->MinX}, {cell->MaxY, cell->MaxX}};
  if (!gx_points_to_degrees(&input->transform, corners, GX_COUNT(corners))) return false;
  *degrees = NOWHERE;
  for (const geox_point *at = corners; at < corners + GX_COUNT(corners); at++)
    gx_envelope_extend(degrees, &(OGREnvelope){at->lon, at->lon, at->lat, at->lat});
  return size_of(degrees) * GX_DEGREE < 8 * MAX_SIZE && degrees->MinY >= -MAX_LATITUDE && degrees->MaxY <= MAX_LATITUDE;
}

/* Edges may bulge out of the layer's extent, so the cells reach beyond it. */
static void lay_on_map(gx_input *input, const OGREnvelope *extent, window *own) {
  const OGREnvelope region = own->box;
  const double margin = BULGE * gx_min(size_of(extent), MAX_SIZE / own->unit);
  const double width = (extent->MaxX - extent->MinX + 2 * margin) / CELLS,
               height = (extent->MaxY - extent->MinY + 2 * margin) / CELLS;
  own->box = NOWHERE;
  for (int row = 0; row < CELLS; row++)
    for (int column = 0; column < CELLS; column++) {
      const double x = extent->MinX - margin + column * width, y = extent->MinY - margin + row * height;
      const OGREnvelope cell = {x, x + width, y, y + height};
      OGREnvelope degrees;
      if (!bound_cell(input, &cell, &degrees))
        gx_envelope_extend(&own->wild, &cell);
      else if (meets_in_degrees(&degrees, &region, BULGE * size_of(&degrees)))
        gx_envelope_extend(&own->box, &cell);
    }
  /* Nothing is known beyond the cells either, should the extent be out of date. */
  own->known = (OGREnvelope){extent->MinX - margin / 2, extent->MaxX + margin / 2, extent->MinY - margin / 2,
                             extent->MaxY + margin / 2};
}

geox_status gx_window_create(gx_context *context, gx_input *input, const OGREnvelope *extent) {
  const gx_transform *transform = &input->transform;
  if (!input->ellipsoid || transform->is_swapped || transform->shift.pair.exact ||
      (gx_transform_moves(transform) && !extent))
    return GEOX_OK;
  const double margin =
      (input->reach + 2 * gx_max(context->settings->tolerance, 1e-6)) / input->radius / LEAST_RADIUS / GX_DEGREE;
  if (margin * GX_DEGREE > MAX_SIZE) return GEOX_OK;
  window *own = input->window = malloc(sizeof *own);
  if (!own) return GX_OUT_OF_MEMORY(context);
  const geox_region *region = input->region;
  *own = (window){gx_metres_per_unit(transform, 1),
                  !gx_transform_moves(transform),
                  {gx_max(region->west, -180) - margin, gx_min(region->east, 180) + margin,
                   gx_max(region->south, -90) - margin, gx_min(region->north, 90) + margin},
                  NOWHERE,
                  NOWHERE};
  if (!own->is_degrees) lay_on_map(input, extent, own);
  gx_forget_gdal(context);
  input->may_matter = may_matter;
  return GEOX_OK;
}

bool gx_window_box(const gx_input *input, const OGREnvelope *extent, double greatest_size, OGREnvelope *box) {
  const window *own = input->window;
  if (!own || greatest_size * own->unit > MAX_SIZE || own->wild.MinX <= own->wild.MaxX) return false;
  const double margin = BULGE * greatest_size;
  *box = (OGREnvelope){own->box.MinX - margin, own->box.MaxX + margin, own->box.MinY - margin, own->box.MaxY + margin};
  if (!own->is_degrees) return box->MinX <= box->MaxX;
  if (meet(extent, box, 0, -360) || meet(extent, box, 0, 360) || extent->MinX < -360 || extent->MaxX > 360) {
    box->MinX = extent->MinX;
    box->MaxX = extent->MaxX;
  }
  return extent->MinY >= -MAX_LATITUDE && extent->MaxY <= MAX_LATITUDE;
}
