#include "ogr/map/box.h"

bool gx_point_in_box(gx_context *context, const gx_inputs *inputs, double east, double north, geox_point *point) {
  const gx_bbox *box = &context->settings->bbox;
  gx_transform *map = (gx_transform *)&inputs->at[0].transform;
  const double turn = box->west > box->east ? 360 * GX_DEGREE / gx_metres_per_unit(map, 1) : 0;
  *point =
      (geox_point){box->south + (box->north - box->south) * north, box->west + (box->east + turn - box->west) * east};
  if (turn > 0 && point->lon > turn / 2) point->lon -= turn;
  const bool is_place = isfinite(point->lat + point->lon) &&
                        (!inputs->degrees || (gx_points_to_degrees(map, point, 1) && fabs(point->lat) <= 90));
  gx_forget_gdal(context);
  return is_place;
}
