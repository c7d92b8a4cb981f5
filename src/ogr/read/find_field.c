#include "ogr/read/find_field.h"

geox_status gx_refuse_with_fields(gx_context *context, const gx_in_layer *layer, const char *cause) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer->handle);
  gx_text names = {0};
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++)
    gx_text_add_item(&names, "%s", OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
  gx_set_error(&context->error, GEOX_ERROR_DATA, "%s%s; its fields are: %s", layer->name, cause,
               names.bytes.count ? gx_text_string(&names) : "(none)");
  gx_text_free(&names);
  return GEOX_ERROR_DATA;
}

geox_status gx_layer_find_field(gx_context *context, const gx_in_layer *layer, const char *name, int *index) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer->handle);
  for (*index = 0; *index < OGR_FD_GetFieldCount(definition); ++*index)
    if (strcmp(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, *index)), name) == 0) return GEOX_OK;
  *index = OGR_FD_GetFieldIndex(definition, name);
  return *index >= 0 ? GEOX_OK : gx_refuse_with_fields(context, layer, CPLSPrintf(" has no field '%.200s'", name));
}
