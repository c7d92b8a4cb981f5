#include "ogr/read/jumps.h"

/* All in degrees of longitude. An edge wider than this is over three times as wide as the other way round. */
static const double WIDE = 270;
/* World boxes often stop just short of the antimeridian, as at 179.99. */
static const double NEARLY_FULL = 360 - 0.05;
/* In radii, 100 km. A projected edge that is shorter is wide only within 16 km of a pole. */
static const double LONG_ON_MAP = 1.0 / 64;
/* So that no step along an edge that spans a world map nears half a turn. */
enum { STEPS = 8 };

/* The longitude that an edge passes through as drawn, in degrees. It is 0 at a pole, and NaN off the map. */
static double span_of(gx_transform *transform, geox_point from, geox_point to) {
  if (transform->degrees_per_unit > 0) {
    if (transform->is_latitude_first) {
      from = (geox_point){from.lon, from.lat};
      to = (geox_point){to.lon, to.lat};
    }
    const bool is_at_pole = fabs(from.lat + to.lat) / 2 * transform->degrees_per_unit >= 90 - GX_ROUNDED_DEGREES;
    return is_at_pole ? 0 : fabs(to.lon - from.lon) * transform->degrees_per_unit;
  }
  geox_point at[STEPS + 1];
  for (int i = 0; i <= STEPS; i++)
    at[i] = (geox_point){from.lat + (to.lat - from.lat) * i / STEPS, from.lon + (to.lon - from.lon) * i / STEPS};
  gx_unproject(&transform->projection, at, STEPS + 1);
  double span = 0;
  for (int i = 0; i < STEPS; i++)
    if (gx_max(fabs(at[i].lat), fabs(at[i + 1].lat)) < 90 || !isfinite(at[i].lat + at[i + 1].lat))
      span += remainder(at[i + 1].lon - at[i].lon, 360);
  return fabs(span);
}

typedef struct {
  gx_transform *transform;
  const geox_point *at;
  size_t edges;
  bool is_ring;
  double least_step; /* of a wide edge, in the layer's units */
} line;

static bool is_wide(const line *drawn, size_t edge) {
  const geox_point from = drawn->at[edge], to = drawn->at[edge + 1];
  return fabs(to.lon - from.lon) + fabs(to.lat - from.lat) > drawn->least_step &&
         span_of(drawn->transform, from, to) > WIDE;
}

/* Whether the nearest edge on one side is an ordinary step east or west, and not the side of a box or a seam. */
static bool goes_on(const line *drawn, size_t edge, bool is_forward) {
  for (size_t tried = 1; tried < drawn->edges; tried++) {
    if (!drawn->is_ring && edge == (is_forward ? drawn->edges - 1 : 0)) return false;
    edge = (edge + (is_forward ? 1 : drawn->edges - 1)) % drawn->edges;
    const geox_point from = drawn->at[edge], to = drawn->at[edge + 1];
    if (from.lon == to.lon && from.lat == to.lat) continue;
    const double span = span_of(drawn->transform, from, to);
    return span > GX_ROUNDED_DEGREES && span < 360 - WIDE;
  }
  return false;
}

/* An edge of the world's full width is meant, unless the line arrives at one side of the map and carries on from the
 * other. Even then it is meant as the one such edge of a ring, which it closes round a pole. */
static const geox_point *find_jump(const line *drawn) {
  const geox_point *whole_turn = NULL;
  for (size_t edge = 0; edge < drawn->edges; edge++) {
    if (!is_wide(drawn, edge)) continue;
    const double span = span_of(drawn->transform, drawn->at[edge], drawn->at[edge + 1]);
    if (span < NEARLY_FULL) return drawn->at + edge;
    if (!goes_on(drawn, edge, false) || !goes_on(drawn, edge, true)) continue;
    if (!drawn->is_ring || whole_turn || span < 360 - 2 * GX_ROUNDED_DEGREES) return drawn->at + edge;
    whole_turn = drawn->at + edge;
  }
  return NULL;
}

void gx_look_for_jumps(gx_input *input, const gx_shape *shape, int64_t fid, gx_jump_report *report) {
  gx_transform *transform = &input->transform;
  if (input->edges != GEOX_EDGES_STRAIGHT || !shape->points.at || !gx_transform_is_on_a_body(transform)) return;
  const double least_step = transform->degrees_per_unit > 0 ? WIDE / transform->degrees_per_unit
                                                            : LONG_ON_MAP / gx_metres_per_unit(transform, 1);
  for (const gx_part *part = shape->parts.at; part < shape->parts.at + shape->parts.count; part++) {
    if (part->count < 2) continue;
    const geox_point *jump =
        find_jump(&(line){transform, shape->points.at + part->first, part->count - 1, part->is_ring, least_step});
    if (!jump) continue;
    if (!report->features) *report = (gx_jump_report){.from = jump[0], .to = jump[1]};
    if (report->features < GX_MAX_LISTED_JUMPS) report->fids[report->features] = fid;
    report->features++;
    return;
  }
}

void gx_warn_of_jumps(gx_context *context, const gx_input *input, const gx_jump_report *report) {
  if (!report->features) return;
  gx_text named = {0};
  for (int i = 0; i < report->features && i < GX_MAX_LISTED_JUMPS; i++)
    gx_text_add_item(&named, "%" PRId64, report->fids[i]);
  if (report->features > GX_MAX_LISTED_JUMPS)
    gx_text_format(&named, " and %" PRId64 " more", report->features - GX_MAX_LISTED_JUMPS);
  const bool is_one = report->features == 1;
  gx_warn(context, GX_WARN_ANTIMERIDIAN_JUMP,
          "%s: %s %s %s to jump the antimeridian, so that a straight edge runs round the world, as from (%.9g, %.9g) "
          "to (%.9g, %.9g); cut %s there, or give " GX_OPTION("%sedges rhumb") " (if the edge is meant, add a vertex in its middle)", input->layer.name,
              is_one ? "feature" : "features", gx_text_string(&named), is_one ? "seems" : "seem", report->from.lon,
              report->from.lat, report->to.lon, report->to.lat, is_one ? "it" : "them", input->layer.dataset.option);
  context->warnings.failed |= named.failed;
  gx_text_free(&named);
}
