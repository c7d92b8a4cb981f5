#include "crossings/scan/search.h"

#include "base/error.h"
#include "base/parallel.h"
#include "crossings/queries/dangles.h"
#include "crossings/scan/pipeline.h"

static const double DEFAULT_SNAP = 0.001;
/* In radii. Within it, distance to an edge is convex and a chord is within 5 parts in a million of its arc. */
static const double MAX_SNAP = 0.01;
static const double MAX_PLANE_SNAP = 1e12;

void geox_search_options_init(geox_search_options *options) {
  if (options)
    *options =
        (geox_search_options){.kinds = GEOX_ALL_KINDS, .snap = DEFAULT_SNAP, .max_dz = INFINITY, .max_dm = INFINITY};
}

static geox_status check_options(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                                 geox_error *error) {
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

geox_status gx_search_open(gx_search *search, const geox_lines *lines, const geox_lines *other,
                           const geox_search_options *options, gx_instructions instructions, geox_error *error) {
  *search = (gx_search){.options = *options, .sought = options->kinds};
  GX_TRY(check_options(lines, other, options, error));
  search->space = gx_search_space(lines, other ? other : lines, options->snap, options->near);
  if (options->near > 0) {
    search->options.kinds |= GEOX_KIND_BIT(GEOX_NEAR);
    search->sought = GEOX_ALL_KINDS;
    search->near_chord = gx_chord_for(&search->space, options->near) + GX_TIE;
  }
  if (!options->threads) search->options.threads = gx_available_processors();
  if (options->region && !search->space.is_flat) search->wedge = gx_wedge_of(&search->space, options->region);
  const int threads = search->options.threads;
  gx_prepared_lines *a = &search->sets[0], *b = &search->sets[1];
  *a = *b = (gx_prepared_lines){
      .lines = lines, .space = &search->space, .kernels = gx_kernels_for(instructions), .is_searched = true};
  /* Lines are told apart by address, so a set searched against itself needs a second list of them. */
  geox_lines *twin = &search->twin;
  *twin = *lines;
  twin->lines.at = NULL;
  twin->lines.count = twin->lines.capacity = 0;
  b->lines = other == lines ? twin : other;
  search->a = a;
  search->b = other ? b : a;
  const bool ready = (other != lines || GX_APPEND(twin->lines, lines->lines.at, lines->lines.count)) &&
                     gx_prepare_lines(a, threads) && (!other || gx_prepare_lines(b, threads)) &&
                     gx_index_build(&search->index, search->b, threads);
  return ready ? GEOX_OK : GX_NO_MEMORY(error);
}

geox_status gx_search_close(gx_search *search, geox_status status, geox_error *error) {
  gx_index_free(&search->index);
  gx_prepared_lines_free(&search->sets[0]);
  gx_prepared_lines_free(&search->sets[1]);
  free(search->twin.lines.at);
  if (status == GEOX_STOPPED) return GX_CALLER_STOPPED(error);
  return status == GEOX_ERROR_MEMORY ? GX_NO_MEMORY(error) : status;
}

geox_status gx_find_crossings(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                              gx_instructions instructions, geox_row_visitor visit, void *user, geox_error *error) {
  gx_search search;
  geox_status status = gx_search_open(&search, lines, other, options, instructions, error);
  if (status == GEOX_OK)
    status =
        (options->kinds & GEOX_KIND_BIT(GEOX_DANGLE) ? gx_run_with_dangles : gx_run_pipeline)(&search, visit, user);
  return gx_search_close(&search, status, error);
}

geox_status geox_find_crossings(const geox_lines *lines, const geox_lines *other, const geox_search_options *options,
                                geox_row_visitor visit, void *user, geox_error *error) {
  if (!lines || !visit) return GX_NULL_ARGUMENT(error);
  geox_search_options defaults;
  geox_search_options_init(&defaults);
  return gx_find_crossings(lines, other, options ? options : &defaults, GX_BEST_INSTRUCTIONS, visit, user, error);
}
