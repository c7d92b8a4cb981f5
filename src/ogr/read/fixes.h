/* The points that tracks are made of: finding their fields, and reading one. */
#ifndef GX_FIXES_H
#define GX_FIXES_H

#include "ogr/common/moments.h"
#include "ogr/data/scene.h"

/* Fills in the layer's layout of fixes, and says what the input's channels will be. */
geox_status gx_fixes_choose(gx_context *context, gx_input *input);

/* Starts zeroed, but for the input. */
typedef struct {
  gx_input *input;
  gx_date_order order; /* of the dates with slashes, as far as they have shown it */
  bool needs_order;    /* some date was read in an order that was only assumed */
  bool has_times;      /* so that it is known whether they are dated */
} gx_fix_reader;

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

/* Fills in the fix and its channels. GEOX_ERROR_DATA if it is invalid; GEOX_STOPPED if its date is in the other order.
 */
geox_status gx_read_fix(gx_fix_reader *reader, const gx_fix_row *row, gx_fix *fix, double *channels, geox_error *error);

#endif
