/* The picture of a run, as SVG. */
#ifndef GX_MAP_H
#define GX_MAP_H

#include "ogr/data/scene.h"

/* Of each kind, every so many rows, at a spacing that doubles whenever there are too many. Starts zeroed. */
typedef struct {
  struct {
    GX_ARRAY(geox_row) rows;
    uint64_t seen;
    unsigned halvings;
  } kinds[GEOX_KIND_COUNT];
} gx_marks;

/* False if out of memory. */
bool gx_marks_add(gx_marks *marks, const geox_row *row);
void gx_marks_free(gx_marks *marks);

geox_status gx_map_draw(gx_context *context, const gx_scene *scene, gx_marks *marks, gx_text *svg);

#endif
