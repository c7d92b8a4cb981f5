#include "crossings/faces/covers.h"

#include "crossings/edge/outline.h"

typedef struct {
  const gx_mesh *mesh;
  geox_network *network;
  gx_covers *covers;
  uint32_t *owner_of_strand; /* GX_NONE unless it is a ring */
  uint32_t *next_twin;       /* for each piece: a list of those that run along it */
  uint32_t *queue;           /* of cells */
  gx_owners changes;
} cover_finder;

static void list_owners(cover_finder *work) {
  const geox_network *network = work->network;
  uint32_t owner = GX_NONE;
  for (uint32_t strand = 0; strand < network->strands.count; strand++) {
    if (network->strands.at[strand].line == GX_NONE || !gx_strand_line(network, strand)->is_ring) continue;
    if (owner == GX_NONE || network->strands.at[owner].set != network->strands.at[strand].set ||
        gx_strand_line(network, owner)->feature != gx_strand_line(network, strand)->feature)
      owner = strand;
    work->owner_of_strand[strand] = owner;
  }
  for (uint32_t piece = 0; piece < network->cuts.count; piece++) {
    const uint32_t first = network->twins[piece].piece;
    if (first == piece) continue;
    work->next_twin[piece] = work->next_twin[first];
    work->next_twin[first] = piece;
  }
}

typedef struct {
  geox_network *network;
  const gx_prepared_lines *set;
  geox_point point;
  bool is_odd;
} ring_test;

static bool count_slice(const gx_slice *slice, void *user) {
  ring_test *test = user;
  const gx_space *space = test->set->space;
  test->is_odd ^= gx_slice_clears(space, slice, test->point, (geox_point){0, 0})
                      ? gx_clear_slice_is_north(space, slice, test->point)
                      : gx_slice_passes(test->network->cache, test->set, slice, test->point, space->tolerance).is_north;
  return gx_network_poll(test->network) == GEOX_OK;
}

/* Lists the owner of each ring that holds a point. */
static geox_status list_rings_round(cover_finder *work, geox_point point) {
  geox_network *network = work->network;
  for (uint32_t strand = 0; strand < network->strands.count; strand++) {
    if (work->owner_of_strand[strand] == GX_NONE) continue;
    const gx_polyline *ring = gx_strand_line(network, strand);
    ring_test test = {network, &gx_holder_of(network, strand)->prepared, point, false};
    bool holds_north;
    if (!gx_slice_ring(network->cache, (gx_edge_id){test.set, ring, ring->first}, count_slice, &test, &holds_north))
      return GEOX_STOPPED;
    if (test.is_odd != holds_north) GX_NEED(GX_PUSH(work->changes, work->owner_of_strand[strand]));
  }
  return GEOX_OK;
}

/* Lists the owner of each ring that runs along a segment. */
static bool list_rings_along(cover_finder *work, uint32_t index) {
  for (; index != GX_NONE; index = work->mesh->next_copy[index]) {
    const gx_segment *segment = &work->mesh->sheet->segments.at[index];
    for (uint32_t piece = segment->role == GX_FRAME ? GX_NONE : segment->piece; piece != GX_NONE;
         piece = segment->role == GX_BRIDGE ? GX_NONE : work->next_twin[piece]) {
      const uint32_t owner = work->owner_of_strand[work->network->cuts.at[piece].strand];
      if (owner != GX_NONE && !GX_PUSH(work->changes, owner)) return false;
    }
  }
  return true;
}

static int by_number(const void *left, const void *right) {
  return GX_ORDER(*(const uint32_t *)left, *(const uint32_t *)right);
}

/* Gives a cell another's owners, with each of the changes added or taken away. */
static bool apply_changes(cover_finder *work, gx_cell_cover before, uint32_t cell) {
  gx_owners *owners = &work->covers->owners, *changes = &work->changes;
  if (!GX_RESERVE(*owners, before.count + changes->count + 1)) return false;
  GX_SORT(*changes, by_number);
  const size_t first = owners->count;
  for (size_t i = 0, j = 0; i < before.count || j < changes->count;) {
    const bool is_old = j == changes->count || (i < before.count && owners->at[before.first + i] <= changes->at[j]);
    const uint32_t owner = is_old ? owners->at[before.first + i++] : changes->at[j++];
    if (owners->count > first && owners->at[owners->count - 1] == owner)
      owners->count--;
    else
      owners->at[owners->count++] = owner;
  }
  changes->count = 0;
  work->covers->of_cell[cell] = (gx_cell_cover){first, (uint32_t)(owners->count - first), true};
  return true;
}

static geox_status spread(cover_finder *work, const gx_anchor *anchor) {
  const gx_mesh *mesh = work->mesh;
  gx_cell_cover *of_cell = work->covers->of_cell;
  list_owners(work);
  work->queue[0] = anchor ? anchor->cell : GX_UNBOUNDED;
  if (anchor) GX_TRY(list_rings_round(work, anchor->degrees));
  GX_NEED(apply_changes(work, (gx_cell_cover){0}, work->queue[0]));
  /* Beyond the frame there is no ground. */
  if (mesh->sheet->kind == GX_DEGREE_SHEET) of_cell[GX_UNBOUNDED].is_known = true;
  for (uint32_t next = 0, count = 1; next < count; next++) {
    const uint32_t cell = work->queue[next];
    for (uint32_t half = mesh->first_of_cell[cell]; half != GX_NONE; half = mesh->next_in_cell[half]) {
      const uint32_t neighbour = mesh->cell[half ^ 1];
      if (of_cell[neighbour].is_known) continue;
      GX_NEED(list_rings_along(work, half / 2) && apply_changes(work, of_cell[cell], neighbour));
      work->queue[count++] = neighbour;
      GX_TRY(gx_network_poll(work->network));
    }
  }
  return GEOX_OK;
}

geox_status gx_find_covers(const gx_mesh *mesh, const gx_anchor *anchor, gx_covers *covers) {
  geox_network *network = mesh->sheet->network;
  cover_finder work = {.mesh = mesh, .network = network, .covers = covers};
  const bool has_room = (covers->of_cell = calloc(mesh->cell_count, sizeof *covers->of_cell)) &&
                        (work.owner_of_strand = gx_empty_links(network->strands.count)) &&
                        (work.next_twin = gx_empty_links(network->cuts.count)) &&
                        (work.queue = gx_empty_links(mesh->cell_count));
  const geox_status status = has_room ? spread(&work, anchor) : GEOX_ERROR_MEMORY;
  free(work.owner_of_strand);
  free(work.next_twin);
  free(work.queue);
  free(work.changes.at);
  return status;
}

void gx_covers_free(gx_covers *covers) {
  free(covers->of_cell);
  free(covers->owners.at);
}
