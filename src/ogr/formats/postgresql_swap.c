#include "ogr/formats/postgresql_swap.h"

#include "ogr/common/query.h"

#include <cpl_string.h>
#include <ctype.h>

enum { MAX_NAME_BYTES = 63 };

/* Runs SQL in which each @ and a letter is a text: the table's schema, name and draft. `answer` may be NULL. */
static void ask(GDALDatasetH dataset, const gx_table *table, const char *pattern, char *answer, size_t size) {
  gx_text sql = {0};
  for (const char *at; (at = strchr(pattern, '@')); pattern = at + 2) {
    gx_text_add_bytes(&sql, pattern, (size_t)(at - pattern));
    gx_text_add_quoted(&sql, at[1] == 's' ? table->schema : at[1] == 'n' ? table->name : table->draft, '\'');
  }
  gx_text_add(&sql, pattern);
  char unwanted[8];
  if (!answer) {
    answer = unwanted;
    size = sizeof unwanted;
  }
  *answer = 0;
  if (sql.failed)
    CPLError(CE_Failure, CPLE_OutOfMemory, "out of memory");
  else
    gx_query_value(dataset, gx_text_string(&sql), answer, size);
  gx_text_free(&sql);
}

#define OLD "to_regclass(format('%I.%I', @s, @n))"

/* As GDAL's driver would name it. */
static void locate(GDALDatasetH dataset, const char *layer, char **options, gx_table *table) {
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
  ask(dataset, table, "SELECT count(" OLD ")::text", found, sizeof found);
  table->exists = *found == '1';
  ask(dataset, table, "SELECT 'geox_' || left(md5(concat(@s, @n, pg_backend_pid(), clock_timestamp())), 16)",
      table->draft, sizeof table->draft);
}

/* Two connection strings may differ and still reach one table. */
static bool is_input(GDALDatasetH dataset, const gx_table *table, const gx_in_layer *input) {
#define IDENTITY "SELECT concat(extract(epoch FROM pg_postmaster_start_time()), current_database(), "
  char ours[256], theirs[256];
  gx_table read = {0};
  CPLStrlcpy(read.name, OGR_L_GetName(input->handle), sizeof read.name);
  /* GDAL puts the column after the name of a table that has several. */
  if (gx_ends_with(read.name, ")") && strchr(read.name, '(')) *strrchr(read.name, '(') = 0;
  ask(dataset, table, IDENTITY OLD "::oid)", ours, sizeof ours);
  ask(input->dataset.handle, &read,
      IDENTITY "(SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE "
               "n.nspname || '.' || c.relname = @n OR (c.relname = @n AND pg_table_is_visible(c.oid)) LIMIT 1))",
      theirs, sizeof theirs);
  return strcmp(ours, theirs) == 0;
}

static void find_dependent(GDALDatasetH dataset, const gx_table *table, char *name, size_t size) {
  ask(dataset, table,
      "SELECT lost FROM pg_class t, LATERAL ("
      "SELECT format('view %L', r.ev_class::regclass::text) lost FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid "
      "WHERE d.classid = 'pg_rewrite'::regclass AND d.refobjid = t.oid "
      "UNION ALL SELECT format('table %L', inhrelid::regclass::text) FROM pg_inherits WHERE inhparent = t.oid "
      "UNION ALL SELECT format('part of table %L', inhparent::regclass::text) FROM pg_inherits WHERE inhrelid = t.oid "
      "UNION ALL SELECT format('trigger %L', tgname) FROM pg_trigger WHERE tgrelid = t.oid AND NOT tgisinternal "
      "UNION ALL SELECT format('policy %L', polname) FROM pg_policy WHERE polrelid = t.oid "
      "UNION ALL SELECT format('relation %L, which is no table', t.relname) WHERE t.relkind <> 'r' "
      "UNION ALL SELECT pg_describe_object(classid, objid, objsubid) FROM pg_depend d WHERE deptype = 'n' AND "
      "(refclassid, refobjid) IN (('pg_class'::regclass, t.oid), ('pg_type'::regclass, t.reltype)) AND NOT EXISTS "
      "(SELECT FROM pg_depend o WHERE (o.classid, o.objid, o.refobjid) = (d.classid, d.objid, t.oid) AND o.deptype = "
      "'a')"
      ") found WHERE t.oid = " OLD " LIMIT 1",
      name, size);
}

/* The names reach the blocks as settings, so that none can end a block's quotes. */
#define NAMES "SELECT set_config('geox.s', @s, true), set_config('geox.n', @n, true), set_config('geox.d', @d, true)"
#define BLOCK                                                                                                          \
  "DO $$ DECLARE s text := current_setting('geox.s'); n text := current_setting('geox.n'); "                           \
  "d text := current_setting('geox.d'); old regclass := to_regclass(format('%I.%I', s, n)); "                          \
  "new regclass := format('%I.%I', s, d); r record; BEGIN "
#define GRANTEE "CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END who"

/* Without CASCADE, so that a dependent made during the run still stops it. */
static const char RETIRE[] = BLOCK
    "FOR r IN SELECT relowner::regrole who, relrowsecurity is_guarded FROM pg_class WHERE oid = old LOOP "
    "IF r.is_guarded THEN EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', new); END IF; "
    "BEGIN EXECUTE format('ALTER TABLE %s OWNER TO %s', new, r.who); "
    "EXCEPTION WHEN insufficient_privilege THEN EXECUTE format('GRANT ALL ON %s TO %s', new, r.who); END; END LOOP; "
    "FOR r IN SELECT DISTINCT " GRANTEE " FROM pg_class, aclexplode(relacl) WHERE oid = new AND grantee <> relowner "
    "AND grantee <> (SELECT relowner FROM pg_class WHERE oid = old) "
    "LOOP EXECUTE format('REVOKE ALL ON %s FROM %s', new, r.who); END LOOP; "
    "FOR r IN SELECT " GRANTEE ", privilege_type || columns what, is_grantable FROM ("
    "SELECT relacl acl, '' columns FROM pg_class WHERE oid = old UNION ALL "
    "SELECT attacl, format(' (%I)', attname) FROM pg_attribute WHERE attrelid = old AND attname IN "
    "(SELECT attname FROM pg_attribute WHERE attrelid = new)) kept, aclexplode(acl) LOOP "
    "EXECUTE format('GRANT %s ON %s TO %s %s', r.what, new, r.who, CASE WHEN r.is_grantable THEN 'WITH GRANT OPTION' "
    "END); "
    "END LOOP; "
    "EXECUTE format('COMMENT ON TABLE %s IS %L', new, coalesce(obj_description(new, 'pg_class'), obj_description(old, "
    "'pg_class'))); "
    "EXECUTE format('DROP TABLE %s', old); END $$";

/* Its indexes and sequence follow, where their names are free. */
static const char RENAME[] =
    BLOCK "EXECUTE format('ALTER TABLE %s RENAME TO %I', new, n); "
          "FOR r IN SELECT oid::regclass id, relname FROM pg_class WHERE starts_with(relname, d) LOOP BEGIN "
          "EXECUTE format('ALTER TABLE %s RENAME TO %I', r.id, replace(r.relname, d, n)); "
          "EXCEPTION WHEN duplicate_table THEN NULL; END; END LOOP; END $$";

static void swap(GDALDatasetH dataset, const gx_table *table) {
  ask(dataset, table, NAMES, NULL, 0);
  if (table->exists) ask(dataset, table, RETIRE, NULL, 0);
  ask(dataset, table, RENAME, NULL, 0);
}

const gx_server gx_postgresql_server = {locate, is_input, find_dependent, swap};
