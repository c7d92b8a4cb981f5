/* The points that tracks are made of: finding their fields, and reading one. */
#ifndef GX_FIXES_H
#define GX_FIXES_H

#include "ogr/tracks/fix_times.h"

/* Fills in the layer's layout of fixes, and says what the input's quantities will be. */
geox_status gx_fixes_choose(gx_context *context, gx_input *input);

/* What the rows so far have shown of how the table is written. */
typedef struct {
  gx_input *input;
  gx_time_reader times;
  gx_number_column *columns; /* for x, y, z and then each quantity */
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
  bool is_nowhere; /* its position is empty, and nothing else of it was read */
} gx_fix;

/* True if it gives units, such as degrees_east, where its position and time would be. */
bool gx_is_row_of_units(const gx_fix_layout *fixes, const gx_fix_row *row);

/* Fills in the fix and its quantities. GEOX_ERROR_DATA if it is invalid; GEOX_STOPPED if its date is in the other
 * order.
 */
geox_status gx_read_fix(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, double *quantities,
                        geox_error *error);

#endif
