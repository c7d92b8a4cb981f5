#include "ogr/commit/sqlite_commit.h"

#include "ogr/commit/layer_copy.h"
#include "system/files.h"

/* Each try after the first means that another program removed the file or made it anew just then. */
enum { MAX_TRIES = 10 };
/* Four megabytes, at SQLite's usual page size. */
enum { PAGES_PER_REPORT = 1 << 10 };

static bool has_moved(const gx_database *database) {
  int moved = 0;
  if (database->handle) sqlite3_file_control(database->handle, "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved;
}

static bool is_empty(const char *path) { return gx_inspect_file(path).size == 0; }

/* A journal with no database would be played into ours. Only SQLite may discard it, which it does for an empty file. */
static bool is_vacant(const char *path) {
  static const char *const ENDINGS[] = {"", "-journal", "-wal", "-shm"};
  for (size_t i = 0; i < GX_COUNT(ENDINGS); i++)
    if (gx_file_exists(CPLSPrintf("%s%s", path, ENDINGS[i]))) return false;
  return true;
}

static void release(gx_sqlite_commit *commit) {
  if (commit->backup) sqlite3_backup_finish(commit->backup);
  commit->backup = NULL;
  gx_database_close(&commit->source);
  gx_database_close(&commit->target);
}

/* Copies all pages but the last, which would commit them. False if the file is no longer empty once it is locked. */
static bool fill_empty_file(gx_sqlite_commit *commit, const gx_staged_file *staged, const char *place) {
  gx_database *target = &commit->target;
  gx_database_open(&commit->source, staged->path, false);
  if (target->status == GEOX_OK) target->status = commit->source.status;
  if (target->status != GEOX_OK) return true;
  commit->backup = sqlite3_backup_init(target->handle, "main", commit->source.handle, "main");
  if (!gx_database_check(target, commit->backup ? sqlite3_backup_step(commit->backup, 0) : SQLITE_NOMEM)) return true;
  if (!is_empty(place)) return false;
  for (int left; target->status == GEOX_OK && (left = sqlite3_backup_remaining(commit->backup) - 1) > 0;)
    if (gx_database_check(target,
                          sqlite3_backup_step(commit->backup, left < PAGES_PER_REPORT ? left : PAGES_PER_REPORT)))
      target->status = gx_progress(target->context, GEOX_PHASE_WRITE, 1);
  return true;
}

static void check_layout(gx_database *target, const gx_catalog *catalog) {
  if (gx_database_number(target,
                         "SELECT 1 FROM (SELECT name FROM pragma_table_info(%Q, 'main') UNION ALL SELECT name FROM "
                         "pragma_table_info(%Q, 'other')) GROUP BY lower(name) HAVING count(*) = 1",
                         catalog->layout_table, catalog->layout_table))
    GX_DATABASE_REFUSE(target, "another program made it meanwhile, as %s; run again", "another kind of database");
}

/* False if the file turns out to be empty, or is no longer at its place. */
static bool copy_layers(gx_sqlite_commit *commit, const gx_staged_file *staged, const char *place) {
  gx_database *target = &commit->target;
  /* Some builds overwrite every freed page, which would double the writing. */
  gx_database_run(target, "PRAGMA secure_delete = FAST");
  gx_database_attach(target, staged->path, "ro");
  /* Exclusive from the start, so that no reader can make the commit fail. In WAL mode it keeps out only writers. */
  gx_database_run(target, "BEGIN EXCLUSIVE");
  if (target->status != GEOX_OK) return true;
  if (has_moved(target) || is_empty(place)) return false;
  check_layout(target, commit->catalog);
  for (char **layer = commit->layers; layer && *layer; layer++) {
    const bool exists = gx_catalog_has_layer(target, commit->catalog, *layer);
    if (exists && target->status == GEOX_OK && !gx_has_flag(target->context, GEOX_JOB_OVERWRITE))
      GX_DATABASE_REFUSE(target, "layer '%s' exists; replace it with " GX_OPTION("overwrite"), *layer);
    gx_copy_layer(target, commit->catalog, *layer);
  }
  /* So that a full disk shows now. */
  if (target->status == GEOX_OK) gx_database_check(target, sqlite3_db_cacheflush(target->handle));
  return true;
}

/* Leaves the target closed if the staged file can simply be moved. */
static geox_status prepare(gx_context *context, gx_sqlite_commit *commit, gx_staged_file *staged, bool may_move) {
  const char *place = staged->place;
  for (int i = 0; i < MAX_TRIES; i++) {
    if (may_move && is_vacant(place)) return gx_staged_prepare(context, staged);
    commit->source = commit->target =
        (gx_database){.context = context, .label = staged->label, .phase = GEOX_PHASE_WRITE};
    gx_database_open(&commit->target, place, true);
    const bool is_settled =
        is_empty(place) ? fill_empty_file(commit, staged, place) : copy_layers(commit, staged, place);
    if (is_settled && (!has_moved(&commit->target) || *context->stop)) return commit->target.status;
    release(commit);
  }
  return GX_REFUSE(context, GEOX_ERROR_IO, "%s: another program keeps making it anew; run again", staged->label);
}

geox_status gx_sqlite_commit_prepare(gx_context *context, gx_sqlite_commit *commit, gx_staged_file *staged) {
  return prepare(context, commit, staged, true);
}

geox_status gx_sqlite_commit_finish(gx_context *context, gx_sqlite_commit *commit, gx_staged_file *staged) {
  gx_database *target = &commit->target;
  if (!target->handle) {
    if (is_vacant(staged->place) && gx_move_if_free(staged->path, staged->place)) {
      gx_sync_file(staged->folder);
      return GEOX_OK;
    }
    /* Another program was first, or the file system cannot move a file without replacing. */
    GX_TRY(prepare(context, commit, staged, false));
  }
  if (has_moved(target))
    GX_DATABASE_REFUSE(target, "another program %s it meanwhile; run again", "removed or replaced");
  sqlite3_progress_handler(target->handle, 0, NULL, NULL);
  if (commit->backup && target->status == GEOX_OK)
    gx_database_check(target, sqlite3_backup_step(commit->backup, -1));
  else
    gx_database_run(target, "COMMIT");
  release(commit);
  return target->status;
}

void gx_sqlite_commit_discard(gx_sqlite_commit *commit) {
  release(commit);
  CSLDestroy(commit->layers);
  commit->layers = NULL;
}
