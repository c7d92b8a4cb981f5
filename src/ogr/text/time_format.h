/* Times in a format that the user names: a count since some epoch, or a pattern in strptime's notation. */
#ifndef GX_TIME_FORMAT_H
#define GX_TIME_FORMAT_H

#include "ogr/text/text.h"

/* A format in which a time is one number. */
typedef struct {
  const char *name;
  double per_day;
  double epoch; /* seconds since 1970 */
} gx_time_count;

/* NULL if the format is none of those. */
const gx_time_count *gx_time_count_named(const char *format);
double gx_seconds_of_count(const gx_time_count *format, double count);

/* True for the name of a count, and for a pattern of known directives that fixes a date. */
bool gx_is_time_format(const char *format);

/* False unless the whole text fits, and is a true date. The seconds are since 1970 in UTC. */
bool gx_parse_time_pattern(const char *text, const char *pattern, double *seconds);

/* Adds the common patterns that fit a text, in quotes and with "or" between them. Adds nothing if none does. */
void gx_suggest_time_patterns(const char *text, gx_text *patterns);

/* The format that times from `least` to `greatest` seem to have, or NULL if they may well be seconds. */
const char *gx_likely_time_format(double least, double greatest);

#endif
