#include "crossings/network/drafts.h"

#include "crossings/network/cuts.h"
#include "crossings/network/stations.h"

geox_status gx_draft_create(const geox_network *network, int set, gx_holder *draft) {
  const geox_lines *source = &network->exact[set];
  *draft = (gx_holder){.set = set};
  return geox_lines_create_with(source->chart == GX_PLANE ? NULL : &source->ellipsoid, &source->options, &draft->lines,
                                NULL);
}

static geox_status add_line(geox_lines *lines, const gx_sketch *sketch) {
  const size_t count = sketch->stations.count;
  geox_point *points = malloc(count * (sizeof *points + 2 * sizeof(double) + sizeof(bool)) + 1);
  GX_NEED(points);
  double *z = (double *)(points + count), *m = z + count;
  bool *seams = (bool *)(m + count);
  for (size_t i = 0; i < count; i++) {
    const gx_station *station = &sketch->stations.at[i];
    points[i] = station->point;
    z[i] = station->z;
    m[i] = station->m;
    seams[i] = station->starts_seam;
  }
  const geox_line line = {.points = points,
                          .z = sketch->has_z ? z : NULL,
                          .m = sketch->has_m ? m : NULL,
                          .count = count,
                          .feature = sketch->feature,
                          .part = sketch->part,
                          .seams = seams,
                          .is_ring = sketch->is_ring};
  const geox_status status = geox_lines_add(lines, &line, NULL);
  free(points);
  return status;
}

geox_status gx_draft_add(gx_holder *draft, uint32_t strand, const gx_sketch *sketch) {
  GX_TRY(add_line(draft->lines, sketch));
  if (draft->lines->lines.count == draft->strand_of_line.count) return GEOX_OK;
  GX_NEED(GX_PUSH(draft->strand_of_line, strand) && GX_PUSH(draft->first_station, draft->stations.count) &&
          GX_APPEND(draft->stations, sketch->stations.at, sketch->stations.count));
  return GEOX_OK;
}

geox_status gx_holder_prepare(const geox_network *network, gx_holder *holder) {
  holder->prepared = (gx_prepared_lines){
      .lines = holder->lines, .space = &network->space, .kernels = gx_kernels_for(GX_BEST_INSTRUCTIONS)};
  return gx_prepare_for_measuring(&holder->prepared) ? GEOX_OK : GEOX_ERROR_MEMORY;
}

void gx_draft_free(gx_holder *draft) {
  geox_lines_destroy(draft->lines);
  gx_prepared_lines_free(&draft->prepared);
  free(draft->strand_of_line.at);
  free(draft->first_station.at);
  free(draft->stations.at);
  *draft = (gx_holder){0};
}

static bool is_redrafted(const geox_network *network, const gx_editor *editor, uint32_t strand) {
  return network->is_all_drafted || editor->is_edited[strand] || network->strands.at[strand].is_drafted;
}

static geox_status edit_strand(geox_network *network, const gx_editor *editor, uint32_t strand, gx_sketch *sketch,
                               gx_holder *draft) {
  *sketch = (gx_sketch){.stations = {sketch->stations.at, 0, sketch->stations.capacity}};
  if (network->strands.at[strand].line != GX_NONE) {
    const gx_polyline *line = gx_strand_line(network, strand);
    *sketch = (gx_sketch){line->feature,           line->part,      line->is_ring, line->z != GX_NO_VALUES,
                          line->m != GX_NO_VALUES, sketch->stations};
    GX_NEED(gx_list_stations(network, strand, &sketch->stations));
  }
  if (editor->edit && (!editor->is_edited || editor->is_edited[strand]))
    GX_NEED(editor->edit(editor->context, strand, sketch));
  const size_t before = draft->lines->lines.count;
  GX_TRY(gx_draft_add(draft, strand, sketch));
  if (sketch->stations.count && draft->lines->lines.count == before && !network->summary.lines_lost++) {
    network->summary.lost_feature = sketch->feature;
    network->summary.lost_set = draft->set;
  }
  return gx_network_poll(network);
}

static geox_status fill_draft(geox_network *network, const gx_editor *editor, int set, gx_holder *draft) {
  gx_sketch sketch = {0};
  geox_status status = gx_draft_create(network, set, draft);
  for (uint32_t strand = network->first_strand[set]; status == GEOX_OK && strand < network->first_strand[set + 1];
       strand++)
    if (is_redrafted(network, editor, strand)) status = edit_strand(network, editor, strand, &sketch, draft);
  free(sketch.stations.at);
  return status;
}

/* Gives a line of a draft to its strand, with the cuts that its stations carry. */
static geox_status adopt_line(geox_network *network, gx_holder *draft, uint32_t index) {
  const uint32_t strand = draft->strand_of_line.at[index];
  const gx_polyline *line = &draft->lines->lines.at[index];
  gx_station *stations = draft->stations.at + draft->first_station.at[index];
  const size_t first_cut = network->cuts.count;
  network->strands.at[strand].line = index;
  for (uint32_t point = 0; point < line->given; point++) {
    gx_station *station = &stations[point];
    if (station->node == GX_NONE && !isnan(station->distance)) continue;
    gx_graph_cut cut = gx_cut_at_vertex(network, strand, gx_vertex_of_point(draft->lines, line, point));
    if (isnan(station->distance)) station->distance = cut.distance;
    cut.node = station->node;
    cut.flags = station->cut_flags;
    if (cut.node != GX_NONE) GX_NEED(GX_PUSH(network->cuts, cut));
  }
  if (line->closed && network->cuts.count > first_cut)
    gx_join_graph_nodes(network, network->cuts.at[first_cut].node, network->cuts.at[network->cuts.count - 1].node);
  return gx_network_poll(network);
}

/* A cache knows edges by their addresses, which new drafts may use again. */
static geox_status renew_cache(geox_network *network) {
  gx_cache_destroy(network->cache);
  GX_NEED(network->cache = gx_cache_create(GX_NETWORK_CURVES));
  gx_cache_heed(network->cache, &network->interrupt);
  return GEOX_OK;
}

static geox_status adopt_drafts(geox_network *network, const gx_editor *editor, gx_holder *drafts) {
  size_t kept = 0;
  for (size_t i = 0; i < network->cuts.count; i++)
    if (!is_redrafted(network, editor, network->cuts.at[i].strand)) network->cuts.at[kept++] = network->cuts.at[i];
  network->cuts.count = kept;
  for (uint32_t strand = 0; strand < network->strands.count; strand++) {
    if (!is_redrafted(network, editor, strand)) continue;
    network->strands.at[strand].is_drafted = true;
    network->strands.at[strand].line = GX_NONE;
  }
  GX_TRY(renew_cache(network));
  for (int set = 0; set < network->set_count; set++) {
    gx_holder *draft = &network->drafts[set];
    gx_draft_free(draft);
    *draft = drafts[set];
    drafts[set] = (gx_holder){0};
    GX_TRY(gx_holder_prepare(network, draft));
    for (uint32_t line = 0; line < draft->strand_of_line.count; line++) GX_TRY(adopt_line(network, draft, line));
  }
  return gx_settle_cuts(network);
}

/* A search of a source meets the old copy of each drafted strand all along it. Past a tenth of them, that costs more
 * than copying the rest. */
static bool edits_many(const geox_network *network, const gx_editor *editor) {
  size_t count = 0;
  for (size_t i = 0; editor->is_edited && i < network->strands.count; i++) count += editor->is_edited[i];
  return !editor->is_edited || count > network->strands.count / 10;
}

geox_status gx_redraft(geox_network *network, const gx_editor *editor) {
  network->is_all_drafted |= edits_many(network, editor);
  gx_holder drafts[2] = {0};
  geox_status status = GEOX_OK;
  for (int set = 0; status == GEOX_OK && set < network->set_count; set++)
    status = fill_draft(network, editor, set, &drafts[set]);
  if (status == GEOX_OK) status = adopt_drafts(network, editor, drafts);
  gx_draft_free(&drafts[0]);
  gx_draft_free(&drafts[1]);
  return status;
}
