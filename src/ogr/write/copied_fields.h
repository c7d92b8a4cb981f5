/* Copying an input's ids and attributes into a layer, as far as its format can hold them. */
#ifndef GX_COPIED_FIELDS_H
#define GX_COPIED_FIELDS_H

#include "ogr/write/out_layer.h"

typedef struct {
  int index;         /* in the layer, or -1 */
  OGRFieldType type; /* in the input */
  bool as_text;
} gx_copied_field;

/* Set the first two members, and zero the rest. */
typedef struct {
  gx_out_layer *layer;
  const gx_attributes *attributes;
  int id_index;
  GX_ARRAY(gx_copied_field) fields;
  int64_t held; /* 1 + the record that the layer's cells have now */
} gx_copied_fields;

geox_status gx_copied_add_id(gx_context *context, gx_copied_fields *copy, const char *name);
geox_status gx_copied_add_fields(gx_context *context, gx_copied_fields *copy, const char *prefix);
/* A record of -1 is all null. */
void gx_copied_set_record(gx_copied_fields *copy, int64_t record);
static inline void gx_copied_free(gx_copied_fields *copy) { free(copy->fields.at); }

#endif
