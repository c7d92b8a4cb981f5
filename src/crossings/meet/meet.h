/* Where the vertices of two edges lie against each other.
 *
 * A vertex's place against an edge depends on those two alone, so both of the vertex's edges get the same verdict.
 * Edges with a vertex on the other are in contact, and have no other crossing until they have parted. Any other
 * crossing is more than the tolerance from all four vertices, which is far more than the error in finding it. So none
 * is lost or found twice. */
#ifndef GX_MEET_H
#define GX_MEET_H

#include "crossings/edge/edge.h"

void gx_relate_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_edge_relation *relation);

#endif
