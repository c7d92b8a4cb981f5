#include "crossings/index/index.h"

#include "base/parallel.h"
#include "crossings/index/hubs.h"
#include "crossings/index/spatial_sort.h"

/* Edges of this mean turn (100 km on the Earth) have boxes that take in whole regions. Radians. */
static const double LONG_EDGE_TURN = 1.0 / 64;
/* Sixteen neighbours whose boxes cover their joint box this many times over are crowded. Well-spread lines cover it
 * about once; below this, no box overlaps more than a few dozen others of its size. */
static const double CROWDED_DEPTH = 5;
enum { LEAVES_PER_STEP = 256 };

bool gx_block_has_long_edges(const gx_prepared_lines *prepared, size_t block) {
  gx_edge_id start = gx_block_start(prepared, block);
  double length = 0;
  if (prepared->measured) {
    const gx_box box = gx_box_tree_get(&prepared->boxes, block);
    length = gx_norm(gx_box_size(&box)) / prepared->space->units_per_metre;
  } else {
    length = prepared->distance_after[block] - gx_distance_before(prepared, start.line, block);
  }
  return length * prepared->space->curvature > LONG_EDGE_TURN * gx_block_edges(start);
}

static bool add_edges(gx_slab_tree *tree, const gx_prepared_lines *prepared, size_t block) {
  gx_edge_id start = gx_block_start(prepared, block);
  for (unsigned i = 0; i < gx_block_edges(start); i++) {
    gx_oriented_box subarcs[GX_MAX_SUBARCS];
    int count = gx_edge_subarcs((gx_edge_id){prepared, start.line, start.edge + i}, subarcs);
    for (int k = 0; k < count; k++)
      if (!GX_PUSH(tree->items, (gx_slab_item){.arc = subarcs[k].arc,
                                               .line = prepared->line_of_block[block],
                                               .edge = start.edge + i,
                                               .is_subarc = count > 1}))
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
  const gx_prepared_lines *prepared;
} leaf_filler;

static void fill_leaves(void *context, size_t from, size_t to) {
  const leaf_filler *work = context;
  for (size_t i = from; i < to; i++) {
    gx_box box = gx_box_tree_get(&work->prepared->boxes, work->index->blocks[i]);
    gx_box_tree_set(&work->index->boxes, i, &box);
  }
}

/* Moves the blocks of each crowded leaf to the slab tree, and leaves it empty. */
static bool thin_out(gx_index *index, const gx_prepared_lines *prepared, gx_interrupt *interrupt) {
  for (size_t leaf = 0; leaf < index->boxes.count / GX_LANES; leaf++) {
    if (!is_crowded(&index->boxes.nodes[leaf])) continue;
    if (gx_is_interrupted(interrupt)) return false;
    for (size_t i = leaf * GX_LANES; i < (leaf + 1) * GX_LANES; i++) {
      if (!add_edges(&index->slabs, prepared, index->blocks[i])) return false;
      gx_box_tree_set(&index->boxes, i, &GX_EMPTY_BOX);
      index->is_crowded[index->blocks[i]] = true;
    }
  }
  return true;
}

bool gx_index_build(gx_index *index, const gx_prepared_lines *prepared, gx_thread_team team) {
  *index = (gx_index){.blocks = calloc(prepared->block_count + 1, sizeof *index->blocks),
                      .is_crowded = calloc(prepared->block_count + 1, sizeof *index->is_crowded)};
  if (!index->blocks || !index->is_crowded) return false;
  size_t count = 0;
  for (size_t block = 0; block < prepared->block_count; block++) {
    if (!gx_block_has_long_edges(prepared, block))
      index->blocks[count++] = (uint32_t)block;
    else if (gx_is_interrupted(team.interrupt) || !add_edges(&index->slabs, prepared, block))
      return false;
  }
  if (!gx_spatial_sort(&prepared->boxes, index->blocks, count) || !gx_box_tree_allocate(&index->boxes, count))
    return false;
  if (!gx_parallel_for(team, count, (size_t)LEAVES_PER_STEP * GX_LANES, fill_leaves, &(leaf_filler){index, prepared}) ||
      !thin_out(index, prepared, team.interrupt))
    return false;
  gx_box_tree_finish(&index->boxes);
  return gx_gather_spokes(&index->slabs, prepared, team.interrupt) &&
         gx_slab_tree_build(&index->slabs, prepared->space, team);
}

void gx_index_free(gx_index *index) {
  gx_box_tree_free(&index->boxes);
  free(index->blocks);
  free(index->is_crowded);
  gx_slab_tree_free(&index->slabs);
}
