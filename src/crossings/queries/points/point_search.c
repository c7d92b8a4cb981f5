#include "crossings/queries/points/point_search.h"

#include "base/error.h"
#include "crossings/queries/options.h"

geox_status geox_point_search_create(const geox_points *points, const geox_lines *lines, geox_point_search **search,
                                     geox_error *error) {
  if (!points || !lines || !search) return GX_NULL_ARGUMENT(error);
  *search = NULL;
  GX_TRY(gx_check_same_ground(points, lines, error));
  geox_point_search *made = *search = malloc(sizeof *made);
  if (!made) return GX_NO_MEMORY(error);
  made->points = points;
  made->no_lines = (geox_lines){.chart = points->is_plane ? GX_PLANE : GX_NO_CHART,
                                .options = {.edges = points->is_plane ? GEOX_EDGES_STRAIGHT : GEOX_EDGES_GEODESIC},
                                .ellipsoid = points->ellipsoid,
                                .low = lines->low,
                                .high = lines->high};
  made->lines = gx_search_of(&made->no_lines, lines);
  return GEOX_OK;
}

void geox_point_search_destroy(geox_point_search *search) {
  if (search) gx_search_release(&search->lines);
  free(search);
}

geox_status gx_point_query_open(gx_point_query *query, geox_point_search *search, const geox_search_options *options,
                                const geox_point_options *point_options, void *user, geox_error *error) {
  *query = (gx_point_query){.points = search->points, .search = &search->lines, .user = user};
  geox_search_options_init(&query->options);
  if (options) query->options = *options;
  if (point_options) query->point_options = *point_options;
  GX_TRY(gx_check_options(&search->lines, &query->options, error));
  if (query->options.near > 0) query->options.kinds |= GEOX_KIND_BIT(GEOX_NEAR);
  query->options.threads = gx_thread_count(query->options.threads);
  gx_interrupt_init(&query->interrupt, query->options.progress, user);
  /* A walk has its own reach, so one index with boxes that are not widened serves every question. */
  return gx_explain(
      gx_search_prepare(&search->lines, 0, 0, (gx_thread_team){query->options.threads, &query->interrupt}), error);
}

gx_point_row gx_point_row_at(gx_cache *cache, geox_kind kind, uint32_t point, gx_linear_location at, double gap) {
  const geox_row row = gx_row_of_a(cache, at);
  return (gx_point_row){row.a, row.point, gap, point, kind};
}

static bool is_within(double difference, double bound) { return bound == INFINITY || fabs(difference) <= bound; }

bool gx_point_row_passes(const gx_point_query *query, const gx_point_row *row) {
  const geox_search_options *options = &query->options;
  const bool is_landing = options->keep_ends && (GEOX_KIND_BIT(row->kind) & GX_ENDING_KINDS);
  return options->min_angle == 0 && options->noded != (row->on_line.vertex ? GEOX_NODED_NO : GEOX_NODED_YES) &&
         (is_landing || is_within(gx_point_value(&query->points->z, row->point) - row->on_line.z, options->max_dz)) &&
         is_within(gx_point_value(&query->points->m, row->point) - row->on_line.m, options->max_dm);
}

static geox_position position_of(const geox_points *points, uint32_t point) {
  return (geox_position){.feature = points->features.at[point],
                         .line = point,
                         .part = points->parts.at[point],
                         .vertex = 1,
                         .azi = NAN,
                         .z = gx_point_value(&points->z, point),
                         .m = gx_point_value(&points->m, point)};
}

geox_row gx_point_row_in_full(const gx_point_query *query, const gx_point_row *row) {
  const geox_position own = position_of(query->points, row->point);
  const bool is_b = query->point_options.points_are_b;
  return (geox_row){.kind = row->kind,
                    .point = row->where,
                    .a = is_b ? row->on_line : own,
                    .b = is_b ? own : row->on_line,
                    .angle = NAN,
                    .overlap = NAN,
                    .gap = row->gap,
                    .is_on_b = !is_b};
}

geox_row gx_row_of_point(const geox_points *points, uint32_t point) {
  return (geox_row){.kind = GEOX_DANGLE,
                    .point = points->points.at[point],
                    .a = position_of(points, point),
                    .b = {-1, UINT32_MAX, 0, 0, 0, NAN, NAN, NAN, NAN, NAN},
                    .angle = NAN,
                    .overlap = NAN};
}
