#include "crossings/queries/inside/cells.h"

enum { LEAF_SLICES = 12 };
/* Halving a cell parts only its short slices, and copies the others. To keep memory in step with the slices, it is
 * halved only while SHORT_SHARE of them are under SHORT times its size. */
static const double SHORT = 4, SHORT_SHARE = 0.25;
/* Long slices can be parted too, by a cut along them, if nearly all are thin that way, as they are round a pole. */
static const double THIN = 0.5, THIN_SHARE = 0.875;
/* Far more than the 2 * 47 halvings that take the whole map down to the least slack. It bounds the stack. */
enum { MAX_DEPTH = 128 };

static const geox_region NOWHERE = {INFINITY, -INFINITY, INFINITY, -INFINITY}, GLOBE = {-90, 90, -180, 180};

/* The two stacks hold the shares of the cell in hand, on top of those of the cells above it. */
typedef struct {
  gx_cells *cells;
  gx_cache *cache;
  const gx_space *space;
  gx_shares shares;
  gx_members members;
} cell_builder;

/* A cell whose shares and members run from these places to the tops of the stacks. */
typedef struct {
  geox_region box, occupied; /* the second is round its slices, and may reach outside the first */
  size_t first_share, first_member;
} draft;

static void take_in(geox_region *box, const gx_slice *slice) {
  box->south = gx_min(box->south, gx_min(slice->start.lat, slice->end.lat) - slice->slack.lat);
  box->north = gx_max(box->north, gx_max(slice->start.lat, slice->end.lat) + slice->slack.lat);
  box->west = gx_min(box->west, gx_min(slice->start.lon, slice->end.lon) - slice->slack.lon);
  box->east = gx_max(box->east, gx_max(slice->start.lon, slice->end.lon) + slice->slack.lon);
}

/* Whether over `share` of a cell's slices, and over LEAF_SLICES, are under this height and width. */
static bool has_smaller(const cell_builder *work, const draft *cell, double share, double height, double width) {
  size_t wanted = 1 + (size_t)gx_max(share * (double)(work->members.count - cell->first_member), LEAF_SLICES);
  for (size_t i = cell->first_member; wanted && i + wanted <= work->members.count; i++) {
    const gx_slice *slice = gx_member_slice(work->cells, &work->members, i);
    wanted -= fabs(slice->end.lat - slice->start.lat) + 2 * slice->slack.lat < height &&
              fabs(gx_east_of(work->space, slice->start.lon, slice->end.lon)) + 2 * slice->slack.lon < width;
  }
  return !wanted;
}

/* Pushes what remains of a share in one half of its cell, whose northern edge is `top`. */
static bool narrow_share(cell_builder *work, gx_share share, double top, draft *half) {
  const geox_region box = half->box;
  const geox_point centre = {(box.south + box.north) / 2, (box.west + box.east) / 2};
  const geox_point reach = {(box.north - box.south) / 2, (box.east - box.west) / 2};
  if (!GX_RESERVE(work->members, share.end - share.first)) return false;
  const size_t first = work->members.count;
  for (uint32_t i = share.first; i < share.end; i++) {
    if (i % GX_LANES == 0 && gx_cache_is_interrupted(work->cache)) return false;
    const gx_slice *slice = gx_member_slice(work->cells, &work->members, i);
    share.is_odd ^= gx_ends_beyond(slice, top, centre.lon);
    if (gx_slice_clears(work->space, slice, centre, reach)) {
      share.is_odd ^= gx_clear_slice_is_north(work->space, slice, centre);
      continue;
    }
    share.is_odd ^= gx_ends_beyond(slice, box.north, centre.lon);
    take_in(&half->occupied, slice);
    work->members.at[work->members.count++] = work->members.at[i];
  }
  if (first == work->members.count && !share.is_odd) return true;
  return work->members.count <= UINT32_MAX &&
         GX_PUSH(work->shares, (gx_share){share.area, (uint32_t)first, (uint32_t)work->members.count, share.is_odd});
}

static bool keep_shares(cell_builder *work, const draft *from, gx_cell *cell) {
  gx_cells *cells = work->cells;
  cell->first_share = (uint32_t)cells->shares.count;
  for (size_t i = from->first_share; i < work->shares.count; i++) {
    const gx_share share = work->shares.at[i];
    const uint32_t first = (uint32_t)cells->members.count, count = share.end - share.first;
    if (count && cell->halves) continue;
    if (!GX_APPEND(cells->members, work->members.at + share.first, count) ||
        !GX_PUSH(cells->shares, (gx_share){share.area, first, first + count, share.is_odd}))
      return false;
  }
  cell->end_share = (uint32_t)cells->shares.count;
  return cells->members.count <= UINT32_MAX && cells->shares.count <= UINT32_MAX;
}

static gx_cell cut_at(const cell_builder *work, bool cuts_latitude, double cut) {
  return (gx_cell){.cut = cut, .halves = (uint32_t)work->cells->tree.count, .cuts_latitude = cuts_latitude};
}

/* Halves the part that has slices, so that empty space costs no depth. Returns a leaf if no cut is worth making. */
static gx_cell choose_cut(const cell_builder *work, const draft *cell, int depth) {
  const geox_region box = cell->box, occupied = cell->occupied;
  const double south = gx_max(box.south, occupied.south), north = gx_min(box.north, occupied.north);
  const double west = gx_max(box.west, occupied.west), east = gx_min(box.east, occupied.east);
  const double height = north - south, width = east - west, size = gx_max(height, width);
  if (depth == MAX_DEPTH || work->members.count - cell->first_member <= LEAF_SLICES || !(height > 0 && width > 0))
    return (gx_cell){0};
  if (has_smaller(work, cell, SHORT_SHARE, SHORT * size, SHORT * size))
    return cut_at(work, height > width, height > width ? south + height / 2 : west + width / 2);
  if (has_smaller(work, cell, THIN_SHARE, THIN * height, INFINITY)) return cut_at(work, true, south + height / 2);
  if (has_smaller(work, cell, THIN_SHARE, INFINITY, THIN * width)) return cut_at(work, false, west + width / 2);
  /* Slices that cannot be parted, such as those at a pole, are at least kept from the empty space beside them. */
  if (box.north - north > 2 * height) return cut_at(work, true, north + height);
  if (south - box.south > 2 * height) return cut_at(work, true, south - height);
  return (gx_cell){0};
}

static bool build_cell(cell_builder *work, const draft *from, size_t place, int depth) {
  gx_cells *cells = work->cells;
  gx_cell cell = choose_cut(work, from, depth);
  if (!keep_shares(work, from, &cell)) return false;
  cells->tree.at[place] = cell;
  if (!cell.halves) return true;
  if (cells->tree.count > UINT32_MAX - 2 || !GX_RESERVE(cells->tree, 2)) return false;
  cells->tree.count += 2;
  for (size_t side = 0; side < 2; side++) {
    draft half = {from->box, NOWHERE, work->shares.count, work->members.count};
    if (cell.cuts_latitude)
      *(side ? &half.box.south : &half.box.north) = cell.cut;
    else
      *(side ? &half.box.west : &half.box.east) = cell.cut;
    for (size_t i = from->first_share; i < half.first_share; i++) {
      const gx_share share = work->shares.at[i];
      if (share.first < share.end && !narrow_share(work, share, from->box.north, &half)) return false;
    }
    if (!build_cell(work, &half, cell.halves + side, depth + 1)) return false;
    work->shares.count = half.first_share;
    work->members.count = half.first_member;
  }
  return true;
}

bool gx_cells_build(gx_cells *cells, gx_cache *cache, const gx_space *space, const gx_shares *whole) {
  cell_builder work = {.cells = cells, .cache = cache, .space = space};
  draft root = {.occupied = NOWHERE};
  bool is_built = GX_PUSH(cells->tree, (gx_cell){0}) && GX_APPEND(work.shares, whole->at, whole->count) &&
                  (work.members.at = calloc(cells->slices.count + 1, sizeof *work.members.at));
  work.members.capacity = cells->slices.count;
  for (uint32_t i = 0; is_built && i < cells->slices.count; i++) {
    work.members.at[work.members.count++] = i;
    take_in(&root.occupied, &cells->slices.at[i]);
  }
  cells->map = root.box = space->is_plane ? root.occupied : GLOBE;
  is_built = is_built && build_cell(&work, &root, 0, 0);
  free(work.shares.at);
  free(work.members.at);
  return is_built;
}

void gx_cells_free(gx_cells *cells) {
  free(cells->slices.at);
  free(cells->tree.at);
  free(cells->shares.at);
  free(cells->members.at);
}
