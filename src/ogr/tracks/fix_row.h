/* One row of a layer of fixes, and the values in its cells. */
#ifndef GX_FIX_ROW_H
#define GX_FIX_ROW_H

#include "ogr/context/context.h"
#include "ogr/tracks/number_column.h"

/* A feature, or else the cells of a plain table. */
typedef struct {
  int64_t id;
  OGRFeatureH feature;
  const char *const *cells;
  OGRFeatureDefnH definition;
  bool is_at_top; /* only blank rows are above it in its file, so it may give units */
} gx_fix_row;

static inline bool gx_row_has_value(const gx_fix_row *row, int field) {
  return row->cells ? row->cells[field] != NULL : OGR_F_IsFieldSetAndNotNull(row->feature, field);
}

static inline OGRFieldType gx_row_type(const gx_fix_row *row, int field) {
  return row->cells ? OFTString : OGR_Fld_GetType(OGR_FD_GetFieldDefn(row->definition, field));
}

/* It lasts until the next call. */
static inline const char *gx_row_text(const gx_fix_row *row, int field) {
  if (!row->cells) return OGR_F_GetFieldAsString(row->feature, field);
  return row->cells[field] ? row->cells[field] : "";
}

static inline bool gx_is_blank(const char *text) { return *text <= ' ' && !text[strspn(text, " \t\r")]; }

/* True if it has no geometry and no value, as a row that a spreadsheet leaves. */
bool gx_is_blank_row(const gx_fix_row *row);

/* What is empty, or says that it is missing, is NaN. False for anything else that is no number. */
bool gx_row_number(gx_number_column *column, const gx_fix_row *row, int field, double *number);

/* Fails with the field's name, its value and the fault. */
geox_status gx_refuse_row_value(const gx_fix_row *row, int field, const char *fault, geox_error *error);

#endif
