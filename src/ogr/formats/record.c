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
  record->is_multi = type == wkbPolygon;
  record->coordinates.count = record->cuts.count = record->shells.count = 0;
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

void gx_record_add_ring(gx_record *record, const geox_point *points, size_t count, bool is_hole) {
  const size_t start = gx_record_point_count(record);
  record->failed |=
      (start && !GX_PUSH(record->cuts, start)) || (!is_hole && !GX_PUSH(record->shells, record->cuts.count));
  for (size_t i = 0; i < count; i++) gx_record_add_point(record, points[i], NAN, NAN);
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

static void add_wkb_head(gx_text *bytes, const gx_record *record, OGRwkbGeometryType flat, size_t count) {
  const uint32_t words[] = {flat + (OGR_GT_HasZ(record->type) ? 1000U : 0) + (OGR_GT_HasM(record->type) ? 2000U : 0),
                            (uint32_t)count};
  gx_text_add_bytes(bytes, &(char){CPL_IS_LSB}, 1);
  gx_text_add_bytes(bytes, (const char *)words, sizeof words);
}

static void add_wkb_polygons(const gx_record *record, gx_text *bytes) {
  add_wkb_head(bytes, record, wkbMultiPolygon, record->shells.count);
  for (size_t polygon = 0, part = 0; polygon < record->shells.count; polygon++) {
    add_wkb_head(bytes, record, wkbPolygon, gx_record_polygon_end(record, polygon) - part);
    for (; part < gx_record_polygon_end(record, polygon); part++) {
      const size_t first = gx_record_part_start(record, part), count = gx_record_part_start(record, part + 1) - first;
      gx_text_add_bytes(bytes, (const char *)&(uint32_t){(uint32_t)count}, sizeof(uint32_t));
      gx_text_add_bytes(bytes, (const char *)(record->coordinates.at + 2 * first), 2 * count * sizeof(double));
    }
  }
}

void gx_record_add_wkb(const gx_record *record, gx_text *bytes) {
  if (record->type == wkbPolygon) {
    add_wkb_polygons(record, bytes);
    return;
  }
  const size_t dimensions = gx_record_dimensions(record);
  if (record->is_multi) add_wkb_head(bytes, record, wkbMultiLineString, record->cuts.count + 1);
  for (size_t part = 0; part <= record->cuts.count; part++) {
    const size_t first = gx_record_part_start(record, part), count = gx_record_part_start(record, part + 1) - first;
    add_wkb_head(bytes, record, wkbLineString, count);
    gx_text_add_bytes(bytes, (const char *)(record->coordinates.at + first * dimensions),
                      count * dimensions * sizeof(double));
  }
}

static OGRGeometryH line_of(const gx_record *record, size_t part) {
  const size_t dimensions = gx_record_dimensions(record), first = gx_record_part_start(record, part);
  const double *at = record->coordinates.at + first * dimensions;
  const int stride = (int)(dimensions * sizeof *at);
  OGRGeometryH line = OGR_G_CreateGeometry(record->type == wkbPolygon ? wkbLinearRing : record->type);
  OGR_G_SetPointsZM(line, (int)(gx_record_part_start(record, part + 1) - first), at, stride, at + 1, stride,
                    OGR_GT_HasZ(record->type) ? at + 2 : NULL, stride,
                    OGR_GT_HasM(record->type) ? at + dimensions - 1 : NULL, stride);
  return line;
}

static OGRGeometryH polygons_of(const gx_record *record) {
  OGRGeometryH shape = OGR_G_CreateGeometry(wkbMultiPolygon);
  for (size_t i = 0, part = 0; i < record->shells.count; i++) {
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
    for (; part < gx_record_polygon_end(record, i); part++) OGR_G_AddGeometryDirectly(polygon, line_of(record, part));
    OGR_G_AddGeometryDirectly(shape, polygon);
  }
  return shape;
}

static void set_geometry(const gx_record *record, OGRFeatureH feature) {
  if (!OGR_F_GetGeomFieldCount(feature)) return;
  if (record->type == wkbPoint) {
    /* Some drivers take the geometry away. */
    if (!OGR_F_GetGeometryRef(feature)) OGR_F_SetGeometryDirectly(feature, OGR_G_CreateGeometry(wkbPoint));
    OGR_G_SetPoint_2D(OGR_F_GetGeometryRef(feature), 0, record->coordinates.at[0], record->coordinates.at[1]);
    return;
  }
  if (record->type == wkbPolygon) {
    OGR_F_SetGeometryDirectly(feature, polygons_of(record));
    return;
  }
  OGRGeometryH shape = record->is_multi ? OGR_G_CreateGeometry(OGR_GT_GetCollection(record->type)) : line_of(record, 0);
  for (size_t part = 0; record->is_multi && part <= record->cuts.count; part++)
    OGR_G_AddGeometryDirectly(shape, line_of(record, part));
  OGR_F_SetGeometryDirectly(feature, shape);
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
  free(record->cuts.at);
  free(record->shells.at);
}
