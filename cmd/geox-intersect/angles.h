/* Angles in decimal degrees, or degrees, minutes and seconds, with or without a hemisphere letter. */
#ifndef CMD_ANGLES_H
#define CMD_ANGLES_H

#include <geox/geodesic.h>

/* Hemisphere letters say which word is the latitude; without any, longitude_first does. */
geox_status parse_point(const char *first, const char *second, bool longitude_first, geox_point *point,
                        geox_error *error);
geox_status parse_azimuth(const char *word, double *azimuth, geox_error *error);

#endif
