/* Every place where two paths cross or graze. */
#ifndef GX_PATH_ROOTS_H
#define GX_PATH_ROOTS_H

#include "crossings/edge/path/distance.h"
#include "crossings/edge/path/events.h"

/* Appends them in any order. One place may give several. */
void gx_find_events(const gx_path *a, const gx_path *b, gx_events *events);

#endif
