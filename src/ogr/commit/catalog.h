/* The tables in which a GeoPackage, or one of GDAL's other SQLite files (SpatiaLite among them), describes its layers.
 */
#ifndef GX_CATALOG_H
#define GX_CATALOG_H

#include "ogr/commit/database.h"

/* Lists have spaces between their names. A file need not have every table. */
typedef struct {
  bool is_geopackage;
  const char *layout_table;    /* whose columns tell this kind of file, and its version, from others */
  const char *layer_tables;    /* each row of these belongs to a layer, which layer_column names */
  const char *shared_tables;   /* the others that GDAL reads or writes when it makes a layer */
  const char *layer_column;    /* as in gpkg_contents.table_name */
  const char *geometry_table;  /* a row for each geometry column, which geometry_column names */
  const char *geometry_column; /* as in gpkg_geometry_columns.column_name */
  const char *srs_table, *srs_id, *srs_authority, *srs_code;
  const char *srs_definition; /* the columns that may define a system */
  const char *index_prefix;   /* of a spatial index, whose name goes on with the layer's and the column's */
  const char *own_trigger; /* an SQL condition on a trigger's `name` and `layer`, in lower case: the format made it */
} gx_catalog;

extern const gx_catalog gx_geopackage_catalog, gx_sqlite_catalog;

/* Opens a database of this kind. The handle stays NULL if there is no file, or an empty one. */
void gx_catalog_open(gx_database *database, const gx_catalog *catalog, const char *path);

/* True if something has this name. Fails the connection if that is no vector layer or plain table. */
bool gx_catalog_has_layer(gx_database *database, const gx_catalog *catalog, const char *layer);

/* Makes a file with the catalog and reference systems of `source`, and no layers. GDAL then writes a layer there just
 * as it would in the source: for the same version, flavour and text encoding. */
geox_status gx_catalog_copy(gx_database *source, const gx_catalog *catalog, const char *path);

/* Creates a table in the main database as it is in the attached one, unless it is there already. */
void gx_catalog_add_table(gx_database *database, const char *table);
/* The columns that a table has in both databases, less a list: quoted, with commas. Free with CSLDestroy. */
char **gx_catalog_common_columns(gx_database *database, const char *table, const char *except);

#endif
