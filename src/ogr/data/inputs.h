/* What has been read: a job's one or two inputs in memory, on one datum and one ellipsoid. */
#ifndef GX_INPUTS_H
#define GX_INPUTS_H

#include "ogr/crs/transform.h"
#include "ogr/data/attributes.h"
#include "ogr/tracks/quantities.h"

enum { GX_NULL, GX_EMPTY, GX_POINT, GX_ZERO_LENGTH, GX_INVALID, GX_SKIP_CAUSES };

/* A vertex that the layer lacks, added where a seam ends in mid-edge. */
typedef struct {
  uint32_t line, vertex;
} gx_added_vertex;

/* A track, or a part of one, that never moves and so is no line. */
typedef struct {
  uint32_t track;
  int64_t feature;
  int32_t part;
  geox_point point; /* in degrees, or in the plane */
  geox_point given; /* as the layer has it, in traditional order */
} gx_standing_track;

/* What became of the rows of a layer of fixes. */
typedef struct {
  int64_t without_position, without_id;
  int64_t dropped, speed_breaks; /* by --max-speed */
  int64_t fixes, tracks;
  int64_t steps_cut; /* moves that lie in a break */
} gx_fix_counts;

/* A line's feature is the number of its record among the attributes. Starts zeroed. */
typedef struct {
  const gx_input_settings *options;
  gx_in_layer layer; /* open until it has been read */
  char layer_name[256];
  OGRSpatialReferenceH crs; /* NULL or an engineering one, in a plane */
  geox_edges edges;
  gx_transform transform;
  const geox_ellipsoid *ellipsoid; /* shared by the inputs, as is its radius */
  double radius;
  gx_attributes attributes;
  geox_lines *lines;
  geox_points *points; /* in place of any lines, if the layer holds only points; else NULL */
  geox_tracks *tracks; /* of those lines, if they have times; else NULL */
  bool keeps_standing;
  GX_ARRAY(gx_standing_track) standing; /* in order */
  bool has_z, has_m, has_lines, has_rings, has_points;
  bool is_filtered;
  const geox_region *region; /* keep only the lines that may reach it, or NULL */
  double reach;              /* metres from it */
  bool (*may_matter)(const OGREnvelope *box,
                     void *window); /* false only if no line in a box of the layer does; or NULL */
  void *window;                     /* for that, to be freed */
  GX_ARRAY(gx_added_vertex) added;  /* in order */
  gx_quantities quantities;
  gx_fix_counts fix_counts;
  bool keeps_vertices;
  gx_shape vertices; /* of each line or point kept, as the layer has them but in traditional order */
  int64_t features, skipped[GX_SKIP_CAUSES];
} gx_input;

/* Starts zeroed. */
typedef struct {
  gx_input at[2];
  int count;
  gx_input_settings other;      /* the job's, with its path filled in */
  OGRSpatialReferenceH degrees; /* this and the ellipsoid are NULL in a plane */
  geox_ellipsoid *ellipsoid;
  double radius, flattening;
} gx_inputs;

/* True if its lines are stored in its own coordinates, and not in degrees. */
static inline bool gx_is_on_own_map(const gx_input *input) {
  return input->edges == GEOX_EDGES_STRAIGHT && gx_transform_moves(&input->transform);
}

/* Before it is read: false if its layer says that it holds something else. */
static inline bool gx_may_hold_points(const gx_input *input) {
  const gx_in_layer *layer = &input->layer;
  if (layer->holds_points || layer->geometry < 0 || gx_is_tracks(input->options)) return layer->holds_points;
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_GFld_GetType(gx_layer_geometry(layer)));
  return type == wkbUnknown || type == wkbGeometryCollection;
}

/* The number of a position's edge in the input layer, which lacks the added vertices. */
uint32_t gx_source_edge(const gx_input *input, const geox_position *position);

/* The standing track that a position of a row is on, or NULL. */
const gx_standing_track *gx_standing_at(const gx_input *input, const geox_position *position);

#endif
