#include "ogr/write/tracing.h"

static const gx_input *input_of(const gx_tracing *tracing) {
  return &tracing->layer->placing.scene->inputs[tracing->set];
}

static bool runs_to_360(const gx_shape *vertices) {
  bool passes_180 = false;
  for (size_t i = 0; i < vertices->points.count; i++) {
    if (vertices->points.at[i].lon < 0) return false;
    passes_180 |= vertices->points.at[i].lon > 180;
  }
  return passes_180;
}

geox_status gx_tracing_create(gx_context *context, gx_out_layer *layer, int set, gx_tracing *tracing) {
  *tracing = (gx_tracing){.layer = layer, .set = set};
  const gx_placing *placing = &layer->placing;
  for (int i = 0; i < placing->scene->count; i++)
    tracing->runs_to_360 |= placing->is_native[i] && placing->scene->degrees &&
                            !gx_transform_moves(placing->transform) && runs_to_360(&placing->scene->inputs[i].vertices);
  const gx_input *input = input_of(tracing);
  GX_TRY(gx_out_layer_create(context, layer, OGR_GT_SetModifier(wkbLineString, input->has_z, input->has_m)));
  if (!gx_out_layer_holds_geometry(layer))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: its format cannot hold lines; write a GeoPackage or CSV",
                     layer->dataset->staged.label);
  if (input->has_m && layer->handle && !OGR_GT_HasM(OGR_L_GetGeomType(layer->handle)))
    gx_warn(context, "%s: the format cannot hold M values", layer->dataset->staged.label);
  return GEOX_OK;
}

/* A line without Z or M, among others that have it, stays so unless the format wants all alike. */
void gx_tracing_start(gx_tracing *tracing, uint32_t line) {
  const gx_input *input = input_of(tracing);
  const gx_part *part = &input->vertices.parts.at[line];
  const gx_write_quirks *quirks = gx_quirks_of(tracing->layer);
  const bool are_alike = quirks->container != GX_ONE_LAYER || quirks->needs_one_type;
  tracing->line = line;
  gx_record_start_shape(&tracing->layer->record,
                        OGR_GT_SetModifier(wkbLineString, are_alike ? input->has_z : part->has_z,
                                           are_alike ? input->has_m : part->has_m));
}

void gx_tracing_add(const gx_tracing *tracing, geox_point placed, double z, double m) {
  gx_out_layer *layer = tracing->layer;
  gx_record_add_point(&layer->record, layer->has_wkt ? gx_as_given(&layer->placing, placed) : placed, z, m);
}

bool gx_tracing_add_vertices(const gx_tracing *tracing, uint32_t first, uint32_t end) {
  const gx_shape *vertices = &input_of(tracing)->vertices;
  const gx_part *part = &vertices->parts.at[tracing->line];
  for (uint32_t i = first; i < end; i++) {
    geox_point at;
    if (!gx_place_vertex_of(&tracing->layer->placing, tracing->set, tracing->line, i, &at)) return false;
    gx_tracing_add(tracing, at, part->has_z ? vertices->z.at[part->first + i] : NAN,
                   part->has_m ? vertices->m.at[part->first + i] : NAN);
  }
  return true;
}

geox_status gx_tracing_finish(gx_context *context, const gx_tracing *tracing, bool is_drawn) {
  /* Progress is reported after about a millisecond of writing. */
  enum { RECORDS_PER_REPORT = 256 };
  const gx_input *input = input_of(tracing);
  if (!is_drawn)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: a piece of feature %" PRId64 " cannot be transformed to its CRS",
                     tracing->layer->dataset->staged.label,
                     input->attributes.fids.at[geox_lines_feature(input->lines, tracing->line)]);
  GX_TRY(gx_out_layer_write(context, tracing->layer));
  if (tracing->layer->count % RECORDS_PER_REPORT != 1) return GEOX_OK;
  return gx_progress(context, GEOX_PHASE_WRITE, (double)tracing->line / (double)input->vertices.parts.count);
}
