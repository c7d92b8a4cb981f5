#include "crossings/network/straighten.h"

#include "crossings/network/cuts.h"
#include "crossings/network/drafts.h"
#include "crossings/network/searches.h"
#include "crossings/network/stations.h"
#include "crossings/rows/row.h"

/* The two ends of one edge swing in different rounds. Each round serves half or more of those that wait. */
enum { MAX_ROUNDS = 3 };

/* One end's new last edge, from a hinge to its group's node. It takes the place of all beyond the hinge. */
typedef struct {
  uint32_t strand, side;
  uint32_t old_end;   /* a vertex */
  gx_graph_cut hinge; /* the vertex or the cut before that */
  uint32_t group;
} swing;

typedef struct {
  size_t first, end; /* swings */
  uint32_t node;
  gx_target target;
  bool is_blocked;
} swing_group;

typedef struct {
  geox_network *network;
  gx_node_cuts lists;
  GX_ARRAY(swing) swings;
  GX_ARRAY(swing_group) groups;
  uint32_t (*swing_of)[2]; /* for each end of each strand, or GX_NONE */
  gx_holder edges[2];      /* the new ones of each set */
  bool *is_edited;
  bool has_waiting, has_swung;
} straightener;

static gx_station vertex_station(const geox_network *network, uint32_t strand, uint32_t vertex) {
  return gx_station_of_cut(network, &(gx_graph_cut){.strand = strand, .vertex = vertex, .node = GX_NONE});
}

/* `inner` is the strand's nearest cut that lies before the old end. */
static bool plan_swing(const geox_network *network, uint32_t side, uint32_t old_end, uint32_t inner, swing *planned) {
  const gx_graph_cut *cut = &network->cuts.at[inner];
  const bool is_on_last_edge = cut->along > 0 && cut->vertex == old_end - side;
  *planned =
      (swing){cut->strand, side, old_end,
              is_on_last_edge ? *cut : gx_cut_at_vertex(network, cut->strand, side ? old_end - 1 : old_end + 1), 0};
  return gx_starts_piece(side ? cut : cut - 1);
}

static bool must_wait(const straightener *work, const swing *planned) {
  const uint32_t other = work->swing_of[planned->strand][!planned->side];
  return other != GX_NONE && planned->hinge.along == 0 && work->swings.at[other].old_end == planned->hinge.vertex;
}

static geox_status add_swing(straightener *work, swing planned, bool *is_possible) {
  if (must_wait(work, &planned)) {
    work->has_waiting = true;
    *is_possible = false;
  }
  planned.group = (uint32_t)work->groups.count;
  work->swing_of[planned.strand][planned.side] = (uint32_t)work->swings.count;
  return GX_PUSH(work->swings, planned) ? GEOX_OK : GEOX_ERROR_MEMORY;
}

/* The other lines at a cut can follow it only if they end there, and have not been extended to there. */
static geox_status add_followers(straightener *work, uint32_t leader, bool *is_possible) {
  const geox_network *network = work->network;
  for (uint32_t cut = work->lists.first[network->cuts.at[leader].node]; *is_possible && cut != GX_NONE;
       cut = work->lists.next[cut]) {
    if (cut == leader) continue;
    const gx_graph_cut *end = &network->cuts.at[cut];
    const uint32_t side = end->vertex > 0;
    swing planned;
    *is_possible = gx_is_end_cut(network, cut) && !gx_station_of_cut(network, end).is_extension &&
                   plan_swing(network, side, end->vertex, side ? cut - 1 : cut + 1, &planned);
    if (*is_possible) GX_TRY(add_swing(work, planned, is_possible));
  }
  return GEOX_OK;
}

/* For an end that was extended by one edge, which nothing has cut. */
static geox_status plan_group(straightener *work, uint32_t strand, uint32_t side) {
  const geox_network *network = work->network;
  const uint32_t *ends = network->strands.at[strand].cuts, edges = gx_strand_line(network, strand)->edges;
  const uint32_t old_end = side ? edges - 1 : 1, next = side ? ends[1] - 1 : ends[0] + 1;
  const gx_graph_cut *end = &network->cuts.at[ends[side]], *inner = &network->cuts.at[next];
  const gx_station tip = gx_station_of_cut(network, end), old = vertex_station(network, strand, old_end);
  if (edges < 2 || !tip.is_extension || old.is_extension || !old.is_vertex || old.distance != tip.distance ||
      (inner->along > 0 && inner->vertex == (side ? old_end : 0)) || !gx_starts_piece(side ? inner : end))
    return GEOX_OK;
  const bool is_cut = inner->along == 0 && inner->vertex == old_end;
  const size_t first = work->swings.count;
  swing planned;
  bool is_possible = plan_swing(network, side, old_end, !is_cut ? next : side ? next - 1 : next + 1, &planned);
  GX_TRY(add_swing(work, planned, &is_possible));
  if (is_cut) GX_TRY(add_followers(work, next, &is_possible));
  if (is_possible)
    GX_NEED(
        GX_PUSH(work->groups, (swing_group){first, work->swings.count, end->node, gx_target_at(network, end), false}));
  while (!is_possible && work->swings.count > first) {
    const swing *dropped = &work->swings.at[--work->swings.count];
    work->swing_of[dropped->strand][dropped->side] = GX_NONE;
  }
  return GEOX_OK;
}

static gx_station tip_of(const straightener *work, const swing *moving) {
  const swing_group *group = &work->groups.at[moving->group];
  gx_station tip = vertex_station(work->network, moving->strand, moving->old_end);
  gx_move_station(work->network, work->network->strands.at[moving->strand].set, &group->target, &tip);
  tip.is_extension = true;
  tip.node = group->node;
  return tip;
}

/* A long curve may swing further in its middle than at its end: a geodesic of over a quarter turn, or an edge that is
 * straight in degrees from near a pole. */
static bool stays_near(const straightener *work, const swing *moving, gx_edge_id edge) {
  enum { SAMPLES = 8 };
  geox_network *network = work->network;
  const double length =
      fabs(gx_cut_at_vertex(network, moving->strand, moving->old_end).distance - moving->hinge.distance);
  if (network->space.is_plane || (network->space.is_flat && length <= network->space.short_chord)) return true;
  gx_linear_location old = gx_strand_location(network, moving->strand, moving->old_end - moving->side, 0);
  const double extent = gx_edge_extent(network->cache, old.id), to = moving->side ? extent : 0;
  const double from = moving->hinge.along > 0 ? moving->hinge.along : extent - to;
  for (int i = 1; i < SAMPLES; i++) {
    old.along = from + (to - from) * i / SAMPLES;
    const gx_linear_location swung = {edge, gx_edge_extent(network->cache, edge) * i / SAMPLES};
    if (gx_chord(gx_location_motion(network->cache, &old).position,
                 gx_location_motion(network->cache, &swung).position) > network->options.snap)
      return false;
  }
  return true;
}

static geox_status draw_edges(straightener *work, int set) {
  geox_network *network = work->network;
  gx_holder *edges = &work->edges[set];
  GX_TRY(gx_draft_create(network, set, edges));
  for (uint32_t i = 0; i < work->swings.count; i++) {
    const swing *moving = &work->swings.at[i];
    if (network->strands.at[moving->strand].set != set) continue;
    gx_station ends[] = {gx_station_of_cut(network, &moving->hinge), tip_of(work, moving)};
    const size_t before = edges->strand_of_line.count;
    /* Its swing stands in for its strand. */
    const geox_status status = gx_draft_add(edges, i, &(gx_sketch){.stations = {ends, 2, 2}});
    if (status != GEOX_ERROR_DATA) GX_TRY(status);
    work->groups.at[moving->group].is_blocked |= edges->strand_of_line.count == before;
    GX_TRY(gx_network_poll(network));
  }
  GX_TRY(gx_holder_prepare(network, edges));
  for (size_t i = 0; i < edges->strand_of_line.count; i++) {
    const swing *moving = &work->swings.at[edges->strand_of_line.at[i]];
    const gx_polyline *line = &edges->lines->lines.at[i];
    work->groups.at[moving->group].is_blocked |=
        !stays_near(work, moving, (gx_edge_id){&edges->prepared, line, line->first});
    GX_TRY(gx_network_poll(network));
  }
  return GEOX_OK;
}

/* True if a place on a strand is trimmed, or would go with a group's swing. */
static bool is_going(const straightener *work, uint32_t group, uint32_t strand, double distance) {
  const geox_network *network = work->network;
  const gx_graph_cut *first = &network->cuts.at[network->strands.at[strand].cuts[0]],
                     *last = &network->cuts.at[network->strands.at[strand].cuts[1] - 1];
  if ((!gx_starts_piece(first) && distance < first[1].distance) ||
      (!gx_starts_piece(last) && distance > last->distance))
    return true;
  for (int side = 0; side < 2; side++) {
    if (work->swing_of[strand][side] == GX_NONE) continue;
    const swing *moving = &work->swings.at[work->swing_of[strand][side]];
    const double beyond = side ? distance - moving->hinge.distance : moving->hinge.distance - distance;
    if (moving->group == group && beyond >= -2 * network->space.tolerance) return true;
  }
  return false;
}

/* B is a new edge. What meets it at its ends is there already. */
static geox_status note_obstacle(const gx_strand_row *found, void *context) {
  straightener *work = context;
  const geox_row *row = found->row;
  const bool are_both_new = found->pairing->a == &work->edges[found->pairing->a->set];
  const uint32_t group = work->swings.at[found->strand_b].group;
  const bool is_at_ends = row->b.vertex && (!are_both_new || row->a.vertex);
  if (is_at_ends && !(GEOX_KIND_BIT(row->kind) & GX_OVERLAP_KINDS)) return GEOX_OK;
  if (are_both_new || !is_going(work, group, found->strand_a, row->a.distance))
    work->groups.at[group].is_blocked = true;
  return GEOX_OK;
}

static geox_status find_obstacles(straightener *work, int set) {
  geox_network *network = work->network;
  geox_search_options options;
  geox_search_options_init(&options);
  options.snap = 0;
  options.threads = network->options.threads;
  for (int other = 0; other < network->set_count && work->edges[set].strand_of_line.count; other++) {
    if (!gx_are_paired(network, set, other)) continue;
    const gx_holder *holders[] = {network->is_all_drafted ? NULL : &network->sources[other], &network->drafts[other],
                                  other <= set ? &work->edges[other] : NULL};
    for (size_t i = 0; i < GX_COUNT(holders); i++)
      if (holders[i] && holders[i]->lines->lines.count)
        GX_TRY(gx_search_pairing(&(gx_pairing){network, holders[i], &work->edges[set]}, NULL, &options, note_obstacle,
                                 work));
  }
  return GEOX_OK;
}

static bool swing_strand(void *context, uint32_t strand, gx_sketch *sketch) {
  const straightener *work = context;
  gx_stations *stations = &sketch->stations;
  for (int side = 0; side < 2; side++) {
    if (work->swing_of[strand][side] == GX_NONE) continue;
    const swing *moving = &work->swings.at[work->swing_of[strand][side]];
    if (work->groups.at[moving->group].is_blocked) continue;
    /* The copy of the old end that is nearest the hinge becomes the tip. */
    size_t old = side ? 0 : stations->count - 1;
    while (stations->at[old].vertex != moving->old_end) old = side ? old + 1 : old - 1;
    stations->at[old] = tip_of(work, moving);
    stations->count = side ? old + 1 : stations->count - old;
    if (!side) memmove(stations->at, stations->at + old, stations->count * sizeof *stations->at);
  }
  return true;
}

static geox_status swing_once(straightener *work) {
  geox_network *network = work->network;
  const size_t strands = network->strands.count;
  GX_TRY(gx_list_node_cuts(network, &work->lists));
  GX_NEED((work->swing_of = malloc(strands * sizeof *work->swing_of)) &&
          (work->is_edited = calloc(strands, sizeof *work->is_edited)));
  memset(work->swing_of, 0xff, strands * sizeof *work->swing_of);
  for (uint32_t strand = 0; strand < strands; strand++) {
    if (!network->strands.at[strand].is_drafted || network->strands.at[strand].line == GX_NONE) continue;
    for (uint32_t side = 0; side < 2; side++) GX_TRY(plan_group(work, strand, side));
    GX_TRY(gx_network_poll(network));
  }
  for (int set = 0; set < network->set_count; set++) GX_TRY(draw_edges(work, set));
  for (int set = 0; set < network->set_count; set++) GX_TRY(find_obstacles(work, set));
  for (const swing *moving = work->swings.at; moving < work->swings.at + work->swings.count; moving++)
    if (!work->groups.at[moving->group].is_blocked) work->has_swung = work->is_edited[moving->strand] = true;
  return work->has_swung ? gx_redraft(network, &(gx_editor){work->is_edited, swing_strand, work}) : GEOX_OK;
}

geox_status gx_straighten_ends(geox_network *network) {
  for (int round = 0; round < MAX_ROUNDS; round++) {
    straightener work = {.network = network};
    const geox_status status = swing_once(&work);
    gx_node_cuts_free(&work.lists);
    free(work.swings.at);
    free(work.groups.at);
    free(work.swing_of);
    free(work.is_edited);
    gx_draft_free(&work.edges[0]);
    gx_draft_free(&work.edges[1]);
    if (status != GEOX_OK || !work.has_waiting || !work.has_swung) return status;
  }
  return GEOX_OK;
}
