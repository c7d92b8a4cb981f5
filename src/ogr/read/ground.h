/* What the inputs lie on: one ellipsoid and datum, or a bare plane. */
#ifndef GX_GROUND_H
#define GX_GROUND_H

#include "ogr/data/scene.h"

/* Call with the inputs open. Makes their transforms and their empty sets of lines. */
geox_status gx_scene_ground(gx_context *context, gx_scene *scene);

#endif
