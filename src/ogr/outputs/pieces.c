#include "ogr/outputs/pieces.h"

#include "ogr/outputs/nodes.h"
#include "ogr/write/line_writer.h"

/* Those from FROM_NODE on come only with a layer of nodes. */
enum { PART, FROM, TO, FROM_NODE, TO_NODE, LENGTH, COMPONENT, FIELD_COUNT };

typedef struct {
  gx_run *run;
  gx_out_layer *layer;
  gx_copied_fields copy;
  int fields[FIELD_COUNT];
  gx_line_writer writer;
  geox_status status;
} piece_writer;

/* A ring that is cut at the antimeridian has one node on both sides of the map, and each piece stays on its own. */
static geox_point keep_to_side(const piece_writer *work, geox_point at, geox_point own) {
  const bool is_across = work->run->inputs.at[work->writer.set].has_rings && fabs(own.lon) == 180 && at.lon == -own.lon;
  return is_across ? (geox_point){at.lat, own.lon} : at;
}

static bool add_vertex(piece_writer *work, const geox_network_piece *piece, const geox_piece_vertex *vertex) {
  gx_reprojection *reprojection = &work->layer->reprojection;
  const int set = work->writer.set;
  geox_point at;
  if (!vertex->place) {
    if (!gx_place_vertex_of(reprojection, set, piece->line, vertex->index, &at)) return false;
  } else {
    if (!gx_place_node(reprojection, work->writer.runs_to_360, vertex->place, &at)) return false;
    if (vertex->place->set == !set) at = gx_line_writer_wrap(&work->writer, at);
    at = keep_to_side(work, gx_place_beside(reprojection, set, at, vertex->point), vertex->point);
  }
  gx_line_writer_add(&work->writer, at, vertex->z, vertex->m);
  return true;
}

static bool on_piece(const geox_network_piece *piece, void *user) {
  piece_writer *work = user;
  gx_record *record = &work->layer->record;
  gx_set_integer(record, work->fields[PART], piece->part);
  gx_set_real(record, work->fields[FROM], piece->from);
  gx_set_real(record, work->fields[TO], piece->to);
  if (work->run->settings.nodes_path) {
    gx_set_integer(record, work->fields[FROM_NODE], piece->from_node);
    gx_set_integer(record, work->fields[TO_NODE], piece->to_node);
    gx_set_real(record, work->fields[LENGTH], piece->length);
    gx_set_integer(record, work->fields[COMPONENT], piece->component);
  }
  gx_copied_set_record(&work->copy, piece->feature);
  gx_line_writer_start_feature(&work->writer, piece->feature, piece->has_z, piece->has_m);
  bool is_drawn = true;
  for (size_t i = 0; is_drawn && i < piece->count; i++) is_drawn = add_vertex(work, piece, &piece->vertices[i]);
  return (work->status = gx_line_writer_finish(&work->run->context, &work->writer, is_drawn)) == GEOX_OK;
}

static geox_status add_fields(piece_writer *work, const gx_input *input) {
  static const char *const NAMES[FIELD_COUNT] = {"part",    "from_m",   "to_m",     "from_node",
                                                 "to_node", "length_m", "component"};
  gx_context *context = &work->run->context;
  gx_out_layer *layer = work->layer;
  work->copy = (gx_copied_fields){.layer = layer, .attributes = &input->attributes};
  GX_TRY(gx_copied_add_id(context, &work->copy, "src_fid"));
  for (int i = 0; i < (work->run->settings.nodes_path ? FIELD_COUNT : FROM_NODE); i++) {
    const OGRFieldType type = i == FROM || i == TO || i == LENGTH ? OFTReal
                              : i == PART                         ? OFTInteger
                                                                  : gx_node_field_type(work->run);
    GX_TRY(gx_out_layer_add_own_field(context, layer, NAMES[i], type, &work->fields[i]));
  }
  GX_TRY(gx_copied_add_fields(context, &work->copy, ""));
  return gx_out_layer_start(context, layer);
}

geox_status gx_write_pieces(gx_run *run, gx_out_layer *layer) {
  const int set = layer->request.input;
  piece_writer work = {.run = run, .layer = layer};
  GX_TRY(gx_line_writer_create(&run->context, layer, set, &work.writer));
  geox_status status = add_fields(&work, &run->inputs.at[set]);
  if (status == GEOX_OK) status = geox_network_visit_pieces(run->network, set, on_piece, &work, NULL);
  gx_copied_free(&work.copy);
  return work.status ? work.status : status;
}
