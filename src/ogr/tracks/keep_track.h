/* Keeping the times and values of a part of a track. */
#ifndef GX_KEEP_TRACK_H
#define GX_KEEP_TRACK_H

#include "ogr/read/pass.h"

/* `line` is the part as the core takes it. `counts` is false for one that nothing can meet. One that counts is kept
 * unless it is beyond the shard's reach. */
geox_status gx_keep_timed_part(gx_reader *reader, const gx_part *part, const geox_line *line, bool *counts,
                               geox_error *error);

/* False if out of memory. */
bool gx_keep_values(gx_quantities *kept, const gx_reader *reader, const gx_part *part);

/* Takes back all but the first `count` of an input's tracks or, without times, the values of its lines. */
void gx_truncate_tracks(gx_input *input, size_t count);

#endif
