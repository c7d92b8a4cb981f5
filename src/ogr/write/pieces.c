#include "ogr/write/pieces.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
  gx_context *context;
  gx_pieces *pieces;
  gx_placing *placing;
  int set;
  const gx_input *own;

  bool runs_to_360; /* the longitudes do, so a new one must too */
  OGRwkbGeometryType type;
  geox_status status;
} cutter;

/* Depends on nothing but the node and the CRS, so every piece gets the same bits. */
static bool place_node(const cutter *work, const geox_node *node, geox_point *point) {
  if (node->set >= 0 && work->placing->is_native[node->set] && work->placing->scene->inputs[node->set].keeps_vertices)
    return gx_place_vertex_of(work->placing, node->set, node->line, node->vertex, point);
  *point = node->point;
  if (work->runs_to_360 && point->lon < 0) point->lon += 360;
  return gx_point_from_degrees(work->placing->transform, point);
}

static void set_point(const cutter *work, OGRGeometryH line, int index, geox_point at, double z, double m) {
  if (work->pieces->layer.has_wkt) at = gx_as_given(work->placing, at);
  if (work->type == wkbLineStringZM) OGR_G_SetPointZM(line, index, at.lon, at.lat, z, m);
  if (work->type == wkbLineStringM) OGR_G_SetPointM(line, index, at.lon, at.lat, m);
  if (work->type == wkbLineString25D) OGR_G_SetPoint(line, index, at.lon, at.lat, z);
  if (work->type == wkbLineString) OGR_G_SetPoint_2D(line, index, at.lon, at.lat);
}

static bool set_end(const cutter *work, OGRGeometryH line, int index, const geox_piece_end *end) {
  geox_point at;
  if (!end->node) return true;
  if (!place_node(work, end->node, &at)) return false;
  set_point(work, line, index, gx_place_beside(work->placing, work->set, at, end->drawn), end->z, end->m);
  return true;
}

static bool draw_piece(const cutter *work, const geox_piece *piece, OGRGeometryH line) {
  const gx_shape *vertices = &work->own->vertices;
  const gx_part *part = &vertices->parts.at[piece->line];
  int index = piece->from.node != NULL;
  /* All at once, since GDAL would grow it a point at a time. */
  OGR_G_SetPointCount(line, index + (int)piece->count + (piece->to.node != NULL));
  if (!set_end(work, line, 0, &piece->from)) return false;
  for (uint32_t i = piece->first; i < piece->first + piece->count; i++) {
    geox_point at;
    if (!gx_place_vertex_of(work->placing, work->set, piece->line, i, &at)) return false;
    set_point(work, line, index++, at, part->has_z ? vertices->z.at[part->first + i] : NAN,
              part->has_m ? vertices->m.at[part->first + i] : NAN);
  }
  return set_end(work, line, index, &piece->to);
}

static geox_status write_piece(cutter *work, const geox_piece *piece) {
  gx_pieces *pieces = work->pieces;
  gx_out_layer *layer = &pieces->layer;
  /* A line without Z or M, among others that have it, stays so unless the format wants all alike. */
  const gx_part *part = &work->own->vertices.parts.at[piece->line];
  const bool are_alike = gx_quirks_of(layer)->container != GX_ONE_LAYER || gx_quirks_of(layer)->needs_one_type;
  work->type = OGR_GT_SetModifier(wkbLineString, are_alike ? work->own->has_z : part->has_z,
                                  are_alike ? work->own->has_m : part->has_m);
  OGRGeometryH line = OGR_G_CreateGeometry(work->type);
  const bool is_drawn = draw_piece(work, piece, line);
  OGR_F_SetGeometryDirectly(layer->feature, line);
  if (!is_drawn)
    return GX_REFUSE(work->context, GEOX_ERROR_DATA,
                     "%s: a piece of feature %" PRId64 " cannot be transformed to its CRS",
                     layer->dataset->staged.label, work->own->attributes.fids.at[piece->feature]);
  gx_out_layer_set_integer(layer, pieces->part_field, piece->part);
  gx_out_layer_set_real(layer, pieces->from_field, piece->from.distance);
  gx_out_layer_set_real(layer, pieces->to_field, piece->to.distance);
  gx_copied_set_record(&pieces->copy, piece->feature);
  GX_TRY(gx_out_layer_write(work->context, layer));
  return gx_progress(work->context, GEOX_PHASE_WRITE, (double)piece->line / (double)work->own->vertices.parts.count);
}

static bool on_piece(const geox_piece *piece, void *user) {
  cutter *work = user;
  return (work->status = write_piece(work, piece)) == GEOX_OK;
}

/* Version 1 of the fields of a split layer. */
static geox_status create_layer(gx_context *context, gx_pieces *pieces, const gx_input *input) {
  gx_out_layer *layer = &pieces->layer;
  pieces->copy = (gx_copied_fields){.layer = layer, .attributes = &input->attributes};
  GX_TRY(gx_out_layer_create(context, layer, OGR_GT_SetModifier(wkbLineString, input->has_z, input->has_m)));
  if (!gx_out_layer_holds_geometry(layer))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: its format cannot hold lines; write a GeoPackage or CSV",
                     layer->dataset->staged.label);
  GX_TRY(gx_copied_add_id(context, &pieces->copy, "src_fid"));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "part", OFTInteger, &pieces->part_field));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "from_m", OFTReal, &pieces->from_field));
  GX_TRY(gx_out_layer_add_own_field(context, layer, "to_m", OFTReal, &pieces->to_field));
  GX_TRY(gx_copied_add_fields(context, &pieces->copy, ""));
  if (input->has_m && layer->handle && !OGR_GT_HasM(OGR_L_GetGeomType(layer->handle)))
    gx_warn(context, "%s: the format cannot hold M values", layer->dataset->staged.label);
  return gx_out_layer_start(context, layer);
}

static bool runs_to_360(const gx_shape *vertices) {
  bool passes_180 = false;
  for (size_t i = 0; i < vertices->points.count; i++) {
    if (vertices->points.at[i].lon < 0) return false;
    passes_180 |= vertices->points.at[i].lon > 180;
  }
  return passes_180;
}

geox_status gx_pieces_write(gx_context *context, gx_pieces *pieces, geox_splitter *splitter, int set) {
  gx_placing *placing = &pieces->layer.placing;
  const gx_input *inputs = placing->scene->inputs;
  cutter work = {.context = context, .pieces = pieces, .placing = placing, .set = set, .own = &inputs[set]};
  for (int i = 0; i < placing->scene->count; i++)
    work.runs_to_360 |= placing->is_native[i] && placing->scene->degrees && !gx_transform_moves(placing->transform) &&
                        runs_to_360(&inputs[i].vertices);
  GX_TRY(create_layer(context, pieces, work.own));
  const geox_status status = geox_splitter_visit(splitter, set, on_piece, &work, NULL);
  GX_TRY(work.status ? work.status : status);
  return gx_out_layer_finish(context, &pieces->layer);
}

void gx_pieces_free(gx_pieces *pieces) {
  gx_copied_free(&pieces->copy);
  gx_out_layer_free(&pieces->layer);
}
