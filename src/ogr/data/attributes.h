/* The ids and attribute values of the features that were kept: one record each. */
#ifndef GX_ATTRIBUTES_H
#define GX_ATTRIBUTES_H

#include "ogr/context/context.h"
#include "ogr/text/encoding.h"
#include "ogr/text/value_text.h"

typedef struct gx_block gx_block;

/* Starts zeroed. The columns are those to copy, then one for each --same and each --differ, in that order. */
typedef struct {
  OGRFeatureDefnH columns;
  GX_ARRAY(int) fields; /* the layer's field for each column */
  GX_ARRAY(OGRFieldType) types;
  size_t copied;
  GX_ARRAY(int64_t) fids;
  GX_ARRAY(OGRField) values;
  gx_block *blocks;  /* what the values point to */
  iconv_t converter; /* for text that the driver gives in the user's encoding, or NULL */
  bool was_recoded;
} gx_attributes;

geox_status gx_attributes_add_column(gx_context *context, OGRLayerH layer, int field, gx_attributes *attributes);
void gx_attributes_free(gx_attributes *attributes);

/* Adds a record, with a value for each column. False if out of memory. */
bool gx_attributes_add(gx_attributes *attributes, int64_t fid, const OGRField *values);

static inline OGRFieldDefnH gx_column(const gx_attributes *attributes, size_t column) {
  return OGR_FD_GetFieldDefn(attributes->columns, (int)column);
}

/* OGR_RawField_IsNull, without the call. */
static inline bool gx_is_null(const OGRField *value) {
  return value->Set.nMarker1 == OGRNullMarker && value->Set.nMarker2 == OGRNullMarker &&
         value->Set.nMarker3 == OGRNullMarker;
}

/* NULL for a null. */
static inline const OGRField *gx_value(const gx_attributes *attributes, int64_t record, size_t column) {
  const OGRField *value = &attributes->values.at[(size_t)record * attributes->fields.count + column];
  return gx_is_null(value) ? NULL : value;
}

#endif
