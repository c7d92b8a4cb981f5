/* PostgreSQL, and the SQL files that load it. */
#include "ogr/formats/format.h"
#include "ogr/formats/postgresql/sql.h"
#include "ogr/formats/postgresql/srids.h"
#include "ogr/formats/postgresql/swap.h"
#include "ogr/formats/query.h"

#include <cpl_string.h>
#include <ctype.h>

enum { MAX_NAME_BYTES = 63 };

/* Not by its index, which would change the order of the rows from one shard to the next. */
static void near_box(const gx_in_layer *layer, const OGREnvelope *box, gx_text *condition) {
  static const char *const SIDES[] = {"XMax", "XMin", "YMax", "YMin"};
  const double bounds[] = {box->MinX, box->MaxX, box->MinY, box->MaxY};
  for (int i = 0; i < 4; i++) {
    gx_text_format(condition, "%sST_%s(", i ? " AND " : "", SIDES[i]);
    gx_text_add_quoted(condition, OGR_GFld_GetNameRef(gx_layer_geometry(layer)), '"');
    gx_text_format(condition, "::geometry) %s %.17g", i % 2 ? "<=" : ">=", bounds[i]);
  }
}

/* As GDAL's driver would name it. */
static void locate(GDALDatasetH dataset, const char *layer, char **options, gx_db_table *table) {
  const char *dot = CSLFetchBoolean(options, "EXTRACT_SCHEMA_FROM_LAYER_NAME", true) ? strchr(layer, '.') : NULL;
  const char *schema = CSLFetchNameValue(options, "SCHEMA"), *name = dot ? dot + 1 : layer;
  if (schema)
    CPLStrlcpy(table->schema, schema, sizeof table->schema);
  else if (dot)
    snprintf(table->schema, sizeof table->schema, "%.*s", (int)(dot - layer), layer);
  else
    gx_query_value(dataset, "SELECT current_schema()::text", table->schema, sizeof table->schema);
  snprintf(table->name, sizeof table->name, "%.*s", (int)gx_whole_characters(name, MAX_NAME_BYTES), name);
  for (char *letter = table->name; CSLFetchBoolean(options, "LAUNDER", true) && *letter; letter++)
    *letter = (char)(strchr("'-#", *letter) ? '_' : tolower((unsigned char)*letter));
  char found[8];
  gx_pg_ask(dataset, table, "SELECT count(" GX_PG_OLD ")::text", found, sizeof found);
  table->exists = *found == '1';
  gx_pg_ask(dataset, table, "SELECT 'geox_' || left(md5(concat(@s, @n, pg_backend_pid(), clock_timestamp())), 16)",
            table->draft, sizeof table->draft);
}

/* Two connection strings may differ and still reach one table. */
static bool is_input(GDALDatasetH dataset, const gx_db_table *table, const gx_in_layer *input) {
#define IDENTITY "SELECT concat(extract(epoch FROM pg_postmaster_start_time()), current_database(), "
  char ours[256], theirs[256];
  gx_db_table read = {0};
  CPLStrlcpy(read.name, OGR_L_GetName(input->handle), sizeof read.name);
  /* GDAL puts the column after the name of a table that has several. */
  if (gx_ends_with(read.name, ")") && strchr(read.name, '(')) *strrchr(read.name, '(') = 0;
  gx_pg_ask(dataset, table, IDENTITY GX_PG_OLD "::oid)", ours, sizeof ours);
  gx_pg_ask(input->dataset.handle, &read,
            IDENTITY "(SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE "
                     "n.nspname || '.' || c.relname = @n OR (c.relname = @n AND pg_table_is_visible(c.oid)) LIMIT 1))",
            theirs, sizeof theirs);
  return strcmp(ours, theirs) == 0;
}

static const gx_server SERVER = {locate, is_input, gx_pg_find_dependent, gx_pg_prepare, gx_pg_swap};

/* From version 14, a server can also give up the query of a run that has been killed. Not on every system. */
static const char READ_ONLY[] =
    "SET default_transaction_read_only = on; DO $$ BEGIN SET client_connection_check_interval = 500; "
    "EXCEPTION WHEN OTHERS THEN NULL; END $$";

/* It allows 1,600 columns, two of them the id and the geometry. */
#define LIMITS .max_name_bytes = MAX_NAME_BYTES, .max_fields = 1598, .layer_options = "LAUNDER=NO"

const gx_format gx_postgresql = {
    "PostgreSQL",
    .read = {.choose = gx_pg_check_table_srids,
             .choose_query = gx_pg_check_query_srids,
             .near_box = near_box,
             .count_is_costly = true,
             .read_only = READ_ONLY},
    .write = {GX_TRANSACTION, LIMITS, .prefix = "postgresql://",
              .reserved = "ogc_fid wkb_geometry the_geog tableoid xmin xmax cmin cmax ctid", .server = &SERVER}};
const gx_format gx_postgresql_dump = {"PGDUMP", .write = {LIMITS, .reserved = "ogc_fid wkb_geometry"}};
