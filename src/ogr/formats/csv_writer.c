#include "ogr/formats/csv_writer.h"

#include <cpl_conv.h>

/* Any separator is quoted, since a spreadsheet may split at another than ours. Empty text is, to differ from null. */
static void add_cell(gx_text *line, const char *text) {
  if (*text && !strpbrk(text, ",;\t\"\r\n") && *text != ' ' && text[strlen(text) - 1] != ' ')
    gx_text_add(line, text);
  else
    gx_text_add_quoted(line, text, '"');
}

void gx_csv_header(gx_text *line, OGRFeatureDefnH definition, bool has_wkt, char separator) {
  gx_text_clear(line);
  if (has_wkt) gx_text_add(line, "WKT");
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
    if (i || has_wkt) gx_text_add_bytes(line, &separator, 1);
    add_cell(line, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
  }
  gx_text_add(line, "\n");
}

static void add_linestring(gx_text *line, OGRGeometryH geometry) {
  const bool has_z = OGR_G_Is3D(geometry), has_m = OGR_G_IsMeasured(geometry);
  gx_text_format(line, "\"LINESTRING %s%s%s(", has_z ? "Z" : "", has_m ? "M" : "", has_z || has_m ? " " : "");
  for (int i = 0; i < OGR_G_GetPointCount(geometry); i++) {
    double at[4];
    OGR_G_GetPointZM(geometry, i, &at[0], &at[1], &at[2], &at[3]);
    for (int k = 0; k < 4; k++) {
      if ((k == 2 && !has_z) || (k == 3 && !has_m)) continue;
      gx_text_add(line, k ? " " : i ? "," : "");
      gx_text_add_real(line, at[k]);
    }
  }
  gx_text_add(line, ")\"");
}

void gx_csv_line(gx_text *line, OGRFeatureH feature, bool has_wkt, char separator) {
  gx_text_clear(line);
  if (has_wkt) add_linestring(line, OGR_F_GetGeometryRef(feature));
  for (int i = 0, count = OGR_F_GetFieldCount(feature); i < count; i++) {
    if (i || has_wkt) gx_text_add_bytes(line, &separator, 1);
    if (!OGR_F_IsFieldSetAndNotNull(feature, i)) continue;
    OGRFieldDefnH field = OGR_F_GetFieldDefnRef(feature, i);
    if (OGR_Fld_GetType(field) == OFTString)
      add_cell(line, OGR_F_GetRawFieldRef(feature, i)->String);
    else
      gx_text_add_value(line, field, OGR_F_GetRawFieldRef(feature, i));
  }
  gx_text_add(line, "\n");
}
