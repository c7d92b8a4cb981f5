/* read-floor FILE...: has GDAL read every feature of each file's first layer, and does nothing with them. */
#include <gdal.h>
#include <ogr_api.h>

int main(int argc, char **argv) {
  GDALAllRegister();
  for (int i = 1; i < argc; i++) {
    GDALDatasetH dataset = GDALOpenEx(argv[i], GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL, NULL, NULL);
    if (!dataset) return 1;
    OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer));) OGR_F_Destroy(feature);
    GDALClose(dataset);
  }
  return 0;
}
