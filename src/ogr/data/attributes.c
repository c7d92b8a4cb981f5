#include "ogr/data/attributes.h"

#include <cpl_string.h>
#include <math.h>

enum { BLOCK_BYTES = 1 << 16, ALIGNMENT = 8 };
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
  if (!text) return NULL;
  const size_t length = strlen(text);
  if (!attributes->converter && gx_is_utf8(text)) return keep(attributes, text, length + 1);
  gx_text recoded = {0};
  if (!attributes->converter || gx_text_add_converted(&recoded, attributes->converter, text, length) < length) {
    attributes->was_recoded = true;
    gx_text_clear(&recoded);
    gx_text_add_mended(&recoded, text);
  }
  char *copy = recoded.failed ? NULL : keep(attributes, gx_text_string(&recoded), recoded.bytes.count + 1);
  gx_text_free(&recoded);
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

bool gx_attributes_add(gx_attributes *attributes, int64_t fid, const OGRField *values) {
  if (!GX_RESERVE(attributes->values, attributes->fields.count)) return false;
  for (size_t i = 0; i < attributes->fields.count; i++) {
    OGRField *value = &attributes->values.at[attributes->values.count++];
    *value = values[i];
    if (!gx_is_null(value) && !keep_contents(attributes, attributes->types.at[i], value)) return false;
  }
  return GX_PUSH(attributes->fids, fid);
}

/* Takes the name and type alone: a constraint such as "unique" would not hold for rows. */
geox_status gx_attributes_add_column(gx_context *context, OGRLayerH layer, int field, gx_attributes *attributes) {
  OGRFieldDefnH original = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field);
  const char *name = keep_text(attributes, OGR_Fld_GetNameRef(original));
  if (!name || !GX_PUSH(attributes->fields, field) || !GX_PUSH(attributes->types, OGR_Fld_GetType(original)))
    return GX_OUT_OF_MEMORY(context);
  OGRFieldDefnH column = OGR_Fld_Create(name, OGR_Fld_GetType(original));
  OGR_Fld_SetSubType(column, OGR_Fld_GetSubType(original));
  OGR_FD_AddFieldDefn(attributes->columns, column);
  OGR_Fld_Destroy(column);
  return GEOX_OK;
}

void gx_attributes_free(gx_attributes *attributes) {
  if (attributes->columns) OGR_FD_Release(attributes->columns);
  if (attributes->converter) iconv_close(attributes->converter);
  free(attributes->fields.at);
  free(attributes->types.at);
  free(attributes->fids.at);
  free(attributes->values.at);
  for (gx_block *block = attributes->blocks, *next; block; block = next) {
    next = block->next;
    free(block);
  }
}
