/* What has been read: a job's one or two inputs in memory, on one datum and one ellipsoid. */
#ifndef GX_SCENE_H
#define GX_SCENE_H

#include "ogr/crs/transform.h"
#include "ogr/data/attributes.h"

enum { GX_NULL, GX_EMPTY, GX_POINT, GX_ZERO_LENGTH, GX_INVALID, GX_SKIP_CAUSES };

/* A line's feature is the number of its record among the attributes. Starts zeroed. */
typedef struct {
  const geox_input *options;
  gx_in_layer layer; /* open until it has been read */
  char layer_name[256];
  OGRSpatialReferenceH crs;
  gx_transform transform;
  gx_attributes attributes;
  geox_lines *lines;
  bool has_z, has_m, has_lines;
  bool is_filtered;
  const geox_region *region; /* keep only the lines that may reach it, or NULL */
  bool keeps_vertices;
  gx_shape vertices; /* of each line kept, as the layer has them but in traditional order */
  int64_t features, skipped[GX_SKIP_CAUSES];
} gx_input;

/* Starts zeroed. */
typedef struct {
  gx_input inputs[2];
  int count;
  geox_input other; /* the job's, with its path filled in */
  OGRSpatialReferenceH degrees;
  geox_ellipsoid *ellipsoid;
  double radius;
} gx_scene;

static inline bool gx_has_other(const geox_job *job) { return job->other.path || job->other.layer; }

#endif
