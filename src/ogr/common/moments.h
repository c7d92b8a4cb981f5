/* Date-times as people write them, and as seconds since 1970 in UTC. */
#ifndef GX_MOMENTS_H
#define GX_MOMENTS_H

#include "ogr/common/value_text.h"

/* Of a date with slashes whose year comes last. */
typedef enum { GX_EITHER_ORDER, GX_DAY_FIRST, GX_MONTH_FIRST, GX_UNSETTLED_ORDER } gx_date_order;

/* False if the text is no date-time. `shown` is the order that the text itself proves: GX_UNSETTLED_ORDER if it could
 * be either and that matters, in which case `assumed` is taken. */
bool gx_parse_moment(const char *text, gx_date_order assumed, double *seconds, gx_date_order *shown);

/* For a date or a date-time. With no zone, it is in UTC. */
double gx_moment_seconds(OGRFieldType type, const OGRField *value);

/* To the millisecond. */
OGRField gx_moment_field(double seconds);

#endif
