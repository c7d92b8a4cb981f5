#include "ogr/text/value_text.h"

#include <math.h>

/* GDAL counts time zones in quarter hours, with this for UTC; lower values up to 1 mean that there is none. */
enum { UTC = 100 };

void gx_text_add_zone(gx_text *text, const OGRField *value) {
  const int minutes = 15 * (value->Date.TZFlag - UTC);
  if (value->Date.TZFlag == UTC)
    gx_text_add(text, "Z");
  else if (value->Date.TZFlag > 1)
    gx_text_format(text, "%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60, abs(minutes) % 60);
}

void gx_text_add_timestamp(gx_text *text, OGRFieldType type, const OGRField *value) {
  if (type != OFTTime)
    gx_text_format(text, "%04d-%02d-%02d%s", value->Date.Year, value->Date.Month, value->Date.Day,
                   type == OFTDate ? "" : "T");
  if (type == OFTDate) return;
  const double second = value->Date.Second;
  const bool is_whole = second == floor(second);
  gx_text_format(text, "%02d:%02d:%0*.*f", value->Date.Hour, value->Date.Minute, is_whole ? 2 : 6, is_whole ? 0 : 3,
                 second);
  gx_text_add_zone(text, value);
}

static void add_list(gx_text *text, OGRFieldType type, const OGRField *value) {
  gx_text_add(text, "[");
  for (int i = 0; i < value->IntegerList.nCount; i++) {
    if (i) gx_text_add(text, ",");
    if (type == OFTIntegerList) gx_text_add_integer(text, value->IntegerList.paList[i]);
    if (type == OFTInteger64List) gx_text_add_integer(text, value->Integer64List.paList[i]);
    if (type == OFTRealList) gx_text_add_real(text, value->RealList.paList[i]);
    if (type == OFTStringList) gx_text_add_json(text, value->StringList.paList[i]);
  }
  gx_text_add(text, "]");
}

void gx_text_add_value(gx_text *text, OGRFieldDefnH column, const OGRField *value) {
  const OGRFieldType type = OGR_Fld_GetType(column);
  if (type == OFTString)
    gx_text_add(text, value->String);
  else if (type == OFTInteger || type == OFTInteger64)
    gx_text_add_integer(text, type == OFTInteger ? value->Integer : value->Integer64);
  else if (type == OFTReal)
    gx_text_add_real(text, value->Real);
  else if (type == OFTDate || type == OFTTime || type == OFTDateTime)
    gx_text_add_timestamp(text, type, value);
  else if (type != OFTBinary)
    add_list(text, type, value);
  for (int i = 0; type == OFTBinary && i < value->Binary.nCount; i++)
    gx_text_format(text, "%02X", value->Binary.paData[i]);
}
