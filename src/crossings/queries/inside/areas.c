#include "crossings/queries/inside/areas.h"

#include "crossings/index/spatial_sort.h"

typedef struct {
  gx_areas *areas;
  GX_ARRAY(gx_box) of_slices, of_areas;
} area_builder;

static gx_box box_of(const gx_areas *areas, geox_region bounds) {
  const geox_point middle = areas->chart.middle;
  return gx_box_around(&areas->chart, (gx_vec){bounds.west - middle.lon, bounds.south - middle.lat, 0},
                       (gx_vec){bounds.east - middle.lon, bounds.north - middle.lat, 0}, 0);
}

static bool add_slice(const gx_slice *slice, const geox_region *bounds, void *user) {
  area_builder *work = user;
  const gx_box box = box_of(work->areas, *bounds);
  gx_box_extend(&work->of_areas.at[work->of_areas.count - 1], &box);
  return GX_PUSH(work->areas->slices, *slice) && GX_PUSH(work->of_slices, box);
}

static bool add_ring(area_builder *work, gx_cache *cache, uint32_t index) {
  gx_areas *areas = work->areas;
  const gx_polyline *lines = areas->set->lines->lines.at;
  if ((!areas->areas.count ||
       lines[areas->areas.at[areas->areas.count - 1].first_line].feature != lines[index].feature) &&
      !(GX_PUSH(areas->areas, (gx_area){.first = areas->slices.count, .first_line = index}) &&
        GX_PUSH(work->of_areas, GX_EMPTY_BOX)))
    return false;
  const size_t last = areas->areas.count - 1;
  gx_ring_facts facts;
  if (!gx_slice_ring(cache, (gx_edge_id){areas->set, &lines[index], lines[index].first}, add_slice, work, &facts))
    return false;
  areas->area_of_line[index] = (uint32_t)last;
  areas->areas.at[last].end = areas->slices.count;
  areas->areas.at[last].holds_north ^= facts.holds_north;
  if (facts.holds_north || facts.circles_pole)
    work->of_areas.at[last] = box_of(areas, (geox_region){-90, 90, -180, 180});
  return true;
}

static bool plant(gx_box_tree *tree, const gx_box *boxes, const uint32_t *order, size_t count) {
  if (!gx_box_tree_allocate(tree, count)) return false;
  for (size_t i = 0; i < count; i++) gx_box_tree_set(tree, i, &boxes[order ? order[i] : i]);
  gx_box_tree_finish(tree);
  return true;
}

static bool index_areas(gx_areas *areas, const area_builder *work) {
  const size_t count = work->of_areas.count;
  if (!(areas->area_of_box = calloc(count + 1, sizeof *areas->area_of_box))) return false;
  for (size_t i = 0; i < count; i++) areas->area_of_box[i] = (uint32_t)i;
  gx_box_tree unsorted = {0};
  const bool is_sorted =
      plant(&unsorted, work->of_areas.at, NULL, count) && gx_spatial_sort(&unsorted, areas->area_of_box, count);
  gx_box_tree_free(&unsorted);
  return is_sorted && plant(&areas->area_boxes, work->of_areas.at, areas->area_of_box, count) &&
         plant(&areas->slice_boxes, work->of_slices.at, NULL, work->of_slices.count);
}

bool gx_areas_build(gx_areas *areas, gx_cache *cache, const gx_prepared_lines *set) {
  areas->set = set;
  areas->chart = set->space->is_plane ? *set->space : (gx_space){.units_per_metre = 0x1p30 / 360};
  area_builder work = {.areas = areas};
  const size_t count = set->lines->lines.count;
  bool is_built = (areas->area_of_line = calloc(count + 1, sizeof *areas->area_of_line));
  for (uint32_t i = 0; is_built && i < count; i++)
    is_built = !set->lines->lines.at[i].is_ring || add_ring(&work, cache, i);
  is_built = is_built && index_areas(areas, &work);
  free(work.of_slices.at);
  free(work.of_areas.at);
  return is_built;
}

void gx_areas_free(gx_areas *areas) {
  free(areas->areas.at);
  free(areas->slices.at);
  gx_box_tree_free(&areas->slice_boxes);
  gx_box_tree_free(&areas->area_boxes);
  free(areas->area_of_box);
  free(areas->area_of_line);
}

static gx_box box_at(const gx_areas *areas, gx_vec point) {
  const geox_point at = gx_outline_point(areas->set->space, point);
  return box_of(areas, (geox_region){at.lat, at.lat, at.lon, at.lon});
}

gx_box_query gx_areas_round(const gx_areas *areas, gx_vec point) {
  gx_box_query query = {
      .tree = &areas->area_boxes, .kernels = areas->set->kernels, .box = box_at(areas, point), .to = SIZE_MAX};
  gx_box_query_start(&query);
  return query;
}

gx_whereabouts gx_area_locate(const gx_areas *areas, gx_cache *cache, uint32_t area, gx_vec point) {
  const gx_area *own = &areas->areas.at[area];
  gx_box_query query = {.tree = &areas->slice_boxes,
                        .kernels = areas->set->kernels,
                        .box = box_at(areas, point),
                        .from = own->first,
                        .to = own->end};
  query.box.high[1] = INT32_MAX - 1;
  gx_box_query_start(&query);
  const geox_point degrees = gx_outline_point(areas->set->space, point);
  bool is_inside = own->holds_north;
  for (size_t slice = 0; gx_box_query_next(&query, &slice);) {
    const gx_passing passing = gx_slice_passes(cache, areas->set, &areas->slices.at[slice], point, degrees);
    if (passing == GX_PASSES_THROUGH) return GX_ON_BOUNDARY;
    is_inside ^= passing == GX_PASSES_NORTH;
  }
  return is_inside ? GX_INSIDE : GX_OUTSIDE;
}
