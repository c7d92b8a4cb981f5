#include "ogr/read/surface.h"

#include "base/vector.h"
#include "ogr/formats/coordinate_names.h"

#include <cpl_string.h>

static geox_status make_ellipsoid(gx_context *context, gx_inputs *inputs) {
  const gx_settings *settings = context->settings;
  const double inverse = OSRGetInvFlattening(inputs->degrees, NULL);
  inputs->radius = settings->radius != 0 ? settings->radius : OSRGetSemiMajor(inputs->degrees, NULL);
  inputs->flattening = settings->radius != 0 ? settings->flattening : inverse != 0 ? 1 / inverse : 0;
  const geox_status status =
      geox_ellipsoid_create(inputs->radius, inputs->flattening, 0, &inputs->ellipsoid, &context->error);
  if (status != GEOX_ERROR_ARGUMENT) return status;
  if (settings->radius != 0) return GX_REFUSE(context, status, GX_OPTION("ellipsoid") ": %s", context->error.message);
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: its CRS's %s; give another with " GX_OPTION("ellipsoid"), inputs->at[0].layer.name,
                                                                    context->error.message);
}

static geox_status refuse_without_crs(gx_context *context, const gx_input *input, bool is_alone) {
  const char *name = input->crs ? OSRGetName(input->crs) : NULL, *option = input->layer.dataset.option;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s has no %s; name one with " GX_OPTION("%scrs") ", such as " GX_OPTION("%scrs EPSG:4326") "%s", input->layer.name,
                       name ? CPLSPrintf("geographic or projected CRS, only '%.200s'", name) : "CRS", option, option,
                       is_alone ? ", since the other input has one"
                                : ", or for a drawing in a plane give " GX_OPTION("edges straight"));
}

/* Fails unless all inputs are on a body, or all are straight in a plane. */
static geox_status find_if_plane(gx_context *context, const gx_inputs *inputs, bool *is_plane) {
  int on_body = 0;
  for (int i = 0; i < inputs->count; i++) on_body += gx_crs_is_on_a_body(inputs->at[i].crs);
  for (const gx_input *input = inputs->at; input < inputs->at + inputs->count; input++) {
    const bool may_be_plane =
        !on_body && input->edges == GEOX_EDGES_STRAIGHT && !(input->crs && OSRIsGeocentric(input->crs));
    if (!gx_crs_is_on_a_body(input->crs) && !may_be_plane) return refuse_without_crs(context, input, on_body);
  }
  *is_plane = !on_body;
  if (on_body || (context->settings->radius == 0 && !context->settings->output.crs)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s has no CRS, so %s cannot apply; name one with " GX_OPTION("crs"), inputs->at[0].layer.name,
                       context->settings->output.crs ? GX_OPTION("output-crs") : GX_OPTION("ellipsoid"));
}

/* Only a column's name tells degrees from the units of a small drawing. */
static void warn_if_degrees(gx_context *context, const gx_input *input) {
  const gx_in_layer *layer = &input->layer;
  const bool has_fix_columns = layer->geometry < 0 && (layer->holds_points || gx_is_tracks(input->options));
  const int column = layer->xy.count ? layer->xy.at[0] : has_fix_columns ? layer->fixes.x : -1;
  if (column < 0 || input->options->crs) return;
  const char *name = gx_field_name(layer->handle, column);
  if (gx_name_has_role(name, GX_LONGITUDE) || gx_name_has_role(name, GX_LAT_THEN_LON) ||
      gx_name_has_role(name, GX_LON_THEN_LAT))
    gx_warn(context, GX_WARN_DEGREES_IN_PLANE,
            "%s has no CRS, so '%.100s' is taken as x in a plane, and distances are in degrees; for metres, "
            "give " GX_OPTION("%scrs EPSG:4326"), layer->name, name, layer->dataset.option);
}

static bool unproject(geox_point *points, size_t count, void *transform) {
  return gx_points_to_degrees(transform, points, count);
}

/* Lines in degrees, or straight on their own map, still have the layer's coordinates. Others have lost them. */
static bool needs_vertices(const gx_settings *settings, const gx_input *input, bool is_first) {
  const unsigned needs = settings->needs;
  if (needs & (is_first ? GX_NEEDS_VERTICES_OF_A : GX_NEEDS_VERTICES_OF_B)) return true;
  if (needs & GX_NEEDS_NETWORK && (!gx_is_on_own_map(input) || settings->tolerance > 0)) return true;
  return needs & GX_NEEDS_ROW_COORDINATES && gx_transform_moves(&input->transform) && !gx_is_on_own_map(input);
}

static geox_status make_lines(gx_context *context, gx_inputs *inputs, gx_input *input) {
  const gx_settings *settings = context->settings;
  geox_lines_options options = {.edges = input->edges, .tolerance = settings->tolerance};
  if (gx_is_on_own_map(input)) {
    options.to_degrees = unproject;
    options.user = &input->transform;
    options.unit = gx_metres_per_unit(&input->transform, inputs->radius);
    options.map = gx_crs_same_map(input->crs, inputs->at[0].crs) ? (void *)inputs : input;
  }
  input->ellipsoid = inputs->ellipsoid;
  input->radius = inputs->radius;
  input->keeps_vertices = needs_vertices(settings, input, input == inputs->at);
  input->keeps_standing = settings->encounter > 0 || (settings->inside_path && input == inputs->at);
  GX_TRY(geox_lines_create_with(inputs->ellipsoid, &options, &input->lines, &context->error));
  return input->quantities.has_time ? geox_tracks_create(input->lines, &input->tracks, &context->error) : GEOX_OK;
}

geox_status gx_choose_surface(gx_context *context, gx_inputs *inputs) {
  bool is_plane = false;
  GX_TRY(find_if_plane(context, inputs, &is_plane));
  if (!is_plane && !(inputs->degrees = gx_crs_in_degrees(inputs->at[0].crs)))
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: its CRS has no datum; name another with " GX_OPTION("crs"), inputs->at[0].layer.name);
  if (!is_plane) GX_TRY(make_ellipsoid(context, inputs));
  for (gx_input *input = inputs->at; input < inputs->at + inputs->count; input++) {
    if (is_plane)
      warn_if_degrees(context, input);
    else
      GX_TRY(gx_transform_create(context, input->layer.name, input->crs, inputs->degrees, true, &input->transform));
    GX_TRY(make_lines(context, inputs, input));
  }
  return GEOX_OK;
}
