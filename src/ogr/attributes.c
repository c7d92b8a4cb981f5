#include "ogr/attributes.h"

#include <cpl_string.h>
#include <math.h>

enum { BLOCK_BYTES = 1 << 16, ALIGNMENT = 8 };
/* GDAL counts time zones in quarter hours, with this for UTC; lower values up to 1 mean that there is none. */
enum { UTC = 100 };

struct gx_block {
  gx_block *next;
  size_t used, size;
  char bytes[];
};

/* A copy that never moves. NULL if out of memory. */
static void *keep(gx_attributes *attributes, const void *bytes, size_t count) {
  const size_t padded = (count + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  gx_block *block = attributes->blocks;
  if (!block || block->size - block->used < padded) {
    const size_t size = padded > BLOCK_BYTES ? padded : BLOCK_BYTES;
    block = malloc(sizeof *block + size);
    if (!block) return NULL;
    *block = (gx_block){attributes->blocks, 0, size};
    attributes->blocks = block;
  }
  void *copy = block->bytes + block->used;
  block->used += padded;
  return count ? memcpy(copy, bytes, count) : copy;
}

/* Text that is not UTF-8 comes from a file that names no encoding, and most such are in Windows's Western one. */
static char *keep_text(gx_attributes *attributes, const char *text) {
  if (CPLIsUTF8(text, -1)) return keep(attributes, text, strlen(text) + 1);
  attributes->was_recoded = true;
  const bool fits_windows = !strpbrk(text, "\x81\x8d\x8f\x90\x9d");
  char *recoded = CPLRecode(text, fits_windows ? "CP1252" : CPL_ENC_ISO8859_1, CPL_ENC_UTF8);
  char *copy = keep(attributes, recoded, strlen(recoded) + 1);
  CPLFree(recoded);
  return copy;
}

/* Makes a value point to copies of what it pointed to. */
static bool keep_contents(gx_attributes *attributes, OGRFieldType type, OGRField *value) {
  const size_t count = (size_t)value->IntegerList.nCount; /* every list starts alike */
  switch (type) {
  case OFTString:
    return (value->String = keep_text(attributes, value->String));
  case OFTBinary:
    return (value->Binary.paData = keep(attributes, value->Binary.paData, count));
  case OFTIntegerList:
    return (value->IntegerList.paList = keep(attributes, value->IntegerList.paList, count * sizeof(int)));
  case OFTInteger64List:
    return (value->Integer64List.paList = keep(attributes, value->Integer64List.paList, count * sizeof(GIntBig)));
  case OFTRealList:
    return (value->RealList.paList = keep(attributes, value->RealList.paList, count * sizeof(double)));
  case OFTStringList: {
    char *const none = NULL;
    char **list = value->StringList.paList =
        keep(attributes, count ? value->StringList.paList : &none, (count + 1) * sizeof(char *));
    for (size_t i = 0; list && i < count; i++)
      if (!(list[i] = keep_text(attributes, list[i]))) return false;
    return list;
  }
  default:
    return true;
  }
}

bool gx_attributes_add(gx_attributes *attributes, OGRFeatureH feature) {
  if (!GX_RESERVE(attributes->values, attributes->fields.count)) return false;
  for (size_t i = 0; i < attributes->fields.count; i++) {
    OGRField *value = &attributes->values.at[attributes->values.count++];
    *value = *OGR_F_GetRawFieldRef(feature, attributes->fields.at[i]);
    if (!OGR_F_IsFieldSetAndNotNull(feature, attributes->fields.at[i]))
      OGR_RawField_SetNull(value);
    else if (!keep_contents(attributes, OGR_Fld_GetType(gx_column(attributes, i)), value))
      return false;
  }
  return GX_PUSH(attributes->fids, OGR_F_GetFID(feature));
}

/* Takes the name and type alone: a constraint such as "unique" would not hold for rows. */
static geox_status add_column(gx_context *context, const gx_layer *layer, int field, gx_attributes *attributes) {
  OGRFieldDefnH source = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer->handle), field);
  const char *name = keep_text(attributes, OGR_Fld_GetNameRef(source));
  if (!name || !GX_PUSH(attributes->fields, field)) return GX_OUT_OF_MEMORY(context);
  OGRFieldDefnH column = OGR_Fld_Create(name, OGR_Fld_GetType(source));
  OGR_Fld_SetSubType(column, OGR_Fld_GetSubType(source));
  OGR_FD_AddFieldDefn(attributes->columns, column);
  OGR_Fld_Destroy(column);
  return GEOX_OK;
}

static bool has_field(const gx_attributes *attributes, int field) {
  for (size_t i = 0; i < attributes->fields.count; i++)
    if (attributes->fields.at[i] == field) return true;
  return false;
}

static geox_status add_named(gx_context *context, const gx_layer *layer, const char *const *names, bool once,
                             gx_attributes *attributes) {
  for (; names && *names; names++) {
    int field = 0;
    GX_TRY(gx_layer_find_field(context, layer, *names, &field));
    if (!once || !has_field(attributes, field)) GX_TRY(add_column(context, layer, field, attributes));
  }
  return GEOX_OK;
}

/* Spares the driver the other fields. GDAL looks names up in any letter case, so a twin's name is left alone. */
static void ignore_the_rest(const gx_layer *layer, const gx_attributes *attributes) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer->handle);
  char **names = NULL;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
    const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
    if (i != layer->geometry_text && !has_field(attributes, i) && OGR_FD_GetFieldIndex(definition, name) == i &&
        OGR_FD_GetGeomFieldIndex(definition, name) < 0)
      names = CSLAddString(names, name);
  }
  if (names) OGR_L_SetIgnoredFields(layer->handle, (const char **)names);
  CSLDestroy(names);
}

geox_status gx_attributes_choose(gx_context *context, const gx_layer *layer, const geox_input *input,
                                 gx_attributes *attributes) {
  attributes->columns = OGR_FD_Create("attributes");
  OGR_FD_Reference(attributes->columns);
  for (int i = 0; !input->fields && i < OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer->handle)); i++)
    if (i != layer->geometry_text) GX_TRY(add_column(context, layer, i, attributes));
  if (input->fields && strcmp(input->fields, "none") != 0) {
    char **names =
        CSLTokenizeString2(input->fields, ",", CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES);
    const geox_status status = add_named(context, layer, (const char *const *)names, true, attributes);
    CSLDestroy(names);
    GX_TRY(status);
  }
  attributes->copied = attributes->fields.count;
  GX_TRY(add_named(context, layer, context->job->same, false, attributes));
  GX_TRY(add_named(context, layer, context->job->differ, false, attributes));
  /* A filter would see an ignored field as null. */
  if (!input->where) ignore_the_rest(layer, attributes);
  return GEOX_OK;
}

void gx_attributes_free(gx_attributes *attributes) {
  if (attributes->columns) OGR_FD_Release(attributes->columns);
  free(attributes->fields.at);
  free(attributes->fids.at);
  free(attributes->values.at);
  for (gx_block *block = attributes->blocks, *next; block; block = next) {
    next = block->next;
    free(block);
  }
}

static void add_moment(gx_text *text, OGRFieldType type, const OGRField *value) {
  if (type != OFTTime)
    gx_text_format(text, "%04d-%02d-%02d%s", value->Date.Year, value->Date.Month, value->Date.Day,
                   type == OFTDate ? "" : "T");
  if (type == OFTDate) return;
  const double second = value->Date.Second;
  const bool is_whole = second == floor(second);
  gx_text_format(text, "%02d:%02d:%0*.*f", value->Date.Hour, value->Date.Minute, is_whole ? 2 : 6, is_whole ? 0 : 3,
                 second);
  const int minutes = 15 * (value->Date.TZFlag - UTC);
  if (value->Date.TZFlag == UTC)
    gx_text_add(text, "Z");
  else if (value->Date.TZFlag > 1)
    gx_text_format(text, "%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60, abs(minutes) % 60);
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
    add_moment(text, type, value);
  else if (type != OFTBinary)
    add_list(text, type, value);
  for (int i = 0; type == OFTBinary && i < value->Binary.nCount; i++)
    gx_text_format(text, "%02X", value->Binary.paData[i]);
}
