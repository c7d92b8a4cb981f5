/* SQLite keeps an R-tree in three plain tables: NAME_node has each node as bytes, NAME_rowid the leaf of each feature,
 * and NAME_parent the parent of each node. A node is its height (in the root, node 1), its count and then its cells,
 * all big-endian. */
#include "ogr/formats/geopackage_rtree.h"

#include "base/vector.h"
#include "ogr/common/query.h"

#include <cpl_string.h>

enum { ROOT = 1, HEADER_BYTES = 4, CELL_BYTES = 24 };
/* Features are packed this many at a time, so that memory does not grow with their number: 12 MB. */
enum { BATCH = 1 << 19 };
/* Longer statements are no faster. */
enum { STATEMENT_BYTES = 1 << 16 };

static bool execute(const gx_rtree *tree, const char *sql) {
  CPLErrorReset();
  OGRLayerH result = GDALDatasetExecuteSQL(tree->dataset, sql, NULL, NULL);
  if (result) GDALDatasetReleaseResultSet(tree->dataset, result);
  return CPLGetLastErrorType() < CE_Failure;
}

static bool call_on_layer(const gx_rtree *tree, const char *function, const char *names) {
  char done[8];
  gx_query_value(tree->dataset, CPLSPrintf("SELECT %s(%s)", function, names), done, sizeof done);
  return strcmp(done, "1") == 0;
}

/* The table, its triggers and its registration, as this GDAL makes them. `names` is the layer's and its column's. */
static char **definition_of_index(const gx_rtree *tree, const char *names) {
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
  OGRLayerH result = GDALDatasetExecuteSQL(tree->dataset, sql, NULL, NULL);
  char **statements = NULL;
  for (OGRFeatureH row; result && (row = OGR_L_GetNextFeature(result)); OGR_F_Destroy(row))
    statements = CSLAddString(statements, OGR_F_GetFieldAsString(row, 0));
  if (result) GDALDatasetReleaseResultSet(tree->dataset, result);
  return statements;
}

/* GDAL makes the index, to show what it is, and takes it away again, so that it will not add to it. */
bool gx_rtree_start(gx_rtree *tree, GDALDatasetH dataset, OGRLayerH layer) {
  tree->dataset = dataset;
  tree->last_node = ROOT;
  gx_text names = {0};
  gx_text_add_quoted(&names, OGR_L_GetName(layer), '\'');
  gx_text_add(&names, ", ");
  gx_text_add_quoted(&names, OGR_L_GetGeometryColumn(layer), '\'');
  gx_text_add_quoted(&tree->table, CPLSPrintf("rtree_%s_%s", OGR_L_GetName(layer), OGR_L_GetGeometryColumn(layer)),
                     '"');
  gx_text_cut(&tree->table, tree->table.bytes.count - 1);
  tree->out_of_memory = names.failed || tree->table.failed;
  const bool is_made = !tree->out_of_memory && call_on_layer(tree, "CreateSpatialIndex", gx_text_string(&names)) &&
                       (tree->activation = definition_of_index(tree, gx_text_string(&names))) &&
                       call_on_layer(tree, "DisableSpatialIndex", gx_text_string(&names)) &&
                       execute(tree, tree->activation[0]);
  gx_text_free(&names);
  char bytes[16] = "";
  if (is_made)
    gx_query_value(dataset, CPLSPrintf("SELECT length(data) FROM %s_node\"", gx_text_string(&tree->table)), bytes,
                   sizeof bytes);
  tree->node_bytes = strtoul(bytes, NULL, 10);
  return tree->node_bytes >= HEADER_BYTES + 2 * CELL_BYTES;
}

static size_t fanout(const gx_rtree *tree) { return (tree->node_bytes - HEADER_BYTES) / CELL_BYTES; }

static void start_row(const gx_rtree *tree, gx_text *statement, const char *suffix, int64_t key) {
  if (!statement->bytes.count)
    gx_text_format(statement, "REPLACE INTO %s_%s\" VALUES", gx_text_string(&tree->table), suffix);
  else
    gx_text_add(statement, "),");
  gx_text_add(statement, "(");
  gx_text_add_integer(statement, key);
  gx_text_add(statement, ",");
}

static bool run_if_longer(gx_rtree *tree, gx_text *statement, size_t bytes) {
  if (statement->bytes.count <= bytes && !statement->failed) return true;
  gx_text_add(statement, ")");
  tree->out_of_memory |= statement->failed;
  const bool has_run = !statement->failed && execute(tree, gx_text_string(statement));
  gx_text_clear(statement);
  return has_run;
}

static void add_hex(gx_text *text, uint64_t value, size_t bytes) {
  char digits[2 * sizeof value];
  for (size_t i = 2 * bytes; i > 0; i--, value >>= 4) digits[i - 1] = "0123456789ABCDEF"[value % 16];
  gx_text_add_bytes(text, digits, 2 * bytes);
}

/* Sets node->bounds. */
static bool write_node(gx_rtree *tree, gx_rtree_cell *node, int height, const gx_rtree_cell *cells, size_t count) {
  gx_text *sql = &tree->nodes;
  start_row(tree, sql, "node", node->id);
  gx_text_add(sql, "x'");
  add_hex(sql, (uint64_t)(node->id == ROOT ? height : 0) << 16 | count, HEADER_BYTES);
  for (size_t i = 0; i < count; i++) {
    add_hex(sql, (uint64_t)cells[i].id, sizeof cells->id);
    for (size_t k = 0; k < GX_COUNT(cells->bounds); k++) {
      const float bound = cells[i].bounds[k];
      uint32_t bits = 0;
      memcpy(&bits, &bound, sizeof bits);
      add_hex(sql, bits, sizeof bits);
      if (i == 0 || (k % 2 ? bound > node->bounds[k] : bound < node->bounds[k])) node->bounds[k] = bound;
    }
  }
  for (size_t used = HEADER_BYTES + count * CELL_BYTES; used < tree->node_bytes; used++) add_hex(sql, 0, 1);
  gx_text_add(sql, "'");
  return run_if_longer(tree, sql, STATEMENT_BYTES);
}

static int by_x(const void *left, const void *right) {
  const float *a = ((const gx_rtree_cell *)left)->bounds, *b = ((const gx_rtree_cell *)right)->bounds;
  return GX_ORDER((double)a[0] + a[1], (double)b[0] + b[1]);
}

static int by_y(const void *left, const void *right) {
  const float *a = ((const gx_rtree_cell *)left)->bounds, *b = ((const gx_rtree_cell *)right)->bounds;
  return GX_ORDER((double)a[2] + a[3], (double)b[2] + b[3]);
}

typedef struct {
  int64_t id, node;
} ownership;

static int by_id(const void *left, const void *right) {
  return GX_ORDER(((const ownership *)left)->id, ((const ownership *)right)->id);
}

/* In the order of the table's key, so that SQLite only appends. */
static bool write_owners(gx_rtree *tree, int height, ownership *owners, size_t count) {
  qsort(owners, count, sizeof *owners, by_id);
  for (size_t i = 0; i < count; i++) {
    start_row(tree, &tree->owners, height ? "parent" : "rowid", owners[i].id);
    gx_text_add_integer(&tree->owners, owners[i].node);
    if (!run_if_longer(tree, &tree->owners, i + 1 < count ? STATEMENT_BYTES : 0)) return false;
  }
  return true;
}

/* Sort, tile, recurse: strips by x, each cut into nodes by y. Empties cells, and appends their nodes to parents; if
 * that is NULL, they fit in the root. */
static bool pack(gx_rtree *tree, gx_rtree_cells *cells, int height, gx_rtree_cells *parents) {
  const size_t count = cells->count, size = fanout(tree),
               strip = size * (size_t)ceil(sqrt((double)count / (double)size));
  if (!count) return true;
  ownership *owners = calloc(count, sizeof *owners);
  tree->out_of_memory |= !owners || (parents && !GX_RESERVE(*parents, count / size + 1));
  bool is_written = !tree->out_of_memory;
  GX_SORT(*cells, by_x);
  for (size_t first = 0; is_written && first < count; first += size) {
    const size_t left = count - first, held = left < size ? left : size;
    if (first % strip == 0) qsort(cells->at + first, left < strip ? left : strip, sizeof *cells->at, by_y);
    gx_rtree_cell node = {.id = parents ? ++tree->last_node : ROOT};
    is_written = write_node(tree, &node, height, cells->at + first, held);
    for (size_t i = first; i < first + held; i++) owners[i] = (ownership){cells->at[i].id, node.id};
    if (parents) parents->at[parents->count++] = node;
  }
  is_written = is_written && run_if_longer(tree, &tree->nodes, 0) && write_owners(tree, height, owners, count);
  free(owners);
  cells->count = 0;
  return is_written;
}

static float rounded(double value, float towards) {
  const float nearest = (float)value;
  return (towards < 0 ? nearest > value : nearest < value) ? nextafterf(nearest, towards) : nearest;
}

bool gx_rtree_add(gx_rtree *tree, OGRFeatureH feature) {
  if (tree->features.count == BATCH && !pack(tree, &tree->features, 0, &tree->leaves)) return false;
  OGREnvelope box;
  OGR_G_GetEnvelope(OGR_F_GetGeometryRef(feature), &box);
  const gx_rtree_cell cell = {OGR_F_GetFID(feature),
                              {rounded(box.MinX, -INFINITY), rounded(box.MaxX, INFINITY), rounded(box.MinY, -INFINITY),
                               rounded(box.MaxY, INFINITY)}};
  tree->out_of_memory |= !GX_PUSH(tree->features, cell);
  return !tree->out_of_memory;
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
  for (char **sql = tree->activation + 1; is_done && *sql; sql++) is_done = execute(tree, *sql);
  return is_done;
}

void gx_rtree_free(gx_rtree *tree) {
  gx_text_free(&tree->table);
  gx_text_free(&tree->nodes);
  gx_text_free(&tree->owners);
  CSLDestroy(tree->activation);
  free(tree->features.at);
  free(tree->leaves.at);
}
