/* Copying an input's ids and attributes into a table, as far as its format can hold them. */
#ifndef GX_COPY_H
#define GX_COPY_H

#include "ogr/table.h"

typedef struct {
  int index; /* in the table, or -1 */
  bool as_text;
} gx_copied_field;

/* Set the first two members, and zero the rest. */
typedef struct {
  gx_table *table;
  const gx_attributes *attributes;
  int id_index;
  GX_ARRAY(gx_copied_field) fields;
  int64_t held; /* 1 + the record that the table's feature has now; 0 for none */
} gx_copy;

geox_status gx_copy_add_id(gx_context *context, gx_copy *copy, const char *name);
geox_status gx_copy_add_fields(gx_context *context, gx_copy *copy, const char *prefix);
void gx_copy_record(gx_copy *copy, int64_t record);
static inline void gx_copy_free(gx_copy *copy) { free(copy->fields.at); }

#endif
