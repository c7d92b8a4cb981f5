#include "ogr/points.h"

#include <inttypes.h>

enum { X, Y, KIND, FID_A, FID_B, PART_A, PART_B, EDGE_A, EDGE_B, DIST_A, Z_A = DIST_A + 7, M_A = Z_A + 3 };

/* Version 1 of the output fields. Later versions may add fields, and never rename or retype these. */
static const char *const NAMES[GX_POINT_FIELDS] = {
    "x",     "y",     "kind",  "fid_a",     "fid_b", "part_a", "part_b", "edge_a", "edge_b", "dist_a", "dist_b",
    "azi_a", "azi_b", "angle", "overlap_m", "gap_m", "z_a",    "z_b",    "dz",     "m_a",    "m_b",    "dm"};

static geox_status add_fields(gx_context *context, gx_points *points, bool has_z, bool has_m) {
  gx_table *table = &points->table;
  const bool has_xy = !gx_table_holds_geometry(table);
  for (int i = 0; i < GX_POINT_FIELDS; i++) {
    points->fields[i] = -1;
    const bool is_wanted = i < KIND ? has_xy : i >= M_A ? has_m : i >= Z_A ? has_z : true;
    const OGRFieldType type = i == KIND ? OFTString : i >= PART_A && i < DIST_A ? OFTInteger : OFTReal;
    if (i == FID_A || i == FID_B)
      GX_TRY(gx_copy_add_id(context, i == FID_A ? &points->a : &points->b, NAMES[i]));
    else if (is_wanted)
      GX_TRY(gx_table_add_own_field(context, table, NAMES[i], type, &points->fields[i]));
  }
  GX_TRY(gx_copy_add_fields(context, &points->a, "a_"));
  return gx_copy_add_fields(context, &points->b, "b_");
}

geox_status gx_points_start(gx_context *context, gx_points *points, const gx_source *a, const gx_source *b) {
  gx_table *table = &points->table;
  points->a = (gx_copy){.table = table, .attributes = &a->attributes};
  points->b = (gx_copy){.table = table, .attributes = &b->attributes};
  points->held_kind = -1;
  GX_TRY(gx_table_create(context, table, wkbPoint));
  GX_TRY(add_fields(context, points, a->has_z || b->has_z, a->has_m || b->has_m));
  return gx_table_start(context, table);
}

geox_status gx_points_write(gx_context *context, gx_points *points, const geox_row *row) {
  gx_table *table = &points->table;
  const geox_position *a = &row->a, *b = &row->b;
  geox_point at = row->point;
  if (!gx_point_from_degrees(&points->transform, &at))
    return GX_REFUSE(
        context, GEOX_ERROR_DATA,
        "%s: the row of features %" PRId64 " and %" PRId64
        " at longitude %.6f, latitude %.6f cannot be transformed to its CRS; choose another with --output-crs",
        table->target->stage.label, points->a.attributes->fids.at[a->feature],
        points->b.attributes->fids.at[b->feature], row->point.lon, row->point.lat);
  /* Some drivers take the geometry away, or change it. */
  if (!OGR_F_GetGeometryRef(table->feature)) OGR_F_SetGeometryDirectly(table->feature, OGR_G_CreateGeometry(wkbPoint));
  OGR_G_SetPoint_2D(OGR_F_GetGeometryRef(table->feature), 0, at.lon, at.lat);
  gx_table_set_real(table, points->fields[X], at.lon);
  gx_table_set_real(table, points->fields[Y], at.lat);
  if ((int)row->kind != points->held_kind && points->fields[KIND] >= 0)
    OGR_F_SetFieldString(table->feature, points->fields[KIND], geox_kind_name(row->kind));
  points->held_kind = (int)row->kind;
  const int64_t integers[] = {a->part, b->part, a->edge, b->edge};
  for (size_t i = 0; i < GX_COUNT(integers); i++) gx_table_set_integer(table, points->fields[PART_A + i], integers[i]);
  const double reals[] = {a->distance, b->distance, a->azi,      b->azi, row->angle, row->overlap, row->gap,
                          a->z,        b->z,        a->z - b->z, a->m,   b->m,       a->m - b->m};
  for (size_t i = 0; i < GX_COUNT(reals); i++) gx_table_set_real(table, points->fields[DIST_A + i], reals[i]);
  gx_copy_record(&points->a, a->feature);
  gx_copy_record(&points->b, b->feature);
  return gx_table_write(context, table);
}

void gx_points_free(gx_points *points) {
  gx_copy_free(&points->a);
  gx_copy_free(&points->b);
  gx_transform_free(&points->transform);
  gx_table_free(&points->table);
}
