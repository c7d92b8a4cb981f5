#include "ogr/tracks/fix_row.h"

#include <math.h>

bool gx_is_blank_row(const gx_fix_row *row) {
  const int count = OGR_FD_GetFieldCount(row->definition);
  for (int i = 0; i < count; i++)
    if (!gx_is_blank(gx_row_text(row, i))) return false;
  return !OGR_FD_GetGeomFieldCount(row->definition) || (!OGR_F_GetGeometryRef(row->feature) && count);
}

bool gx_row_number(gx_number_column *column, const gx_fix_row *row, int field, double *number) {
  *number = NAN;
  if (!gx_row_has_value(row, field)) return true;
  const OGRFieldType type = gx_row_type(row, field);
  if (type == OFTReal || type == OFTInteger || type == OFTInteger64) {
    *number = OGR_F_GetFieldAsDouble(row->feature, field);
    return !isinf(*number);
  }
  return gx_read_column_number(column, gx_row_text(row, field), number);
}

geox_status gx_refuse_row_value(const gx_fix_row *row, int field, const char *fault, geox_error *error) {
  return GX_FAIL(error, GEOX_ERROR_DATA, "its %.100s, '%.100s', %s",
                 OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(row->definition, field)), gx_row_text(row, field), fault);
}
