/* The question that a noder asks: each vertex that is on an edge or within the snap of it, and each crossing of edges
 * that have no such vertex. Nothing is followed along the lines, so a stretch gives a row at each of its vertices.
 *
 * A vertex gives a GEOX_TOUCH that lies at it, with its gap; is_on_b says whose it is. Any other row is a GEOX_CROSS.
 */
#ifndef GX_CONTACTS_H
#define GX_CONTACTS_H

#include "crossings/scan/query.h"

extern const gx_handler GX_CONTACTS_HANDLER;

#endif
