#include "ogr/write/container.h"

#include <cpl_string.h>

/* Drivers change names that they cannot hold, each in its own way, so the driver is shown this one in memory. */
static void ask_driver(const gx_out_dataset *dataset, const char *layer, char **options, gx_db_table *table) {
  char folder[64], path[PATH_MAX];
  snprintf(folder, sizeof folder, "/vsimem/geox-%p", (void *)table);
  snprintf(path, sizeof path, "%s/%s", folder, dataset->staged.name);
  VSIMkdir(folder, 0700);
  GDALDatasetH trial = GDALCreate(dataset->format.driver, path, 0, 0, 0, GDT_Unknown, NULL);
  OGRLayerH made = trial ? GDALDatasetCreateLayer(trial, layer, NULL, wkbNone, options) : NULL;
  if (made) CPLStrlcpy(table->name, OGR_L_GetName(made), sizeof table->name);
  if (trial) GDALClose(trial);
  VSIRmdirRecursive(folder);
}

void gx_container_locate(const gx_out_dataset *dataset, GDALDatasetH handle, const char *layer,
                         const char *const *options, gx_db_table *table) {
  const gx_out_format *format = &dataset->format;
  CPLStrlcpy(table->name, layer, sizeof table->name);
  if (format->quirks.container == GX_ONE_LAYER) return;
  char **merged = gx_layer_options(format, options);
  if (format->quirks.server) {
    format->quirks.server->locate(handle, layer, merged, table);
  } else {
    /* No driver changes the usual names, so it need not be asked. */
    if (!format->is_connection && !gx_is_among(layer, "crossings split other_split overlaps inside"))
      ask_driver(dataset, layer, merged, table);
    table->exists = handle && GDALDatasetGetLayerByName(handle, table->name);
  }
  CSLDestroy(merged);
}

geox_status gx_refuse_existing(gx_context *context, const gx_out_dataset *dataset, const gx_db_table *table) {
  return GX_REFUSE(context, GEOX_ERROR_IO,
                   "%s: layer '%s' exists; replace it with " GX_OPTION("overwrite"), dataset->path, table->name);
}

geox_status gx_container_make_way(gx_context *context, gx_out_dataset *dataset, gx_db_table *table) {
  if (dataset->format.quirks.server) return GEOX_OK;
  OGRLayerH old = dataset->is_existing ? GDALDatasetGetLayerByName(dataset->handle, table->name) : NULL;
  gx_forget_gdal(context);
  if (!old) return GEOX_OK;
  if (!gx_has_flag(context, GEOX_JOB_OVERWRITE)) return gx_refuse_existing(context, dataset, table);
  int index = GDALDatasetGetLayerCount(dataset->handle) - 1;
  while (index > 0 && GDALDatasetGetLayer(dataset->handle, index) != old) index--;
  return gx_out_dataset_status(context, dataset,
                               GDALDatasetGetLayer(dataset->handle, index) == old &&
                                   GDALDatasetDeleteLayer(dataset->handle, index) == OGRERR_NONE);
}
