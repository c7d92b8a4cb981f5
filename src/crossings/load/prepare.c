#include "crossings/load/prepare.h"

/* Blocks that a thread takes at a time: about 0.1 ms of work, and whole tree nodes, so that none is shared. */
enum { BLOCKS_PER_STEP = 64 * GX_LANES };

static void measure_blocks(void *context, size_t from, size_t to) {
  gx_prepared_lines *prepared = context;
  for (size_t i = from; i < to; i++) {
    gx_edge_id start = gx_block_start(prepared, i);
    gx_edge_block block;
    double offsets[GX_LANES];
    gx_prefetch_after(start);
    gx_load_block(start, &block);
    gx_box_tree_set(&prepared->boxes, i, &block.box);
    if (prepared->measured) continue;
    gx_measure_block(start, &block, offsets);
    prepared->distance_after[i] = offsets[GX_BLOCK_EDGES];
  }
}

static void place_vertices(void *context, size_t from, size_t to) {
  gx_prepared_lines *prepared = context;
  prepared->kernels->place(prepared->space, prepared->lines->points.at + from, to - from, prepared->positions + from);
}

/* That takes 24 bytes a vertex, which is worth it only where most lanes would be empty. */
static bool keep_positions(gx_prepared_lines *prepared, gx_thread_team team) {
  const size_t count = prepared->lines->points.count, bytes = count * sizeof *prepared->positions;
  const bool are_converted = prepared->lines->chart == GX_NO_CHART || gx_has_strays(prepared);
  if (!are_converted || count >= prepared->block_count * (GX_LANES / 2)) return true;
  if (!(prepared->positions = gx_in_large_pages(malloc(bytes), bytes))) return false;
  return gx_parallel_for(team, count, (size_t)BLOCKS_PER_STEP * GX_LANES, place_vertices, prepared);
}

static bool list_blocks(gx_prepared_lines *prepared, bool measures_later) {
  const gx_polyline *lines = prepared->lines->lines.at;
  const size_t count = prepared->lines->lines.count;
  prepared->block_count = count ? lines[count - 1].first_block + gx_block_count(&lines[count - 1]) : 0;
  prepared->line_of_block = calloc(prepared->block_count + 1, sizeof *prepared->line_of_block);
  prepared->distance_after = calloc(prepared->block_count + 1, sizeof *prepared->distance_after);
  if (measures_later) prepared->measured = calloc(count + 1, sizeof *prepared->measured);
  if (!prepared->line_of_block || !prepared->distance_after || (measures_later && !prepared->measured)) return false;
  for (size_t i = 0; i < count; i++)
    for (uint32_t k = 0; k < gx_block_count(&lines[i]); k++)
      prepared->line_of_block[lines[i].first_block + k] = (uint32_t)i;
  return true;
}

bool gx_prepare_for_measuring(gx_prepared_lines *prepared) { return list_blocks(prepared, true); }

bool gx_prepare_lines(gx_prepared_lines *prepared, gx_thread_team team) {
  if (!list_blocks(prepared, prepared->lines->chart != GX_NO_CHART) || !keep_positions(prepared, team) ||
      !gx_box_tree_allocate(&prepared->boxes, prepared->block_count) ||
      !gx_parallel_for(team, prepared->block_count, BLOCKS_PER_STEP, measure_blocks, prepared))
    return false;
  for (size_t i = 0; i < prepared->lines->lines.count && !prepared->measured; i++)
    gx_accumulate_blocks(prepared, &prepared->lines->lines.at[i]);
  gx_box_tree_finish(&prepared->boxes);
  return true;
}

void gx_prepared_lines_free(gx_prepared_lines *prepared) {
  free(prepared->line_of_block);
  free(prepared->measured);
  free(prepared->positions);
  free(prepared->distance_after);
  gx_box_tree_free(&prepared->boxes);
}
