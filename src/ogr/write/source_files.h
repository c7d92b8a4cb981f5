/* The files behind a source that its name does not give: those in its folder, and those that go with it. */
#ifndef GX_SOURCE_FILES_H
#define GX_SOURCE_FILES_H

#include "ogr/write/sources.h"

/* Whether it is a folder whose files, at any depth, are all read as one layer. */
bool gx_is_tree(const gx_source *source);
/* Whether Arrow passes over a file or folder of this name in a tree. */
static inline bool gx_tree_skips(const char *name) { return *name == '.' || *name == '_'; }

/* For a path in one of GDAL's archives, such as /vsizip/a.zip/b.shp, the outermost file. False if there is none. */
bool gx_find_archive(const char *path, char (*file)[PATH_MAX]);

/* Free with CSLDestroy. Some may not exist. A file that is itself an input lists the rest of its own. */
char **gx_files_of_source(const gx_source *source);

#endif
