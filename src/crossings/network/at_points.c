#include "crossings/network/at_points.h"

#include "crossings/network/cuts.h"
#include "crossings/network/searches.h"

typedef struct {
  geox_network *network;
  bool points_are_b;
  uint32_t *strand_of_line;
  geox_status status;
} point_cutter;

static bool keep_row(const geox_row *row, void *user) {
  const geox_network *network = ((point_cutter *)user)->network;
  return network->options.keep(row, network->user);
}

static bool relay_progress(double fraction_done, void *user) {
  return gx_relay_progress(fraction_done, ((point_cutter *)user)->network);
}

static bool cut_at_row(const geox_row *row, void *user) {
  point_cutter *work = user;
  const geox_position *on_line = work->points_are_b ? &row->a : &row->b;
  const gx_graph_cut cut = gx_cut_at(work->network, work->strand_of_line[on_line->line], on_line);
  uint32_t node = 0;
  return (work->status = gx_add_cuts(work->network, &cut, 1, row->point, 1, &node)) == GEOX_OK;
}

/* Lines shorter than the tolerance are strands too, but no point meets them and they give no piece. */
static void number_strands(point_cutter *work, int set) {
  geox_network *network = work->network;
  for (uint32_t strand = network->first_strand[set]; strand < network->first_strand[set + 1]; strand++) {
    const uint32_t line = network->strands.at[strand].given_line;
    if (line != GEOX_NO_LINE) work->strand_of_line[line] = strand;
  }
  const gx_verbatim *verbatim = &network->given[set]->verbatim;
  for (size_t i = 0; i < verbatim->lines.count; i++) {
    if (verbatim->lines.at[i].is_in_set || network->summary.lines_lost++) continue;
    network->summary.lost_feature = verbatim->lines.at[i].line.feature;
    network->summary.lost_set = set;
  }
}

geox_status gx_cut_at_points(geox_network *network) {
  GX_TRY(gx_reset_cuts(network));
  const int set = !network->points_set;
  const geox_lines *lines = network->given[set];
  point_cutter work = {network, network->points_set == 1, calloc(lines->lines.count + 1, sizeof(uint32_t)), GEOX_OK};
  GX_NEED(work.strand_of_line);
  number_strands(&work, set);
  geox_search_options options = network->options;
  options.keep = options.keep ? keep_row : NULL;
  options.progress = relay_progress;
  const geox_point_options point_options = {.points_are_b = work.points_are_b, .free_ends = network->free_ends};
  geox_point_search *search = NULL;
  geox_status status = geox_point_search_create(network->points, lines, &search, NULL);
  if (status == GEOX_OK)
    status = geox_point_search_crossings(search, &options, &point_options, cut_at_row, &work, NULL);
  geox_point_search_destroy(search);
  free(work.strand_of_line);
  GX_TRY(work.status != GEOX_OK ? work.status : status);
  return gx_settle_cuts(network);
}
