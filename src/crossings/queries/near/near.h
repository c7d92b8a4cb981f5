/* Meetings and near misses. The scan finds the meetings just as in a plain run. Near misses are found line by line,
 * apart from it, and each joins the rows of the block that it lies on. */
#ifndef GX_NEAR_H
#define GX_NEAR_H

#include "crossings/scan/query.h"

extern const gx_handler GX_NEAR_HANDLER;

#endif
