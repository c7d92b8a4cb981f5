#include "crossings/queries/near/near.h"

#include "crossings/queries/meetings.h"
#include "crossings/queries/near/long_lines.h"

typedef struct {
  gx_meetings_state meetings;
  gx_near_workspace *work;
  /* The short line in hand. One whose blocks fall to two threads is searched by both. */
  gx_piece_tree tree;
  gx_line_search line;
} near_state;

/* NULL if the worker must stop. */
static const gx_line_search *search_of(gx_worker *worker, gx_edge_id id) {
  const gx_long_misses *long_lines = worker->query->shared;
  if (gx_is_long(id.line)) return gx_long_line_misses(long_lines, worker->search, id);
  near_state *state = worker->state;
  if (!state->work) state->work = gx_near_workspace_create(worker->query, &long_lines->b, worker->cache);
  gx_near_workspace *work = state->work;
  if (work && state->tree.first.line != id.line) {
    if (!gx_piece_tree_build(&state->tree, worker->cache, (gx_edge_id){id.set, id.line, id.line->first}))
      work->out_of_memory |= !gx_cache_is_interrupted(worker->cache);
    if (!gx_must_stop(work)) gx_begin_line(work, &state->line, &state->tree);
    for (size_t i = 0; i < state->line.chunk_count && !gx_must_stop(work); i++) gx_search_chunk(work, &state->line, i);
    if (!gx_must_stop(work)) gx_end_line(work, &state->line);
  }
  worker->out_of_memory |= !work || work->out_of_memory;
  return work && !gx_must_stop(work) ? &state->line : NULL;
}

/* A line that winds about one spot has very many pairs of edges, which are of no use if it may not meet itself. */
static bool needs_no_meetings(gx_worker *worker, gx_edge_id first) {
  if (worker->query->options.kinds == GEOX_KIND_BIT(GEOX_NEAR)) return true;
  const gx_line_search *line = search_of(worker, first);
  return !line || line->is_alone;
}

static void add_rows(gx_worker *worker, gx_edge_id first) {
  const gx_line_search *line = search_of(worker, first);
  if (!line) return;
  for (size_t next = line->last_miss.at[(first.edge - first.line->first) / GX_BLOCK_EDGES];
       next && !gx_cache_is_interrupted(worker->cache);) {
    const gx_near_miss *miss = &line->misses.at[next - 1];
    gx_row_draft draft = {.kind = GEOX_NEAR, .at = miss->at, .gap = miss->gap};
    gx_draft_locate_apart(worker->cache, &draft, miss->at.a);
    gx_add_row(&worker->output, &draft);
    next = miss->previous;
  }
}

static void finish(gx_worker *worker) {
  near_state *state = worker->state;
  gx_near_workspace_destroy(state->work);
  free(state->tree.joints.at);
  gx_line_search_free(&state->line);
}

static double distance_of(const geox_search_options *options) { return options->near; }

static geox_status search_long_lines(const gx_query *query, void **shared) {
  *shared = calloc(1, sizeof(gx_long_misses));
  return *shared ? gx_search_long_lines(query, *shared) : GEOX_ERROR_MEMORY;
}

static void release(void *shared) {
  if (shared) gx_long_misses_free(shared);
  free(shared);
}

const gx_handler GX_NEAR_HANDLER = {.horizon = distance_of,
                                    .prepare = search_long_lines,
                                    .release = release,
                                    .state_size = sizeof(near_state),
                                    .finish = finish,
                                    .edges = gx_examine_edges,
                                    .shared_vertex = gx_examine_shared_vertex,
                                    .skips = needs_no_meetings,
                                    .fold = gx_examine_fold,
                                    .end_unit = add_rows};
