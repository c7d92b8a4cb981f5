/* What an input really reads: its own layer or query, what a query joins, and the layers behind a VRT. */
#ifndef GX_SOURCES_H
#define GX_SOURCES_H

#include "ogr/formats/in_layer.h"

typedef struct {
  const char *path;  /* without a driver's prefix or a layer's name, if it is a file */
  const char *layer; /* NULL for a query */
  const char *sql;
  const char *where; /* the filter, whose subqueries may read other layers; or NULL */
  bool is_indirect;  /* a VRT or a query names it */
} gx_source;

/* By its name alone, since opening and closing a database would drop this process's locks on it. */
bool gx_is_sqlite_name(const char *path);

bool gx_source_names(const gx_source *source, const char *layer);

typedef bool gx_source_test(const gx_source *source, const void *user);

/* True if the test holds for any source of an input that is open. */
bool gx_any_source(const gx_in_layer *input, gx_source_test *test, const void *user);

#endif
