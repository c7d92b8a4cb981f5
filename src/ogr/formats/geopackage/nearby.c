#include "ogr/formats/geopackage/nearby.h"

#include "base/radix_sort.h"

/* SQLite asks about each node of the index, and then about each feature in those that pass. A feature's id is taken
 * here, so SQLite need not pass any on. */
static int test_box(sqlite3_rtree_query_info *info) {
  gx_nearby *nearby = info->pContext;
  const OGREnvelope box = {info->aCoord[0], info->aCoord[1], info->aCoord[2], info->aCoord[3]};
  const bool matters = nearby->request->may_matter(&box, nearby->request->user), is_feature = info->iLevel == 0;
  info->eWithin = matters && !is_feature ? PARTLY_WITHIN : NOT_WITHIN;
  info->rScore = info->iLevel;
  if (!matters || !is_feature) return SQLITE_OK;
  return GX_PUSH(nearby->ids, (gx_sqlite_value){SQLITE_INTEGER, .integer = info->iRowid}) ? SQLITE_OK : SQLITE_NOMEM;
}

bool gx_nearby_open(gx_nearby *nearby, sqlite3 *database, OGRLayerH layer, const gx_batch_request *request) {
  nearby->request = request;
  if (sqlite3_rtree_query_callback(database, "geox_may_matter", test_box, nearby, NULL) != SQLITE_OK)
    return gx_sqlite_fail(database);
  nearby->search = gx_sqlite_prepare(database, "SELECT count(*) FROM \"rtree_%w_%w\" WHERE id MATCH geox_may_matter()",
                                     OGR_L_GetName(layer), OGR_L_GetGeometryColumn(layer));
  return nearby->search && gx_row_feed_create(&nearby->table, database, 1);
}

/* Sorts by only as many digits as the ids' range has. False if out of memory. */
static bool sort_ids(gx_sqlite_value *ids, size_t count) {
  if (count < 2) return true;
  int64_t least = INT64_MAX, greatest = INT64_MIN;
  for (size_t i = 0; i < count; i++) {
    if (ids[i].integer < least) least = ids[i].integer;
    if (ids[i].integer > greatest) greatest = ids[i].integer;
  }
  uint64_t *keys = malloc(2 * count * sizeof *keys);
  if (!keys) return false;
  const uint64_t base = (uint64_t)least;
  int digits = 0;
  for (uint64_t range = (uint64_t)greatest - base; range; range >>= GX_MAX_DIGIT_BITS) digits++;
  for (size_t i = 0; i < count; i++) keys[i] = (uint64_t)ids[i].integer - base;
  gx_radix_sort(keys, keys + count, count, 0, GX_MAX_DIGIT_BITS, digits);
  for (size_t i = 0; i < count; i++) ids[i].integer = (int64_t)(keys[i] + base);
  free(keys);
  return true;
}

/* The search is left standing at its one row, which keeps its transaction open. */
bool gx_nearby_list(gx_nearby *nearby) {
  if (!nearby->search || nearby->is_listed) return true;
  nearby->is_listed = true;
  if (sqlite3_step(nearby->search) != SQLITE_ROW) return gx_sqlite_fail(nearby->table.database);
  if (!sort_ids(nearby->ids.at, nearby->ids.count)) return gx_report_no_memory();
  /* A damaged index may have an id twice. */
  gx_sqlite_value *ids = nearby->ids.at;
  size_t kept = 0;
  for (size_t i = 0; i < nearby->ids.count; i++)
    if (!kept || ids[i].integer != ids[kept - 1].integer) ids[kept++] = ids[i];
  gx_row_feed_hold(&nearby->table, ids, kept, NULL);
  return true;
}

void gx_nearby_close(gx_nearby *nearby) {
  sqlite3_finalize(nearby->search);
  gx_row_feed_close(&nearby->table);
  free(nearby->ids.at);
}
