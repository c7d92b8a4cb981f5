/* Cutting lines at rows. Each row is a node and two cuts. Nodes whose cuts fall together on a line are joined, by union
 * and find. */
#ifndef GX_SPLITTER_H
#define GX_SPLITTER_H

#include "base/error.h"
#include "crossings/load/prepare.h"

#include <geox/split.h>

/* Which point stands for joined nodes: the one that bends the fewest lines. */
typedef enum { GX_AT_ENDS, GX_IN_MID_EDGE, GX_AT_INNER_VERTEX } gx_node_rank;

typedef struct {
  geox_node node;
  size_t parent;
  gx_node_rank rank;
  double sine; /* of the row's angle if it crosses in mid-edge, else 1 */
} gx_row_node;

typedef struct {
  size_t row;
  double distance, z, m, along;
  double gap; /* how far this line may be from the row's point */
  uint32_t line, edge;
  int32_t vertex;
  bool implied; /* the far end of a ring that is cut at its first vertex */
} gx_cut;

typedef struct {
  gx_prepared_lines prepared;
  GX_ARRAY(gx_cut) cuts;

} gx_cut_set;

struct geox_splitter {
  gx_space space;
  gx_cut_set sets[2];
  int set_count;
  gx_cache *cache;
  GX_ARRAY(gx_row_node) rows;
  bool is_joined;
};

static inline const gx_polyline *gx_line_of(const gx_cut_set *set, uint32_t line) {
  return &set->prepared.lines->lines.at[line];
}

static inline double gx_length_of(const gx_cut_set *set, uint32_t line) {
  return gx_line_length((gx_edge_id){&set->prepared, gx_line_of(set, line), 0});
}

static inline gx_row_node *gx_root_of(geox_splitter *splitter, const gx_cut *at) {
  gx_row_node *rows = splitter->rows.at;
  size_t row = at->row;
  while (rows[row].parent != row) row = rows[row].parent = rows[rows[row].parent].parent;
  return &rows[row];
}

/* True if the piece between two consecutive cuts, once they are moved to their nodes, has no length. */
bool gx_fall_together(geox_splitter *splitter, const gx_cut *before, const gx_cut *after);

/* Sorts the cuts too. False if out of memory. */
bool gx_join_nodes(geox_splitter *splitter);

#endif
