#include "ogr/write/copied_fields.h"

#include "ogr/formats/direct.h"

#include <cpl_string.h>
#include <math.h>

/* Text, unless the format keeps the values whole. Without 64-bit integers, small ones still stay integers. */
static OGRFieldType type_for(const gx_copied_fields *copy, OGRFieldType type, const gx_column_survey *found) {
  const gx_out_dataset *dataset = copy->layer->dataset;
  if (dataset->format.quirks.holds && !dataset->format.quirks.holds(type, found)) return OFTString;
  if (type == OFTDateTime && found->has_milliseconds && dataset->format.quirks.rounds_times &&
      dataset->format.quirks.rounds_times(copy->layer->options))
    return OFTString;
  if (type == OFTInteger64 && !gx_format_holds(&dataset->format, type))
    return found->least >= INT32_MIN && found->greatest <= INT32_MAX ? OFTInteger : OFTString;
  if (dataset->is_own_csv) return type == OFTInteger || type == OFTInteger64 || type == OFTReal ? type : OFTString;
  return gx_format_holds(&dataset->format, type) ? type : OFTString;
}

static void survey_integer(gx_column_survey *found, int64_t value) {
  if (value < found->least) found->least = value;
  if (value > found->greatest) found->greatest = value;
}

geox_status gx_copied_add_id(gx_context *context, gx_copied_fields *copy, const char *name) {
  gx_column_survey found = {0};
  for (size_t i = 0; i < copy->attributes->fids.count; i++) survey_integer(&found, copy->attributes->fids.at[i]);
  const OGRFieldType type = type_for(copy, OFTInteger64, &found);
  if (type == OFTString) gx_text_add_item(&copy->layer->retyped, "%s as text", name);
  return gx_out_layer_add_own_field(context, copy->layer, name, type, &copy->id_index);
}

static void survey_date_time(gx_column_survey *found, const OGRField *value) {
  enum { LOCAL_TIME = 1, UTC = 100 }; /* GDAL's flags; those over UTC lie east of it */
  const int zone = value->Date.TZFlag;
  const bool is_first_day = value->Date.Year == 1970 && value->Date.Month == 1 && value->Date.Day == 1;
  found->is_before_1970 |= value->Date.Year < 1970 || (is_first_day && zone > UTC);
  if (zone <= LOCAL_TIME)
    found->has_no_zone = true;
  else
    found->zone = !found->zone || found->zone == zone ? zone : UTC;
}

static void survey_time(gx_column_survey *found, OGRFieldType type, const OGRField *value) {
  if (type != OFTTime) found->is_before_march_1900 |= value->Date.Year < 1900 + (value->Date.Month < 3);
  if (type != OFTDate) found->has_milliseconds |= value->Date.Second != floorf(value->Date.Second);
  if (type == OFTDate) found->has_odd_year |= !gx_has_usual_year(value);
  if (type == OFTDateTime) survey_date_time(found, value);
}

static bool has_control_character(const char *text) {
  for (; *text; text++)
    if ((unsigned char)*text < ' ' && !strchr("\t\r\n", *text)) return true;
  return false;
}

static gx_column_survey survey_column(const gx_copied_fields *copy, size_t column) {
  OGRFieldDefnH field = gx_column(copy->attributes, column);
  const OGRFieldType type = OGR_Fld_GetType(field);
  const gx_write_quirks *quirks = gx_quirks_of(copy->layer);
  gx_text *text = &copy->layer->text;
  gx_column_survey found = {0};
  if (type == OFTString && !quirks->max_text_bytes && !quirks->drops_control_characters) return found;
  for (size_t i = 0; i < copy->attributes->fids.count; i++) {
    const OGRField *value = gx_value(copy->attributes, (int64_t)i, column);
    if (value && type == OFTInteger) survey_integer(&found, value->Integer);
    if (value && type == OFTInteger64) survey_integer(&found, value->Integer64);
    if (value && (type == OFTDate || type == OFTTime || type == OFTDateTime)) survey_time(&found, type, value);
    if (value && type == OFTString && quirks->drops_control_characters)
      found.has_control_character |= has_control_character(value->String);
    if (value && type == OFTReal) {
      const double size = fabs(value->Real);
      found.greatest_real = fmax(found.greatest_real, size);
      found.has_tiny_real |=
          quirks->real_step > 0 && size < 1 && fabs(remainder(size, quirks->real_step)) > GX_REAL_LOSS * size;
      found.has_nan |= isnan(size);
      found.has_infinity |= isinf(size) != 0;
    }
    if (!value || !quirks->max_text_bytes) continue;
    gx_text_clear(text);
    gx_text_add_value(text, field, value);
    const size_t length = text->bytes.count;
    if (length > found.longest) found.longest = length;
    found.has_padding |= length && (text->bytes.at[0] == ' ' || text->bytes.at[length - 1] == ' ');
  }
  return found;
}

/* Sizes a field for formats of fixed width, and names what is lost all the same. */
static void fit_field(gx_context *context, const gx_copied_fields *copy, OGRFieldDefnH field,
                      const gx_column_survey *found) {
  const gx_write_quirks *quirks = gx_quirks_of(copy->layer);
  const char *label = copy->layer->dataset->staged.label, *name = OGR_Fld_GetNameRef(field);
  if (quirks->size_field) quirks->size_field(field, found);
  if ((found->has_nan && quirks->nulls_nan) || (found->has_infinity && quirks->nulls_infinity))
    gx_warn(context, GX_WARN_CHANGED_VALUES, "%s: field %s: the format stores a number that is not finite as null",
            label, name);
  if (found->has_control_character)
    gx_warn(context, GX_WARN_CHANGED_VALUES, "%s: field %s: the format drops control characters", label, name);
  if (OGR_Fld_GetType(field) != OFTString || !found->longest) return;
  OGR_Fld_SetWidth(field, (int)(found->longest < quirks->max_text_bytes ? found->longest : quirks->max_text_bytes));
  if (found->longest > quirks->max_text_bytes)
    gx_warn(context, GX_WARN_CHANGED_VALUES, "%s: field %s: the format cuts text at %u bytes", label, name,
            quirks->max_text_bytes);
  if (found->has_padding)
    gx_warn(context, GX_WARN_CHANGED_VALUES, "%s: field %s: the format drops spaces at the ends of text", label, name);
}

static geox_status add_field(gx_context *context, gx_copied_fields *copy, size_t column, const char *prefix,
                             gx_copied_field *added) {
  OGRFieldDefnH original = gx_column(copy->attributes, column);
  const gx_column_survey found = survey_column(copy, column);
  const OGRFieldType type = type_for(copy, OGR_Fld_GetType(original), &found);
  const char *name = OGR_Fld_GetNameRef(original);
  const bool is_guarded = !*prefix && gx_out_layer_guards(copy->layer, name);
  OGRFieldDefnH field = OGR_Fld_Create(CPLSPrintf("%s%.1000s", is_guarded ? "'" : prefix, name), type);
  if (type == OGR_Fld_GetType(original)) OGR_Fld_SetSubType(field, OGR_Fld_GetSubType(original));
  if (type == OFTString && OGR_Fld_GetType(original) != OFTString && !gx_quirks_of(copy->layer)->is_plain_text)
    gx_text_add_item(&copy->layer->retyped, "%s as text", OGR_Fld_GetNameRef(field));
  fit_field(context, copy, field, &found);
  const geox_status status = gx_out_layer_add_field(context, copy->layer, field, &added->index);
  OGR_Fld_Destroy(field);
  GX_TRY(status);
  /* From text, GDAL converts to whatever type the driver chose. */
  added->type = OGR_Fld_GetType(original);
  added->as_text = added->index >= 0 && added->type != OFTString &&
                   added->type != OGR_Fld_GetType(OGR_FD_GetFieldDefn(copy->layer->definition, added->index));
  return GEOX_OK;
}

geox_status gx_copied_add_fields(gx_context *context, gx_copied_fields *copy, const char *prefix) {
  if (!GX_RESERVE(copy->fields, copy->attributes->copied)) return GX_OUT_OF_MEMORY(context);
  for (size_t i = 0; i < copy->attributes->copied; i++)
    GX_TRY(add_field(context, copy, i, prefix, &copy->fields.at[copy->fields.count++]));
  return GEOX_OK;
}

void gx_copied_set_record(gx_copied_fields *copy, int64_t record) {
  if (copy->held == record + 1) return;
  copy->held = record + 1;
  gx_out_layer *layer = copy->layer;
  if (record < 0)
    gx_set_null(&layer->record, copy->id_index);
  else
    gx_set_integer(&layer->record, copy->id_index, copy->attributes->fids.at[record]);
  for (size_t i = 0; i < copy->fields.count; i++) {
    const gx_copied_field *field = &copy->fields.at[i];
    const OGRField *value = record < 0 || field->index < 0 ? NULL : gx_value(copy->attributes, record, i);
    if (!value)
      gx_set_null(&layer->record, field->index);
    else if (field->as_text || (field->type == OFTString && gx_out_layer_guards(layer, value->String)))
      gx_out_layer_set_as_text(layer, field->index, gx_column(copy->attributes, i), value);
    else
      gx_set_value(&layer->record, field->index, field->type, value);
  }
}
