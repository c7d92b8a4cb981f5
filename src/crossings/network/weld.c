#include "crossings/network/weld.h"

#include "crossings/network/cuts.h"
#include "crossings/network/drafts.h"
#include "crossings/network/sites.h"
#include "crossings/network/stations.h"

/* A leader that a strand is to go through: for a point of its own, or for a site that it passes. */
typedef struct {
  gx_graph_cut at;
  double gap;
  uint32_t leader;
  uint32_t point; /* GX_NONE for a pass */
  bool is_dropped;
} visit;

typedef struct {
  gx_sites sites;
  size_t next_pass;
  GX_ARRAY(visit) route;
  gx_stations welded;
} welder;

/* A strand needs each leader only once in a pass: at its own vertex, or else where it comes nearest. */
static bool add_visit(welder *work, visit added) {
  gx_site *leader = &work->sites.sites.at[added.leader];
  visit *last = leader->last_visit < work->route.count ? &work->route.at[leader->last_visit] : NULL;
  if (last && last->leader == added.leader &&
      added.at.distance - last->at.distance <= GX_SAME_PASS * work->sites.network->tolerance) {
    if (added.point == GX_NONE && (last->point != GX_NONE || last->gap <= added.gap)) return true;
    last->is_dropped = last->point == GX_NONE;
  }
  leader->last_visit = (uint32_t)work->route.count;
  return GX_PUSH(work->route, added);
}

/* Those of the strand's passes that lie before a vertex, or also just at it. */
static bool add_passes(welder *work, uint32_t strand, uint32_t vertex, bool takes_those_at) {
  const gx_sites *sites = &work->sites;
  for (; work->next_pass < sites->passes.count; work->next_pass++) {
    const gx_pass *pass = &sites->passes.at[work->next_pass];
    const bool is_due =
        pass->at.vertex < vertex || (takes_those_at && pass->at.vertex == vertex && pass->at.along == 0);
    if (pass->at.strand != strand || !is_due) break;
    if (!add_visit(work, (visit){pass->at, pass->gap, sites->sites.at[pass->site].leader, GX_NONE, false}))
      return false;
  }
  return true;
}

/* What an open line passes at an end of it comes beyond that end. A ring must stay closed, and a seam whole. */
static bool plan_route(welder *work, uint32_t strand, const gx_stations *stations) {
  const geox_network *network = work->sites.network;
  const gx_polyline *line = gx_strand_line(network, strand);
  work->route.count = 0;
  for (uint32_t point = 0; point < stations->count; point++) {
    const gx_station *station = &stations->at[point];
    const bool is_new_vertex = !point || station[-1].vertex != station->vertex;
    const bool passes_come_first = line->closed ? station->vertex == line->edges : station->vertex == 0;
    if (is_new_vertex && !add_passes(work, strand, station->vertex, passes_come_first)) return false;
    const uint32_t leader = work->sites.sites.at[gx_site_of_vertex(&work->sites, strand, station->vertex)].leader;
    if (!add_visit(work, (visit){gx_cut_at_vertex(network, strand, station->vertex), 0, leader, point, false}))
      return false;
  }
  return add_passes(work, strand, line->edges, true);
}

static gx_station station_for(const welder *work, const visit *at, const gx_stations *stations) {
  geox_network *network = work->sites.network;
  gx_station station = at->point == GX_NONE ? gx_station_of_cut(network, &at->at) : stations->at[at->point];
  station.is_vertex &= at->point != GX_NONE;
  const double move = gx_site_to_cut(&work->sites, at->leader, &at->at);
  /* What is there already stays as it is drawn, which matters at a pole. */
  if (move <= network->space.tolerance && at->point != GX_NONE) return station;
  const gx_graph_cut leader = gx_site_cut(&work->sites.sites.at[at->leader]);
  const gx_target target = gx_target_at(network, &leader);
  gx_move_station(network, network->strands.at[at->at.strand].set, &target, &station);
  network->summary.greatest_move = gx_max(network->summary.greatest_move, move);
  return station;
}

static bool follow_route(welder *work, const gx_stations *stations, bool *has_length) {
  const visit *before = NULL;
  work->welded.count = 0;
  for (const visit *at = work->route.at; at < work->route.at + work->route.count; at++) {
    if (at->is_dropped) continue;
    const gx_station station = station_for(work, at, stations);
    const bool is_repeat = before && before->leader == at->leader;
    *has_length |= before && !is_repeat;
    if (!is_repeat || (at->point != GX_NONE && before->point != GX_NONE && at->at.vertex == before->at.vertex)) {
      if (!GX_PUSH(work->welded, station)) return false;
    } else {
      work->welded.at[work->welded.count - 1].starts_seam = station.starts_seam;
    }
    before = at;
  }
  work->welded.at[work->welded.count - 1].distance = stations->at[stations->count - 1].distance;
  return true;
}

/* A line that winds about within reach of one leader would shrink to it. If it is long, it goes from there and back. */
static bool keep_shape(welder *work, const gx_stations *stations) {
  gx_station end = work->welded.at[0];
  work->welded.at[0].distance = 0;
  work->welded.count = 1;
  end.distance = stations->at[stations->count - 1].distance;
  return GX_APPEND(work->welded, stations->at, stations->count) && GX_PUSH(work->welded, end);
}

static bool weld_strand(void *context, uint32_t strand, gx_sketch *sketch) {
  welder *work = context;
  gx_stations *stations = &sketch->stations;
  bool has_length = false;
  if (!stations->count) return true;
  if (!plan_route(work, strand, stations) || !follow_route(work, stations, &has_length)) return false;
  const bool is_long = stations->at[stations->count - 1].distance > 2 * work->sites.network->tolerance;
  if (!has_length && is_long && !keep_shape(work, stations)) return false;
  const gx_stations spare = *stations;
  *stations = work->welded;
  work->welded = spare;
  return true;
}

geox_status gx_weld(geox_network *network) {
  welder work = {.sites.network = network};
  network->cuts.count = 0;
  geox_status status = gx_find_sites(&work.sites);
  if (status == GEOX_OK) status = gx_redraft(network, &(gx_editor){NULL, weld_strand, &work});
  /* An end is free again if the line that it met is lost. The next cut tells, unless it leaves out noded rows. */
  for (size_t i = 0; i < network->strands.count && network->options.noded != GEOX_NODED_NO; i++)
    network->strands.at[i].is_joined[0] = network->strands.at[i].is_joined[1] = false;
  gx_sites_free(&work.sites);
  free(work.route.at);
  free(work.welded.at);
  return status;
}
