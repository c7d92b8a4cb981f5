#include "ogr/crs/datum_shift.h"

#include "base/vector.h"
#include "ogr/crs/crs.h"

/* Degrees, about a millimetre. Two results further apart came from different transformations. */
static const double SAME_RESULT = 1e-8;

bool gx_shift_create(OGRSpatialReferenceH own, OGRSpatialReferenceH common, bool is_input, gx_datum_shift *shift) {
  shift->is_input = is_input;
  shift->from = OSRClone(is_input ? own : common);
  shift->to = OSRClone(is_input ? common : own);
  shift->used = (geox_region){INFINITY, -INFINITY, INFINITY, -INFINITY};
  if (!gx_reversible_create(shift->from, shift->to, &shift->pair)) return false;
  OGRCoordinateTransformationOptionsH options = OCTNewCoordinateTransformationOptions();
  OCTCoordinateTransformationOptionsSetBallparkAllowed(options, FALSE);
  shift->no_ballpark = OCTNewCoordinateTransformationEx(shift->from, shift->to, options);
  shift->is_ballpark = !shift->no_ballpark;
  OCTDestroyCoordinateTransformationOptions(options);
  return true;
}

void gx_shift_free(gx_datum_shift *shift) {
  gx_reversible_free(&shift->pair);
  OCTDestroyCoordinateTransformation(shift->no_ballpark);
  gx_crs_release(shift->from);
  gx_crs_release(shift->to);
}

/* Outside a transformation's area of use, PROJ falls back on a ballpark one. Only a point outside the box of those
 * before it is tried. */
static void note_use(gx_datum_shift *shift, geox_point point) {
  geox_region *used = &shift->used;
  if (!isfinite(point.lon)) return;
  point.lon = remainder(point.lon, 360);
  if (point.lon >= used->west && point.lon <= used->east && point.lat >= used->south && point.lat <= used->north)
    return;
  *used = (geox_region){gx_min(used->south, point.lat), gx_max(used->north, point.lat), gx_min(used->west, point.lon),
                        gx_max(used->east, point.lon)};
  geox_point strict = point;
  if (shift->is_ballpark || !shift->no_ballpark || !gx_move_point(shift->pair.exact, &point)) return;
  shift->is_ballpark = !gx_move_point(shift->no_ballpark, &strict) ||
                       hypot(point.lon - strict.lon, point.lat - strict.lat) > SAME_RESULT;
}

void gx_shift_points(gx_datum_shift *shift, bool to_common, geox_point *points, size_t count) {
  if (!shift->pair.exact) return;
  for (size_t i = 0; i < count; i++) {
    note_use(shift, points[i]);
    if (to_common != shift->is_input && !isfinite(gx_reverse_point(&shift->pair, &points[i])))
      points[i] = (geox_point){INFINITY, INFINITY};
  }
  if (to_common == shift->is_input) gx_move_points(shift->pair.exact, points, count);
}

/* Lists the grids that the best transformation for the area needs, and PROJ lacks. */
static void list_missing_grids(PJ_CONTEXT *proj, const gx_datum_shift *shift, gx_text *grids) {
  PJ *from = gx_crs_for_proj(proj, shift->from), *to = gx_crs_for_proj(proj, shift->to);
  PJ_OPERATION_FACTORY_CONTEXT *wanted = proj_create_operation_factory_context(proj, NULL);
  const geox_region *used = &shift->used;
  PJ_OBJ_LIST *found = NULL;
  if (from && to && wanted) {
    proj_operation_factory_context_set_grid_availability_use(proj, wanted, PROJ_GRID_AVAILABILITY_IGNORED);
    proj_operation_factory_context_set_spatial_criterion(proj, wanted, PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj_operation_factory_context_set_area_of_interest(proj, wanted, used->west, used->south, used->east + SAME_RESULT,
                                                        used->north + SAME_RESULT);
    found = proj_create_operations(proj, from, to, wanted);
  }
  PJ *best = found && proj_list_get_count(found) ? proj_list_get(proj, found, 0) : NULL;
  for (int i = 0; best && i < proj_coordoperation_get_grid_used_count(proj, best); i++) {
    const char *name = NULL;
    int is_there = TRUE;
    proj_coordoperation_get_grid_used(proj, best, i, &name, NULL, NULL, NULL, NULL, NULL, &is_there);
    if (!is_there) gx_text_add_item(grids, "%s", name);
  }
  proj_destroy(best);
  proj_list_destroy(found);
  proj_operation_factory_context_destroy(wanted);
  proj_destroy(to);
  proj_destroy(from);
}

void gx_warn_of_shift(gx_context *context, const char *name, const gx_datum_shift *shift) {
  if (shift->is_ballpark)
    gx_warn(context, GX_WARN_BALLPARK_DATUM,
            "%s: only a ballpark transformation joins its datum to the first input's, so points may be off by hundreds "
            "of metres",
            name);
  PJ_CONTEXT *proj = shift->pair.exact && shift->used.south <= shift->used.north ? proj_context_create() : NULL;
  if (!proj) return;
  proj_log_level(proj, PJ_LOG_NONE);
  proj_context_set_enable_network(proj, OSRGetPROJEnableNetwork());
  gx_text grids = {0};
  list_missing_grids(proj, shift, &grids);
  if (grids.bytes.count)
    gx_warn(context, GX_WARN_MISSING_GRID,
            "%s: the best transformation between its datum and the first input's needs a grid that PROJ lacks, so "
            "points may be off by metres; install it with projsync: %s",
            name, gx_text_string(&grids));
  gx_text_free(&grids);
  proj_context_destroy(proj);
}
