#include "crossings/faces/untangle.h"

#include "crossings/faces/curve.h"

/* A cut moves a segment by a grain at most, so a second round seldom finds anything. The limit only ensures an end. */
enum { MAX_ROUNDS = 32 };

typedef struct {
  gx_sheet *sheet;
  const gx_segment_tree *tree;
  GX_ARRAY(uint32_t) leaders; /* by union and find: the vertex that each has become. Later ones are themselves */
  bool has_moved;             /* in this round */
} untangler;

static uint32_t leader_of(untangler *work, uint32_t vertex) {
  uint32_t *leaders = work->leaders.at;
  while (vertex < work->leaders.count && leaders[vertex] != vertex) vertex = leaders[vertex] = leaders[leaders[vertex]];
  return vertex;
}

static geox_status join_vertices(untangler *work, uint32_t one, uint32_t other) {
  const uint32_t first = one < other ? one : other, later = one < other ? other : one;
  while (work->leaders.count <= later) {
    const uint32_t next = (uint32_t)work->leaders.count;
    GX_NEED(GX_PUSH(work->leaders, next));
  }
  work->leaders.at[later] = first;
  work->has_moved = true;
  return GEOX_OK;
}

static gx_segment *with_current_ends(untangler *work, uint32_t index) {
  gx_segment *segment = &work->sheet->segments.at[index];
  for (int i = 0; i < 2; i++) segment->ends[i] = leader_of(work, segment->ends[i]);
  return segment;
}

static geox_status split(gx_sheet *sheet, uint32_t index, double part, uint32_t vertex, const float deviations[2]) {
  const gx_segment whole = sheet->segments.at[index];
  const uint32_t halves = (uint32_t)sheet->segments.count;
  for (int i = 0; i < 2; i++) {
    gx_segment half = whole;
    half.ends[!i] = vertex;
    *(i ? &half.from : &half.to) = whole.from + (whole.to - whole.from) * part;
    half.deviation = deviations[i];
    GX_TRY(gx_add_segment(sheet, half));
  }
  sheet->segments.at[index].halves = halves;
  return GEOX_OK;
}

/* Halving quarters a deviation. Holding it to a half ends the halving even on a map that is noisy. */
static geox_status halve(gx_sheet *sheet, uint32_t index) {
  gx_sheet_curve curve;
  gx_sample ends[2];
  gx_curve_of_segment(sheet, &sheet->segments.at[index], &curve, ends);
  gx_sample middle = gx_sample_between(&curve, ends, 0.5);
  if (isnan(gx_on_sheet(sheet, &middle.at).lat)) return GEOX_ERROR_DATA;
  GX_TRY(gx_add_vertex(sheet, middle.at, &middle.vertex));
  const float most = sheet->segments.at[index].deviation / 2;
  const float deviations[] = {fminf(most, gx_measure_stray(&curve, (gx_sample[]){ends[0], middle}).deviation),
                              fminf(most, gx_measure_stray(&curve, (gx_sample[]){middle, ends[1]}).deviation)};
  return split(sheet, index, 0.5, middle.vertex, deviations);
}

/* Two live segments. */
typedef struct {
  uint32_t index[2], ends[2][2];
  geox_point at[2][2];
  double deviation[2];
} segment_pair;

/* If they cross, gives the part of each that comes before the crossing. */
static bool find_crossing(const segment_pair *pair, double parts[2]) {
  for (int i = 0; i < 2; i++) {
    const geox_point *own = pair->at[i], *other = pair->at[!i], step = gx_step(other[0], other[1]);
    const double before = gx_step_cross(step, gx_step(other[0], own[0]));
    const double after = gx_step_cross(step, gx_step(other[0], own[1]));
    if (!(before < 0 && after > 0) && !(before > 0 && after < 0)) return false;
    parts[i] = before / (before - after);
  }
  return true;
}

/* At a shared end, a lens of height h and length L is within the angle 4 h / L of its segment. */
static bool are_apart(const segment_pair *pair, double margin) {
  for (int k = 0; k < 4; k++) {
    const int i = k / 2, j = k % 2;
    if (pair->ends[0][i] != pair->ends[1][j]) continue;
    const geox_point a = gx_step(pair->at[0][i], pair->at[0][!i]), b = gx_step(pair->at[1][j], pair->at[1][!j]);
    const double length_a = gx_step_length(a), length_b = gx_step_length(b);
    if (gx_min(length_a, length_b) <= 2 * margin) return false;
    return gx_step_dot(a, b) <= 0 || fabs(gx_step_cross(a, b)) > margin * gx_max(length_a, length_b) +
                                                                     4 * pair->deviation[0] * length_b +
                                                                     4 * pair->deviation[1] * length_a;
  }
  const double reach = pair->deviation[0] + pair->deviation[1] + margin;
  for (int k = 0; k < 4; k++)
    if (gx_distance_to_segment(pair->at[k / 2], pair->at[!(k / 2)][k % 2]) <= reach) return false;
  double parts[2];
  return !find_crossing(pair, parts);
}

static geox_status cut_at_crossing(untangler *work, const segment_pair *pair, const double parts[2]) {
  gx_sheet *sheet = work->sheet;
  gx_sheet_curve curve;
  gx_sample ends[2];
  gx_curve_of_segment(sheet, &sheet->segments.at[pair->index[0]], &curve, ends);
  gx_sheet_vertex vertex = {gx_sample_between(&curve, ends, parts[0]).at.degrees,
                            gx_point_between(ends[0].at.placed, ends[1].at.placed, parts[0])};
  if (sheet->kind != GX_MAP_SHEET) vertex.degrees = gx_point_between(pair->at[0][0], pair->at[0][1], parts[0]);
  uint32_t index;
  GX_TRY(gx_add_vertex(sheet, vertex, &index));
  for (int i = 0; i < 2; i++) GX_TRY(split(sheet, pair->index[i], parts[i], index, (float[]){0, 0}));
  work->has_moved = true;
  return GEOX_OK;
}

/* Takes one step towards making two straight segments meet only at their ends. */
static geox_status mend(untangler *work, const segment_pair *pair, bool *is_changed) {
  const double grain = work->sheet->grain;
  *is_changed = true;
  for (int k = 0; k < 4; k++)
    if (pair->ends[0][k / 2] != pair->ends[1][k % 2] &&
        gx_step_length(gx_step(pair->at[0][k / 2], pair->at[1][k % 2])) <= 2 * grain)
      return join_vertices(work, pair->ends[0][k / 2], pair->ends[1][k % 2]);
  for (int k = 0; k < 4; k++) {
    const int own = k / 2;
    const uint32_t vertex = pair->ends[!own][k % 2];
    const geox_point point = pair->at[!own][k % 2];
    if (vertex == pair->ends[own][0] || vertex == pair->ends[own][1] ||
        gx_distance_to_segment(pair->at[own], point) > grain)
      continue;
    work->has_moved = true;
    return split(work->sheet, pair->index[own], gx_nearest_part(pair->at[own], point), vertex, (float[]){0, 0});
  }
  double parts[2];
  *is_changed = find_crossing(pair, parts);
  return *is_changed ? cut_at_crossing(work, pair, parts) : GEOX_OK;
}

static geox_status separate(untangler *work, uint32_t one, uint32_t other) {
  gx_sheet *sheet = work->sheet;
  const gx_segment *both[] = {with_current_ends(work, one), with_current_ends(work, other)};
  const gx_sheet_box boxes[] = {gx_box_of_segment(sheet, both[0]), gx_box_of_segment(sheet, both[1])};
  if (!gx_sheet_boxes_meet(&boxes[0], &boxes[1])) return GEOX_OK;
  GX_TRY(gx_network_poll(sheet->network));
  if (both[0]->halves || both[1]->halves) {
    const bool opens = !both[0]->halves || (both[1]->halves && both[1]->deviation > both[0]->deviation);
    const uint32_t halves = both[opens]->halves, whole = opens ? one : other;
    GX_TRY(separate(work, halves, whole));
    return separate(work, halves + 1, whole);
  }
  if (!gx_is_live(both[0]) || !gx_is_live(both[1])) return GEOX_OK;
  segment_pair pair = {.index = {one, other}};
  for (int i = 0; i < 2; i++) {
    pair.deviation[i] = both[i]->deviation > sheet->grain ? both[i]->deviation : 0;
    for (int end = 0; end < 2; end++) pair.at[i][end] = gx_sheet_point(sheet, pair.ends[i][end] = both[i]->ends[end]);
  }
  if (are_apart(&pair, 2 * sheet->grain)) return GEOX_OK;
  bool is_changed = true;
  GX_TRY(pair.deviation[0] + pair.deviation[1] > 0 ? halve(sheet, pair.index[pair.deviation[1] > pair.deviation[0]])
                                                   : mend(work, &pair, &is_changed));
  return is_changed ? separate(work, one, other) : GEOX_OK;
}

static geox_status separate_chains(untangler *work, const gx_chain *a, const gx_chain *b) {
  for (uint32_t i = a->first; i < a->end; i++) {
    const gx_sheet_box box = gx_box_of_segment(work->sheet, &work->sheet->segments.at[i]);
    if (!gx_sheet_boxes_meet(&box, &b->box)) continue;
    for (uint32_t j = a == b ? i + 1 : b->first; j < b->end; j++) GX_TRY(separate(work, i, j));
  }
  return GEOX_OK;
}

static geox_status separate_branches(untangler *work, gx_branch a, gx_branch b) {
  const gx_segment_tree *tree = work->tree;
  if (!gx_branches_meet(tree, a, b)) return GEOX_OK;
  if (gx_branch_size(a) == 1 && gx_branch_size(b) == 1)
    return separate_chains(work, &tree->chains.at[a.first], &tree->chains.at[b.first]);
  const gx_branch larger = gx_branch_size(a) > gx_branch_size(b) ? a : b, smaller = larger.first == a.first ? b : a;
  GX_TRY(separate_branches(work, gx_branch_half(larger, false), smaller));
  return separate_branches(work, gx_branch_half(larger, true), smaller);
}

static geox_status separate_within(untangler *work, gx_branch branch) {
  const gx_chain *chain = &work->tree->chains.at[branch.first];
  if (gx_branch_size(branch) == 1) return separate_chains(work, chain, chain);
  const gx_branch first = gx_branch_half(branch, false), second = gx_branch_half(branch, true);
  GX_TRY(separate_within(work, first));
  GX_TRY(separate_within(work, second));
  return separate_branches(work, first, second);
}

geox_status gx_untangle(gx_sheet *sheet, const gx_segment_tree *tree) {
  untangler work = {.sheet = sheet, .tree = tree, .has_moved = tree->chains.count > 0};
  geox_status status = GEOX_OK;
  for (int round = 0; status == GEOX_OK && work.has_moved && round < MAX_ROUNDS; round++) {
    work.has_moved = false;
    status = separate_within(&work, gx_trunk(tree));
  }
  for (uint32_t i = 0; work.leaders.count && i < sheet->segments.count; i++) with_current_ends(&work, i);
  free(work.leaders.at);
  return status;
}
