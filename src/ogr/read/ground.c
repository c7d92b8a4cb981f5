#include "ogr/read/ground.h"

#include "base/vector.h"

#include <cpl_string.h>

static geox_status make_ellipsoid(gx_context *context, gx_scene *scene) {
  const geox_job *job = context->job;
  const double inverse = OSRGetInvFlattening(scene->degrees, NULL);
  scene->radius = job->radius != 0 ? job->radius : OSRGetSemiMajor(scene->degrees, NULL);
  const double flattening = job->radius != 0 ? job->flattening : inverse != 0 ? 1 / inverse : 0;
  const geox_status status = geox_ellipsoid_create(scene->radius, flattening, 0, &scene->ellipsoid, &context->error);
  if (status != GEOX_ERROR_ARGUMENT) return status;
  if (job->radius != 0) return GX_REFUSE(context, status, GX_OPTION("ellipsoid") ": %s", context->error.message);
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s: its CRS's %s; give another with " GX_OPTION("ellipsoid"), scene->inputs[0].layer.name,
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
static geox_status find_if_plane(gx_context *context, const gx_scene *scene, bool *is_plane) {
  int on_body = 0;
  for (int i = 0; i < scene->count; i++) on_body += gx_crs_is_on_a_body(scene->inputs[i].crs);
  for (const gx_input *input = scene->inputs; input < scene->inputs + scene->count; input++) {
    const bool may_be_plane =
        !on_body && input->edges == GEOX_EDGES_STRAIGHT && !(input->crs && OSRIsGeocentric(input->crs));
    if (!gx_crs_is_on_a_body(input->crs) && !may_be_plane) return refuse_without_crs(context, input, on_body);
  }
  *is_plane = !on_body;
  if (on_body || (context->job->radius == 0 && !context->job->output.crs)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s has no CRS, so %s cannot apply; name one with " GX_OPTION("crs"), scene->inputs[0].layer.name,
                       context->job->output.crs ? GX_OPTION("output-crs") : GX_OPTION("ellipsoid"));
}

static bool unproject(geox_point *points, size_t count, void *transform) {
  return gx_points_to_degrees(transform, points, count);
}

static geox_status make_lines(gx_context *context, gx_scene *scene, gx_input *input) {
  const geox_job *job = context->job;
  geox_lines_options options = {.edges = input->edges, .tolerance = job->tolerance};
  if (gx_is_on_own_map(input)) {
    options.to_degrees = unproject;
    options.user = &input->transform;
    options.unit = gx_metres_per_unit(&input->transform, scene->radius);
    options.map = gx_crs_same_map(input->crs, scene->inputs[0].crs) ? (void *)scene : input;
  }
  input->ellipsoid = scene->ellipsoid;
  input->radius = scene->radius;
  const bool has_sections = job->overlaps_path || job->inside_path;
  const bool needs_bits =
      gx_transform_moves(&input->transform) &&
      (((job->output.path || has_sections) && !options.to_degrees) || job->input.split_path || job->other.split_path);
  input->keeps_vertices = input->options->split_path || needs_bits || (has_sections && input == scene->inputs);
  return geox_lines_create_with(scene->ellipsoid, &options, &input->lines, &context->error);
}

geox_status gx_scene_ground(gx_context *context, gx_scene *scene) {
  bool is_plane = false;
  GX_TRY(find_if_plane(context, scene, &is_plane));
  if (!is_plane && !(scene->degrees = gx_crs_in_degrees(scene->inputs[0].crs)))
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: its CRS has no datum; name another with " GX_OPTION("crs"), scene->inputs[0].layer.name);
  if (!is_plane) GX_TRY(make_ellipsoid(context, scene));
  for (gx_input *input = scene->inputs; input < scene->inputs + scene->count; input++) {
    if (!is_plane)
      GX_TRY(gx_transform_create(context, input->layer.name, input->crs, scene->degrees, true, &input->transform));
    GX_TRY(make_lines(context, scene, input));
  }
  return GEOX_OK;
}
