/* Opening and reading all of a job's inputs. */
#ifndef GX_LOADER_H
#define GX_LOADER_H

#include "ogr/data/scene.h"

geox_status gx_scene_open(gx_context *context, gx_scene *scene);
/* Reads them, side by side if the job may use two threads, and closes their files. */
geox_status gx_scene_read(gx_context *context, gx_scene *scene);
void gx_scene_free(gx_scene *scene);

#endif
