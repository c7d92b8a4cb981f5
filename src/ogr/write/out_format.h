/* Choosing an output's format. */
#ifndef GX_OUT_FORMAT_H
#define GX_OUT_FORMAT_H

#include "ogr/formats/format.h"

typedef struct {
  GDALDriverH driver;
  gx_write_quirks quirks; /* as they are for this output's name */
  bool is_connection;     /* the path names a database, not a file */
  bool is_callers;        /* it goes to the job's receiver */
} gx_out_format;

/* By the driver's name or, if that is NULL, by the path. A stream is CSV unless something says otherwise. */
geox_status gx_format_choose(gx_context *context, const char *path, const char *driver, bool is_stream,
                             gx_out_format *format);
/* Whether its files are unfit for a terminal. */
bool gx_format_is_binary(const gx_out_format *format);
bool gx_format_holds(const gx_out_format *format, OGRFieldType type);

/* The user's with the format's defaults, less any that would replace a layer unasked. Free with CSLDestroy. */
char **gx_layer_options(const gx_out_format *format, const char *const *options);

#endif
