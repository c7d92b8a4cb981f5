/* Making a sheet's segments lie to each other as their true edges do, and meet only at their ends.
 *
 * The true edges meet only at nodes. Each is within a lens round its segment, so two segments whose lenses touch are
 * halved until they do not, or are straight. Straight ones can still cross, where the edges pass within rounding of
 * each other. Those are cut where they meet, so that whatever the lines, the drawing is a plane graph. */
#ifndef GX_UNTANGLE_H
#define GX_UNTANGLE_H

#include "crossings/faces/segment_tree.h"

/* Afterwards each live segment is a grain from every vertex but its own. Two of them may have the same ends. */
geox_status gx_untangle(gx_sheet *sheet, const gx_segment_tree *tree);

#endif
