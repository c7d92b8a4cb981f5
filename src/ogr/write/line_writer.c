#include "ogr/write/line_writer.h"

#include "ogr/write/line_shaping.h"

static const gx_input *input_of(const gx_line_writer *writer) {
  return &writer->layer->reprojection.inputs->at[writer->set];
}

typedef enum { FROM_0_TO_180, SIGNED, PAST_180 } longitudes;

static longitudes longitudes_of(const gx_reprojection *reprojection, int set) {
  const gx_shape *vertices = &reprojection->inputs->at[set].vertices;
  longitudes found = FROM_0_TO_180;
  for (size_t i = 0; reprojection->is_native[set] && i < vertices->points.count; i++) {
    if (vertices->points.at[i].lon < 0) return SIGNED;
    if (vertices->points.at[i].lon > 180) found = PAST_180;
  }
  return found;
}

bool gx_runs_to_360(const gx_reprojection *reprojection, int set) {
  if (!gx_is_in_degrees(reprojection)) return false;
  const longitudes own = longitudes_of(reprojection, set);
  return (own == FROM_0_TO_180 ? longitudes_of(reprojection, !set) : own) == PAST_180;
}

geox_point gx_line_writer_wrap(const gx_line_writer *writer, geox_point placed) {
  if (writer->runs_to_360 && placed.lon < 0) placed.lon += 360;
  if (!writer->runs_to_360 && placed.lon > 180 && gx_is_in_degrees(&writer->layer->reprojection)) placed.lon -= 360;
  return placed;
}

geox_status gx_line_writer_create(gx_context *context, gx_out_layer *layer, int set, gx_line_writer *writer) {
  *writer = (gx_line_writer){.layer = layer, .set = set, .runs_to_360 = gx_runs_to_360(&layer->reprojection, set)};
  const gx_input *input = input_of(writer);
  const OGRwkbGeometryType type = context->settings->densify > 0 ? wkbMultiLineString : wkbLineString;
  layer->is_spherical = input->layer.says_spherical && input->edges == GEOX_EDGES_GEODESIC &&
                        context->settings->densify <= 0 && layer->crs && OSRIsGeographic(layer->crs);
  GX_TRY(gx_out_layer_create(context, layer, OGR_GT_SetModifier(type, input->has_z, input->has_m)));
  if (!gx_out_layer_holds_geometry(layer))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: its format cannot hold lines; write a GeoPackage or CSV",
                     layer->dataset->staged.label);
  if (input->has_m && layer->handle && !OGR_GT_HasM(OGR_L_GetGeomType(layer->handle)))
    gx_warn(context, GX_WARN_DROPPED_M, "%s: the format cannot hold M values", layer->dataset->staged.label);
  return GEOX_OK;
}

/* A line without Z or M is written without them, unless the format needs all its lines to have one type. */
void gx_line_writer_start_feature(gx_line_writer *writer, int64_t feature, bool has_z, bool has_m) {
  const gx_input *input = input_of(writer);
  const gx_write_quirks *quirks = gx_quirks_of(writer->layer);
  const bool are_alike = quirks->container != GX_ONE_LAYER || quirks->needs_one_type;
  writer->feature = feature;
  gx_record_start_shape(&writer->layer->record, OGR_GT_SetModifier(wkbLineString, are_alike ? input->has_z : has_z,
                                                                   are_alike ? input->has_m : has_m));
}

void gx_line_writer_start(gx_line_writer *writer, uint32_t line) {
  const gx_part *part = &input_of(writer)->vertices.parts.at[line];
  writer->line = line;
  gx_line_writer_start_feature(writer, geox_lines_feature(input_of(writer)->lines, line), part->has_z, part->has_m);
}

void gx_line_writer_add(const gx_line_writer *writer, geox_point placed, double z, double m) {
  gx_out_layer *layer = writer->layer;
  gx_record_add_point(&layer->record, layer->has_wkt ? gx_as_given(&layer->reprojection, placed) : placed, z, m);
}

bool gx_line_writer_add_vertices(const gx_line_writer *writer, uint32_t first, uint32_t end) {
  const gx_shape *vertices = &input_of(writer)->vertices;
  const gx_part *part = &vertices->parts.at[writer->line];
  for (uint32_t i = first; i < end; i++) {
    geox_point at;
    if (!gx_place_vertex_of(&writer->layer->reprojection, writer->set, writer->line, i, &at)) return false;
    gx_line_writer_add(writer, at, part->has_z ? vertices->z.at[part->first + i] : NAN,
                       part->has_m ? vertices->m.at[part->first + i] : NAN);
  }
  return true;
}

geox_status gx_line_writer_finish(gx_context *context, const gx_line_writer *writer, bool is_drawn) {
  /* Progress is reported after about a millisecond of writing. */
  enum { RECORDS_PER_REPORT = 256 };
  const gx_input *input = input_of(writer);
  const gx_settings *settings = context->settings;
  gx_record *record = &writer->layer->record;
  if (is_drawn && settings->bbox.is_given && !gx_line_reaches_bbox(&settings->bbox, writer->layer, writer->set)) {
    gx_forget_gdal(context); /* a point off the box's map is just outside the box */
    return gx_pace(context, record->coordinates.count);
  }
  if (is_drawn && settings->densify > 0 && !record->failed) {
    const geox_status status = gx_densify_line(writer->layer, writer->set, settings->densify, writer->runs_to_360);
    if (status == GEOX_ERROR_MEMORY) return GX_OUT_OF_MEMORY(context);
    if ((is_drawn = status == GEOX_OK)) gx_forget_gdal(context); /* a trial may have left the map */
    GX_TRY(gx_pace(context, record->coordinates.count));
  }
  if (!is_drawn)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: a piece of feature %" PRId64 " cannot be transformed to its CRS",
                     writer->layer->dataset->staged.label, input->attributes.fids.at[writer->feature]);
  GX_TRY(gx_out_layer_write(context, writer->layer));
  if (writer->layer->count % RECORDS_PER_REPORT != 1) return GEOX_OK;
  return gx_progress(context, GEOX_PHASE_WRITE, (double)writer->feature / (double)input->attributes.fids.count);
}
