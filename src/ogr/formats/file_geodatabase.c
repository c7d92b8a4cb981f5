/* File geodatabases: folders, which have no transaction that a kill would undo. */
#include "ogr/formats/format.h"

static const char *fit_name(const char *path, bool is_stream, gx_write_quirks *quirks) {
  (void)path;
  (void)quirks;
  return is_stream ? "a geodatabase is a folder, and cannot go to a stream" : NULL;
}

const gx_format gx_file_geodatabase = {"OpenFileGDB", .read = {.count_is_sure = true},
                                       .write = {GX_COPY, .max_name_bytes = 64, .endings = ".gdb .gdb/",
                                                 .reserved = "objectid shape", .fit_name = fit_name}};
