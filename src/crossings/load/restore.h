/* A set's lines as they were given, with the vertices that its tolerance dropped. */
#ifndef GX_RESTORE_H
#define GX_RESTORE_H

#include "crossings/store/lines.h"

/* Makes a set at the least tolerance, with the same lines in the same places. Destroy it even on failure. */
geox_status gx_restore_lines(const geox_lines *lines, geox_lines **restored, geox_error *error);

#endif
