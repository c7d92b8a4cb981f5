#include "crossings/index/index.h"

#include "base/parallel.h"
#include "crossings/index/spatial_sort.h"

/* Edges of this mean turn (100 km on the Earth) have boxes that take in whole regions. Radians. */
static const double SPRAWLING_TURN = 1.0 / 64;
/* Sixteen neighbours whose boxes cover their joint box this many times over are crowded. Well-spread lines cover it
 * about once; below this, no box overlaps more than a few dozen others of its size. */
static const double CROWDED_DEPTH = 5;
enum { LEAVES_PER_STEP = 256 };

bool gx_run_is_sprawling(const gx_layout *layout, size_t run) {
  gx_edge_id start = gx_run_start(layout, run);
  double length = 0;
  if (layout->measured) {
    const gx_box box = gx_box_tree_get(&layout->boxes, run);
    length = gx_norm(gx_box_size(&box)) / layout->space->units_per_metre;
  } else {
    length = layout->distance_after[run] - gx_distance_before(layout, start.line, run);
  }
  return length * layout->space->curvature > SPRAWLING_TURN * gx_run_edges(start);
}

static bool add_edges(gx_slab_tree *tree, const gx_layout *layout, size_t run) {
  gx_edge_id start = gx_run_start(layout, run);
  for (unsigned i = 0; i < gx_run_edges(start); i++) {
    gx_hull pieces[GX_MAX_PIECES];
    int count = gx_edge_pieces((gx_edge_id){layout, start.line, start.edge + i}, pieces);
    for (int k = 0; k < count; k++)
      if (!GX_PUSH(tree->items, (gx_slab_item){pieces[k].arc, layout->line_of_run[run], start.edge + i, count > 1}))
        return false;
  }
  return true;
}

static double area_of(const gx_box *box) { return gx_dot(gx_box_size(box), gx_box_size(box)); }

static bool is_crowded(const gx_boxes *leaf) {
  gx_box joint = gx_boxes_union(leaf);
  double area = 0;
  for (size_t i = 0; i < GX_LANES; i++) {
    gx_box box = gx_boxes_get(leaf, i);
    area += area_of(&box);
  }
  return area > CROWDED_DEPTH * area_of(&joint);
}

typedef struct {
  gx_index *index;
  const gx_layout *layout;
} filling;

static void fill_leaves(void *context, size_t from, size_t to) {
  const filling *work = context;
  for (size_t i = from; i < to; i++) {
    gx_box box = gx_box_tree_get(&work->layout->boxes, work->index->runs[i]);
    gx_box_tree_set(&work->index->boxes, i, &box);
  }
}

/* Moves the runs of each crowded leaf to the slab tree, and leaves it empty. */
static bool thin_out(gx_index *index, const gx_layout *layout) {
  for (size_t leaf = 0; leaf < index->boxes.count / GX_LANES; leaf++) {
    if (!is_crowded(&index->boxes.nodes[leaf])) continue;
    for (size_t i = leaf * GX_LANES; i < (leaf + 1) * GX_LANES; i++) {
      if (!add_edges(&index->slabs, layout, index->runs[i])) return false;
      gx_box_tree_set(&index->boxes, i, &GX_EMPTY_BOX);
    }
  }
  return true;
}

bool gx_index_build(gx_index *index, const gx_layout *layout, int threads) {
  *index = (gx_index){.runs = calloc(layout->run_count + 1, sizeof *index->runs)};
  if (!index->runs) return false;
  size_t count = 0;
  for (size_t run = 0; run < layout->run_count; run++) {
    if (!gx_run_is_sprawling(layout, run))
      index->runs[count++] = (uint32_t)run;
    else if (!add_edges(&index->slabs, layout, run))
      return false;
  }
  if (!gx_spatial_sort(&layout->boxes, index->runs, count) || !gx_box_tree_allocate(&index->boxes, count)) return false;
  gx_parallel_for(threads, count, (size_t)LEAVES_PER_STEP * GX_LANES, fill_leaves, &(filling){index, layout});
  if (!thin_out(index, layout)) return false;
  gx_box_tree_finish(&index->boxes);
  return gx_slab_tree_build(&index->slabs, layout->space, threads);
}

void gx_index_free(gx_index *index) {
  gx_box_tree_free(&index->boxes);
  free(index->runs);
  gx_slab_tree_free(&index->slabs);
}
