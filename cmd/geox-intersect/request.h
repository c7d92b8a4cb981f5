/* One input line, parsed. */
#ifndef CMD_REQUEST_H
#define CMD_REQUEST_H

#include <geox/geodesic.h>

typedef enum { CLOSEST, OFFSET, NEXT, SEGMENTS, INTERCEPT_SEGMENT, INTERCEPT_GEODESIC, MODE_COUNT } mode;

/* The values of one input line. Each array is in the order in which the line gave them. */
typedef struct {
  geox_point points[4];
  double azimuths[2], displacements[2];
} request;

/* Cuts line into words in place. */
geox_status parse_request(char *line, mode kind, bool longitude_first, request *parsed, geox_error *error);

#endif
