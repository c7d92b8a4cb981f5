#include "crossings/queries/near/line_search.h"

#include "crossings/meet/seam.h"
#include "crossings/queries/near/runs.h"

/* A chunk is about a millisecond of work, or more on a huge line. Chunks do not depend on the number of threads, so
 * neither do the rows. */
enum { MIN_CHUNK_PIECES = 1024, MAX_CHUNKS = 256 };

static bool wants_itself(const gx_near_workspace *work, const gx_piece_tree *tree) {
  return gx_is_one_set(work->query->search) && gx_self_allows(work->query, tree->first, tree->first);
}

void gx_begin_line(gx_near_workspace *work, gx_line_search *line, const gx_piece_tree *tree) {
  line->tree = tree;
  line->misses.count = line->last_miss.count = line->chunk_count = 0;
  gx_find_neighbours(work, tree->first, &line->neighbours);
  line->is_alone = !line->neighbours.count && !wants_itself(work, tree);
  line->seeks_own = wants_itself(work, tree) && (!tree->is_small || gx_small_line_may_return(tree));
  const size_t chunks = (size_t)gx_min(MAX_CHUNKS, ceil((double)tree->pieces / MIN_CHUNK_PIECES));
  while (line->chunks.count < chunks && !work->out_of_memory)
    work->out_of_memory = !GX_PUSH(line->chunks, (gx_line_chunk){0});
  if (!work->out_of_memory) line->chunk_count = chunks;
}

static gx_node pieces_of(const gx_line_search *line, size_t chunk) {
  const uint64_t pieces = line->tree->pieces;
  return (gx_node){(uint32_t)(pieces * chunk / line->chunk_count),
                   (uint32_t)(pieces * (chunk + 1) / line->chunk_count)};
}

static void add_runs(gx_near_workspace *work, gx_line_part a, const gx_piece_tree *b, uint32_t neighbour,
                     gx_line_chunk *found) {
  gx_small_pair small;
  small.a = a.tree;
  small.b = b;
  const bool are_small = a.tree->is_small && b->is_small;
  if (!are_small)
    gx_find_near_runs(work, a, (gx_line_part){b, gx_root(b)}, &work->runs);
  else if (gx_pair_small_lines(&small))
    gx_find_small_runs(work, &small, &work->runs);
  else
    return;
  for (size_t i = 0; i < work->runs.count && !gx_must_stop(work); i++) {
    const gx_range run = work->runs.at[i];
    const gx_approach approach =
        are_small ? gx_closest_small_approach(work, &small, run) : gx_closest_approach(work, a.tree, run, b);
    work->out_of_memory |= !GX_PUSH(found->runs, (gx_near_run){neighbour, run, approach});
  }
}

void gx_search_chunk(gx_near_workspace *work, gx_line_search *line, size_t chunk) {
  const gx_piece_tree *a = line->tree;
  const gx_node pieces = pieces_of(line, chunk);
  gx_line_chunk *found = &line->chunks.at[chunk];
  found->runs.count = found->next_run = 0;
  for (uint32_t i = 0; i < line->neighbours.count; i++) {
    const gx_neighbour *neighbour = &line->neighbours.at[i];
    if (neighbour->end_edge <= a->joints.at[pieces.from].edge ||
        neighbour->first_edge > a->joints.at[pieces.to - 1].edge)
      continue;
    const gx_piece_tree *b = gx_tree_of_b(work, neighbour->line);
    if (!b || gx_must_stop(work)) return;
    add_runs(work, (gx_line_part){a, pieces}, b, i, found);
  }
  if (line->seeks_own) gx_sweep_chunk(work, a, pieces, &found->own);
}

static bool is_miss(const gx_near_workspace *work, const gx_approach *approach) {
  return approach->least > work->tolerance && approach->gap < INFINITY;
}

/* The two sides of a cut through a polygon are one boundary. */
static bool is_across_seam(gx_meeting at) {
  return gx_seam_ahead(at.a) && at.a.id.set == at.b.id.set && gx_same_edge(gx_across_seam(at.a).id, at.b.id);
}

static void add_miss(gx_near_workspace *work, gx_line_search *line, gx_edge_id onto, const gx_approach *approach) {
  const gx_edge_id own = line->tree->first;
  const gx_edge a = gx_edge_load((gx_edge_id){own.set, own.line, approach->edge_a});
  const gx_edge b = gx_edge_load((gx_edge_id){onto.set, onto.line, approach->edge_b});
  gx_meeting at;
  const double gap = gx_settle_closest(work->cache, &a, &b, approach->at, &at);
  at = (gx_meeting){gx_location_normalized(at.a), gx_location_normalized(at.b)};
  if (own.line == onto.line && gx_location_order(at.a, at.b) > 0) at = gx_meeting_swapped(at);
  if (gap <= work->tolerance || gap > work->query->options.near + GX_TIE || is_across_seam(at)) return;
  size_t *last = &line->last_miss.at[(at.a.id.edge - own.edge) / GX_BLOCK_EDGES];
  if (GX_PUSH(line->misses, (gx_near_miss){at, gap, *last}))
    *last = line->misses.count;
  else
    work->out_of_memory = true;
}

/* Whether an end of either line snaps to the other, at a place of A that is in the run. */
static bool holds_snap(gx_near_workspace *work, const gx_piece_tree *a, gx_edge_id b, const gx_near_run *run) {
  if (run->approach.least > b.set->space->snap_reach) return false;
  for (int i = 0; i < 4; i++) {
    const bool of_a = i < 2;
    const gx_linear_location end = gx_line_end(of_a ? a->first : b, i % 2 ? 1 : -1);
    if (end.id.line->closed) continue;
    const gx_snap snap = gx_snap_end(work->cache, &work->snaps, end, of_a ? b : a->first);
    if (!snap.found) continue;
    const double place = gx_place_of(a, work->cache, of_a ? end : snap.target);
    if (place >= run->places.low - GX_RUN_SLACK && place <= run->places.high + GX_RUN_SLACK) return true;
  }
  return false;
}

/* Takes a neighbour's next whole run out of the chunks, from `*chunk` on. False if it has no more. */
static bool take_run(gx_near_workspace *work, gx_line_search *line, uint32_t neighbour, size_t *chunk,
                     gx_near_run *run) {
  bool is_begun = false;
  while (*chunk < line->chunk_count) {
    gx_line_chunk *from = &line->chunks.at[*chunk];
    const gx_near_run *next = from->next_run < from->runs.count ? &from->runs.at[from->next_run] : NULL;
    if (!next || next->neighbour != neighbour) {
      ++*chunk;
      continue;
    }
    if (is_begun && next->places.low > run->places.high + GX_RUN_SLACK) break;
    if (!is_begun) *run = *next;
    is_begun = true;
    run->places.high = next->places.high;
    gx_keep_closer(&run->approach, &next->approach);
    from->next_run++;
  }
  if (is_begun && is_miss(work, &run->approach) &&
      holds_snap(work, line->tree, gx_first_edge(work->query->search->b, line->neighbours.at[neighbour].line), run))
    run->approach.least = 0;
  return is_begun;
}

static void add_misses_of(gx_near_workspace *work, gx_line_search *line, uint32_t neighbour) {
  const gx_edge_id onto = gx_first_edge(work->query->search->b, line->neighbours.at[neighbour].line);
  /* A run that starts at a ring's first vertex waits, since the last one leads into it. */
  gx_approach opening = GX_NO_APPROACH;
  const bool is_ring = line->tree->first.line->closed;
  size_t chunk = 0;
  for (gx_near_run run; !gx_must_stop(work) && take_run(work, line, neighbour, &chunk, &run);) {
    if (is_ring && (run.places.low <= GX_RUN_SLACK || run.places.high >= line->tree->pieces - GX_RUN_SLACK))
      gx_keep_closer(&opening, &run.approach);
    else if (is_miss(work, &run.approach))
      add_miss(work, line, onto, &run.approach);
  }
  if (is_miss(work, &opening)) add_miss(work, line, onto, &opening);
}

static void add_own_misses(gx_near_workspace *work, gx_line_search *line) {
  gx_close_sets *whole = &line->chunks.at[0].own;
  for (size_t i = 1; i < line->chunk_count && !gx_must_stop(work); i++)
    gx_append_chunk(work, whole, &line->chunks.at[i].own);
  if (gx_must_stop(work)) return;
  gx_finish_sets(work, line->tree, whole);
  for (size_t i = 0; i < whole->sets.count && !gx_must_stop(work); i++)
    if (whole->sets.at[i].parent == i && is_miss(work, &whole->sets.at[i].approach))
      add_miss(work, line, line->tree->first, &whole->sets.at[i].approach);
}

void gx_end_line(gx_near_workspace *work, gx_line_search *line) {
  while (line->last_miss.count < gx_block_count(line->tree->first.line) && !work->out_of_memory)
    work->out_of_memory = !GX_PUSH(line->last_miss, 0);
  for (uint32_t i = 0; i < line->neighbours.count && !gx_must_stop(work); i++) add_misses_of(work, line, i);
  if (line->seeks_own && !gx_must_stop(work)) add_own_misses(work, line);
}

void gx_line_search_trim(gx_line_search *line) {
  for (size_t i = 0; i < line->chunks.count; i++) {
    free(line->chunks.at[i].runs.at);
    gx_close_sets_free(&line->chunks.at[i].own);
  }
  free(line->chunks.at);
  free(line->neighbours.at);
  *line = (gx_line_search){.misses = line->misses, .last_miss = line->last_miss, .is_alone = line->is_alone};
}

void gx_line_search_free(gx_line_search *line) {
  gx_line_search_trim(line);
  free(line->misses.at);
  free(line->last_miss.at);
}
