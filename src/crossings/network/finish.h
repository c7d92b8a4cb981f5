/* From settled cuts to a finished network. */
#ifndef GX_FINISH_H
#define GX_FINISH_H

#include "crossings/network/graph.h"

/* Takes away each last piece that is no longer than the snap and whose end is free, unless it is its line's only one.
 */
geox_status gx_trim_ends(geox_network *network);

/* Settles which cuts start pieces, and numbers the nodes and the components. */
geox_status gx_finish_network(geox_network *network);

#endif
