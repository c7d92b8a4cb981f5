/* One or two sets of lines, prepared and indexed. Questions whose snap is alike share that work. */
#ifndef GX_SEARCH_H
#define GX_SEARCH_H

#include "crossings/index/index.h"
#include "crossings/index/time_tree.h"

#include <geox/search.h>

/* Another index than the search's own, for a question that knows more of which blocks matter to each other. */
typedef struct {
  /* Called once the search is prepared. False if out of memory or interrupted. */
  bool (*prepare)(void *context, const geox_search *search, gx_thread_team team);
  /* Lists the blocks of B, from `least` up, for a block of A. False if out of memory. */
  bool (*find)(const void *context, size_t block, uint32_t least, gx_ids *found);
  void *context;
} gx_block_finder;

/* It must not move once it has been prepared. */
struct geox_search {
  const geox_lines *lines, *other; /* other is NULL for one set */
  gx_instructions instructions;
  bool free_ends_only;            /* may snap */
  gx_space space;                 /* of the question in hand */
  const gx_prepared_lines *a, *b; /* the same, with one set; NULL until prepared */
  gx_index index;                 /* of b */
  const gx_block_finder *finder;  /* of the question in hand, or NULL */
  double prepared_reach;          /* metres by which the boxes were widened */
  gx_prepared_lines sets[2];
  geox_lines twin; /* stands for `other` where that is `lines` itself */
};

/* Metres. */
static const double GX_DEFAULT_SNAP = 0.001;

static inline geox_search gx_search_of(const geox_lines *lines, const geox_lines *other) {
  return (geox_search){.lines = lines, .other = other, .instructions = GX_BEST_INSTRUCTIONS};
}

/* Makes it ready for a question with this snap and this horizon, in metres. Returns GEOX_OK, GEOX_STOPPED or
 * GEOX_ERROR_MEMORY. */
geox_status gx_search_prepare(geox_search *search, double snap, double horizon, gx_thread_team team);

/* Frees what was prepared. The search can be prepared again. */
void gx_search_release(geox_search *search);

static inline bool gx_is_one_set(const geox_search *search) { return search->a == search->b; }

#endif
