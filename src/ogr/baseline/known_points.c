#include "ogr/baseline/known_points.h"

/* A cell is this many reaches wide, so that most rows look in just one. */
static const double CELL_REACHES = 32;
/* Metres. Points of one kind this close are kept as one, or the rows at a hub would each walk all the others. */
static const double SAME_PLACE = 1e-6;
/* Buckets are asked for this many points ahead, so that they are in the cache in time. */
enum { LOOK_AHEAD = 16 };

/* The cells are offset so that round coordinates do not lie between two. */
static int64_t cell_of(const gx_known_points *known, double coordinate) {
  return (int64_t)floor(gx_clamp(coordinate * known->cells_per_metre + 0.37, -0x1p62, 0x1p62));
}

static uint32_t *bucket_of(const gx_known_points *known, int64_t x, int64_t y, int64_t z) {
  uint64_t hash =
      (uint64_t)x * 0x9E3779B97F4A7C15U + (uint64_t)y * 0xC2B2AE3D27D4EB4FU + (uint64_t)z * 0x165667B19E3779F9U;
  hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
  return &known->buckets[hash >> (64 - known->bucket_bits)];
}

static uint32_t *bucket_at(const gx_known_points *known, gx_vec place) {
  return bucket_of(known, cell_of(known, place.x), cell_of(known, place.y), cell_of(known, place.z));
}

static bool is_within(gx_vec a, gx_vec b, double distance) {
  const gx_vec apart = gx_sub(a, b);
  return gx_dot(apart, apart) <= distance * distance;
}

static void insert(gx_known_points *known, uint32_t index) {
  gx_known_point *point = &known->points.at[index];
  uint32_t *bucket = bucket_at(known, point->place);
  known->unmatched += point->weight;
  for (uint32_t next = *bucket; next; next = known->points.at[next - 1].next) {
    gx_known_point *earlier = &known->points.at[next - 1];
    if (earlier->kind != point->kind || !is_within(earlier->place, point->place, SAME_PLACE)) continue;
    earlier->weight += point->weight;
    return;
  }
  point->next = *bucket;
  *bucket = index + 1;
}

bool gx_known_points_index(gx_known_points *known, double reach) {
  const size_t count = known->points.count;
  known->reach = reach;
  known->cells_per_metre = 1 / (CELL_REACHES * reach);
  known->bucket_bits = 1;
  while ((size_t)1 << known->bucket_bits < 2 * count) known->bucket_bits++;
  const size_t buckets = (size_t)1 << known->bucket_bits;
  if (count >= UINT32_MAX || !(known->buckets = calloc(buckets, sizeof *known->buckets))) return false;
  gx_in_large_pages(known->buckets, buckets * sizeof *known->buckets);
  for (uint32_t i = 0; i < count; i++) {
    if (i + LOOK_AHEAD < count) __builtin_prefetch(bucket_at(known, known->points.at[i + LOOK_AHEAD].place));
    insert(known, i);
  }
  return true;
}

static bool match_in_bucket(gx_known_points *known, uint32_t next, gx_vec place, int kind) {
  bool is_matched = false;
  for (; next; next = known->points.at[next - 1].next) {
    gx_known_point *point = &known->points.at[next - 1];
    if ((point->kind != kind && point->kind != GX_ANY_KIND) || !is_within(point->place, place, known->reach)) continue;
    is_matched = true;
    known->unmatched -= point->weight;
    point->weight = 0;
  }
  return is_matched;
}

bool gx_known_points_match(gx_known_points *known, gx_vec place, int kind) {
  const double reach = known->reach;
  const int64_t last_x = cell_of(known, place.x + reach), last_y = cell_of(known, place.y + reach),
                last_z = cell_of(known, place.z + reach);
  bool is_matched = false;
  for (int64_t x = cell_of(known, place.x - reach); x <= last_x; x++)
    for (int64_t y = cell_of(known, place.y - reach); y <= last_y; y++)
      for (int64_t z = cell_of(known, place.z - reach); z <= last_z; z++)
        is_matched |= match_in_bucket(known, *bucket_of(known, x, y, z), place, kind);
  return is_matched;
}

void gx_known_points_free(gx_known_points *known) {
  free(known->points.at);
  free(known->buckets);
}
