/* The map's projection and frame, chosen from the data or from --bbox. */
#ifndef GX_VIEW_H
#define GX_VIEW_H

#include "ogr/data/inputs.h"

#include <proj.h>

enum { GX_MAP_WIDTH = 1200 };

/* From the top left of the frame. */
typedef struct {
  double x, y;
} gx_pixel;

/* Starts zeroed. */
typedef struct {
  gx_context *context;
  const gx_inputs *inputs;
  geox_point patch_middle; /* of a bare plane, */
  double patch_scale;      /* and the degrees in its unit; else 0 */
  PJ_CONTEXT *proj;
  PJ *projection;
  bool is_world; /* and so cut along the meridian opposite the centre */
  geox_point centre;
  gx_pixel middle; /* of the frame, in the projection's radii */
  double scale;    /* pixels per radius */
  double height;   /* pixels */
  geox_region hub; /* no line shows that is further from this */
  double reach;    /* than so many metres; 0 for no bound */
} gx_view;

geox_status gx_view_choose(gx_context *context, const gx_inputs *inputs, gx_view *view);
void gx_view_free(gx_view *view);

/* Where a point of the inputs is drawn. */
geox_point gx_view_degrees(const gx_view *view, geox_point point);
/* Degrees east of the centre, from -180 to 180. */
double gx_view_east(const gx_view *view, double lon);
/* Takes degrees east of the centre. Not finite if the point has no place. */
gx_pixel gx_view_project(const gx_view *view, double lat, double east);
/* Gives degrees east of the centre. False if the pixel is off the globe. */
bool gx_view_unproject(const gx_view *view, gx_pixel at, geox_point *point);
bool gx_view_holds(const gx_view *view, gx_pixel at, double margin);

/* Calls visit for a line's vertices, and for points between them at most `step` degrees of arc apart.
 * It ends early once the job is to stop. */
typedef void (*gx_point_visitor)(geox_point point, void *user);
void gx_trace_line(const gx_view *view, const gx_input *input, size_t line, double step, gx_point_visitor visit,
                   void *user);

/* The same for part of a line of the first input, which keeps its vertices. */
void gx_trace_section(const gx_view *view, const geox_section *section, double step, gx_point_visitor visit,
                      void *user);

/* The same for the shortest way between two points. */
void gx_trace_link(const gx_view *view, geox_segment link, double step, gx_point_visitor visit, void *user);

/* What is drawn as dots: an input's points, or its tracks that never move. */
static inline size_t gx_dot_count(const gx_input *input) {
  return input->points ? geox_points_count(input->points) : input->standing.count;
}
geox_point gx_dot_at(const gx_input *input, size_t index);

#endif
