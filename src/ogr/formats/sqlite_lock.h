/* Holding an SQLite file as one of its own writers would, while a copy of it is changed. */
#ifndef GX_SQLITE_LOCK_H
#define GX_SQLITE_LOCK_H

#include <stdbool.h>

/* The lock of gx_write_quirks. A file in WAL mode needs none, since a transaction there hinders no reader. */
bool gx_lock_sqlite(const char *path, int *descriptor);

#endif
