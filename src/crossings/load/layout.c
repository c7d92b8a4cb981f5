#include "crossings/load/layout.h"

#include "base/parallel.h"

/* Runs that a thread takes at a time: about 0.1 ms of work, and whole tree nodes, so that none is shared. */
enum { RUNS_PER_STEP = 64 * GX_LANES };

static void measure_runs(void *context, size_t from, size_t to) {
  gx_layout *layout = context;
  for (size_t i = from; i < to; i++) {
    gx_edge_id start = gx_run_start(layout, i);
    gx_run run;
    double offsets[GX_LANES];
    gx_prefetch_after(start);
    gx_load_run(start, &run);
    gx_box_tree_set(&layout->boxes, i, &run.box);
    if (layout->measured) continue;
    gx_measure_run(start, &run, offsets);
    layout->distance_after[i] = offsets[GX_RUN_EDGES];
  }
}

static void place_vertices(void *context, size_t from, size_t to) {
  gx_layout *layout = context;
  layout->kernels->place(layout->space, layout->lines->points.at + from, to - from, layout->positions + from);
}

/* That takes 24 bytes a vertex, which is worth it only where most lanes would be empty. */
static bool keep_positions(gx_layout *layout, int threads) {
  const size_t count = layout->lines->points.count, bytes = count * sizeof *layout->positions;
  if (!layout->is_searched || layout->lines->chart != GX_NO_CHART || count >= layout->run_count * (GX_LANES / 2))
    return true;
  if (!(layout->positions = gx_in_large_pages(malloc(bytes), bytes))) return false;
  gx_parallel_for(threads, count, (size_t)RUNS_PER_STEP * GX_LANES, place_vertices, layout);
  return true;
}

bool gx_layout_build(gx_layout *layout, int threads) {
  const gx_polyline *lines = layout->lines->lines.at;
  const size_t count = layout->lines->lines.count;
  layout->run_count = count ? lines[count - 1].first_run + gx_run_count(&lines[count - 1]) : 0;
  layout->line_of_run = calloc(layout->run_count + 1, sizeof *layout->line_of_run);
  layout->distance_after = calloc(layout->run_count + 1, sizeof *layout->distance_after);
  if (layout->lines->chart != GX_NO_CHART && !(layout->measured = calloc(count + 1, sizeof *layout->measured)))
    return false;
  if (!keep_positions(layout, threads) || !layout->line_of_run || !layout->distance_after ||
      !gx_box_tree_allocate(&layout->boxes, layout->run_count))
    return false;
  for (size_t i = 0; i < count; i++)
    for (uint32_t k = 0; k < gx_run_count(&lines[i]); k++) layout->line_of_run[lines[i].first_run + k] = (uint32_t)i;
  gx_parallel_for(threads, layout->run_count, RUNS_PER_STEP, measure_runs, layout);
  for (size_t i = 0; i < count && !layout->measured; i++) gx_accumulate_runs(layout, &lines[i]);
  gx_box_tree_finish(&layout->boxes);
  return true;
}

void gx_layout_free(gx_layout *layout) {
  free(layout->line_of_run);
  free(layout->measured);
  free(layout->positions);
  free(layout->distance_after);
  gx_box_tree_free(&layout->boxes);
}
