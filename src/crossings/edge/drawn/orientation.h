/* On which side of a straight line a point lies, exactly. */
#ifndef GX_ORIENTATION_H
#define GX_ORIENTATION_H

#include <geox/geodesic.h>

/* Twice the area of the triangle, with x as lon and y as lat: positive if the point is to the left. Its sign is exact,
 * and its value good to a few roundings of the products. */
double gx_orientation(geox_point from, geox_point to, geox_point point);

#endif
