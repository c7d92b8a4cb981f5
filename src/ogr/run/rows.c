#include "ogr/run/rows.h"

#include "base/kinds.h"
#include "ogr/run/selection.h"

static bool is_row_kept(const geox_row *row, void *user) {
  gx_run *run = user;
  return gx_is_kept_end(&run->settings.search, row->kind) ||
         gx_pair_passes(&run->filter, row->a.feature, row->b.feature);
}

geox_row_visitor gx_row_filter(const gx_settings *settings) {
  return CSLCount((char **)settings->same) || CSLCount((char **)settings->differ) ? is_row_kept : NULL;
}

/* Where the other of its two features is, for the map. */
static geox_point other_end_of(const gx_run *run, const gx_point_values *values) {
  if (values->encounter) return values->encounter->point_b;
  const gx_input *points = gx_point_input(run);
  geox_site site = {.point = values->row.point};
  if (points) geox_points_get(points->points, points == run->a ? values->row.a.line : values->row.b.line, &site);
  return site.point;
}

static geox_status add_sides(gx_run *run, gx_point_values *values) {
  geox_side from = GEOX_SIDE_NONE, to = GEOX_SIDE_NONE;
  GX_TRY(geox_sides_of_row(run->sides, &values->row, &from, &to, &run->context.error));
  values->from_side = geox_side_name(from);
  values->to_side = geox_side_name(to);
  return GEOX_OK;
}

geox_status gx_take_row(gx_run *run, gx_point_values *values) {
  gx_context *context = &run->context;
  const geox_row *row = &values->row;
  if (!gx_is_row_in_bbox(run, row)) return GEOX_OK;
  values->is_new = gx_is_row_new(run, values);
  run->result.rows[row->kind]++;
  run->result.total_rows++;
  if (run->sides) GX_TRY(add_sides(run, values));
  if (run->settings.map_path && !gx_marks_add(&run->marks, &(gx_mark){*row, other_end_of(run, values)}))
    return GX_OUT_OF_MEMORY(context);
  return run->points.layer ? gx_points_write(context, &run->points, values) : GEOX_OK;
}

bool gx_visit_row(const geox_row *row, void *run) {
  return gx_run_goes_on(run, gx_take_row(run, &(gx_point_values){.row = *row}));
}
