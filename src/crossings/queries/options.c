#include "crossings/queries/options.h"

#include "base/error.h"

/* In radii. Within it, distance to an edge is convex and a chord is within 5 parts in a million of its arc. */
static const double MAX_SNAP = 0.01;
static const double MAX_PLANE_SNAP = 1e12;

void geox_search_options_init(geox_search_options *options) {
  if (options)
    *options =
        (geox_search_options){.kinds = GEOX_ALL_KINDS, .snap = GX_DEFAULT_SNAP, .max_dz = INFINITY, .max_dm = INFINITY};
}

geox_status gx_check_options(const geox_search *search, const geox_search_options *options, geox_error *error) {
  const geox_lines *lines = search->lines, *other = search->other;
  const geox_ellipsoid *ellipsoid = &lines->ellipsoid;
  if (other && (other->ellipsoid.a != ellipsoid->a || other->ellipsoid.f != ellipsoid->f))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the two sets of lines are on different ellipsoids");
  if (options->kinds >= GEOX_KIND_BIT(GEOX_NEAR + 1))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "unknown kinds %#x", options->kinds);
  if ((unsigned)options->self > GEOX_SELF_ONLY || (other && options->self != GEOX_SELF_INCLUDE))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "self must be include, or with one set of lines exclude or only");
  if (options->threads < 0 || options->threads > GEOX_MAX_THREADS)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "threads must be from 0 to %d", GEOX_MAX_THREADS);
  const double farthest = lines->chart == GX_PLANE ? MAX_PLANE_SNAP : MAX_SNAP * ellipsoid->a;
  const char *unit = lines->chart == GX_PLANE ? "units" : "m, 1/100 of the radius";
  if (!(options->snap >= 0 && options->snap <= farthest))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the snap distance must be from 0 to %.6g %s", farthest, unit);
  if (!(options->near >= 0 && options->near <= farthest) ||
      (options->near == 0 && options->kinds & GEOX_KIND_BIT(GEOX_NEAR)))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the distance for near misses must be over 0 and at most %.6g %s",
                   farthest, unit);
  if ((unsigned)options->noded > GEOX_NODED_NO)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "noded must be yes, no or either");
  if (!(options->min_angle >= 0 && options->min_angle <= 90))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the least angle must be from 0 to 90 degrees");
  if (!(options->max_dz >= 0 && options->max_dm >= 0))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a bound on a difference in Z or M must be 0 or more");
  const geox_region *region = options->region;
  if (region && !(region->south <= region->north && region->west <= region->east))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a region needs south <= north and west <= east");
  return GEOX_OK;
}
