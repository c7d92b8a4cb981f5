/* The points that tracks are made of: finding their fields, and reading one. */
#ifndef GX_FIXES_H
#define GX_FIXES_H

#include "ogr/data/inputs.h"
#include "ogr/text/timestamps.h"
#include "ogr/tracks/number_column.h"

/* Fills in the layer's layout of fixes, and says what the input's quantities will be. */
geox_status gx_fixes_choose(gx_context *context, gx_input *input);

/* What the rows so far have shown of how the table is written. */
typedef struct {
  gx_input *input;
  gx_date_order order;       /* of the dates with slashes, as far as they have shown it */
  bool needs_order;          /* some date was read in an order that was only assumed */
  bool has_times;            /* so that it is known whether they are dated */
  gx_number_column *columns; /* for x, y and then each quantity */
} gx_fix_reader;

/* False if there is no memory. */
bool gx_fix_reader_start(gx_fix_reader *reader, gx_input *input);
void gx_fix_reader_free(gx_fix_reader *reader);

/* After the last row: decides what only the whole table can show, or refuses it. If some rows were read otherwise,
 * they must all be read again. */
geox_status gx_fix_reader_settle(gx_context *context, gx_fix_reader *reader, bool *must_reread);

typedef struct {
  geox_point point; /* x as lon and y as lat */
  double z, m;
  bool has_z, has_m;
} gx_fix;

/* A feature, or else the cells of a plain table. */
typedef struct {
  int64_t id;
  OGRFeatureH feature;
  const char *const *cells;
  OGRFeatureDefnH definition;
} gx_fix_row;

/* True if it has no geometry and no value, as a row that a spreadsheet leaves. */
bool gx_is_blank_row(const gx_fix_row *row);

/* Fills in the fix and its quantities. GEOX_ERROR_DATA if it is invalid; GEOX_STOPPED if its date is in the other
 * order.
 */
geox_status gx_read_fix(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, double *quantities,
                        geox_error *error);

#endif
