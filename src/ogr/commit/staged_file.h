/* Replacing files whole or not at all: they are written in a hidden folder beside their place, and then renamed. */
#ifndef GX_STAGED_FILE_H
#define GX_STAGED_FILE_H

#include "ogr/context/context.h"
#include "system/files.h"

/* Starts zeroed. */
typedef struct {
  const char *label;    /* for messages */
  const char *sidecars; /* as in gx_write_quirks */
  char folder[PATH_MAX], name[NAME_MAX + 1];
  char place[PATH_MAX]; /* those two joined: the file that it will replace */
  char work[PATH_MAX];  /* the hidden folder, or empty */
  char path[PATH_MAX];  /* where to write */
  gx_folder_lock work_lock;
  bool is_stream; /* the file is copied to a stream, not renamed */
  FILE *stream;   /* once it is open */
  bool may_replace;
  bool is_database; /* one that exists is changed in place, so other programs may have it open */
  bool spares_prj;  /* the .prj file of its name is another's, and stays */
} gx_staged_file;

/* True for "-", and for devices and pipes. */
bool gx_is_stream(const char *path);
/* Finds the place, through any link, and checks that it can be written. For a stream, extension names the file. */
geox_status gx_staged_locate(gx_context *context, const char *path, const char *extension, gx_staged_file *staged);
/* True if the .prj file of its name would be a shapefile's. */
bool gx_staged_has_shapefile_beside(const gx_staged_file *staged);
/* True if committing would replace or remove this file. */
bool gx_staged_covers(const gx_staged_file *staged, const char *path);
/* Fails if something is in the way that may not be replaced. */
geox_status gx_staged_check(gx_context *context, const gx_staged_file *staged);

geox_status gx_staged_begin(gx_context *context, gx_staged_file *staged);
geox_status gx_staged_open_stream(gx_context *context, gx_staged_file *staged);
/* Begins, and writes one file. */
geox_status gx_staged_write(gx_context *context, gx_staged_file *staged, const gx_text *contents);
/* Lets the disk start on what has been written, so that less is left for the next step. */
void gx_staged_hasten(const gx_staged_file *staged);
/* Puts the staged files on the disk, and checks again. */
geox_status gx_staged_prepare(gx_context *context, gx_staged_file *staged);
geox_status gx_staged_commit(gx_context *context, gx_staged_file *staged);
/* Removes whatever is left. */
void gx_staged_discard(gx_context *context, gx_staged_file *staged);

/* Reports errno. */
geox_status gx_write_failure(gx_context *context, const char *label);

#endif
