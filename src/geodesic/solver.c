#include "geodesic/solver.h"

#include "geodesic/elliptic.h"

/* Ends this near (degrees; 1 micrometre on the Earth) to a tie between two geodesics count as tied. */
static const double TIE_DEGREES = 1e-11;
/* Tied geodesics differ in azimuth by far more than this, and rounding by far less. Degrees. */
static const double SAME_AZIMUTH_DEGREES = 1e-7;
/* No tie spans less longitude, except from pole to pole: (1 - f) 180 at the greatest f is 144. */
static const double MIN_TIE_LONGITUDE = 143;

void gx_geodesic_line_init(gx_geodesic_line *line, const geox_ellipsoid *ellipsoid, geox_geodesic start) {
  line->ellipsoid = ellipsoid;
  line->start = start;
  if (ellipsoid->elliptic) {
    gx_elliptic_line_init(line);
    return;
  }
  geod_lineinit(&line->series, &ellipsoid->series, start.lat, remainder(start.lon, 360), start.azi,
                GEOD_LATITUDE | GEOD_LONGITUDE | GEOD_AZIMUTH | GEOD_DISTANCE_IN | GEOD_REDUCEDLENGTH |
                    GEOD_GEODESICSCALE);
}

double gx_geodesic_line_through(gx_geodesic_line *line, const geox_ellipsoid *ellipsoid, geox_segment segment) {
  gx_inverse path = gx_solve_inverse(ellipsoid, segment.start, segment.end, NULL);
  gx_geodesic_line_init(line, ellipsoid, (geox_geodesic){segment.start.lat, segment.start.lon, path.azi1});
  return path.length;
}

geox_geodesic gx_geodesic_line_position(const gx_geodesic_line *line, double distance, gx_spread *spread) {
  if (line->ellipsoid->elliptic) return gx_elliptic_position(line, distance, spread);
  geox_geodesic at;
  geod_genposition(&line->series, GEOD_NOFLAGS, distance, &at.lat, &at.lon, &at.azi, NULL,
                   spread ? &spread->reduced_length : NULL, spread ? &spread->scale_12 : NULL,
                   spread ? &spread->scale_21 : NULL, NULL);
  return at;
}

gx_inverse gx_solve_inverse(const geox_ellipsoid *ellipsoid, geox_point from, geox_point to, gx_spread *spread) {
  if (ellipsoid->elliptic) return gx_elliptic_inverse(ellipsoid, from, to, spread);
  gx_inverse path;
  geod_geninverse(&ellipsoid->series, from.lat, from.lon, to.lat, to.lon, &path.length, &path.azi1, &path.azi2,
                  spread ? &spread->reduced_length : NULL, spread ? &spread->scale_12 : NULL,
                  spread ? &spread->scale_21 : NULL, NULL);
  return path;
}

/* A tie needs a symmetry that swaps two geodesics: a half turn about the equator for opposite latitudes, or a
 * reflection in the meridian for opposite longitudes. The geodesic is unique if the symmetry maps it to itself. */
bool gx_segment_is_unique(const geox_ellipsoid *ellipsoid, geox_segment segment) {
  geox_point from = segment.start, to = segment.end;
  bool opposite_latitudes = fabs(from.lat + to.lat) <= TIE_DEGREES;
  if (opposite_latitudes && 90 - fabs(from.lat) <= TIE_DEGREES) return false;
  if (fabs(to.lon - from.lon) < MIN_TIE_LONGITUDE) return true;
  double span = fabs(gx_degrees_between(from.lon, to.lon));
  if (span < MIN_TIE_LONGITUDE) return true;
  bool opposite_longitudes = 180 - span <= TIE_DEGREES;
  if (opposite_latitudes && opposite_longitudes) return false;
  if (opposite_latitudes && ellipsoid->f > 0) {
    gx_inverse path = gx_solve_inverse(ellipsoid, (geox_point){from.lat, 0}, (geox_point){-from.lat, span}, NULL);
    return fabs(gx_degrees_between(path.azi1, path.azi2)) <= SAME_AZIMUTH_DEGREES;
  }
  if (opposite_longitudes && ellipsoid->f < 0) {
    gx_inverse path = gx_solve_inverse(ellipsoid, (geox_point){from.lat, 0}, (geox_point){to.lat, 180}, NULL);
    return fabs(remainder(path.azi1, 180)) <= SAME_AZIMUTH_DEGREES;
  }
  return true;
}
