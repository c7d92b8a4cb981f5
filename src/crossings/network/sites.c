#include "crossings/network/sites.h"

#include "crossings/network/cuts.h"
#include "crossings/network/grouping.h"
#include "crossings/network/searches.h"
#include "crossings/queries/contacts.h"

uint32_t gx_site_of_vertex(const gx_sites *sites, uint32_t strand, uint32_t vertex) {
  const gx_polyline *line = gx_strand_line(sites->network, strand);
  return sites->first_site[sites->network->strands.at[strand].set] + line->first +
         (line->closed && vertex == line->edges ? 0 : vertex);
}

static gx_vec position_of(const geox_network *network, const gx_graph_cut *cut) {
  const gx_linear_location location = gx_cut_location(network, cut);
  return cut->along == 0 ? gx_location_position(location) : gx_location_motion(network->cache, &location).position;
}

double gx_site_to_cut(const gx_sites *sites, uint32_t site, const gx_graph_cut *cut) {
  const gx_graph_cut own = gx_site_cut(&sites->sites.at[site]);
  return gx_chord(position_of(sites->network, &own), position_of(sites->network, cut));
}

static geox_status add_site(gx_sites *sites, uint32_t strand, uint32_t vertex, double along) {
  if (sites->sites.count >= GX_NONE) return GEOX_ERROR_LIMIT;
  GX_NEED(GX_PUSH(sites->sites, (gx_site){along, INFINITY, strand, vertex, GX_NONE, GX_NONE}));
  return GEOX_OK;
}

static geox_status add_vertices(gx_sites *sites, int set) {
  const gx_holder *draft = &sites->network->drafts[set];
  sites->first_site[set] = (uint32_t)sites->sites.count;
  for (size_t line = 0; line < draft->strand_of_line.count; line++)
    for (uint32_t vertex = 0; vertex <= draft->lines->lines.at[line].edges; vertex++)
      GX_TRY(add_site(sites, draft->strand_of_line.at[line], vertex, 0));
  return GEOX_OK;
}

static bool is_one_pass(const geox_network *network, const gx_graph_cut *a, const gx_graph_cut *b) {
  if (a->strand != b->strand) return false;
  const gx_edge_id id = gx_cut_location(network, a).id;
  const double apart = fabs(a->distance - b->distance);
  return (id.line->closed ? gx_min(apart, gx_line_length(id) - apart) : apart) <= GX_SAME_PASS * network->tolerance;
}

static geox_status add_contact(const gx_strand_row *found, void *context) {
  gx_sites *sites = context;
  const geox_row *row = found->row;
  const gx_graph_cut cuts[] = {gx_cut_at(sites->network, found->strand_a, &row->a),
                               gx_cut_at(sites->network, found->strand_b, &row->b)};
  if (is_one_pass(sites->network, &cuts[0], &cuts[1])) return GEOX_OK;
  if (row->kind == GEOX_TOUCH) {
    const uint32_t site = gx_site_of_vertex(sites, cuts[row->is_on_b].strand, cuts[row->is_on_b].vertex);
    GX_NEED(GX_PUSH(sites->passes, (gx_pass){cuts[!row->is_on_b], row->gap, site}));
    return GEOX_OK;
  }
  for (int i = 0; i < 2; i++) GX_NEED(GX_PUSH(sites->passes, (gx_pass){cuts[i], 0, (uint32_t)sites->sites.count}));
  return add_site(sites, cuts[0].strand, cuts[0].vertex, cuts[0].along);
}

static int compare_passes(const void *left, const void *right) {
  const gx_pass *a = left, *b = right;
  if (a->at.vertex != b->at.vertex) return GX_ORDER(a->at.vertex, b->at.vertex);
  return a->at.along != b->at.along ? GX_ORDER(a->at.along, b->at.along) : GX_ORDER(a->site, b->site);
}

/* Two sites within the tolerance of each other. */
typedef struct {
  uint32_t site, other;
  double gap;
} neighbour;

typedef GX_ARRAY(neighbour) neighbours;

static geox_status add_if_near(const gx_sites *sites, uint32_t site, uint32_t other, neighbours *found) {
  const gx_graph_cut cut = gx_site_cut(&sites->sites.at[other]);
  const double gap = site == other ? INFINITY : gx_site_to_cut(sites, site, &cut);
  if (gap <= sites->network->tolerance)
    GX_NEED(GX_PUSH(*found, (neighbour){site, other, gap}) && GX_PUSH(*found, (neighbour){other, site, gap}));
  return GEOX_OK;
}

/* Vertices that are near each other are near each other's edges. A crossing's neighbours are near it along a line. */
static geox_status list_neighbours(const gx_sites *sites, neighbours *found) {
  enum { MAX_BESIDE_CROSSING = 16 };
  const gx_pass *passes = sites->passes.at;
  for (size_t i = 0; i < sites->passes.count; i++) {
    const gx_graph_cut *at = &passes[i].at;
    for (uint32_t k = 0; k <= (at->along > 0); k++)
      GX_TRY(add_if_near(sites, passes[i].site, gx_site_of_vertex(sites, at->strand, at->vertex + k), found));
    for (size_t k = i + 1; k < sites->passes.count && k <= i + MAX_BESIDE_CROSSING; k++) {
      if (passes[k].at.strand != at->strand || passes[k].at.distance - at->distance > sites->network->tolerance) break;
      if (passes[i].site >= sites->first_crossing || passes[k].site >= sites->first_crossing)
        GX_TRY(add_if_near(sites, passes[i].site, passes[k].site, found));
    }
    GX_TRY(gx_network_poll(sites->network));
  }
  return gx_group(sites->network, &(gx_grouping){found->at, found->count, sizeof *found->at, offsetof(neighbour, site),
                                                 sites->sites.count, NULL});
}

/* Inner vertices lead first, since moving one bends two edges; then ends; then crossings. */
static int rank_of(const gx_sites *sites, const gx_site *site) {
  const gx_polyline *line = gx_strand_line(sites->network, site->strand);
  return site->along > 0 ? 2 : !line->closed && (site->vertex == 0 || site->vertex == line->edges);
}

/* A site with no leader yet becomes one. Any other follows the nearest. */
static void choose_leaders(gx_sites *sites, const neighbours *near) {
  for (int rank = 0; rank < 3; rank++)
    for (uint32_t index = 0, next = 0; index < sites->sites.count; index++) {
      gx_site *site = &sites->sites.at[index];
      const bool leads = site->leader == GX_NONE && rank_of(sites, site) == rank;
      if (leads) {
        site->leader = index;
        site->to_leader = 0;
      }
      for (; next < near->count && near->at[next].site == index; next++) {
        gx_site *other = &sites->sites.at[near->at[next].other];
        if (!leads || near->at[next].gap >= other->to_leader) continue;
        other->leader = index;
        other->to_leader = near->at[next].gap;
      }
    }
}

geox_status gx_find_sites(gx_sites *sites) {
  geox_network *network = sites->network;
  for (int set = 0; set < network->set_count; set++) GX_TRY(add_vertices(sites, set));
  sites->first_crossing = (uint32_t)sites->sites.count;
  geox_search_options options;
  geox_search_options_init(&options);
  options.snap = network->tolerance;
  options.threads = network->options.threads;
  gx_pairing pairings[GX_MAX_PAIRINGS];
  const int count = gx_list_pairings(network, pairings);
  for (int i = 0; i < count; i++)
    GX_TRY(gx_search_pairing(&pairings[i], &GX_CONTACTS_HANDLER, &options, add_contact, sites));
  GX_TRY(gx_group(network, &(gx_grouping){sites->passes.at, sites->passes.count, sizeof(gx_pass),
                                          offsetof(gx_pass, at.strand), network->strands.count, compare_passes}));
  neighbours near = {0};
  const geox_status status = list_neighbours(sites, &near);
  if (status == GEOX_OK) choose_leaders(sites, &near);
  free(near.at);
  return status;
}

void gx_sites_free(gx_sites *sites) {
  free(sites->sites.at);
  free(sites->passes.at);
}
