#include "crossings/queries/inside/areas.h"

typedef struct {
  gx_areas *areas;
  gx_cache *cache;
  gx_shares whole; /* each area's share of the whole map */
} area_builder;

static bool add_slice(const gx_slice *slice, void *user) {
  area_builder *work = user;
  gx_cells *cells = &work->areas->cells;
  return !gx_cache_is_interrupted(work->cache) && cells->slices.count < UINT32_MAX && GX_PUSH(cells->slices, *slice);
}

static bool add_ring(area_builder *work, uint32_t index) {
  gx_areas *areas = work->areas;
  const gx_polyline *ring = &areas->set->lines->lines.at[index];
  const uint32_t count = (uint32_t)areas->features.count;
  if ((!count || areas->features.at[count - 1] != ring->feature) &&
      !(GX_PUSH(areas->features, ring->feature) &&
        GX_PUSH(work->whole, (gx_share){.area = count, .first = (uint32_t)areas->cells.slices.count})))
    return false;
  bool holds_north = false;
  if (!gx_slice_ring(work->cache, (gx_edge_id){areas->set, ring, ring->first}, add_slice, work, &holds_north))
    return false;
  gx_share *share = &work->whole.at[work->whole.count - 1];
  share->end = (uint32_t)areas->cells.slices.count;
  share->is_odd ^= holds_north;
  areas->area_of_line[index] = share->area;
  return true;
}

geox_status gx_areas_build(gx_areas *areas, gx_cache *cache, const gx_prepared_lines *set) {
  areas->set = set;
  area_builder work = {.areas = areas, .cache = cache};
  const size_t count = set->lines->lines.count;
  bool is_built = (areas->area_of_line = calloc(count + 1, sizeof *areas->area_of_line));
  for (uint32_t i = 0; is_built && i < count; i++) is_built = !set->lines->lines.at[i].is_ring || add_ring(&work, i);
  is_built = is_built && gx_cells_build(&areas->cells, cache, set->space, &work.whole);
  free(work.whole.at);
  return is_built ? GEOX_OK : gx_cache_is_interrupted(cache) ? GEOX_STOPPED : GEOX_ERROR_MEMORY;
}

void gx_areas_free(gx_areas *areas) {
  free(areas->features.at);
  free(areas->area_of_line);
  gx_cells_free(&areas->cells);
}

/* A point's way down the cells. */
typedef struct {
  geox_point point;
  const gx_cell *cell; /* NULL once past the leaf */
  double top;          /* the cell's northern edge */
} descent;

static descent start_descent(const gx_areas *areas, geox_point point) {
  if (!areas->set->space->is_plane && !(fabs(point.lon) < 180)) {
    point.lon = remainder(point.lon, 360);
    if (point.lon == 180) point.lon = -180;
  }
  const geox_region *map = &areas->cells.map;
  const bool is_on_map =
      point.lat >= map->south && point.lat <= map->north && point.lon >= map->west && point.lon <= map->east;
  return (descent){point, is_on_map ? areas->cells.tree.at : NULL, map->north};
}

static void descend(const gx_areas *areas, descent *at) {
  const gx_cell *cell = at->cell;
  const bool is_beyond = (cell->cuts_latitude ? at->point.lat : at->point.lon) > cell->cut;
  if (cell->cuts_latitude && !is_beyond) at->top = cell->cut;
  at->cell = cell->halves ? &areas->cells.tree.at[cell->halves + is_beyond] : NULL;
}

static gx_whereabouts locate_in_share(const gx_areas *areas, gx_cache *cache, const gx_share *share, const descent *at,
                                      double reach) {
  const gx_space *space = areas->set->space;
  bool is_inside = share->is_odd, is_on_seam = false;
  for (uint32_t i = share->first; i < share->end; i++) {
    const gx_slice *slice = gx_member_slice(&areas->cells, &areas->cells.members, i);
    is_inside ^= gx_ends_beyond(slice, at->top, at->point.lon);
    if (gx_slice_clears(space, slice, at->point, (geox_point){0, 0})) {
      is_inside ^= gx_clear_slice_is_north(space, slice, at->point);
      continue;
    }
    const gx_passing passing = gx_slice_passes(cache, areas->set, slice, at->point, reach);
    if (passing.is_through) return GX_ON_BOUNDARY;
    is_inside ^= passing.is_north;
    is_on_seam |= passing.is_on_seam;
  }
  return is_on_seam ? GX_ON_SEAM : is_inside ? GX_INSIDE : GX_OUTSIDE;
}

bool gx_areas_holding(const gx_areas *areas, gx_cache *cache, geox_point point, gx_area_visitor visit, void *user) {
  for (descent at = start_descent(areas, point); at.cell; descend(areas, &at))
    for (uint32_t i = at.cell->first_share; i < at.cell->end_share; i++) {
      const gx_share *share = &areas->cells.shares.at[i];
      if (locate_in_share(areas, cache, share, &at, areas->set->space->tolerance) != GX_OUTSIDE &&
          !visit(share->area, user))
        return false;
    }
  return true;
}

gx_whereabouts gx_area_locate(const gx_areas *areas, gx_cache *cache, uint32_t area, geox_point point, double reach) {
  for (descent at = start_descent(areas, point); at.cell; descend(areas, &at)) {
    const size_t count = at.cell->end_share - at.cell->first_share;
    if (!count) continue;
    const gx_share *shares = &areas->cells.shares.at[at.cell->first_share];
    const size_t place = gx_first_from(shares, count, sizeof *shares, area);
    if (place < count && shares[place].area == area) return locate_in_share(areas, cache, &shares[place], &at, reach);
  }
  return GX_OUTSIDE;
}
