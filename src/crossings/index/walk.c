#include "crossings/index/walk.h"

enum { BLOCK = -1, SLAB_NODE = -2, EDGE = -3 };

/* In radii: 64 km on the Earth, up to which a chord settles its arc to a few millimetres. */
static const double FAR = 0.01;

static inline void push(gx_walk *walk, gx_walk_step step) {
  if (step.bound > walk->limit) return;
  if (!GX_RESERVE(walk->heap, 1)) {
    walk->out_of_memory = true;
    return;
  }
  gx_walk_step *heap = walk->heap.at;
  size_t place = walk->heap.count++;
  for (; place && heap[(place - 1) / 2].bound > step.bound; place = (place - 1) / 2)
    heap[place] = heap[(place - 1) / 2];
  heap[place] = step;
}

static gx_walk_step pop(gx_walk *walk) {
  gx_walk_step *heap = walk->heap.at;
  const size_t count = --walk->heap.count;
  const gx_walk_step least = heap[0], moving = heap[count];
  size_t place = 0;
  for (size_t child = 1; child < count; place = child, child = 2 * child + 1) {
    child += child + 1 < count && heap[child + 1].bound < heap[child].bound;
    if (heap[child].bound >= moving.bound) break;
    heap[place] = heap[child];
  }
  heap[place] = moving;
  return least;
}

static double bound_from_chord(const gx_walk *walk, double chord) {
  return gx_arc_at_least(walk->set->space, chord - walk->target->noise);
}

static double outside(double at, double low, double high) { return gx_max(gx_max(low - at, at - high), 0); }

/* From far off, and most of all near the antipode, chords tell small boxes apart poorly. One geodesic, to the surface
 * at the box's middle, bounds the gap to within the box's size. */
static double bound_by_geodesic(const gx_walk *walk, const gx_box *box, double chord, double known) {
  const gx_space *space = walk->set->space;
  const double unit = walk->unit, radius = gx_norm(gx_box_size(box)) * unit / 2;
  if (known > walk->limit || radius * space->curvature > 1.0 / 8 ||
      gx_arc_at_most(space, chord + radius) - known < 4 * radius)
    return known;
  const gx_vec centre = gx_scale(gx_box_centre(box), unit);
  const gx_vec surface = gx_scale(centre, space->a / sqrt(gx_dot(centre, gx_upward(space, centre))));
  const double spread = gx_arc_at_most(space, radius + gx_chord(centre, surface));
  return gx_max(known, gx_way_to(walk->target, surface).gap - spread - walk->target->noise);
}

static inline double chord_to_box(const gx_walk *walk, const gx_boxes *boxes, unsigned lane) {
  const gx_vec at = walk->in_units;
  return walk->unit * gx_norm((gx_vec){outside(at.x, boxes->low[0][lane], boxes->high[0][lane]),
                                       outside(at.y, boxes->low[1][lane], boxes->high[1][lane]),
                                       outside(at.z, boxes->low[2][lane], boxes->high[2][lane])});
}

static bool is_far(const gx_walk *walk, double chord) { return chord * walk->set->space->curvature > FAR; }

/* `chord` is what is known already of how far its content is. */
static double bound_of_box(const gx_walk *walk, const gx_box *box, double chord) {
  const gx_vec at = walk->in_units;
  const gx_vec offset = {outside(at.x, box->low[0], box->high[0]), outside(at.y, box->low[1], box->high[1]),
                         outside(at.z, box->low[2], box->high[2])};
  chord = gx_max(chord, gx_norm(offset) * walk->unit);
  const double bound = bound_from_chord(walk, chord);
  return is_far(walk, chord) ? bound_by_geodesic(walk, box, chord, bound) : bound;
}

static inline double bound_of_lane(const gx_walk *walk, const gx_boxes *boxes, unsigned lane, double chord) {
  if (!is_far(walk, chord)) return chord - walk->target->noise;
  const gx_box box = gx_boxes_get(boxes, lane);
  return bound_of_box(walk, &box, chord);
}

/* All the bounds come before any is pushed, so that their square roots overlap. */
static void open_box_node(gx_walk *walk, gx_walk_step step) {
  const gx_box_tree *tree = &walk->index->boxes;
  const gx_boxes *node = &tree->nodes[tree->level_start[step.level] + step.index];
  if (step.level == 0) __builtin_prefetch(&walk->index->blocks[(size_t)step.index * GX_LANES]);
  gx_walk_step children[GX_LANES];
  size_t count = 0;
  for (unsigned lanes = walk->set->kernels->overlaps(node, &walk->reach); lanes;) {
    const unsigned lane = gx_take_lane(&lanes);
    const double bound = bound_of_lane(walk, node, lane, chord_to_box(walk, node, lane));
    children[count] = (gx_walk_step){bound, step.index * GX_LANES + lane, 0, step.level - 1};
    count += bound <= walk->limit;
  }
  for (size_t i = 0; i < count; i++) {
    if (step.level == 0) __builtin_prefetch(&walk->set->line_of_block[walk->index->blocks[children[i].index]]);
    push(walk, children[i]);
  }
}

static bool wants_line(const gx_walk *walk, const gx_polyline *line) {
  return !walk->wants_line || walk->wants_line(line, walk->user);
}

/* A lower bound, for a geodesic or an edge in a plane. */
static inline double chord_to_edge(const gx_walk *walk, gx_vec start, gx_vec end) {
  const gx_vec step = gx_sub(end, start), offset = gx_sub(walk->origin, start);
  const double foot = gx_clamp(gx_dot(offset, step) / (gx_dot(step, step) + DBL_MIN), 0, 1);
  return gx_chord(offset, gx_scale(step, foot)) - gx_sag_of(walk->set->space, step);
}

static void open_block(gx_walk *walk, gx_walk_step step) {
  const uint32_t index = walk->index->blocks[step.index], line = walk->set->line_of_block[index];
  const gx_edge_id start = gx_block_start(walk->set, index);
  if (!wants_line(walk, start.line)) return;
  const bool keeps_near_chord = gx_is_geodesic(start) || walk->set->space->is_plane;
  /* Where positions are kept, blocks are too short for their edges' boxes to pay. */
  if (keeps_near_chord && walk->set->positions && !is_far(walk, step.bound)) {
    const gx_vec *at = walk->set->positions;
    for (uint32_t edge = start.edge, end = edge + gx_block_edges(start); edge < end; edge++)
      push(walk, (gx_walk_step){bound_from_chord(walk, chord_to_edge(walk, at[edge], at[edge + 1])), edge, line, EDGE});
    return;
  }
  gx_edge_block block;
  gx_load_block(start, &block);
  for (unsigned lanes = walk->set->kernels->overlaps(&block.boxes, &walk->reach); lanes;) {
    const unsigned lane = gx_take_lane(&lanes);
    const double chord = keeps_near_chord
                             ? chord_to_edge(walk, gx_block_vertex(&block, lane), gx_block_vertex(&block, lane + 1))
                             : chord_to_box(walk, &block.boxes, lane);
    push(walk, (gx_walk_step){bound_of_lane(walk, &block.boxes, lane, chord), start.edge + lane, line, EDGE});
  }
}

static void push_slab_node(gx_walk *walk, uint32_t index) {
  const gx_slab_node *node = &walk->index->slabs.nodes[index];
  if (!gx_box_overlaps(&node->box, &walk->reach)) return;
  const double aside = outside(gx_dot(walk->origin, node->normal), node->slab.low, node->slab.high);
  push(walk, (gx_walk_step){bound_of_box(walk, &node->box, aside), index, 0, SLAB_NODE});
}

static void push_slab_item(gx_walk *walk, const gx_slab_item *item) {
  const gx_space *space = walk->set->space;
  const gx_oriented_box obb = gx_obb_around(space, &item->arc);
  const gx_vec at = gx_sub(walk->origin, obb.arc.start);
  const gx_vec offset = {outside(gx_dot(at, obb.along), 0, obb.chord), gx_dot(at, obb.left),
                         outside(gx_dot(at, obb.up), 0, obb.sag)};
  const double chord = gx_norm(offset) - obb.arc.deviation;
  if (chord - walk->target->noise > walk->limit || !wants_line(walk, &walk->set->lines->lines.at[item->line])) return;
  const gx_box box = gx_arc_box(space, &item->arc);
  push(walk, (gx_walk_step){bound_of_box(walk, &box, chord), item->edge, item->line, EDGE});
}

static void open_slab_node(gx_walk *walk, gx_walk_step step) {
  const gx_slab_tree *tree = &walk->index->slabs;
  const gx_slab_node *node = &tree->nodes[step.index];
  for (uint32_t i = 0; node->children && i < 2; i++) push_slab_node(walk, node->children + i);
  for (uint32_t i = 0; !node->children && i < node->count; i++) push_slab_item(walk, &tree->items.at[node->first + i]);
}

void gx_walk_narrow(gx_walk *walk, double limit) {
  walk->limit = gx_min(walk->limit, limit);
  walk->reach = gx_box_around(walk->set->space, walk->origin, walk->origin, walk->limit + walk->target->noise);
}

void gx_walk_start(gx_walk *walk, const gx_target *target, double limit) {
  const geox_point middle = walk->set->space->middle;
  walk->target = target;
  walk->origin = gx_sub(target->position, (gx_vec){middle.lon, middle.lat, 0});
  walk->in_units = gx_scale(walk->origin, walk->set->space->units_per_metre);
  walk->unit = 1 / walk->set->space->units_per_metre;
  walk->heap.count = 0;
  walk->limit = limit;
  gx_walk_narrow(walk, limit);
  if (walk->index->boxes.count) push(walk, (gx_walk_step){0, 0, 0, walk->index->boxes.levels - 1});
  for (uint32_t root = 0; root < walk->index->slabs.root_count; root++) push_slab_node(walk, root);
}

bool gx_walk_next(gx_walk *walk, double horizon, gx_edge_id *edge) {
  horizon = gx_min(horizon, walk->limit);
  while (walk->heap.count && walk->heap.at[0].bound <= horizon && !gx_cache_is_interrupted(walk->cache)) {
    const gx_walk_step step = pop(walk);
    if (step.level >= 0) {
      open_box_node(walk, step);
    } else if (step.level == BLOCK) {
      open_block(walk, step);
    } else if (step.level == SLAB_NODE) {
      open_slab_node(walk, step);
    } else {
      *edge = (gx_edge_id){walk->set, &walk->set->lines->lines.at[step.line], step.index};
      if (!gx_on_seam(*edge) && wants_line(walk, edge->line)) return true;
    }
  }
  return false;
}

void gx_walk_free(gx_walk *walk) { free(walk->heap.at); }
