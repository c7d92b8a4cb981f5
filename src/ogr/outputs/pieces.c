#include "ogr/outputs/pieces.h"

#include "ogr/write/line_writer.h"

typedef struct {
  gx_context *context;
  gx_out_layer *layer;
  gx_copied_fields copy;
  int part_field, from_field, to_field;
  gx_reprojection *reprojection;
  gx_line_writer writer;
  geox_status status;
} cutter;

/* Depends on nothing but the node and the CRS, so every piece gets the same bits. */
static bool place_node(const cutter *work, const geox_node *node, geox_point *point) {
  if (node->set >= 0 && work->reprojection->is_native[node->set] &&
      work->reprojection->inputs->at[node->set].keeps_vertices)
    return gx_place_vertex_of(work->reprojection, node->set, node->line, node->vertex, point);
  *point = node->point;
  if (work->writer.runs_to_360 && point->lon < 0) point->lon += 360;
  return gx_point_from_degrees(work->reprojection->transform, point);
}

static bool add_end(const cutter *work, const geox_piece_end *end) {
  geox_point at;
  if (!end->node) return true;
  if (!place_node(work, end->node, &at)) return false;
  gx_line_writer_add(&work->writer, gx_place_beside(work->reprojection, work->writer.set, at, end->drawn), end->z,
                     end->m);
  return true;
}

static bool on_piece(const geox_piece *piece, void *user) {
  cutter *work = user;
  gx_record *record = &work->layer->record;
  gx_set_integer(record, work->part_field, piece->part);
  gx_set_real(record, work->from_field, piece->from.distance);
  gx_set_real(record, work->to_field, piece->to.distance);
  gx_copied_set_record(&work->copy, piece->feature);
  gx_line_writer_start(&work->writer, piece->line);
  const bool is_drawn = add_end(work, &piece->from) &&
                        gx_line_writer_add_vertices(&work->writer, piece->first, piece->first + piece->count) &&
                        add_end(work, &piece->to);
  return (work->status = gx_line_writer_finish(work->context, &work->writer, is_drawn)) == GEOX_OK;
}

/* Version 1 of the fields of a split layer. */
static geox_status add_fields(gx_context *context, cutter *work, const gx_input *input) {
  gx_out_layer *layer = work->layer;
  work->copy = (gx_copied_fields){.layer = layer, .attributes = &input->attributes};
  GX_TRY(gx_copied_add_id(context, &work->copy, "src_fid"));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "part", OFTInteger, &work->part_field));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "from_m", OFTReal, &work->from_field));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "to_m", OFTReal, &work->to_field));
  GX_TRY(gx_copied_add_fields(context, &work->copy, ""));
  return gx_out_layer_start(context, layer);
}

geox_status gx_write_pieces(gx_run *run, gx_out_layer *layer) {
  gx_context *context = &run->context;
  const int set = layer->request.input;
  cutter work = {.context = context, .layer = layer, .reprojection = &layer->reprojection};
  GX_TRY(gx_line_writer_create(context, layer, set, &work.writer));
  geox_status status = add_fields(context, &work, &run->inputs.at[set]);
  if (status == GEOX_OK) status = geox_splitter_visit(run->splitter, set, on_piece, &work, NULL);
  gx_copied_free(&work.copy);
  return work.status ? work.status : status;
}
