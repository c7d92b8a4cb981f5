/* What becomes of a row that a question finds: it is filtered, counted, drawn and written. */
#ifndef GX_RUN_ROWS_H
#define GX_RUN_ROWS_H

#include "ogr/run/run.h"

/* The `keep` for a search whose user pointer is the run: --same and --differ. NULL if neither is given. */
geox_row_visitor gx_row_filter(const gx_settings *settings);

/* For a row that has passed the filters. Set values->row, and any fields of the question's own. */
geox_status gx_take_row(gx_run *run, gx_point_values *values);

/* The same, as the visitor of a search whose user pointer is the run. */
bool gx_visit_row(const geox_row *row, void *run);

/* False if gx_take_row would only count them. */
static inline bool gx_run_needs_rows(const gx_run *run) {
  const gx_settings *settings = &run->settings;
  return run->points.layer || settings->map_path || settings->bbox.is_given || settings->baseline_path;
}

#endif
