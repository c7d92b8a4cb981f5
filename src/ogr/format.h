/* What each output format can hold, and how it must be written. */
#ifndef GX_FORMAT_H
#define GX_FORMAT_H

#include "ogr/context.h"

typedef enum {
  GX_ONE_LAYER,   /* replaced whole */
  GX_TRANSACTION, /* layers are added in place, in one transaction */
  GX_COPY         /* layers are added to a copy, which then takes its place */
} gx_container;

typedef struct {
  const char *name; /* GDAL's */
  gx_container container;
  int max_fields, max_rows;
  unsigned max_name_bytes;
  bool is_wgs84_only;
  bool is_coarse;                              /* it rounds coordinates by well over a micrometre */
  bool (*is_formula)(const char *text);        /* whether a spreadsheet would run it; NULL if text stays text */
  const char *layer_options, *dataset_options; /* defaults, with spaces between them */
  const char *sidecars;                        /* endings of its other files; a . replaces the extension */
  const char *reserved;                        /* names that it takes for its own columns */
} gx_traits;

typedef struct {
  GDALDriverH driver;
  gx_traits traits;
  bool is_connection; /* the path names a database, not a file */
} gx_format;

/* By the driver's name or, if that is NULL, by the path. A stream is CSV unless something says otherwise. */
geox_status gx_format_choose(gx_context *context, const char *path, const char *driver, bool is_stream,
                             gx_format *format);

static inline bool gx_format_is(const gx_format *format, const char *name) { return EQUAL(format->traits.name, name); }
bool gx_format_holds(const gx_format *format, OGRFieldType type);

/* The user's options, then each default whose key they lack. Free with CSLDestroy. */
char **gx_with_defaults(const char *const *options, const char *defaults);
/* True if the word, in any letter case, is among those of a list with spaces between them. */
bool gx_is_among(const char *word, const char *list);

#endif
