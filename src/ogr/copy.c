#include "ogr/copy.h"

#include <cpl_string.h>
#include <math.h>

/* What reads back from a shapefile: integers of 18 places, reals of 24 with 15 decimals, and text of 254 bytes. */
static const int64_t LEAST_DBF_INTEGER = -99999999999999999, GREATEST_DBF_INTEGER = 999999999999999999;
static const double GREATEST_DBF_REAL = 1e8 - 1, DBF_REAL_STEP = 1e-15;
enum { DBF_TEXT_BYTES = 254, WIDE_REAL_WIDTH = 40, WIDE_REAL_DECIMALS = 15 };
/* A real may lose less than this part of itself to those decimals, which leaves it 9 digits. */
static const double DBF_REAL_LOSS = 1e-9;
/* The widest that 40 places hold. */
static const double GREATEST_WIDE_REAL = 1e22;

/* Other formats without 64-bit integers get them as text, unless they are small. */
static bool holds_integer(const gx_copy *copy, int64_t value) {
  if (gx_table_is(copy->table, "ESRI Shapefile")) return value >= LEAST_DBF_INTEGER && value <= GREATEST_DBF_INTEGER;
  return gx_format_holds(&copy->table->target->format, OFTInteger64) || (value >= INT32_MIN && value <= INT32_MAX);
}

static OGRFieldType type_for_integers(const gx_copy *copy, int64_t least, int64_t greatest) {
  if (!holds_integer(copy, least) || !holds_integer(copy, greatest)) return OFTString;
  return gx_format_holds(&copy->table->target->format, OFTInteger64) ? OFTInteger64 : OFTInteger;
}

/* What a column's values need. */
typedef struct {
  int64_t least, greatest;
  double greatest_real;
  size_t longest;
  bool has_tiny_real, has_nan, has_infinity, has_padding;
} survey;

static void survey_integer(survey *found, int64_t value) {
  if (value < found->least) found->least = value;
  if (value > found->greatest) found->greatest = value;
}

geox_status gx_copy_add_id(gx_context *context, gx_copy *copy, const char *name) {
  survey found = {0};
  for (size_t i = 0; i < copy->attributes->fids.count; i++) survey_integer(&found, copy->attributes->fids.at[i]);
  const OGRFieldType type = type_for_integers(copy, found.least, found.greatest);
  if (type == OFTString) gx_text_add_item(&copy->table->retyped, "%s as text", name);
  return gx_table_add_own_field(context, copy->table, name, type, &copy->id_index);
}

static survey survey_column(const gx_copy *copy, size_t column) {
  OGRFieldDefnH field = gx_column(copy->attributes, column);
  const OGRFieldType type = OGR_Fld_GetType(field);
  const bool measures_text = gx_table_is(copy->table, "ESRI Shapefile") || gx_table_is(copy->table, "MapInfo File");
  gx_text *text = &copy->table->text;
  survey found = {0};
  for (size_t i = 0; i < copy->attributes->fids.count; i++) {
    const OGRField *value = gx_value(copy->attributes, (int64_t)i, column);
    if (value && type == OFTInteger64) survey_integer(&found, value->Integer64);
    if (value && type == OFTReal) {
      const double size = fabs(value->Real);
      found.greatest_real = fmax(found.greatest_real, size);
      found.has_tiny_real |= size < 1 && fabs(remainder(size, DBF_REAL_STEP)) > DBF_REAL_LOSS * size;
      found.has_nan |= isnan(size);
      found.has_infinity |= isinf(size) != 0;
    }
    if (!value || !measures_text) continue;
    gx_text_clear(text);
    gx_text_add_value(text, field, value);
    const size_t length = text->bytes.count;
    if (length > found.longest) found.longest = length;
    found.has_padding |= length && (text->bytes.at[0] == ' ' || text->bytes.at[length - 1] == ' ');
  }
  return found;
}

static OGRFieldType type_for(const gx_copy *copy, OGRFieldType type, const survey *found) {
  if (type == OFTInteger64) return type_for_integers(copy, found->least, found->greatest);
  if (type == OFTReal && gx_table_is(copy->table, "ESRI Shapefile") &&
      (found->has_tiny_real || found->greatest_real > GREATEST_WIDE_REAL))
    return OFTString;
  if (copy->table->target->is_own_csv) return type == OFTInteger || type == OFTReal ? type : OFTString;
  return gx_format_holds(&copy->table->target->format, type) ? type : OFTString;
}

/* Sizes a field for formats of fixed width, and names what is lost all the same. */
static void fit_field(gx_context *context, const gx_copy *copy, OGRFieldDefnH field, const survey *found) {
  const char *label = copy->table->target->stage.label, *name = OGR_Fld_GetNameRef(field);
  if (OGR_Fld_GetType(field) == OFTReal && gx_table_is(copy->table, "ESRI Shapefile") &&
      found->greatest_real > GREATEST_DBF_REAL / 10) {
    OGR_Fld_SetWidth(field, WIDE_REAL_WIDTH);
    OGR_Fld_SetPrecision(field, WIDE_REAL_DECIMALS);
  }
  const bool is_json = gx_table_is(copy->table, "GeoJSON") || gx_table_is(copy->table, "GeoJSONSeq"),
             is_sqlite = gx_table_is(copy->table, "GPKG") || gx_table_is(copy->table, "SQLite");
  if ((found->has_nan && (is_json || is_sqlite)) || (found->has_infinity && is_json))
    gx_warn(context, "%s: field %s: the format stores a number that is not finite as null", label, name);
  if (OGR_Fld_GetType(field) != OFTString || !found->longest) return;
  OGR_Fld_SetWidth(field, found->longest < DBF_TEXT_BYTES ? (int)found->longest : DBF_TEXT_BYTES);
  if (found->longest > DBF_TEXT_BYTES)
    gx_warn(context, "%s: field %s: the format cuts text at %d bytes", label, name, DBF_TEXT_BYTES);
  if (found->has_padding) gx_warn(context, "%s: field %s: the format drops spaces at the ends of text", label, name);
}

static geox_status add_field(gx_context *context, gx_copy *copy, size_t column, const char *prefix,
                             gx_copied_field *added) {
  OGRFieldDefnH source = gx_column(copy->attributes, column);
  const survey found = survey_column(copy, column);
  const OGRFieldType type = type_for(copy, OGR_Fld_GetType(source), &found);
  const char *name = OGR_Fld_GetNameRef(source);
  const bool is_guarded = !*prefix && gx_table_guards(copy->table, name);
  OGRFieldDefnH field = OGR_Fld_Create(CPLSPrintf("%s%.1000s", is_guarded ? "'" : prefix, name), type);
  if (type == OGR_Fld_GetType(source)) OGR_Fld_SetSubType(field, OGR_Fld_GetSubType(source));
  if (type == OFTString && OGR_Fld_GetType(source) != OFTString && !gx_table_is(copy->table, "CSV"))
    gx_text_add_item(&copy->table->retyped, "%s as text", OGR_Fld_GetNameRef(field));
  fit_field(context, copy, field, &found);
  const geox_status status = gx_table_add_field(context, copy->table, field, &added->index);
  OGR_Fld_Destroy(field);
  GX_TRY(status);
  /* From text, GDAL converts to whatever type the driver chose. */
  added->as_text =
      added->index >= 0 &&
      (type == OFTString ||
       OGR_Fld_GetType(source) != OGR_Fld_GetType(OGR_FD_GetFieldDefn(copy->table->definition, added->index)));
  return GEOX_OK;
}

geox_status gx_copy_add_fields(gx_context *context, gx_copy *copy, const char *prefix) {
  if (!GX_RESERVE(copy->fields, copy->attributes->copied)) return GX_OUT_OF_MEMORY(context);
  for (size_t i = 0; i < copy->attributes->copied; i++)
    GX_TRY(add_field(context, copy, i, prefix, &copy->fields.at[copy->fields.count++]));
  return GEOX_OK;
}

void gx_copy_record(gx_copy *copy, int64_t record) {
  if (copy->held == record + 1) return;
  copy->held = record + 1;
  gx_table *table = copy->table;
  gx_table_set_integer(table, copy->id_index, copy->attributes->fids.at[record]);
  for (size_t i = 0; i < copy->fields.count; i++) {
    const gx_copied_field *field = &copy->fields.at[i];
    if (field->index < 0) continue;
    const OGRField *value = gx_value(copy->attributes, record, i);
    if (!value) {
      OGR_F_SetFieldNull(table->feature, field->index);
    } else if (field->as_text) {
      gx_text_clear(&table->text);
      gx_text_add_value(&table->text, gx_column(copy->attributes, i), value);
      gx_table_set_text(table, field->index, gx_text_string(&table->text));
    } else {
      OGR_F_SetFieldRaw(table->feature, field->index, (OGRField *)value);
    }
  }
}
