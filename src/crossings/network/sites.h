/* The places that a weld joins, each with its leader: the vertices of the drafts, and their crossings. */
#ifndef GX_SITES_H
#define GX_SITES_H

#include "crossings/network/graph.h"

/* In tolerances. Places this near along one line are the same pass of it: two that are each within the tolerance of a
 * site whose leader is the same can be no further apart on a straight line. */
static const double GX_SAME_PASS = 4;

typedef struct {
  double along;
  double to_leader; /* metres */
  uint32_t strand, vertex;
  uint32_t leader;
  uint32_t last_visit; /* scratch, for the weld */
} gx_site;

/* A strand passes within the tolerance of a site. */
typedef struct {
  gx_graph_cut at;
  double gap;
  uint32_t site;
} gx_pass;

typedef struct {
  geox_network *network;
  GX_ARRAY(gx_site) sites;
  GX_ARRAY(gx_pass) passes; /* in order along the strands */
  uint32_t first_site[2];   /* of each draft's vertices */
  uint32_t first_crossing;
} gx_sites;

/* Takes the network, with the rest zeroed. Free it even if this fails. */
geox_status gx_find_sites(gx_sites *sites);
void gx_sites_free(gx_sites *sites);

/* A ring's last vertex is its first. */
uint32_t gx_site_of_vertex(const gx_sites *sites, uint32_t strand, uint32_t vertex);

static inline gx_graph_cut gx_site_cut(const gx_site *site) {
  return (gx_graph_cut){.along = site->along, .strand = site->strand, .vertex = site->vertex, .node = GX_NONE};
}

/* Metres, as a chord. */
double gx_site_to_cut(const gx_sites *sites, uint32_t site, const gx_graph_cut *cut);

#endif
