#include "ogr/formats/csv/writer.h"

#include <cpl_conv.h>
#include <limits.h>

/* Any separator is quoted, since a spreadsheet may split at another than ours. Empty text is, to differ from null. */
static void add_cell(gx_text *line, const char *text) {
  static const bool STOPS[UCHAR_MAX + 1] = {
      [0] = 1, [','] = 1, [';'] = 1, ['\t'] = 1, ['"'] = 1, ['\r'] = 1, ['\n'] = 1};
  size_t plain = 0;
  while (!STOPS[(unsigned char)text[plain]]) plain++;
  if (plain && !text[plain] && *text != ' ' && text[plain - 1] != ' ')
    gx_text_add_bytes(line, text, plain);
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

/* The parts from `first` up to `end`, each in brackets. */
static void add_parts(gx_text *line, const gx_record *record, size_t first, size_t end) {
  const size_t dimensions = gx_record_dimensions(record);
  for (size_t part = first; part < end; part++) {
    const size_t start = gx_record_part_start(record, part) * dimensions;
    gx_text_add(line, part > first ? ",(" : "(");
    for (size_t i = start; i < gx_record_part_start(record, part + 1) * dimensions; i++) {
      gx_text_add(line, i % dimensions ? " " : i > start ? "," : "");
      gx_text_add_real(line, record->coordinates.at[i]);
    }
    gx_text_add(line, ")");
  }
}

static void add_lines(gx_text *line, const gx_record *record) {
  const bool has_z = OGR_GT_HasZ(record->type), has_m = OGR_GT_HasM(record->type);
  gx_text_format(line, "\"%sLINESTRING %s%s%s%s", record->is_multi ? "MULTI" : "", has_z ? "Z" : "", has_m ? "M" : "",
                 has_z || has_m ? " " : "", record->is_multi ? "(" : "");
  add_parts(line, record, 0, record->cuts.count + 1);
  gx_text_add(line, record->is_multi ? ")\"" : "\"");
}

static void add_polygons(gx_text *line, const gx_record *record) {
  gx_text_add(line, "\"MULTIPOLYGON (");
  for (size_t i = 0; i < record->shells.count; i++) {
    gx_text_add(line, i ? ",(" : "(");
    add_parts(line, record, record->shells.at[i], gx_record_polygon_end(record, i));
    gx_text_add(line, ")");
  }
  gx_text_add(line, ")\"");
}

void gx_csv_line(gx_text *line, OGRFeatureDefnH definition, const gx_record *record, bool has_wkt, char separator) {
  gx_text_clear(line);
  if (has_wkt) (record->type == wkbPolygon ? add_polygons : add_lines)(line, record);
  for (size_t i = 0; i < record->cells.count; i++) {
    const gx_cell *cell = &record->cells.at[i];
    if (i || has_wkt) gx_text_add_bytes(line, &separator, 1);
    if (cell->type == GX_INTEGER_CELL) gx_text_add_integer(line, cell->integer);
    if (cell->type == GX_REAL_CELL) gx_text_add_real(line, cell->real);
    if (cell->type == GX_TEXT_CELL) add_cell(line, cell->text);
    if (cell->type == GX_RAW_CELL) gx_text_add_value(line, OGR_FD_GetFieldDefn(definition, (int)i), cell->raw);
  }
  gx_text_add(line, "\n");
}
