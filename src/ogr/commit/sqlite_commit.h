/* Putting the layers of a staged SQLite file in their place. Where there is no file, the staged one is moved there,
 * never over another. Any other file is changed only by SQLite, in one transaction. */
#ifndef GX_SQLITE_COMMIT_H
#define GX_SQLITE_COMMIT_H

#include "ogr/commit/catalog.h"
#include "ogr/commit/staged_file.h"

/* Set the first two members, and zero the rest. */
typedef struct {
  const gx_catalog *catalog;
  char **layers; /* the names of those staged, which it frees */
  gx_database target;
  gx_database source;     /* with the backup: the staged file, if it is to fill an empty one */
  sqlite3_backup *backup; /* all but finished */
} gx_sqlite_commit;

/* Does all that can be undone. From then on it holds the file's lock, and the commit waits for no one. */
geox_status gx_sqlite_commit_prepare(gx_context *context, gx_sqlite_commit *commit, gx_staged_file *staged);
geox_status gx_sqlite_commit_finish(gx_context *context, gx_sqlite_commit *commit, gx_staged_file *staged);
/* Undoes whatever is not committed. */
void gx_sqlite_commit_discard(gx_sqlite_commit *commit);

#endif
