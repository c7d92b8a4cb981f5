/* Whether one line passes through another where they are in contact. */
#ifndef GX_SIDES_H
#define GX_SIDES_H

#include "crossings/meet/meet.h"

/* For a contact on no stretch, where both lines go on: true if B arrives on one side of A and leaves on the other. */
bool gx_changes_side(gx_cache *cache, gx_meeting at);
/* For a contact where B goes on, and A does in direction 1 or -1 but not along B: true if A goes to B's left. */
bool gx_leaves_on_left(gx_cache *cache, gx_meeting at, int direction);

#endif
