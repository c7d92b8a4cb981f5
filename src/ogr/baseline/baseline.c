#include "ogr/baseline/baseline.h"

#include "ogr/baseline/baseline_layer.h"
#include "ogr/crs/ground.h"
#include "ogr/formats/geopackage/point_scan.h"
#include "ogr/tracks/number_column.h"
#include "ogr/write/bbox.h"

/* Metres. A row is known within this of a point, however small the snap. */
static const double LEAST_REACH = 0.001;
/* Degrees, or a plane's units. A shard's border often runs through a vertex, whose rows belong to its north and east.
 * Points are moved that way by more than their rounding, so that they go with their rows. */
static const double BORDER_NUDGE = 1e-11;

typedef struct {
  gx_context *context;
  gx_baseline_layer source;
  gx_reprojection reprojection;
  const geox_region *shard;
  gx_known_points *known;
  gx_number_column columns[2];
  int64_t skipped;
  geox_status status; /* why a direct scan stopped */
} reading;

static int8_t kind_named(const char *name) {
  for (int kind = 0; name && geox_kind_name((geox_kind)kind); kind++)
    if (strcmp(name, geox_kind_name((geox_kind)kind)) == 0) return (int8_t)kind;
  return GX_UNKNOWN_KIND;
}

static bool could_be_found(const reading *work, geox_point degrees) {
  const gx_bbox *box = &work->context->settings->bbox;
  const geox_region *shard = work->shard;
  gx_transform *map = &work->reprojection.inputs->at[0].transform;
  const double lat = degrees.lat + BORDER_NUDGE,
               lon = (work->reprojection.inputs->degrees ? remainder(degrees.lon, 360) : degrees.lon) + BORDER_NUDGE;
  if (shard && !(lat >= shard->south && lat < shard->north && lon >= shard->west && lon < shard->east)) return false;
  return !box->is_given || (gx_point_from_degrees(map, &degrees) && gx_bbox_holds(box, map, degrees));
}

static geox_status add_point(reading *work, int64_t fid, geox_point given, const char *kind) {
  const gx_inputs *inputs = work->reprojection.inputs;
  geox_point point = work->source.is_swapped ? (geox_point){given.lon, given.lat} : given;
  if (work->source.x >= 0) point = gx_as_given(&work->reprojection, point);
  if (!isfinite(point.lat + point.lon) || !gx_points_to_degrees(work->reprojection.transform, &point, 1) ||
      (inputs->degrees && fabs(point.lat) > 90 + GX_ROUNDED_DEGREES))
    return GX_REFUSE(work->context, GEOX_ERROR_DATA,
                     "%s, feature %" PRId64
                     ": (%.12g, %.12g) is no place in its CRS; a table must be in the CRS of the output",
                     work->source.layer.name, fid, given.lon, given.lat);
  const gx_known_point known = {.place = gx_on_ground(inputs->radius, inputs->flattening, point),
                                .weight = !(work->shard || work->context->settings->bbox.is_given) ||
                                          could_be_found(work, point),
                                .kind = (int8_t)(work->source.kind < 0 ? GX_ANY_KIND : kind_named(kind))};
  gx_forget_gdal(work->context); /* a point off the box's map is just outside the box */
  return GX_PUSH(work->known->points, known) ? gx_pace(work->context, 1) : GX_OUT_OF_MEMORY(work->context);
}

static double number_in(reading *work, OGRFeatureH feature, int axis) {
  const int field = axis ? work->source.y : work->source.x;
  double number = NAN;
  if (!OGR_F_IsFieldSetAndNotNull(feature, field)) return NAN;
  if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTReal) return OGR_F_GetFieldAsDouble(feature, field);
  return gx_read_column_number(&work->columns[axis], OGR_F_GetFieldAsString(feature, field), &number) ? number : NAN;
}

static geox_status add_feature(reading *work, OGRFeatureH feature) {
  const int64_t fid = OGR_F_GetFID(feature);
  const size_t before = work->known->points.count;
  const char *kind = work->source.kind < 0 ? NULL : OGR_F_GetFieldAsString(feature, work->source.kind);
  char name[32];
  CPLStrlcpy(name, kind ? kind : "", sizeof name); /* GDAL reuses its buffer for the next field */
  if (work->source.x >= 0) {
    const geox_point point = {number_in(work, feature, 1), number_in(work, feature, 0)};
    if (!isnan(point.lat + point.lon)) GX_TRY(add_point(work, fid, point, name));
  }
  OGRGeometryH shape = work->source.x < 0 ? OGR_F_GetGeometryRef(feature) : NULL;
  const OGRwkbGeometryType type = shape ? OGR_GT_Flatten(OGR_G_GetGeometryType(shape)) : wkbNone;
  for (int i = 0; i < (type == wkbMultiPoint ? OGR_G_GetGeometryCount(shape) : type == wkbPoint); i++) {
    OGRGeometryH point = type == wkbPoint ? shape : OGR_G_GetGeometryRef(shape, i);
    if (!OGR_G_IsEmpty(point))
      GX_TRY(add_point(work, fid, (geox_point){OGR_G_GetY(point, 0), OGR_G_GetX(point, 0)}, name));
  }
  work->skipped += work->known->points.count == before;
  return GEOX_OK;
}

static void ignore_other_fields(const gx_baseline_layer *source) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source->layer.handle);
  char **names = NULL;
  /* A text table's geometry is one of its fields. */
  for (int i = 0; !source->layer.dataset.format->read.is_text && i < OGR_FD_GetFieldCount(definition); i++) {
    const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i));
    if (i != source->x && i != source->y && i != source->kind && OGR_FD_GetFieldIndex(definition, name) == i)
      names = CSLAddString(names, name);
  }
  if (names) OGR_L_SetIgnoredFields(source->layer.handle, (const char **)names);
  CSLDestroy(names);
}

static geox_status read_through_gdal(reading *work) {
  gx_context *context = work->context;
  const gx_in_layer *layer = &work->source.layer;
  ignore_other_fields(&work->source);
  OGR_L_ResetReading(layer->handle);
  gx_forget_gdal(context);
  geox_status status = GEOX_OK;
  for (OGRFeatureH feature;
       status == GEOX_OK && !gx_gdal_failed(context) && (feature = OGR_L_GetNextFeature(layer->handle));
       OGR_F_Destroy(feature))
    if (!gx_gdal_failed(context)) status = add_feature(work, feature);
  GX_TRY(status);
  return gx_gdal_failed(context) ? GX_DAMAGED(context, layer, "%s", gx_gdal_cause(context)) : GEOX_OK;
}

static bool on_point(int64_t fid, geox_point point, const char *kind, void *user) {
  reading *work = user;
  return (work->status = add_point(work, fid, point, kind)) == GEOX_OK;
}

static geox_status read_points(reading *work, gx_inputs *inputs) {
  gx_context *context = work->context;
  const gx_in_layer *layer = &work->source.layer;
  GX_TRY(gx_reprojection_create(context, layer->name, work->source.crs, inputs, &work->reprojection));
  if (gx_scan_geopackage_points(layer, work->source.kind, on_point, work)) return work->status;
  work->known->points.count = 0;
  GX_TRY(read_through_gdal(work));
  if (work->skipped && !work->known->points.count)
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s has features but no points; give an earlier run's output, or a layer of points", layer->name);
  if (work->skipped)
    gx_warn(context, GX_WARN_SKIPPED_FEATURES, "%s: skipped %" PRId64 " features that are no points", layer->name,
            work->skipped);
  return GEOX_OK;
}

geox_status gx_baseline_read(gx_context *context, gx_inputs *inputs, const gx_out_layer *output,
                             const geox_region *shard, gx_known_points *known) {
  reading work = {.context = context, .shard = shard, .known = known};
  geox_status status = gx_baseline_open(context, inputs, output, &work.source);
  if (status == GEOX_OK && work.source.layer.handle) status = read_points(&work, inputs);
  gx_reprojection_free(&work.reprojection);
  gx_baseline_close(context, &work.source);
  GX_TRY(status);
  const double reach = gx_max(context->settings->search.snap, LEAST_REACH) + work.source.rounding;
  return gx_known_points_index(known, reach) ? GEOX_OK : GX_OUT_OF_MEMORY(context);
}
