#include "ogr/crs/crs.h"

#include "base/vector.h"

#include <cpl_string.h>
#include <proj_experimental.h>

/* Drivers round a unit's factor differently in its 15th digit. No two real units are nearly this close. */
static const double UNIT_TOLERANCE = 1e-12;

bool gx_crs_is_on_a_body(OGRSpatialReferenceH crs) {
  if (!crs) return false;
  const char *name = OSRGetName(crs);
  const bool is_vertical = OSRIsVertical(crs) && !OSRIsCompound(crs);
  return !(name && STARTS_WITH_CI(name, "Undefined ")) && !OSRIsLocal(crs) && !OSRIsGeocentric(crs) && !is_vertical;
}

static int first_axis(OGRSpatialReferenceH crs) {
  int count = 0;
  const int *mapping = OSRGetDataAxisToSRSAxisMapping(crs, &count);
  return count ? abs(mapping[0]) - 1 : 0;
}

static OGRSpatialReferenceH traditional(OGRSpatialReferenceH crs) {
  if (crs) OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

geox_status gx_crs_parse(gx_context *context, const char *text, const char *option, OGRSpatialReferenceH *crs) {
  *crs = traditional(OSRNewSpatialReference(NULL));
  if (OSRSetFromUserInput(*crs, text) != OGRERR_NONE)
    return GX_REFUSE(
        context, GEOX_ERROR_ARGUMENT,
        GX_OPTION("%scrs") ": '%s' is no CRS; give a code such as EPSG:4326, WKT, a PROJ string or a .prj file", option,
                  text);
  gx_forget_gdal(context);
  return gx_crs_is_on_a_body(*crs)
             ? GEOX_OK
             : GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                         GX_OPTION("%scrs") ": '%s' is neither geographic nor projected", option, text);
}

geox_status gx_crs_of_layer(gx_context *context, const gx_in_layer *layer, const char *text, OGRSpatialReferenceH *crs,
                            bool *is_swapped) {
  if (text && EQUAL(text, "none")) return GEOX_OK;
  if (text) {
    GX_TRY(gx_crs_parse(context, text, layer->dataset.option, crs));
    /* An axis order that the user spells out is obeyed. GDAL's traditional order leaves latitude first if the other
     * axis points west, as on Mars. */
    *is_swapped =
        strstr(text, "+axis=") ? first_axis(*crs) != 0 : !OSRIsProjected(*crs) && gx_crs_is_latitude_first(*crs);
    return GEOX_OK;
  }
  if (layer->crs) return gx_crs_parse(context, layer->crs, layer->dataset.option, crs);
  if (layer->geometry < 0) return GEOX_OK;
  /* Some drivers work out the CRS only when the layer is asked for it. */
  OGRSpatialReferenceH own = OGR_GFld_GetSpatialRef(gx_layer_geometry(layer));
  if (!own && layer->geometry == 0) own = OGR_L_GetSpatialRef(layer->handle);
  if (own) *crs = traditional(OSRClone(own));
  *is_swapped = gx_crs_is_on_a_body(own) && first_axis(own) != first_axis(*crs);
  return GEOX_OK;
}

OGRSpatialReferenceH gx_crs_horizontal(OGRSpatialReferenceH crs) {
  OGRSpatialReferenceH flat = OSRClone(crs);
  if (OSRGetAxesCount(flat) > 2) OSRDemoteTo2D(flat, NULL);
  OSRSetCoordinateEpoch(flat, OSRGetCoordinateEpoch(crs));
  return traditional(flat);
}

static OGRAxisOrientation direction_of(OGRSpatialReferenceH crs, int data_axis) {
  OGRAxisOrientation direction = OAO_Other;
  OSRGetAxis(crs, NULL, data_axis ? 1 - first_axis(crs) : first_axis(crs), &direction);
  return direction;
}

bool gx_crs_is_latitude_first(OGRSpatialReferenceH crs) {
  return direction_of(crs, 0) == OAO_North || direction_of(crs, 0) == OAO_South;
}

bool gx_crs_is_plain(OGRSpatialReferenceH crs) {
  return OSRIsGeographic(crs) && !OSRIsDerivedGeographic(crs) && direction_of(crs, 0) == OAO_East &&
         direction_of(crs, 1) == OAO_North && fabs(OSRGetAngularUnits(crs, NULL) / GX_DEGREE - 1) < UNIT_TOLERANCE;
}

bool gx_crs_same(OGRSpatialReferenceH a, OGRSpatialReferenceH b) {
  static const char *const OPTIONS[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                        "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", NULL};
  return OSRIsSameEx(a, b, OPTIONS) && direction_of(a, 0) == direction_of(b, 0);
}

PJ *gx_crs_for_proj(PJ_CONTEXT *proj, OGRSpatialReferenceH crs) {
  static const char *const FORMAT[] = {"FORMAT=WKT2_2019", NULL};
  char *wkt = NULL;
  PJ *made = OSRExportToWktEx(crs, &wkt, FORMAT) == OGRERR_NONE ? proj_create(proj, wkt) : NULL;
  CPLFree(wkt);
  return made;
}

/* GDAL has no way to put new axes on a datum. */
static OGRSpatialReferenceH degrees_on_datum_of(OGRSpatialReferenceH crs) {
  PJ_CONTEXT *proj = proj_context_create();
  OGRSpatialReferenceH result = NULL;
  if (proj) {
    proj_log_level(proj, PJ_LOG_NONE);
    PJ *given = gx_crs_for_proj(proj, crs), *geodetic = given ? proj_crs_get_geodetic_crs(proj, given) : NULL;
    PJ *datum = geodetic ? proj_crs_get_datum_forced(proj, geodetic) : NULL;
    PJ *axes = proj_create_ellipsoidal_2D_cs(proj, PJ_ELLPS2D_LONGITUDE_LATITUDE, NULL, 0);
    PJ *plain = datum && axes ? proj_create_geographic_crs_from_datum(proj, proj_get_name(datum), datum, axes) : NULL;
    const char *text = plain ? proj_as_wkt(proj, plain, PJ_WKT2_2019, NULL) : NULL;
    if (text) result = traditional(OSRNewSpatialReference(text));
    PJ *made[] = {plain, axes, datum, geodetic, given};
    for (size_t i = 0; i < GX_COUNT(made); i++) proj_destroy(made[i]);
    proj_context_destroy(proj);
  }
  double shift[7];
  if (result && OSRGetTOWGS84(crs, shift, 7) == OGRERR_NONE)
    OSRSetTOWGS84(result, shift[0], shift[1], shift[2], shift[3], shift[4], shift[5], shift[6]);
  return result;
}

OGRSpatialReferenceH gx_crs_in_degrees(OGRSpatialReferenceH crs) {
  OGRSpatialReferenceH flat = gx_crs_horizontal(crs);
  if (gx_crs_is_plain(flat)) return flat;
  OGRSpatialReferenceH base = OSRIsProjected(flat) ? traditional(OSRCloneGeogCS(flat)) : NULL;
  if (!base || !gx_crs_is_plain(base)) {
    gx_crs_release(base);
    base = degrees_on_datum_of(flat);
  }
  if (base) OSRSetCoordinateEpoch(base, OSRGetCoordinateEpoch(crs));
  OSRRelease(flat);
  return base;
}

bool gx_crs_same_map(OGRSpatialReferenceH a, OGRSpatialReferenceH b) {
  OGRSpatialReferenceH one = gx_crs_horizontal(a), other = gx_crs_horizontal(b);
  const bool is_same = gx_crs_same(one, other);
  OSRRelease(one);
  OSRRelease(other);
  return is_same;
}
