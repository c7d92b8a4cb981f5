/* SQLite keeps an R-tree in three plain tables: NAME_node has each node as bytes, NAME_rowid the leaf of each feature,
 * and NAME_parent the parent of each node. A node is its height (in the root, node 1), its count and then its cells,
 * all big-endian. */
#include "ogr/formats/geopackage/rtree.h"

#include "base/radix_sort.h"
#include "base/vector.h"
#include "ogr/formats/query.h"
#include "system/libc.h"

#include <cpl_string.h>

enum { ROOT = 1, HEADER_BYTES = 4, CELL_BYTES = 24 };
/* Features are packed this many at a time, so that memory does not grow with their number: 12 MB. */
enum { BATCH = 1 << 19 };
/* Longer statements are no faster. */
enum { OWNERS_PER_STATEMENT = 512 };
/* SQLite's nodes have at most 51 cells. */
enum { MAX_NODE_BYTES = HEADER_BYTES + 51 * CELL_BYTES };

static bool call_on_layer(GDALDatasetH dataset, const char *function, const char *names) {
  char done[8];
  gx_query_value(dataset, CPLSPrintf("SELECT %s(%s)", function, names), done, sizeof done);
  return strcmp(done, "1") == 0;
}

/* The table, its triggers and its registration, as this GDAL makes them. `names` is the layer's and its column's. */
static char **definition_of_index(GDALDatasetH dataset, const char *names) {
  const char *sql =
      CPLSPrintf("WITH own(layer, geometry) AS (VALUES (%s)), tree(name) AS (SELECT 'rtree_' || layer || '_' || "
                 "geometry FROM own) "
                 "SELECT sql FROM sqlite_master WHERE name IN tree UNION ALL "
                 "SELECT sql FROM sqlite_master, own, tree WHERE type = 'trigger' AND tbl_name = layer AND "
                 "instr(sqlite_master.name, tree.name) = 1 UNION ALL "
                 "SELECT printf('REPLACE INTO gpkg_extensions VALUES (%%Q, %%Q, %%Q, %%Q, %%Q)', table_name, "
                 "column_name, extension_name, definition, scope) "
                 "FROM gpkg_extensions, own WHERE table_name = layer AND extension_name = 'gpkg_rtree_index'",
                 names);
  OGRLayerH result = GDALDatasetExecuteSQL(dataset, sql, NULL, NULL);
  char **statements = NULL;
  for (OGRFeatureH row; result && (row = OGR_L_GetNextFeature(result)); OGR_F_Destroy(row))
    statements = CSLAddString(statements, OGR_F_GetFieldAsString(row, 0));
  if (result) GDALDatasetReleaseResultSet(dataset, result);
  return statements;
}

/* A feature's row needs no id, since SQLite numbers the rows as the features are numbered, and faster. */
static bool open_owners(gx_rtree *tree) {
  const char *table = gx_text_string(&tree->table);
  return gx_row_feed_open(&tree->feature_owners, tree->database,
                          CPLSPrintf("INSERT OR FAIL INTO %s_rowid\"(nodeno) SELECT *", table), 1) &&
         gx_row_feed_open(&tree->node_owners, tree->database,
                          CPLSPrintf("INSERT OR FAIL INTO %s_parent\" SELECT *", table), 2);
}

/* Has GDAL create the index, copies its definition and drops it again, so that GDAL will not insert into it. */
bool gx_rtree_start(gx_rtree *tree, GDALDatasetH dataset, OGRLayerH layer) {
  tree->database = gx_sqlite_of(dataset);
  tree->last_node = ROOT;
  gx_text names = {0};
  gx_text_add_quoted(&names, OGR_L_GetName(layer), '\'');
  gx_text_add(&names, ", ");
  gx_text_add_quoted(&names, OGR_L_GetGeometryColumn(layer), '\'');
  gx_text_add_quoted(&tree->table, CPLSPrintf("rtree_%s_%s", OGR_L_GetName(layer), OGR_L_GetGeometryColumn(layer)),
                     '"');
  gx_text_cut(&tree->table, tree->table.bytes.count - 1);
  const bool is_made = ((!names.failed && !tree->table.failed) || gx_report_no_memory()) &&
                       call_on_layer(dataset, "CreateSpatialIndex", gx_text_string(&names)) &&
                       (tree->activation = definition_of_index(dataset, gx_text_string(&names))) &&
                       call_on_layer(dataset, "DisableSpatialIndex", gx_text_string(&names)) &&
                       gx_sqlite_run(tree->database, "%s", tree->activation[0]);
  gx_text_free(&names);
  if (!is_made || !open_owners(tree)) return false;
  tree->node_bytes = (size_t)gx_sqlite_number(
      gx_sqlite_prepare(tree->database, "SELECT length(data) FROM %s_node\"", gx_text_string(&tree->table)));
  tree->add_node =
      gx_sqlite_prepare(tree->database, "REPLACE INTO %s_node\" VALUES (?, ?)", gx_text_string(&tree->table));
  return tree->add_node && tree->node_bytes >= HEADER_BYTES + 2 * CELL_BYTES && tree->node_bytes <= MAX_NODE_BYTES;
}

static size_t fanout(const gx_rtree *tree) { return (tree->node_bytes - HEADER_BYTES) / CELL_BYTES; }

static uint32_t bits_of(float value) {
  uint32_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

/* Each cell's place is the low half of a key. Sets node->bounds. */
static bool write_node(gx_rtree *tree, gx_rtree_cell *node, int height, const gx_rtree_cell *cells,
                       const uint64_t *keys, size_t count) {
  uint32_t words[MAX_NODE_BYTES / sizeof(uint32_t)] = {gx_big_endian((uint32_t)(node->id == ROOT ? height : 0) << 16 |
                                                                     (uint32_t)count)},
                                  *next = words + 1;
  for (size_t i = 0; i < count; i++) __builtin_prefetch(&cells[(uint32_t)keys[i]]);
  for (size_t i = 0; i < count; i++) {
    const gx_rtree_cell *cell = &cells[(uint32_t)keys[i]];
    *next++ = gx_big_endian((uint32_t)(cell->id >> 32));
    *next++ = gx_big_endian((uint32_t)cell->id);
    for (size_t k = 0; k < GX_COUNT(cell->bounds); k++) {
      const float bound = cell->bounds[k];
      *next++ = gx_big_endian(bits_of(bound));
      if (i == 0 || (k % 2 ? bound > node->bounds[k] : bound < node->bounds[k])) node->bounds[k] = bound;
    }
  }
  sqlite3_bind_int64(tree->add_node, 1, node->id);
  sqlite3_bind_blob(tree->add_node, 2, words, (int)tree->node_bytes, SQLITE_TRANSIENT);
  return gx_sqlite_step(tree->add_node);
}

/* Sorts by the cells' middles along an axis, whose bits are put in the high half of each key. */
static void sort_keys(const gx_rtree_cell *cells, uint64_t *keys, uint64_t *spare, size_t count, size_t axis) {
  enum { DIGIT_BITS = 8 };
  for (size_t i = 0; i < count; i++) {
    const float *bounds = cells[(uint32_t)keys[i]].bounds + 2 * axis;
    const uint32_t bits = bits_of(bounds[0] / 2 + bounds[1] / 2);
    keys[i] = (uint64_t)(bits >> 31 ? ~bits : bits | 1U << 31) << 32 | (uint32_t)keys[i];
  }
  gx_radix_sort(keys, spare, count, 32, DIGIT_BITS, 32 / DIGIT_BITS);
}

/* The cells' ids rise, so that SQLite only appends. */
static bool write_owners(gx_rtree *tree, int height, const gx_rtree_cell *cells, const uint64_t *owners, size_t count) {
  for (size_t next = 0; next < count;) {
    gx_sqlite_value values[2 * OWNERS_PER_STATEMENT];
    size_t used = 0;
    for (const size_t end = next + OWNERS_PER_STATEMENT; next < end && next < count; next++) {
      if (height) values[used++] = (gx_sqlite_value){SQLITE_INTEGER, .integer = cells[next].id};
      values[used++] = (gx_sqlite_value){SQLITE_INTEGER, .integer = (int64_t)owners[next]};
    }
    if (!gx_row_feed_insert(height ? &tree->node_owners : &tree->feature_owners, values, used, NULL)) return false;
  }
  return true;
}

/* Sort, tile, recurse: strips by x, each cut into nodes by y. Empties cells, and appends their nodes to parents; if
 * that is NULL, they fit in the root. */
static bool pack(gx_rtree *tree, gx_rtree_cells *cells, int height, gx_rtree_cells *parents) {
  const size_t count = cells->count, size = fanout(tree),
               strip = size * (size_t)ceil(sqrt((double)count / (double)size));
  if (!count) return true;
  uint64_t *keys = !parents || GX_RESERVE(*parents, count / size + 1) ? calloc(2 * count, sizeof *keys) : NULL;
  if (!keys) return gx_report_no_memory();
  uint64_t *spare = keys + count;
  for (size_t i = 0; i < count; i++) keys[i] = i;
  sort_keys(cells->at, keys, spare, count, 0);
  for (size_t first = 0; first < count; first += strip)
    sort_keys(cells->at, keys + first, spare, count - first < strip ? count - first : strip, 1);
  bool is_written = true;
  for (size_t first = 0; is_written && first < count; first += size) {
    const size_t held = count - first < size ? count - first : size;
    gx_rtree_cell node = {.id = parents ? ++tree->last_node : ROOT};
    is_written = write_node(tree, &node, height, cells->at, keys + first, held);
    for (size_t i = first; i < first + held; i++) spare[(uint32_t)keys[i]] = (uint64_t)node.id;
    if (parents) parents->at[parents->count++] = node;
  }
  is_written = is_written && write_owners(tree, height, cells->at, spare, count);
  free(keys);
  cells->count = 0;
  return is_written;
}

static float rounded(double value, float towards) {
  const float nearest = (float)value;
  return (towards < 0 ? nearest > value : nearest < value) ? nextafterf(nearest, towards) : nearest;
}

bool gx_rtree_add(gx_rtree *tree, const OGREnvelope *box) {
  if (tree->features.count == BATCH && !pack(tree, &tree->features, 0, &tree->leaves)) return false;
  const gx_rtree_cell cell = {++tree->last_feature,
                              {rounded(box->MinX, -INFINITY), rounded(box->MaxX, INFINITY),
                               rounded(box->MinY, -INFINITY), rounded(box->MaxY, INFINITY)}};
  return GX_PUSH(tree->features, cell) || gx_report_no_memory();
}

bool gx_rtree_finish(gx_rtree *tree) {
  gx_rtree_cells *cells = &tree->features, *parents = &tree->leaves;
  int height = 0;
  for (; parents->count || cells->count > fanout(tree); height++) {
    if (!pack(tree, cells, height, parents)) return false;
    gx_rtree_cells *emptied = cells;
    cells = parents;
    parents = emptied;
  }
  bool is_done = pack(tree, cells, height, NULL);
  for (char **sql = tree->activation + 1; is_done && *sql; sql++) is_done = gx_sqlite_run(tree->database, "%s", *sql);
  return is_done;
}

void gx_rtree_free(gx_rtree *tree) {
  gx_text_free(&tree->table);
  sqlite3_finalize(tree->add_node);
  gx_row_feed_close(&tree->feature_owners);
  gx_row_feed_close(&tree->node_owners);
  CSLDestroy(tree->activation);
  free(tree->features.at);
  free(tree->leaves.at);
}
