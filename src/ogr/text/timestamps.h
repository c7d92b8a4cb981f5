/* Date-times as people write them, and as seconds since 1970 in UTC. */
#ifndef GX_TIMESTAMPS_H
#define GX_TIMESTAMPS_H

#include "ogr/text/value_text.h"

/* Of a date with slashes whose year comes last. */
typedef enum { GX_EITHER_ORDER, GX_DAY_FIRST, GX_MONTH_FIRST, GX_UNSETTLED_ORDER } gx_date_order;

/* False if the text is no date-time. `shown` is the order that the text itself proves: GX_UNSETTLED_ORDER if it could
 * be either and that matters, in which case `assumed` is taken. */
bool gx_parse_timestamp(const char *text, gx_date_order assumed, double *seconds, gx_date_order *shown);

/* False if there is no such date. */
bool gx_midnight_of(int year, int month, int day, double *seconds);

/* Moves past a zone such as Z, UTC or +02:00, if there is one, and takes its offset from the seconds. False if it is
 * malformed. */
bool gx_take_time_zone(const char **text, double *seconds);

/* For a date or a date-time. With no zone, it is in UTC. */
double gx_timestamp_seconds(OGRFieldType type, const OGRField *value);

/* To the millisecond. */
OGRField gx_timestamp_field(double seconds);

#endif
