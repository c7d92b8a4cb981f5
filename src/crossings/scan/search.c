#include "crossings/scan/search.h"

#include "base/error.h"

geox_status geox_search_create(const geox_lines *lines, const geox_lines *other, geox_search **search,
                               geox_error *error) {
  if (!lines || !search) return GX_NULL_ARGUMENT(error);
  if (!(*search = malloc(sizeof **search))) return GX_NO_MEMORY(error);
  **search = gx_search_of(lines, other);
  return GEOX_OK;
}

void geox_search_destroy(geox_search *search) {
  if (search) gx_search_release(search);
  free(search);
}

void gx_search_release(geox_search *search) {
  gx_index_free(&search->index);
  gx_prepared_lines_free(&search->sets[0]);
  gx_prepared_lines_free(&search->sets[1]);
  free(search->twin.lines.at);
  *search = (geox_search){.lines = search->lines,
                          .other = search->other,
                          .instructions = search->instructions,
                          .finder = search->finder,
                          .free_ends_only = search->free_ends_only};
}

/* Boxes that are too wide give the same rows, but more pairs to reject. Twice the reach, or the default snap beside
 * none, adds too few to pay for another index. */
static bool can_reuse(const geox_search *search, const gx_space *space, double reach) {
  return search->a && space->is_flat == search->space.is_flat && reach <= search->prepared_reach &&
         search->prepared_reach <= 2 * reach + GX_DEFAULT_SNAP;
}

/* Lines are told apart by address, so a set searched against itself needs a second list of them. */
static bool make_twin(geox_search *search) {
  geox_lines *twin = &search->twin;
  *twin = *search->lines;
  const size_t count = twin->lines.capacity = twin->lines.count;
  if (!(twin->lines.at = calloc(count + 1, sizeof *twin->lines.at))) return false;
  if (count) memcpy(twin->lines.at, search->lines->lines.at, count * sizeof *twin->lines.at);
  return true;
}

static bool build(geox_search *search, gx_thread_team team) {
  gx_prepared_lines *a = &search->sets[0], *b = &search->sets[1];
  const bool needs_twin = search->other == search->lines;
  *a = *b = (gx_prepared_lines){
      .lines = search->lines, .space = &search->space, .kernels = gx_kernels_for(search->instructions)};
  b->lines = needs_twin ? &search->twin : search->other;
  search->a = a;
  search->b = search->other ? b : a;
  return (!needs_twin || make_twin(search)) && gx_prepare_lines(a, team) &&
         (!search->other || gx_prepare_lines(b, team)) && gx_index_build(&search->index, search->b, team);
}

geox_status gx_search_prepare(geox_search *search, double snap, double horizon, gx_thread_team team) {
  gx_space space = gx_search_space(search->lines, search->other ? search->other : search->lines, snap, horizon);
  if (can_reuse(search, &space, snap)) {
    space.units_per_metre = search->space.units_per_metre;
    search->space = space;
    return GEOX_OK;
  }
  gx_search_release(search);
  search->space = space;
  search->prepared_reach = snap;
  if (build(search, team)) return GEOX_OK;
  gx_search_release(search);
  return gx_is_interrupted(team.interrupt) ? GEOX_STOPPED : GEOX_ERROR_MEMORY;
}
