/* Which files of a folder are read as an input, and a warning of those that are not. */
#ifndef GX_FOLDER_H
#define GX_FOLDER_H

#include "ogr/data/inputs.h"

/* The format of a file that holds fixes; else NULL. */
typedef const gx_format *gx_fix_probe(gx_context *context, const gx_input *input, const char *path);

/* The folder's files of fixes, packed or not, in order, and a pattern for them. NULL unless there are two or more: a
 * folder with just one is a data set, whose other files are other layers. Free with CSLDestroy. */
char **gx_fix_files_of_folder(gx_context *context, const gx_input *input, gx_fix_probe *probe,
                              char (*pattern)[PATH_MAX]);

/* With the input open. Does nothing unless it is a folder, and no layer or query was given. */
void gx_warn_of_unread_files(gx_context *context, const gx_input *input, gx_fix_probe *probe);

#endif
