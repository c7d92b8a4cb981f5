#include "ogr/write/pieces.h"

#include "ogr/write/tracing.h"

typedef struct {
  gx_context *context;
  gx_pieces *pieces;
  gx_placing *placing;
  gx_tracing tracing;
  geox_status status;
} cutter;

/* Depends on nothing but the node and the CRS, so every piece gets the same bits. */
static bool place_node(const cutter *work, const geox_node *node, geox_point *point) {
  if (node->set >= 0 && work->placing->is_native[node->set] && work->placing->scene->inputs[node->set].keeps_vertices)
    return gx_place_vertex_of(work->placing, node->set, node->line, node->vertex, point);
  *point = node->point;
  if (work->tracing.runs_to_360 && point->lon < 0) point->lon += 360;
  return gx_point_from_degrees(work->placing->transform, point);
}

static bool add_end(const cutter *work, const geox_piece_end *end) {
  geox_point at;
  if (!end->node) return true;
  if (!place_node(work, end->node, &at)) return false;
  gx_tracing_add(&work->tracing, gx_place_beside(work->placing, work->tracing.set, at, end->drawn), end->z, end->m);
  return true;
}

static bool on_piece(const geox_piece *piece, void *user) {
  cutter *work = user;
  gx_pieces *pieces = work->pieces;
  gx_record *record = &pieces->layer.record;
  gx_set_integer(record, pieces->part_field, piece->part);
  gx_set_real(record, pieces->from_field, piece->from.distance);
  gx_set_real(record, pieces->to_field, piece->to.distance);
  gx_copied_set_record(&pieces->copy, piece->feature);
  gx_tracing_start(&work->tracing, piece->line);
  const bool is_drawn = add_end(work, &piece->from) &&
                        gx_tracing_add_vertices(&work->tracing, piece->first, piece->first + piece->count) &&
                        add_end(work, &piece->to);
  return (work->status = gx_tracing_finish(work->context, &work->tracing, is_drawn)) == GEOX_OK;
}

/* Version 1 of the fields of a split layer. */
static geox_status add_fields(gx_context *context, gx_pieces *pieces, const gx_input *input) {
  gx_out_layer *layer = &pieces->layer;
  pieces->copy = (gx_copied_fields){.layer = layer, .attributes = &input->attributes};
  GX_TRY(gx_copied_add_id(context, &pieces->copy, "src_fid"));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "part", OFTInteger, &pieces->part_field));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "from_m", OFTReal, &pieces->from_field));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "to_m", OFTReal, &pieces->to_field));
  GX_TRY(gx_copied_add_fields(context, &pieces->copy, ""));
  return gx_out_layer_start(context, layer);
}

geox_status gx_pieces_write(gx_context *context, gx_pieces *pieces, geox_splitter *splitter, int set) {
  cutter work = {.context = context, .pieces = pieces, .placing = &pieces->layer.placing};
  GX_TRY(gx_tracing_create(context, &pieces->layer, set, &work.tracing));
  GX_TRY(add_fields(context, pieces, &work.placing->scene->inputs[set]));
  const geox_status status = geox_splitter_visit(splitter, set, on_piece, &work, NULL);
  GX_TRY(work.status ? work.status : status);
  return gx_out_layer_finish(context, &pieces->layer);
}

void gx_pieces_free(gx_pieces *pieces) {
  gx_copied_free(&pieces->copy);
  gx_out_layer_free(&pieces->layer);
}
