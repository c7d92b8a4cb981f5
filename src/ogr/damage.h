/* Finding the damage that GDAL reads past in silence. */
#ifndef GX_DAMAGE_H
#define GX_DAMAGE_H

#include "ogr/geojson_check.h"
#include "ogr/layer.h"
#include "ogr/shape.h"

/* Starts zeroed. */
typedef struct {
  VSILFILE *shapes, *offsets; /* a shapefile's .shp and .shx */
  gx_geojson_report geojson;  /* with feature ids, sorted, in place of the malformed features' places */
  int64_t declared;           /* features that the file says it has, or -1 */
  bool count_is_sure;         /* so that reading any other number proves damage */
} gx_audit;

/* Call before the layer is filtered. */
geox_status gx_audit_start(gx_context *context, const gx_layer *layer, bool needs_fields, gx_audit *audit);
void gx_audit_free(gx_audit *audit);

/* Fails if the feature, as read into shape, shows that the file is damaged. */
geox_status gx_audit_feature(gx_context *context, const gx_layer *layer, const gx_audit *audit, OGRFeatureH feature,
                             const gx_shape *shape);
/* True if the feature's geometry is written wrongly, so that GDAL has dropped some or all of it. */
bool gx_is_malformed(const gx_layer *layer, const gx_audit *audit, OGRFeatureH feature);
/* Call after an unfiltered pass. */
geox_status gx_audit_count(gx_context *context, const gx_layer *layer, const gx_audit *audit, int64_t read);

#define GX_DAMAGED(context, layer, format, ...)                                                                        \
  GX_REFUSE(context, GEOX_ERROR_DATA, "%s is cut short or damaged (restore it from its source): " format,              \
            (layer)->name, __VA_ARGS__)

#endif
