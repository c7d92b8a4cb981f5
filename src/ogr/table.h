/* One output layer. Its fields go by index, never by name, so that no value can land in another's column. */
#ifndef GX_TABLE_H
#define GX_TABLE_H

#include "ogr/rtree.h"
#include "ogr/target.h"

/* Set the first three members, and zero the rest. */
typedef struct {
  gx_target *target;
  const char *name;
  const char *const *options;
  OGRLayerH layer;            /* NULL for CSV that is written here */
  OGRFeatureDefnH definition; /* of the fields so far */
  OGRFeatureH feature;        /* the one being filled */
  OGRSpatialReferenceH crs;
  bool has_wkt; /* its first CSV column is the geometry */
  bool guards_text, has_guarded, has_rtree;
  gx_rtree rtree;
  int64_t count;
  gx_text text;
  gx_text renamed, retyped, dropped; /* lists of fields, for warnings */
} gx_table;

static inline bool gx_table_is(const gx_table *table, const char *format) {
  return gx_format_is(&table->target->format, format);
}

/* The CRS that a table must have, given the one wanted. Sets table->crs. */
geox_status gx_table_choose_crs(gx_context *context, gx_table *table, OGRSpatialReferenceH wanted);
geox_status gx_table_create(gx_context *context, gx_table *table, OGRwkbGeometryType type);
/* False for a plain table, such as a spreadsheet, whose driver drops geometry without a word. */
bool gx_table_holds_geometry(const gx_table *table);
/* Adds a field like this one, under a name that the format can hold. index is -1 if it has no room for it. */
geox_status gx_table_add_field(gx_context *context, gx_table *table, OGRFieldDefnH field, int *index);
geox_status gx_table_add_own_field(gx_context *context, gx_table *table, const char *name, OGRFieldType type,
                                   int *index);
/* Call after the last field. Makes table->feature. */
geox_status gx_table_start(gx_context *context, gx_table *table);

static inline bool gx_table_guards(const gx_table *table, const char *text) {
  return table->guards_text && table->target->format.traits.is_formula(text);
}

/* Sets a text that came from an input. */
void gx_table_set_text(gx_table *table, int index, const char *text);
/* NaN is null. */
void gx_table_set_real(gx_table *table, int index, double value);
void gx_table_set_integer(gx_table *table, int index, int64_t value);
geox_status gx_table_write(gx_context *context, gx_table *table);

geox_status gx_table_finish(gx_context *context, gx_table *table);
/* Call before its target is closed. */
void gx_table_free(gx_table *table);

#endif
