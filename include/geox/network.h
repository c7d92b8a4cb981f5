/* Lines cut into a network of nodes and pieces, and repaired within a snap and a tolerance. See geox(3), and
 * geox-crossings(1) for what the pieces guarantee. */
#ifndef GEOX_NETWORK_H
#define GEOX_NETWORK_H

#include <geox/points.h>
#include <geox/split.h>

#ifdef __cplusplus
extern "C" {
#endif

/* For one thread at a time. */
typedef struct geox_network geox_network;

/* In place of the number of a line that its set left out for being shorter than the tolerance. */
#define GEOX_NO_LINE UINT32_MAX

/* How many such lines a set has been given. A network may need them. */
GEOX_API size_t geox_lines_short_count(const geox_lines *lines);

/* One of the points that a line was given, or the one that it repeats within the tolerance. NaN if there is none. */
GEOX_API geox_point geox_lines_given_point(const geox_lines *lines, size_t line, size_t index);

/* Zero is the default for each. */
typedef struct geox_network_options {
  /* The snap, the threads, the callbacks and the filters: only the rows that these keep join lines. The region must be
   * NULL. keep may be asked about a row more than once, and about rows that a repair has made. */
  const geox_search_options *search;
  void *user;     /* for those callbacks */
  bool free_ends; /* only an end that meets nothing snaps, and only to the nearest line */
  bool reserved_switches[15];
  /* Points in place of one of two sets, which must then be empty; at most one is not NULL. The other set's lines are
   * cut at the points' rows, and are never moved. */
  const geox_points *points[2];
  /* If not NULL, it first gets the rows that geox_search_crossings gives for those options and free ends. That often
   * saves a search. Not with points. */
  geox_row_visitor visit;
  uint64_t reserved[25];
} geox_network_options;

/* The sets must not change while the network lives. other and options may be NULL. With two sets, lines are cut only
 * where they meet the other set. A repair on a map calls its to_degrees, on this thread. */
GEOX_API geox_status geox_network_create(const geox_lines *lines, const geox_lines *other,
                                         const geox_network_options *options, geox_network **network,
                                         geox_error *error);
GEOX_API void geox_network_destroy(geox_network *network);

typedef struct geox_network_summary {
  uint64_t nodes, pieces, components;
  uint64_t ends_joined, ends_trimmed;
  double greatest_move; /* metres that any end or vertex was moved, or cut back */
  uint64_t lines_lost;  /* that give no piece; they are no longer than twice the tolerance */
  int64_t lost_feature; /* of the first of them, */
  int32_t lost_set;     /* and its set */
} geox_network_summary;

/* Valid while the network lives. */
GEOX_API const geox_network_summary *geox_network_summarize(const geox_network *network);

typedef struct geox_network_node {
  geox_node place;
  uint32_t number;    /* from 1 */
  uint32_t degree;    /* the piece ends there */
  uint32_t component; /* from 1, the longest first */
  int32_t set;        /* of one of its pieces, */
  geox_point point;   /* and where it is in the coordinates that that set was given in */
} geox_network_node;

typedef struct geox_piece_vertex {
  /* Where it is, with the same bits for each piece that has it. NULL for an inner vertex of the line's own. */
  const geox_node *place;
  uint32_t index;   /* without a place: its index among the points given */
  geox_point point; /* in the coordinates that its line was given in */
  double z, m;      /* NaN if the line has none */
} geox_piece_vertex;

typedef struct geox_network_piece {
  int64_t feature;
  uint32_t line; /* or GEOX_NO_LINE */
  int32_t part;
  bool has_z, has_m;
  uint32_t from_node, to_node, component;
  double from, to;                   /* metres from the start of its line */
  double length;                     /* metres, as repaired */
  const geox_piece_vertex *vertices; /* with both ends */
  size_t count;
} geox_network_piece;

/* The argument is valid during the call. Return false to stop. */
typedef bool (*geox_network_node_visitor)(const geox_network_node *node, void *user);
typedef bool (*geox_network_piece_visitor)(const geox_network_piece *piece, void *user);

/* In the order of their numbers. */
GEOX_API geox_status geox_network_visit_nodes(geox_network *network, geox_network_node_visitor visit, void *user,
                                              geox_error *error);
/* In the order of their lines. set is 0 for `lines` and 1 for `other`. */
GEOX_API geox_status geox_network_visit_pieces(geox_network *network, int set, geox_network_piece_visitor visit,
                                               void *user, geox_error *error);

#ifdef __cplusplus
}
#endif
#endif
