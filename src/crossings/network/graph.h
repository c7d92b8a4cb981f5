/* A network as the noder builds it, and as other questions walk it.
 *
 * Each line of the inputs is a strand. A strand lies in a holder: the caller's set, or, once a repair has edited it, a
 * draft set with the same kind of edges. Either way it is a line that edge.h can answer for. Cuts lie along strands,
 * and each is at a node. A piece runs from one cut of a strand to the next, and is numbered as the cut that starts it.
 */
#ifndef GX_GRAPH_H
#define GX_GRAPH_H

#include "base/error.h"
#include "crossings/load/prepare.h"

#include <geox/network.h>

#define GX_NONE UINT32_MAX

/* Slots in a network's cache. Its stages work along one strand at a time, so few will do. */
enum { GX_NETWORK_CURVES = 16 };

/* A vertex that the caller gave, or none if the set is -1. */
typedef struct {
  int32_t set;
  uint32_t line, index;
} gx_given_vertex;

/* A point of a strand that is being edited, with where it came from. A draft keeps one for each point of its lines. */
typedef struct {
  geox_point point; /* in its set's coordinates */
  double z, m;
  double distance;       /* metres along the caller's line */
  gx_given_vertex given; /* that is at this point; it may be another line's */
  uint32_t vertex;       /* of the line that it was listed from, counted from its first; GX_NONE in mid-edge */
  uint32_t node;         /* GX_NONE unless the strand is cut here */
  uint8_t cut_flags;
  bool is_vertex;    /* it stands for a vertex of the caller's line, even if it has moved */
  bool is_extension; /* a snap put it here */
  bool starts_seam;
} gx_station;

typedef GX_ARRAY(gx_station) gx_stations;

typedef struct {
  geox_lines *lines; /* NULL if it is not in use */
  int set;
  gx_prepared_lines prepared; /* for measuring, in the network's space */
  /* Of a draft. */
  GX_ARRAY(uint32_t) strand_of_line;
  GX_ARRAY(size_t) first_station; /* of each line */
  gx_stations stations;
} gx_holder;

typedef struct {
  uint32_t given_line; /* in the caller's set, or GEOX_NO_LINE */
  uint32_t line;       /* in its holder; GX_NONE if it has shrunk to a point, and then it has no cuts */
  uint32_t cuts[2];    /* at its start and at its end */
  uint8_t set;
  bool is_drafted;
  bool is_joined[2], has_snap[2]; /* of each end as given: some row lies at it, with no gap or with one */
} gx_strand;

enum {
  GX_NO_PIECE = 1, /* starts here: the strand ends, is trimmed, or is a seam */
  GX_TENTATIVE = 2 /* it is needed only if its node gets another cut */
};

typedef struct {
  double along;    /* as in gx_linear_location, but never GX_AT_END */
  double distance; /* metres along its strand */
  uint32_t strand;
  uint32_t vertex; /* that it is at or after, counted from the strand's first */
  uint32_t node;
  uint8_t flags;
} gx_graph_cut;

/* Until they are numbered, nodes are joined by union and find. */
typedef struct {
  uint32_t point; /* its place among the node points; GX_NONE at a vertex */
  uint32_t parent;
  float sine; /* of the angle at which lines cross there in mid-edge, else 1 */
} gx_draft_node;

typedef struct {
  geox_point point; /* degrees */
  uint32_t cut;     /* the one that best says where it is */
  uint32_t degree;
  uint32_t component; /* from 0 */
} gx_graph_node;

/* The first piece that runs along the same curve as another, which may be that piece itself. */
typedef struct {
  uint32_t piece;
  bool is_reversed;
} gx_twin;

/* It must not move. */
struct geox_network {
  geox_search_options options;
  geox_row_visitor visit; /* until the first search has given it the caller's rows; or NULL */
  void *user;
  bool free_ends, is_arrangement;
  double tolerance; /* the caller's, in metres; 0 if that is the least */

  int set_count;
  const geox_lines *given[2];
  const geox_points *points; /* in place of the lines of one set, or NULL */
  int points_set;
  geox_lines exact[2]; /* shallow copies of those, with the least tolerance */
  gx_holder sources[2], drafts[2];
  bool is_all_drafted; /* so the sources need no searching */
  gx_space space;      /* with the least tolerance and no snap */
  gx_cache *cache;
  gx_interrupt interrupt;
  double fraction_done;

  GX_ARRAY(gx_strand) strands; /* in the order given */
  uint32_t first_strand[3];    /* of each set, and the end of the last */
  GX_ARRAY(gx_graph_cut) cuts; /* in order along the strands, once they are settled */
  GX_ARRAY(gx_draft_node) draft_nodes;
  GX_ARRAY(geox_point) node_points; /* degrees */
  GX_ARRAY(gx_graph_node) nodes;    /* of the finished network. A cut in no piece has the node GX_NONE */
  gx_twin *twins;                   /* of an arrangement: for each piece */
  geox_network_summary summary;
};

/* The network that faces are made from. Lines are cut at all their meetings, within each set too, and no filter
 * applies. A shared stretch is cut at each vertex, so pieces that coincide are single edges, and are twins. A piece may
 * return to its own node. Destroy it with geox_network_destroy. */
geox_status gx_arrangement_create(const geox_lines *lines, const geox_lines *other, const geox_network_options *options,
                                  geox_network **network, geox_error *error);

static inline const gx_holder *gx_holder_of(const geox_network *network, uint32_t strand) {
  const gx_strand *held = &network->strands.at[strand];
  return held->is_drafted ? &network->drafts[held->set] : &network->sources[held->set];
}

/* It has the feature, the part and whether it is a ring. */
static inline const gx_polyline *gx_strand_line(const geox_network *network, uint32_t strand) {
  return &gx_holder_of(network, strand)->lines->lines.at[network->strands.at[strand].line];
}

static inline gx_linear_location gx_strand_location(const geox_network *network, uint32_t strand, uint32_t vertex,
                                                    double along) {
  const gx_polyline *line = gx_strand_line(network, strand);
  const bool is_last = vertex == line->edges;
  return (gx_linear_location){{&gx_holder_of(network, strand)->prepared, line, line->first + vertex - is_last},
                              is_last ? GX_AT_END : along};
}

/* On the edge that leaves it, if any. */
static inline gx_linear_location gx_cut_location(const geox_network *network, const gx_graph_cut *cut) {
  return gx_strand_location(network, cut->strand, cut->vertex, cut->along);
}

/* On the edge that arrives at it. Not for the start of a strand. */
static inline gx_linear_location gx_cut_arrival(const geox_network *network, const gx_graph_cut *cut) {
  gx_linear_location location = gx_strand_location(network, cut->strand, cut->vertex - (cut->along == 0), cut->along);
  if (cut->along == 0) location.along = GX_AT_END;
  return location;
}

static inline bool gx_starts_piece(const gx_graph_cut *cut) { return !(cut->flags & GX_NO_PIECE); }

/* Whether lines of these sets are cut where they meet. */
static inline bool gx_are_paired(const geox_network *network, int set, int other) {
  return set != other || network->set_count == 1 || network->is_arrangement;
}

/* For the loops of a stage, which are cheap enough to poll at each step. */
static inline geox_status gx_network_poll(geox_network *network) {
  return gx_cache_is_interrupted(network->cache) ? GEOX_STOPPED : GEOX_OK;
}

#define GX_NEED(allocated) GX_TRY((allocated) ? GEOX_OK : GEOX_ERROR_MEMORY)

#endif
