#include "ogr/write/sources.h"

#include "ogr/text/sql_tables.h"
#include "ogr/text/sql_words.h"
#include "system/files.h"

#include <cpl_minixml.h>
#include <cpl_string.h>

/* How deeply VRT files may nest. It ends the walk if one names itself. */
enum { MAX_NESTING = 32 };

typedef struct {
  gx_source_test *test;
  const void *user;
  const char *where; /* a VRT may pass it on to its sources */
  int nesting;
} source_search;

bool gx_is_sqlite_name(const char *path) { return gx_ends_with_any(path, ".gpkg .sqlite .db"); }

bool gx_source_names(const gx_source *source, const char *layer) {
  if (gx_sql_reads(source->where, layer) || gx_sql_reads(source->sql, layer)) return true;
  return source->sql ? gx_sql_names(source->sql, layer) : EQUAL(source->layer, layer);
}

/* GDAL takes DRIVER:file and DRIVER:file:layer, and the file may be in quotes. Leaves any other name as it is. */
static void find_file(const char *name, char (*file)[PATH_MAX]) {
  const char *colon = strchr(name, ':');
  if (colon && !gx_file_exists(name)) {
    const bool is_quoted = colon[1] == '"';
    CPLStrlcpy(*file, colon + 1 + is_quoted, sizeof *file);
    if (is_quoted) (*file)[strcspn(*file, "\"")] = 0;
    for (char *end; !gx_file_exists(*file) && (end = strrchr(*file, ':'));) *end = 0;
    if (gx_file_exists(*file)) return;
  }
  CPLStrlcpy(*file, name, sizeof *file);
}

static bool search_dataset(source_search search, const char *name, const char *layer, const char *sql);

static bool search_vrt_layer(source_search search, const CPLXMLNode *node, const char *folder) {
  char name[PATH_MAX];
  const char *given = CPLGetXMLValue(node, "SrcDataSource", ""), *sql = CPLGetXMLValue(node, "SrcSQL", NULL),
             *colon = strchr(given, ':');
  CPLStrlcpy(name, given, sizeof name);
  if (CPLTestBoolean(CPLGetXMLValue(node, "SrcDataSource.relativeToVRT", "0"))) {
    CPLStrlcpy(name, CPLProjectRelativeFilename(folder, given), sizeof name);
    if (colon && !gx_file_exists(name))
      snprintf(name, sizeof name, "%.*s:%s", (int)(colon - given), given,
               CPLProjectRelativeFilename(folder, colon + 1));
  }
  return search_dataset(search, name, sql ? NULL : CPLGetXMLValue(node, "SrcLayer", CPLGetXMLValue(node, "name", "")),
                        sql);
}

/* Through a node and its siblings. Unions and warped layers hold other layers. `wanted` is NULL for all. */
static bool search_vrt(source_search search, const CPLXMLNode *node, const char *folder, const char *wanted) {
  for (; node; node = node->psNext) {
    if (node->eType != CXT_Element) continue;
    const char *name = CPLGetXMLValue(node, "name", NULL);
    if (wanted && name && !EQUAL(name, wanted)) continue;
    if (EQUAL(node->pszValue, "OGRVRTLayer") ? search_vrt_layer(search, node, folder)
                                             : search_vrt(search, node->psChild, folder, name ? NULL : wanted))
      return true;
  }
  return false;
}

/* Both of GDAL's dialects take 'file'.layer for a layer of another data set. */
static bool search_joined(source_search search, const char *sql) {
  char **tables = gx_sql_tables(sql);
  search.where = NULL;
  bool is_found = false;
  for (char **table = tables; table && *table && !is_found; table += 2)
    is_found = *table[0] && search_dataset(search, table[0], table[1], NULL);
  CSLDestroy(tables);
  return is_found;
}

static bool search_dataset(source_search search, const char *name, const char *layer, const char *sql) {
  char file[PATH_MAX], folder[PATH_MAX];
  find_file(name, &file);
  if (search.test(&(gx_source){file, layer, sql, search.where, search.nesting > 0}, search.user)) return true;
  if (++search.nesting > MAX_NESTING) return false;
  if (search_joined(search, sql)) return true;
  /* GDAL would open a database to identify it. */
  if (gx_is_sqlite_name(file) ||
      !GDALIdentifyDriverEx(file, GDAL_OF_VECTOR, (const char *const[]){"OGR_VRT", NULL}, NULL))
    return false;
  /* A VRT's text may stand in place of its name, and GDAL follows a link before it takes the folder. */
  const bool is_text = name[strspn(name, " \t\r\n")] == '<';
  CPLXMLNode *tree = is_text ? CPLParseXMLString(name) : CPLParseXMLFile(file);
  CPLStrlcpy(folder, is_text ? "" : CPLGetPath(gx_real_path(file, &folder) ? folder : file), sizeof folder);
  const bool is_found = search_vrt(search, tree, folder, layer);
  CPLDestroyXMLNode(tree);
  return is_found;
}

bool gx_any_source(const gx_in_layer *input, gx_source_test *test, const void *user) {
  if (input->dataset.table) return false;
  const source_search search = {test, user, input->dataset.options->where, 0};
  const char *layer = input->is_query ? NULL : OGR_L_GetName(input->handle), *sql = input->is_query ? input->sql : NULL;
  const gx_series *series = input->dataset.series;
  for (int i = 1; series && series->paths[i]; i++)
    if (search_dataset(search, series->paths[i], sql ? NULL : series->layers[i], sql)) return true;
  char redirected[PATH_MAX];
  if (gx_is_standard_input(input->dataset.options->path) && gx_real_path_of_stream(stdin, &redirected) &&
      search_dataset(search, redirected, layer, sql))
    return true;
  return search_dataset(search, input->dataset.path, layer, sql);
}
