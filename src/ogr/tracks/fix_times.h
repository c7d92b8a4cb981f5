/* The times of fixes: in one column or two, in a format that is named or that the values show. */
#ifndef GX_FIX_TIMES_H
#define GX_FIX_TIMES_H

#include "ogr/data/inputs.h"
#include "ogr/text/time_format.h"
#include "ogr/text/timestamps.h"
#include "ogr/tracks/fix_row.h"

/* What the rows so far have shown of how the times are written. */
typedef struct {
  gx_input *input;
  gx_number_column *column;
  const gx_time_count *count; /* that --time-format names, or NULL */
  gx_date_order order;        /* of the dates with slashes, as far as they have shown it */
  char unsettled[64];         /* the first date that was read in an order that was only assumed; or empty */
  int64_t unsettled_row;
  bool has_times;                  /* so that it is known whether they are dated */
  double least, greatest;          /* of those that are plain numbers */
  int64_t steps, impossible_steps; /* that were noted; those that nothing could make in so many seconds */
} gx_time_reader;

gx_time_reader gx_time_reader_of(gx_input *input, gx_number_column *column);

/* GEOX_ERROR_DATA if it is invalid; GEOX_STOPPED if its date has the day and month in the other order. */
geox_status gx_read_time(gx_time_reader *reader, const gx_fix_row *row, double *seconds, geox_error *error);

/* After the last row. Refuses dates whose order is still unknown, and warns of numbers that are unlikely to be seconds.
 */
geox_status gx_time_reader_settle(gx_context *context, const gx_time_reader *reader, bool *must_reread);

/* A spreadsheet's day numbers look like seconds of the day, so only the speeds tell them apart. If they may be days,
 * note each step that moves, and then warn. */
bool gx_times_may_be_days(const gx_time_reader *reader);
void gx_note_step(gx_time_reader *reader, geox_point from, geox_point to, double seconds);
void gx_warn_if_days(gx_context *context, const gx_time_reader *reader);

#endif
