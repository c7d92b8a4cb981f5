#include "crossings/edge.h"

#include "geodesic/intercept.h"

/* Near an edge each step gains 4 digits or more; the limit is for far points, where only the side matters. */
enum { MAX_PROJECTION_STEPS = 16, MEASURED_RUNS = 64 };

/* An edge or run is known by the address of its first vertex, which differs between sets. */
typedef struct {
  const geox_point *key;
  bool is_older; /* of the two in its pair of slots */
  gx_curve curve;
} curve_slot;

typedef struct {
  const geox_point *key;
  double offsets[GX_LANES];
} measured_run;

struct gx_cache {
  measured_run runs[MEASURED_RUNS];
  size_t slot_count;
  curve_slot slots[];
};

gx_cache *gx_cache_create(size_t slots) {
  gx_cache *cache = calloc(1, sizeof *cache + slots * sizeof *cache->slots);
  if (cache) cache->slot_count = slots;
  return cache;
}

void gx_cache_destroy(gx_cache *cache) { free(cache); }

const gx_curve *gx_edge_curve(gx_cache *cache, const gx_edge *edge, gx_curve *scratch) {
  const gx_space *space = gx_space_for(edge);
  if (edge->hull.chord <= space->short_chord) {
    gx_curve_short(space, &edge->hull, scratch);
    return scratch;
  }
  /* Edges numbered without gaps, so that a set which fits the cache never collides in it. */
  const size_t serial = edge->id.edge - (size_t)(edge->id.line - edge->id.set->lines->lines.at);
  const geox_point *key = gx_edge_ends(edge->id);
  curve_slot *pair = &cache->slots[(2 * serial) & (cache->slot_count - 1)];
  const bool second = pair[0].key != key && (pair[1].key == key || pair[1].is_older);
  curve_slot *slot = &pair[second];
  if (slot->key != key) {
    gx_curve_fit(space, &edge->hull, key, &slot->curve);
    slot->key = key;
  }
  pair[1].is_older = !second;
  return &slot->curve;
}

gx_motion gx_edge_at(gx_cache *cache, const gx_edge *edge, double along) {
  gx_curve scratch;
  const gx_curve *curve = gx_edge_curve(cache, edge, &scratch);
  along = gx_min(along, curve->length);
  if (curve->degree) {
    gx_motion at = gx_curve_at(curve, 2 * along / curve->length - 1);
    return (gx_motion){gx_add(at.position, edge->hull.arc.start), at.velocity};
  }
  gx_line line;
  gx_edge_solve(edge->id, &line);
  geox_geodesic at = gx_line_position(&line, along, NULL);
  gx_compass compass = gx_compass_at(gx_point_of(at));
  gx_angle heading = gx_sincos(at.azi);
  return (gx_motion){gx_to_xyz(gx_space_for(edge), gx_point_of(at)),
                     gx_add(gx_scale(compass.east, heading.sin), gx_scale(compass.north, heading.cos))};
}

double gx_spot_distance(gx_cache *cache, gx_spot spot) {
  const gx_polyline *line = spot.id.line;
  const uint32_t vertex = spot.id.edge - line->first + (spot.along == GX_AT_END);
  if (vertex == line->edges) return gx_line_length(spot.id);
  const uint32_t run = line->first_run + vertex / GX_RUN_EDGES, lane = vertex % GX_RUN_EDGES;
  double before = gx_distance_before(spot.id.set, line, run);
  double within = spot.along == GX_AT_END ? 0 : spot.along;
  if (lane == 0) return before + within;
  gx_edge_id start = gx_run_start(spot.id.set, run);
  measured_run *known = &cache->runs[run % MEASURED_RUNS];
  if (known->key != gx_edge_ends(start)) {
    gx_run loaded;
    gx_load_run(start, &loaded);
    gx_measure_run(start, &loaded, known->offsets);
    known->key = gx_edge_ends(start);
  }
  return before + (known->offsets[lane] + within);
}

static gx_projection project_by_solver(const gx_edge *edge, gx_vec point) {
  gx_line line;
  double length = gx_edge_solve(edge->id, &line);
  gx_foot foot = gx_foot_within(&line, gx_from_xyz(gx_space_for(edge), point), length);
  bool at_an_end = foot.along == 0 || foot.along == length;
  return (gx_projection){foot.along, -foot.distance * foot.bearing.sin,
                         at_an_end ? fabs(foot.distance * foot.bearing.cos) : 0, length};
}

gx_projection gx_edge_project(gx_cache *cache, const gx_edge *edge, gx_vec point) {
  const gx_space *space = gx_space_for(edge);
  gx_curve scratch;
  const gx_curve *curve = gx_edge_curve(cache, edge, &scratch);
  if (!curve->degree) return project_by_solver(edge, point);
  const gx_vec target = gx_sub(point, edge->hull.arc.start);
  const double half = curve->length / 2;
  double t = gx_clamp(2 * gx_dot(target, edge->hull.along) / edge->hull.chord - 1, -1, 1);
  for (int step = 1;; step++) {
    gx_motion at = gx_curve_at(curve, t);
    gx_vec miss = gx_sub(target, at.position);
    double wanted = t + gx_dot(miss, at.velocity) / (half * half), next = gx_clamp(wanted, -1, 1);
    if (fabs(next - t) * half <= GX_LAST_STEP * space->a || step == MAX_PROJECTION_STEPS) {
      gx_vec left = gx_cross(gx_upward(space, gx_add(at.position, edge->hull.arc.start)), at.velocity);
      return (gx_projection){(next + 1) * half, gx_dot(miss, left) / gx_norm(left), fabs(wanted - next) * half,
                             curve->length};
    }
    t = next;
  }
}

/* Half the diagonal would do. The other half covers the centre's depth under the surface, and so the projection's
 * error. */
bool gx_edge_clears_box(gx_cache *cache, const gx_edge *edge, const gx_box *box) {
  const gx_space *space = gx_space_for(edge);
  const double unit = 1 / space->units_per_metre, margin = gx_norm(gx_box_size(box)) * unit + space->reach;
  if (!gx_hull_is_bounded(&edge->hull) || edge->hull.arc.stray < margin) return false;
  return fabs(gx_edge_project(cache, edge, gx_scale(gx_box_centre(box), unit)).offset) > margin;
}
