#include "ogr/read/choose_fields.h"

#include "ogr/read/choose_layer.h"

#include <cpl_string.h>

static bool has_field(const gx_attributes *attributes, int field) {
  for (size_t i = 0; i < attributes->fields.count; i++)
    if (attributes->fields.at[i] == field) return true;
  return false;
}

static geox_status add_named(gx_context *context, const gx_in_layer *layer, const char *const *names, bool once,
                             gx_attributes *attributes) {
  for (; names && *names; names++) {
    int field = 0;
    GX_TRY(gx_layer_find_field(context, layer, *names, &field));
    if (!once || !has_field(attributes, field))
      GX_TRY(gx_attributes_add_column(context, layer->handle, field, attributes));
  }
  return GEOX_OK;
}

static bool is_xy_column(const gx_in_layer *layer, int field) {
  for (size_t i = 0; i < layer->xy.count; i++)
    if (layer->xy.at[i] == field) return true;
  return false;
}

/* Lets the driver skip the fields that are not kept. GDAL ignores letter case, so a name that another field shares is
 * not skipped. */
static void ignore_the_rest(const gx_in_layer *layer, const gx_attributes *attributes) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer->handle);
  char **names = NULL;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++) {
    const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
    if (i != layer->geometry_text && !is_xy_column(layer, i) && !has_field(attributes, i) &&
        OGR_FD_GetFieldIndex(definition, name) == i && OGR_FD_GetGeomFieldIndex(definition, name) < 0)
      names = CSLAddString(names, name);
  }
  if (names) OGR_L_SetIgnoredFields(layer->handle, (const char **)names);
  CSLDestroy(names);
}

/* The position, time and values of a track differ at each row, so they are not copied as attributes. */
static bool varies_along_track(const gx_in_layer *layer, int field) {
  const gx_fix_layout *fixes = &layer->fixes;
  if (fixes->handle != layer->handle) return false;
  bool varies =
      field == fixes->x || field == fixes->y || field == fixes->z || field == fixes->time || field == fixes->clock;
  for (size_t i = 0; i < fixes->values.count; i++) varies |= field == fixes->values.at[i];
  return varies;
}

geox_status gx_attributes_choose(gx_context *context, const gx_in_layer *layer, const gx_input_settings *input,
                                 gx_attributes *attributes) {
  attributes->columns = OGR_FD_Create("attributes");
  OGR_FD_Reference(attributes->columns);
  if (input->encoding && !layer->dataset.is_decoded && !OGR_L_TestCapability(layer->handle, OLCStringsAsUTF8))
    attributes->converter = gx_converter_from(input->encoding);
  const bool copies_all = !input->fields && context->settings->needs & GX_NEEDS_ATTRIBUTES;
  for (int i = 0; copies_all && i < OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer->handle)); i++)
    if (i != layer->geometry_text && !is_xy_column(layer, i) && !varies_along_track(layer, i))
      GX_TRY(gx_attributes_add_column(context, layer->handle, i, attributes));
  if (input->fields && strcmp(input->fields, "none") != 0) {
    char **names = gx_split_names(input->fields);
    const geox_status status = add_named(context, layer, (const char *const *)names, true, attributes);
    CSLDestroy(names);
    GX_TRY(status);
  }
  attributes->copied = attributes->fields.count;
  GX_TRY(add_named(context, layer, context->settings->same, false, attributes));
  GX_TRY(add_named(context, layer, context->settings->differ, false, attributes));
  /* A filter would see an ignored field as null. */
  if (!input->where && !input->sql && !gx_is_tracks(input)) ignore_the_rest(layer, attributes);
  return GEOX_OK;
}
