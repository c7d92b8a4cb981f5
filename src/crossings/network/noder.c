/* Building a network, stage by stage. Lines are always cut at the least tolerance. A snap and a greater tolerance are
 * edits to the lines, and what they change is searched again. */
#include "crossings/network/at_points.h"
#include "crossings/network/drafts.h"
#include "crossings/network/extend.h"
#include "crossings/network/finish.h"
#include "crossings/network/grazes.h"
#include "crossings/network/searches.h"
#include "crossings/network/straighten.h"
#include "crossings/network/twins.h"
#include "crossings/network/weld.h"
#include "crossings/queries/options.h"
#include "crossings/store/points.h"

size_t geox_lines_short_count(const geox_lines *lines) { return lines ? lines->verbatim.left_out : 0; }

/* A strand for each line of a set, and for each that it left out. */
static geox_status add_strands(geox_network *network, int set) {
  const geox_lines *lines = network->given[set];
  const size_t count = lines->lines.count + lines->verbatim.left_out;
  if (network->strands.count + count >= GX_NONE / 2) return GEOX_ERROR_LIMIT;
  GX_NEED(GX_RESERVE(network->strands, count));
  for (size_t i = 0, next = 0, line = 0; i < count; i++) {
    const gx_verbatim_line *verbatim = next < lines->verbatim.lines.count ? &lines->verbatim.lines.at[next] : NULL;
    const bool is_verbatim = verbatim && verbatim->place == line;
    const uint32_t number = is_verbatim && !verbatim->is_in_set ? GEOX_NO_LINE : (uint32_t)line++;
    next += is_verbatim;
    network->strands.at[network->strands.count++] =
        (gx_strand){.given_line = number, .line = number, .set = (uint8_t)set};
  }
  network->first_strand[set + 1] = (uint32_t)network->strands.count;
  return GEOX_OK;
}

static geox_status take_sets(geox_network *network) {
  for (int set = 0; set < network->set_count; set++) {
    geox_lines *exact = &network->exact[set];
    *exact = *network->given[set];
    network->tolerance = gx_max(network->tolerance, exact->options.tolerance);
    exact->options.tolerance = 0;
    /* Its drafts are on its map. */
    if (!exact->options.map) exact->options.map = network->given[set];
    network->sources[set] = (gx_holder){.lines = exact, .set = set};
    GX_TRY(add_strands(network, set));
  }
  network->space = gx_search_space(&network->exact[0], &network->exact[network->set_count - 1], 0, 0);
  if (network->tolerance <= GX_LEAST_TOLERANCE) network->tolerance = 0;
  for (int set = 0; set < network->set_count; set++) GX_TRY(gx_holder_prepare(network, &network->sources[set]));
  GX_NEED(network->cache = gx_cache_create(GX_NETWORK_CURVES));
  gx_cache_heed(network->cache, &network->interrupt);
  return GEOX_OK;
}

typedef struct {
  const geox_network *network;
  size_t next[2]; /* of each set's verbatim lines */
} restorer;

/* Undoes what the set's tolerance did to a line when it was added. */
static bool restore_strand(void *context, uint32_t strand, gx_sketch *sketch) {
  restorer *work = context;
  const gx_strand *held = &work->network->strands.at[strand];
  const gx_verbatim *verbatim = &work->network->given[held->set]->verbatim;
  if (work->next[held->set] == verbatim->lines.count) return true;
  const gx_verbatim_line *next = &verbatim->lines.at[work->next[held->set]];
  if (next->is_in_set ? next->place != held->given_line : held->given_line != GEOX_NO_LINE) return true;
  work->next[held->set]++;
  const geox_line *line = &next->line;
  *sketch = (gx_sketch){line->feature, line->part, line->is_ring, line->z, line->m, sketch->stations};
  sketch->stations.count = 0;
  for (uint32_t i = 0; i < line->count; i++) {
    const gx_station station = {.point = line->points[i],
                                .z = line->z ? line->z[i] : NAN,
                                .m = line->m ? line->m[i] : NAN,
                                .distance = NAN,
                                .given = {next->is_in_set ? held->set : -1, held->given_line, i},
                                .node = GX_NONE,
                                .is_vertex = true,
                                .starts_seam = line->seams && line->seams[i]};
    if (!GX_PUSH(sketch->stations, station)) return false;
  }
  return true;
}

static geox_status cut_and_repair(geox_network *network) {
  const bool welds = network->tolerance > 0;
  const bool snaps = network->options.snap > gx_max(network->tolerance, network->space.tolerance);
  if (welds) GX_TRY(gx_redraft(network, &(gx_editor){NULL, restore_strand, &(restorer){.network = network}}));
  if (snaps || !welds) GX_TRY(gx_cut_all(network, snaps && !network->free_ends && !network->is_arrangement));
  if (snaps) GX_TRY(gx_extend_ends(network));
  if (welds) {
    GX_TRY(gx_weld(network));
    GX_TRY(gx_cut_all(network, false));
  } else if (network->summary.ends_joined) {
    GX_TRY(gx_cut_extensions(network));
  }
  GX_TRY(gx_cut_beside_grazes(network));
  if (network->options.snap > 0) GX_TRY(gx_trim_ends(network));
  if (network->summary.ends_joined) GX_TRY(gx_straighten_ends(network));
  return GEOX_OK;
}

static geox_status build(geox_network *network) {
  GX_TRY(take_sets(network));
  GX_TRY(network->points ? gx_cut_at_points(network) : cut_and_repair(network));
  GX_TRY(gx_finish_network(network));
  if (network->is_arrangement) GX_TRY(gx_find_twins(network));
  gx_cache_heed(network->cache, NULL);
  return gx_report_progress(&network->interrupt, 1) ? GEOX_OK : GEOX_STOPPED;
}

static geox_status explain(geox_status status, geox_error *error) {
  if (status == GEOX_ERROR_LIMIT) return GX_FAIL(error, status, "the network has too many cuts to number in 32 bits");
  if (status != GEOX_ERROR_DATA) return gx_explain(status, error);
  return GX_FAIL(error, status,
                 "a repaired edge would leave its map or span half the globe; use a smaller snap or tolerance");
}

static geox_status take_points(geox_network *network, const geox_points *const points[2], geox_error *error) {
  const int set = network->points_set = !points[0];
  if (!(network->points = points[set])) return GEOX_OK;
  if (network->set_count == 1 || network->is_arrangement || points[!set] || network->given[set]->lines.count)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "points can only stand for one of two sets, which must be empty");
  return gx_check_same_ground(network->points, network->given[!set], error);
}

static geox_status take_options(geox_network *network, const geox_network_options *options, geox_error *error) {
  geox_search_options *own = &network->options;
  geox_search_options_init(own);
  if (options && options->search) {
    const geox_search_options *asked = options->search;
    const geox_search search = gx_search_of(network->given[0], network->given[1]);
    GX_TRY(gx_check_options(&search, asked, error));
    if (asked->region) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a network needs all its rows, and takes no region");
    if (!network->is_arrangement) *own = *asked;
    own->snap = asked->snap;
    own->threads = asked->threads;
    own->progress = asked->progress;
  }
  own->kinds &= GEOX_ALL_KINDS;
  own->near = 0;
  network->user = options ? options->user : NULL;
  network->free_ends = options && options->free_ends;
  gx_interrupt_init(&network->interrupt, own->progress, network->user);
  return options ? take_points(network, options->points, error) : GEOX_OK;
}

/* The caller's rows are those of the first search, unless they need a search of another sort. */
static geox_status give_rows(geox_network *network, const geox_network_options *options, geox_error *error) {
  if (!options || !options->visit) return GEOX_OK;
  if (network->points) return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a network of points gives no rows");
  const geox_search_options *asked = options->search;
  bool is_plain = !network->free_ends && !network->is_arrangement &&
                  (!asked || (asked->kinds == network->options.kinds && asked->near == 0));
  for (int set = 0; set < network->set_count; set++)
    is_plain &= network->given[set]->options.tolerance <= GX_LEAST_TOLERANCE;
  if (is_plain) {
    network->visit = options->visit;
    return GEOX_OK;
  }
  geox_search search = gx_search_of(network->given[0], network->given[1]);
  search.free_ends_only = network->free_ends;
  const geox_status status = geox_search_crossings(&search, asked, options->visit, options->user, error);
  gx_search_release(&search);
  return status;
}

static geox_status create(const geox_lines *lines, const geox_lines *other, const geox_network_options *options,
                          bool is_arrangement, geox_network **network, geox_error *error) {
  geox_network *made = *network = calloc(1, sizeof *made);
  if (!made) return GX_NO_MEMORY(error);
  made->is_arrangement = is_arrangement;
  made->set_count = other ? 2 : 1;
  made->given[0] = lines;
  made->given[1] = other;
  geox_status status = take_options(made, options, error);
  if (status == GEOX_OK) status = give_rows(made, options, error);
  if (status == GEOX_OK) status = explain(build(made), error);
  if (status == GEOX_OK) return GEOX_OK;
  geox_network_destroy(made);
  *network = NULL;
  return status;
}

geox_status geox_network_create(const geox_lines *lines, const geox_lines *other, const geox_network_options *options,
                                geox_network **network, geox_error *error) {
  return lines && network ? create(lines, other, options, false, network, error) : GX_NULL_ARGUMENT(error);
}

geox_status gx_arrangement_create(const geox_lines *lines, const geox_lines *other, const geox_network_options *options,
                                  geox_network **network, geox_error *error) {
  return create(lines, other, options, true, network, error);
}

void geox_network_destroy(geox_network *network) {
  if (!network) return;
  for (int set = 0; set < 2; set++) {
    gx_prepared_lines_free(&network->sources[set].prepared);
    gx_draft_free(&network->drafts[set]);
  }
  gx_cache_destroy(network->cache);
  free(network->strands.at);
  free(network->cuts.at);
  free(network->draft_nodes.at);
  free(network->node_points.at);
  free(network->nodes.at);
  free(network->twins);
  free(network);
}

const geox_network_summary *geox_network_summarize(const geox_network *network) {
  return network ? &network->summary : NULL;
}
