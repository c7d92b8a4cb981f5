#include "ogr/formats/record.h"

#include "base/vector.h"

void gx_set_value(gx_record *record, int index, OGRFieldType type, const OGRField *value) {
  if (type == OFTString)
    gx_set_text(record, index, value->String);
  else if (type == OFTInteger || type == OFTInteger64)
    gx_set_integer(record, index, type == OFTInteger ? value->Integer : value->Integer64);
  else if (type == OFTReal)
    gx_change_cell(record, index, GX_REAL_CELL)->real = value->Real;
  else
    gx_change_cell(record, index, GX_RAW_CELL)->raw = value;
}

void gx_record_start_shape(gx_record *record, OGRwkbGeometryType type) {
  record->type = type;
  record->coordinates.count = 0;
}

void gx_record_add_point(gx_record *record, geox_point point, double z, double m) {
  if (!GX_RESERVE(record->coordinates, 4)) {
    record->failed = true;
    return;
  }
  const double values[] = {point.lon, point.lat, record->type == wkbLineStringM ? m : z, m};
  memcpy(record->coordinates.at + record->coordinates.count, values, sizeof values);
  record->coordinates.count += gx_record_dimensions(record);
}

void gx_envelope_extend(OGREnvelope *box, const OGREnvelope *by) {
  *box = (OGREnvelope){gx_min(box->MinX, by->MinX), gx_max(box->MaxX, by->MaxX), gx_min(box->MinY, by->MinY),
                       gx_max(box->MaxY, by->MaxY)};
}

OGREnvelope gx_record_envelope(const gx_record *record) {
  const double *at = record->coordinates.at;
  OGREnvelope box = {at[0], at[0], at[1], at[1]};
  for (size_t step = gx_record_dimensions(record), i = step; i < record->coordinates.count; i += step)
    gx_envelope_extend(&box, &(OGREnvelope){at[i], at[i], at[i + 1], at[i + 1]});
  return box;
}

static void set_geometry(const gx_record *record, OGRFeatureH feature) {
  if (!OGR_F_GetGeomFieldCount(feature)) return;
  /* Some drivers take the geometry away, or change it. */
  if (record->type != wkbPoint || !OGR_F_GetGeometryRef(feature))
    OGR_F_SetGeometryDirectly(feature, OGR_G_CreateGeometry(record->type));
  const double *at = record->coordinates.at;
  const size_t dimensions = gx_record_dimensions(record);
  const int stride = (int)(dimensions * sizeof *at);
  if (record->type == wkbPoint)
    OGR_G_SetPoint_2D(OGR_F_GetGeometryRef(feature), 0, at[0], at[1]);
  else
    OGR_G_SetPointsZM(OGR_F_GetGeometryRef(feature), (int)(record->coordinates.count / dimensions), at, stride, at + 1,
                      stride, OGR_GT_HasZ(record->type) ? at + 2 : NULL, stride,
                      OGR_GT_HasM(record->type) ? at + dimensions - 1 : NULL, stride);
}

void gx_record_to_feature(gx_record *record, OGRFeatureH feature) {
  for (int i = 0; i < (int)record->cells.count; i++) {
    gx_cell *cell = &record->cells.at[i];
    if (!cell->is_new) continue;
    cell->is_new = false;
    if (cell->type == GX_NULL_CELL) OGR_F_SetFieldNull(feature, i);
    if (cell->type == GX_INTEGER_CELL) OGR_F_SetFieldInteger64(feature, i, cell->integer);
    if (cell->type == GX_REAL_CELL) OGR_F_SetFieldDouble(feature, i, cell->real);
    if (cell->type == GX_TEXT_CELL) OGR_F_SetFieldString(feature, i, cell->text);
    if (cell->type == GX_RAW_CELL) OGR_F_SetFieldRaw(feature, i, (OGRField *)cell->raw);
  }
  set_geometry(record, feature);
  OGR_F_SetFID(feature, OGRNullFID);
}

void gx_record_free(gx_record *record) {
  for (size_t i = 0; i < record->cells.count; i++) gx_text_free(&record->cells.at[i].own_text);
  free(record->cells.at);
  free(record->coordinates.at);
}
