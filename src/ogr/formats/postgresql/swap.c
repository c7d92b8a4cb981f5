#include "ogr/formats/postgresql/swap.h"

#include "ogr/context/lock_wait.h"
#include "ogr/context/watch.h"
#include "ogr/formats/postgresql/catalog.h"
#include "ogr/formats/postgresql/sql.h"
#include "system/clock.h"

/* Seconds. New readers queue behind a request for the last lock, so it is made for this long, then withdrawn for as
 * long. That is under PostgreSQL's usual deadlock_timeout, so no other session is chosen as a deadlock's victim. */
static const double TURN = 0.5;

typedef struct {
  gx_context *context;
  const gx_drafts *drafts;
  const gx_db_table *table; /* the one in hand */
  char **losses;            /* to warn of, unless this try is undone */
  bool is_locked_out;       /* why the last step failed */
  char cause[512];
} swapping;

void gx_pg_find_dependent(GDALDatasetH dataset, const gx_db_table *table, char *name, size_t size) {
  char **found = NULL;
  gx_pg_list(dataset, table, GX_PG_DEPENDENT, &found);
  CPLStrlcpy(name, found ? *found : "", size);
  CSLDestroy(found);
}

static geox_status refuse(const swapping *work, const char *cause) {
  return GX_REFUSE(work->context, GEOX_ERROR_IO, "%s: layer '%s' cannot be replaced: %s", work->drafts->label,
                   work->table->name, cause);
}

static geox_status check_connection(const swapping *work) {
  if (*work->context->stop) return GX_CALLER_STOPPED(&work->context->error);
  return gx_gdal_failed(work->context) ? refuse(work, gx_gdal_cause(work->context)) : GEOX_OK;
}

static geox_status run(const swapping *work, const char *pattern) {
  gx_pg_ask(work->drafts->dataset, work->table, pattern, NULL, 0);
  return check_connection(work);
}

/* To PostgreSQL, 0 means no limit. */
static geox_status limit_lock_wait(const swapping *work, double seconds) {
  return run(work, CPLSPrintf("SET LOCAL lock_timeout = %.0f", fmax(seconds * 1000, 1)));
}

/* If it fails for any reason but a lock, the run goes on without the `thing`, unless that is NULL. */
static geox_status try_statement(swapping *work, const char *statement, const char *thing) {
  const gx_pg_outcome outcome = gx_pg_try(work->drafts->dataset, statement, work->cause, sizeof work->cause);
  GX_TRY(check_connection(work));
  work->is_locked_out = outcome == GX_PG_LOCKED_OUT;
  if (work->is_locked_out)
    return refuse(work, CPLSPrintf("another session still holds a lock on it after %g s; end that session's "
                                   "transaction, or set GEOX_LOCK_WAIT to more seconds",
                                   gx_lock_wait()));
  if (outcome == GX_PG_DONE) return GEOX_OK;
  if (!thing) return refuse(work, work->cause);
  work->losses = CSLAddString(
      work->losses, CPLSPrintf("layer '%s' no longer has its %.500s: %s", work->table->name, thing, work->cause));
  return GEOX_OK;
}

/* `verb` is a statement with %s for the old table. Another session may have dropped that, which is no fault. */
static geox_status apply_to_old(swapping *work, const char *verb) {
  char statement[1024];
  gx_pg_ask(work->drafts->dataset, work->table,
            CPLSPrintf("SELECT format('%s', old) FROM %s old WHERE old IS NOT NULL", verb, GX_PG_OLD), statement,
            sizeof statement);
  return *statement ? try_statement(work, statement, NULL) : check_connection(work);
}

/* Pairs of a thing and its statement. */
static char **list_belongings(const swapping *work, const char *const *queries) {
  char **steps = NULL;
  for (; *queries && !gx_gdal_failed(work->context); queries++)
    gx_pg_list(work->drafts->dataset, work->table, *queries, &steps);
  return steps;
}

static geox_status pass_on(swapping *work, char **steps) {
  GX_TRY(check_connection(work));
  for (; steps && steps[0] && steps[1]; steps += 2)
    if (*steps[1])
      GX_TRY(try_statement(work, steps[1], steps[0]));
    else
      work->losses = CSLAddString(work->losses, CPLSPrintf("layer '%s' %.1000s", work->table->name, steps[0]));
  return GEOX_OK;
}

/* Calls `step` with each table in hand, or only with each that has an old one. */
static geox_status for_tables(swapping *work, bool only_existing, geox_status (*step)(swapping *)) {
  for (size_t i = 0; i < work->drafts->count; i++) {
    work->table = work->drafts->tables[i];
    if (work->table->exists || !only_existing) GX_TRY(step(work));
  }
  return GEOX_OK;
}

/* This lock keeps out other runs, new indexes and vacuuming, and no reader or writer of rows. */
static geox_status prepare_table(swapping *work) {
  GX_TRY(apply_to_old(work, "LOCK TABLE %s IN SHARE UPDATE EXCLUSIVE MODE"));
  char **steps = list_belongings(work, GX_PG_SLOW_BELONGINGS);
  const geox_status status = pass_on(work, steps);
  CSLDestroy(steps);
  return status;
}

static geox_status prepare_all(swapping *work) {
  GX_TRY(limit_lock_wait(work, gx_lock_wait()));
  return for_tables(work, true, prepare_table);
}

static geox_status lock_table(swapping *work) { return apply_to_old(work, "LOCK TABLE %s IN ACCESS EXCLUSIVE MODE"); }

/* One may have been made since the run began. */
static geox_status check_dependents(swapping *work) {
  char lost[512];
  gx_pg_find_dependent(work->drafts->dataset, work->table, lost, sizeof lost);
  return *lost ? refuse(work, CPLSPrintf("that would drop the %s; drop it first, or write another layer", lost))
               : check_connection(work);
}

static geox_status take_name(swapping *work, char **steps) {
  GX_TRY(check_connection(work));
  if (work->table->exists) GX_TRY(apply_to_old(work, "DROP TABLE %s"));
  char statement[1024];
  gx_pg_ask(work->drafts->dataset, work->table, "SELECT format('ALTER TABLE %I.%I RENAME TO %I', @s, @d, @n)",
            statement, sizeof statement);
  GX_TRY(try_statement(work, statement, NULL));
  return pass_on(work, steps);
}

/* Indexes and sequences that took no old one's name are named after the table, where that name is free. */
static geox_status rename_the_rest(swapping *work) {
  char **statements = NULL;
  gx_pg_list(work->drafts->dataset, work->table,
             "SELECT format('ALTER TABLE %s RENAME TO %I', oid::regclass, replace(relname, @d, @n)) FROM pg_class "
             "WHERE starts_with(relname, @d)",
             &statements);
  for (char **next = statements; next && *next; next++)
    gx_pg_try(work->drafts->dataset, *next, work->cause, sizeof work->cause);
  CSLDestroy(statements);
  return check_connection(work);
}

static geox_status swap_table(swapping *work) {
  char **steps = work->table->exists ? list_belongings(work, GX_PG_QUICK_BELONGINGS) : NULL;
  const geox_status status = take_name(work, steps);
  CSLDestroy(steps);
  return status == GEOX_OK ? rename_the_rest(work) : status;
}

static geox_status try_swapping(swapping *work) {
  GX_TRY(for_tables(work, true, lock_table));
  GX_TRY(for_tables(work, true, check_dependents));
  return for_tables(work, false, swap_table);
}

/* A try that is locked out is undone whole, so that no table stays locked while another is waited for. */
static geox_status swap_all(swapping *work) {
  enum { NAPS = 10 };
  const double deadline = gx_clock_seconds() + gx_lock_wait();
  GX_TRY(limit_lock_wait(work, fmin(TURN, gx_lock_wait()) / (double)work->drafts->count));
  GX_TRY(run(work, "SAVEPOINT geox_swap"));
  for (;;) {
    const geox_status status = try_swapping(work);
    if (status == GEOX_OK || !work->is_locked_out || gx_clock_seconds() >= deadline) return status;
    work->is_locked_out = false;
    CSLDestroy(work->losses);
    work->losses = NULL;
    GX_TRY(run(work, "ROLLBACK TO SAVEPOINT geox_swap"));
    for (int i = 0; i < NAPS && !*work->context->stop; i++) gx_sleep(TURN / NAPS);
  }
}

typedef struct {
  const gx_drafts *drafts;
  geox_status (*task)(swapping *);
} request;

static geox_status serve(gx_context *context, void *argument) {
  const request *asked = argument;
  swapping work = {.context = context, .drafts = asked->drafts, .table = asked->drafts->tables[0]};
  context->subject = NULL; /* the server's notices */
  gx_forget_gdal(context);
  const geox_status status = asked->task(&work);
  for (char **loss = work.losses; status == GEOX_OK && loss && *loss; loss++)
    gx_warn(context, GX_WARN_DEPENDENT_OBJECTS, "%s: %s", work.drafts->label, *loss);
  CSLDestroy(work.losses);
  return status;
}

geox_status gx_pg_prepare(gx_context *context, const gx_drafts *drafts) {
  return gx_watch(context, drafts->dataset, serve, &(request){drafts, prepare_all});
}

geox_status gx_pg_swap(gx_context *context, const gx_drafts *drafts) {
  return gx_watch(context, drafts->dataset, serve, &(request){drafts, swap_all});
}
