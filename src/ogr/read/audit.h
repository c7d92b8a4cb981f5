/* Finding the damage that GDAL reads past in silence. */
#ifndef GX_AUDIT_H
#define GX_AUDIT_H

#include "ogr/formats/format.h"

/* Call before the layer is filtered. */
geox_status gx_audit_start(gx_context *context, gx_in_layer *layer);

/* For a query, before it runs: checks the layers that it names. */
geox_status gx_audit_named(gx_context *context, gx_in_layer *layer);
void gx_audit_free(gx_audit *audit);

/* For the feature or row that a pass has in hand, and its id. */
bool gx_is_listed_as_malformed(const gx_audit *audit, int64_t id);
/* True if the feature's geometry is written wrongly, so that GDAL has dropped some or all of it. */
bool gx_is_malformed(const gx_in_layer *layer, OGRFeatureH feature);
/* Call after an unfiltered pass. */
geox_status gx_audit_count(gx_context *context, const gx_in_layer *layer, int64_t read);

#endif
