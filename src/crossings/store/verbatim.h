/* Lines just as they were given, where a set's tolerance has changed them or left them out. A network needs them, since
 * lines may be joined through what was dropped. */
#ifndef GX_VERBATIM_H
#define GX_VERBATIM_H

#include "base/array.h"

#include <geox/crossings.h>

typedef struct {
  uint32_t place; /* how many lines the set had before it */
  bool is_in_set;
  geox_line line; /* its arrays are in one block, which starts at its points */
} gx_verbatim_line;

typedef struct {
  GX_ARRAY(gx_verbatim_line) lines; /* in order */
  size_t left_out;                  /* how many of them are not in the set */
} gx_verbatim;

/* False if out of memory. */
bool gx_verbatim_add(gx_verbatim *verbatim, const geox_line *line, uint32_t place, bool is_in_set);
/* Forgets what was added since the set's line at `place`, and the parts of its feature just before it. */
void gx_verbatim_drop(gx_verbatim *verbatim, uint32_t place, int64_t feature);
void gx_verbatim_free(gx_verbatim *verbatim);

#endif
