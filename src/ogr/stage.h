/* Replacing files whole or not at all: they are written in a hidden folder beside their place, and then renamed. */
#ifndef GX_STAGE_H
#define GX_STAGE_H

#include "ogr/context.h"

#include <limits.h>

/* Starts zeroed. */
typedef struct {
  const char *label;    /* for messages */
  const char *sidecars; /* as in gx_traits */
  char folder[PATH_MAX], name[NAME_MAX + 1];
  char work[PATH_MAX]; /* the hidden folder, or empty */
  char path[PATH_MAX]; /* where to write */
  int work_lock;
  bool is_stream; /* the file is copied to a stream, not renamed */
  FILE *stream;   /* once it is open */
  bool may_replace;
} gx_stage;

/* True for "-", and for devices and pipes. */
bool gx_is_stream(const char *path);
/* Finds the place, through any link, and checks that it can be written. For a stream, extension names the file. */
geox_status gx_stage_locate(gx_context *context, const char *path, const char *extension, gx_stage *stage);
/* The file that the stage will replace. The text lasts only for the next few calls of CPLSPrintf. */
const char *gx_stage_target(const gx_stage *stage);
/* True if committing would replace or remove this file. */
bool gx_stage_covers(const gx_stage *stage, const char *path);
/* Fails if something is in the way that may not be replaced. */
geox_status gx_stage_check(gx_context *context, const gx_stage *stage);

geox_status gx_stage_begin(gx_context *context, gx_stage *stage);
geox_status gx_stage_open_stream(gx_context *context, gx_stage *stage);
/* Begins, and writes one file. */
geox_status gx_stage_write(gx_context *context, gx_stage *stage, const gx_text *contents);
/* Puts the staged files on the disk, and checks again. */
geox_status gx_stage_prepare(gx_context *context, gx_stage *stage);
geox_status gx_stage_commit(gx_context *context, gx_stage *stage);
/* Removes whatever is left. */
void gx_stage_discard(gx_context *context, gx_stage *stage);

/* Reports errno. */
geox_status gx_write_failure(gx_context *context, const char *label);

#endif
