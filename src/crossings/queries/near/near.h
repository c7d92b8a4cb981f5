/* Meetings and near misses. The parts of one whole line of A that are near edges of B are gathered, and then joined
 * into runs. */
#ifndef GX_NEAR_H
#define GX_NEAR_H

#include "crossings/scan/query.h"

extern const gx_handler GX_NEAR_HANDLER;

#endif
