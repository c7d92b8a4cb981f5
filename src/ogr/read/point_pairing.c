#include "ogr/read/point_pairing.h"

/* Before it is read, only a layer that is sure to give features is judged: an empty one suits any job. */
static bool declares_features(const gx_input *input) {
  return input->layer.handle && !input->options->where && input->layer.audit.declared > 0;
}

static bool has_points(const gx_input *input) {
  const gx_in_layer *layer = &input->layer;
  return input->has_points || (layer->holds_points && (layer->geometry < 0 || declares_features(input)));
}

static bool has_lines(const gx_input *input) {
  if (input->has_lines || gx_is_tracks(input->options)) return true;
  if (input->layer.holds_points || !declares_features(input) || input->layer.geometry < 0) return false;
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_GFld_GetType(gx_layer_geometry(&input->layer)));
  return type != wkbUnknown && type != wkbGeometryCollection;
}

static geox_status refuse_alone(gx_context *context, const gx_input *input) {
  const int64_t count = input->layer.handle ? input->layer.audit.declared : input->features;
  const char *content = count > 0 ? CPLSPrintf("%" PRId64 " point%s", count, count == 1 ? "" : "s") : "points";
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s has no lines, only %s; give lines or polygons as a second input, or to join points into lines, "
                   "give " GX_OPTION("track FIELD"), input->layer.name, content);
}

/* NULL if there is none. */
static const char *fault_in_options(const gx_settings *settings, bool are_a) {
  if (are_a ? settings->input.split_path : settings->other.split_path)
    return are_a
        ? GX_OPTION("split") " has nothing to cut; to cut the other input's lines, give " GX_OPTION("other-split")
        : GX_OPTION("other-split") " has nothing to cut; to cut the first input's lines, give " GX_OPTION("split");
  if (settings->overlaps_path) return GX_OPTION("overlaps") " has no stretch to write";
  if (settings->faces_path) return "it bounds no face; for " GX_OPTION("faces") ", give the other input alone";
  if (settings->search.min_angle > 0)
    return "its rows have no angle, and " GX_OPTION("min-angle") " would drop them all";
  if (settings->inside_path && !are_a)
    return GX_OPTION("inside") " has nothing to be inside of; give the points first and the polygons second";
  if (settings->nearest && !are_a)
    return "it must be the first input for " GX_OPTION("nearest") ", and the lines the second";
  return NULL;
}

geox_status gx_check_point_pairing(gx_context *context, const gx_inputs *inputs) {
  const gx_input *a = &inputs->at[0], *b = &inputs->at[inputs->count - 1];
  if (a == b) return has_points(a) ? refuse_alone(context, a) : GEOX_OK;
  if (has_points(a) && has_points(b))
    return GX_REFUSE(
        context, GEOX_ERROR_DATA,
        "%s and %s both hold only points; one input must hold lines or polygons, or points that " GX_OPTION("track") " or " GX_OPTION("other-track") " joins into lines", a->layer.name, b->layer.name);
  const gx_input *points = has_points(a) ? a : has_points(b) ? b : NULL;
  const char *fault = points ? fault_in_options(context->settings, points == a) : NULL;
  if (fault) return GX_REFUSE(context, GEOX_ERROR_DATA, "%s holds points, so %s", points->layer.name, fault);
  if (!context->settings->nearest || !has_lines(a)) return GEOX_OK;
  return GX_REFUSE(context, GEOX_ERROR_DATA,
                   "%s gives lines, but " GX_OPTION("nearest") " needs points as the first input; to find where lines "
                                                               "pass near each other, give " GX_OPTION("near METRES"),
                                                                                                       a->layer.name);
}
