/* The close parts of two edges that plainly cross or miss, which their crossings give without a search. */
#include "crossings/edge/path/closeness.h"

/* Straight lines are within the tolerance for tolerance / sine each way. The spans reach this many times as far. */
static const double WINDOW = 2;

/* In each close part the gap is least at a vertex, a crossing or a turn. gx_cross_edges reports a turn as a touch, but
 * does not look for one between geodesics, or on one chart. There the gap's logarithm is concave, so it has no such
 * turn, unless the chart is a projection, whose scale may dip anywhere. */
bool gx_are_close_only_at_crossings(const gx_edge *a, const gx_edge *b, const gx_edge_relation *relation) {
  if (a->id.set->lines->chart == GX_PROJECTED && b->id.set->lines->chart == GX_PROJECTED) return false;
  const double least = gx_min(gx_min(relation->a[0].distance, relation->a[1].distance),
                              gx_min(relation->b[0].distance, relation->b[1].distance));
  return least > gx_max(gx_space_for(a)->snap_reach, gx_space_for(a)->tolerance);
}

/* About `reach` metres each way. */
static gx_span span_round(const gx_path *path, double along, gx_vec direction, double reach) {
  const double middle = gx_fraction_of(path, along);
  const double half = reach / ((path->chart == GX_NO_CHART ? path->length : gx_norm(direction)) + DBL_MIN);
  return gx_span_of(path, gx_max(middle - half, 0), gx_min(middle + half, 1));
}

bool gx_crossing_zone(gx_cache *cache, const gx_edge *a, const gx_edge *b, const gx_crossing *crossing,
                      gx_range *zone) {
  const double tolerance = gx_space_for(a)->tolerance;
  const double sine = gx_norm(gx_cross(gx_unit(crossing->direction_a), gx_unit(crossing->direction_b)));
  if (crossing->is_touch || !(sine > 0)) return false;
  const gx_path path_a = gx_path_of(cache, a), path_b = gx_path_of(cache, b);
  const gx_span span_a = span_round(&path_a, crossing->along.a, crossing->direction_a, WINDOW * tolerance / sine),
                span_b = span_round(&path_b, crossing->along.b, crossing->direction_b, WINDOW * tolerance / sine);
  /* A zone that is empty, or that fills a span to its end, shows that rounding or a change of speed has misled us. */
  return gx_close_part_by_chords(&span_a, &span_b, path_a.edge && path_b.edge, tolerance, zone) &&
         zone->low <= zone->high && zone->low > span_a.from && zone->high < span_a.to;
}
