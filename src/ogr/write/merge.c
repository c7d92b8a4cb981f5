#include "ogr/write/merge.h"

#include "ogr/write/guard.h"
#include "system/files.h"

enum { ROWS_PER_REPORT = 1 << 10 };

static geox_status start_like(gx_context *context, gx_out_layer *layer, OGRLayerH first) {
  if (!context->settings->output.layer) layer->name = OGR_L_GetName(first);
  GX_TRY(gx_out_layer_choose_crs(context, layer, OGR_L_GetSpatialRef(first)));
  if (layer->dataset->format.driver != GDALGetDriverByName("GPKG"))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: shards are merged only into a GeoPackage",
                     layer->dataset->staged.label);
  GX_TRY(gx_guard_layer(context, layer, &(gx_inputs){0}));
  GX_TRY(gx_progress(context, GEOX_PHASE_WRITE, 0));
  GX_TRY(gx_out_dataset_open(context, layer->dataset));
  GX_TRY(gx_out_layer_create(context, layer, wkbPoint));
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(first);
  for (int i = 0, index = 0; i < OGR_FD_GetFieldCount(definition); i++) {
    OGRFieldDefnH original = OGR_FD_GetFieldDefn(definition, i),
                  field = OGR_Fld_Create(OGR_Fld_GetNameRef(original), OGR_Fld_GetType(original));
    OGR_Fld_SetSubType(field, OGR_Fld_GetSubType(original));
    const geox_status status = gx_out_layer_add_field(context, layer, field, &index);
    OGR_Fld_Destroy(field);
    GX_TRY(status);
  }
  layer->name = OGR_L_GetName(layer->handle);
  return gx_out_layer_start(context, layer);
}

static bool has_same_fields(OGRFeatureDefnH one, OGRFeatureDefnH other) {
  bool are_same = OGR_FD_GetFieldCount(one) == OGR_FD_GetFieldCount(other);
  for (int i = 0; are_same && i < OGR_FD_GetFieldCount(one); i++) {
    OGRFieldDefnH a = OGR_FD_GetFieldDefn(one, i), b = OGR_FD_GetFieldDefn(other, i);
    are_same = strcmp(OGR_Fld_GetNameRef(a), OGR_Fld_GetNameRef(b)) == 0 && OGR_Fld_GetType(a) == OGR_Fld_GetType(b);
  }
  return are_same;
}

static geox_status copy_row(gx_context *context, gx_out_layer *layer, OGRFeatureH row) {
  for (int i = 0; i < (int)layer->record.cells.count; i++) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(layer->definition, i);
    const OGRField *value = OGR_F_GetRawFieldRef(row, i);
    if (!OGR_F_IsFieldSetAndNotNull(row, i))
      gx_set_null(&layer->record, i);
    else if (OGR_Fld_GetType(field) == OFTString)
      gx_out_layer_set_as_text(layer, i, field, value);
    else
      gx_set_value(&layer->record, i, OGR_Fld_GetType(field), value);
  }
  OGRGeometryH point = OGR_F_GetGeometryRef(row);
  gx_record_start_shape(&layer->record, wkbPoint);
  gx_record_add_point(&layer->record, (geox_point){OGR_G_GetY(point, 0), OGR_G_GetX(point, 0)}, NAN, NAN);
  return gx_out_layer_write(context, layer);
}

static geox_status copy_shard(gx_context *context, gx_out_layer *layer, GDALDatasetH shard, const char *path,
                              double done) {
  OGRLayerH points = shard && GDALDatasetGetLayerCount(shard) == 1 ? GDALDatasetGetLayer(shard, 0) : NULL;
  if (!points || OGR_L_GetGeomType(points) != wkbPoint)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: is no GeoPackage of one layer of points: %s", path,
                     gx_gdal_cause(context));
  if (!layer->handle) GX_TRY(start_like(context, layer, points));
  if (!has_same_fields(OGR_L_GetLayerDefn(points), layer->definition))
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: has other fields than the first shard", path);
  const int64_t expected = layer->count + OGR_L_GetFeatureCount(points, TRUE);
  geox_status status = GEOX_OK;
  for (OGRFeatureH row; status == GEOX_OK && (row = OGR_L_GetNextFeature(points)); OGR_F_Destroy(row)) {
    status = OGR_F_GetGeometryRef(row) && !gx_gdal_failed(context)
                 ? copy_row(context, layer, row)
                 : GX_REFUSE(context, GEOX_ERROR_DATA, "%s: is damaged: %s", path, gx_gdal_cause(context));
    if (status == GEOX_OK && layer->count % ROWS_PER_REPORT == 0) status = gx_progress(context, GEOX_PHASE_WRITE, done);
  }
  GX_TRY(status);
  if (!gx_gdal_failed(context) && layer->count == expected) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA, "%s: is damaged: %s", path,
                   gx_gdal_failed(context) ? gx_gdal_cause(context) : "it has not as many rows as it says");
}

geox_status gx_merge(gx_context *context, gx_output_set *outputs, const char *const *paths) {
  gx_out_layer *layer = gx_output_set_layer(outputs, "output");
  for (int i = 0, count = CSLCount((char **)paths); i < count; i++) {
    if (gx_is_same_file(paths[i], layer->dataset->path))
      return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: is one of the shards; merge them into a new GeoPackage",
                       paths[i]);
    gx_forget_gdal(context);
    GDALDatasetH shard =
        GDALOpenEx(paths[i], GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, (const char *const[]){"GPKG", NULL}, NULL, NULL);
    const geox_status status = copy_shard(context, layer, shard, paths[i], (double)i / count);
    if (shard) GDALClose(shard);
    GX_TRY(status);
  }
  GX_TRY(gx_out_layer_finish(context, layer));
  GX_TRY(gx_output_set_finish(context, outputs));
  return gx_output_set_commit(context, outputs);
}
