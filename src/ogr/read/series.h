/* Many files as one input: those that a pattern matches, or a folder's files of fixes. */
#ifndef GX_SERIES_H
#define GX_SERIES_H

#include "ogr/read/pass.h"

/* Call before the input is opened. If its path stands for many files, checks that they agree and sets its series. */
geox_status gx_series_find(gx_context *context, gx_input *input);

/* A gx_fix_probe. */
const gx_format *gx_format_of_fixes(gx_context *context, const gx_input *input, const char *path);

/* Makes the pass over the input's one file, or over each of its series, which is the input's layer meanwhile. */
typedef geox_status gx_file_pass(gx_context *context, gx_reader *reader, void *user);
geox_status gx_each_file(gx_context *context, gx_reader *reader, gx_file_pass *pass, void *user);

#endif
