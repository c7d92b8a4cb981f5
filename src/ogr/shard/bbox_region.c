#include "ogr/shard/bbox_region.h"

/* A box on a map is sampled by a grid with this many cells each way. */
enum { CELLS = 32 };
/* Metres, beside the tolerance: far more than a row moves by being projected and rounded. */
static const double SLACK = 0.1;

static const geox_region EVERYWHERE = {-INFINITY, INFINITY, -INFINITY, INFINITY};

static geox_region widen(geox_region region, double in_latitude, double in_longitude) {
  return (geox_region){region.south - in_latitude, region.north + in_latitude, region.west - in_longitude,
                       region.east + in_longitude};
}

/* No point is further from the grid than twice the greatest step between neighbours. Round a pole or over the
 * antimeridian, that step in longitude is so great that the region takes in all longitudes. */
static geox_region sample_map(const gx_bbox *box, gx_transform *map) {
  geox_point grid[CELLS + 1][CELLS + 1], step = {0, 0};
  geox_region region = {INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (int row = 0; row <= CELLS; row++)
    for (int column = 0; column <= CELLS; column++) {
      geox_point *at = &grid[row][column];
      *at = (geox_point){box->south + (box->north - box->south) * row / CELLS,
                         box->west + (box->east - box->west) * column / CELLS};
      if (!gx_points_to_degrees(map, at, 1)) return EVERYWHERE;
      const geox_point left = grid[row][column - (column > 0)], below = grid[row - (row > 0)][column];
      step.lat = gx_max(step.lat, gx_max(fabs(at->lat - left.lat), fabs(at->lat - below.lat)));
      step.lon = gx_max(step.lon, gx_max(fabs(at->lon - left.lon), fabs(at->lon - below.lon)));
      region = (geox_region){gx_min(region.south, at->lat), gx_max(region.north, at->lat), gx_min(region.west, at->lon),
                             gx_max(region.east, at->lon)};
    }
  return widen(region, 2 * step.lat, 2 * step.lon);
}

geox_region gx_region_round_bbox(gx_context *context, gx_inputs *inputs) {
  const gx_bbox *box = &context->settings->bbox;
  gx_transform *map = &inputs->at[0].transform;
  const double slack = SLACK + 2 * context->settings->tolerance;
  geox_region region = {box->south, box->north, box->west, box->east};
  if (!inputs->degrees) return widen(region, slack, slack);
  if (gx_transform_moves(map)) region = box->west <= box->east ? sample_map(box, map) : EVERYWHERE;
  gx_forget_gdal(context);
  /* No meridian's radius of curvature is under half the equator's radius. */
  const double margin = 2 * slack / inputs->radius / GX_DEGREE;
  const double highest = gx_min(gx_max(fabs(region.south), fabs(region.north)) + margin, 90);
  region = widen(region, margin, margin / cos(highest * GX_DEGREE));
  /* A region cannot cross the antimeridian, so it then goes round the world. */
  if (box->west > box->east || region.west <= -180 || region.east >= 180) {
    region.west = -INFINITY;
    region.east = INFINITY;
  }
  return region;
}
