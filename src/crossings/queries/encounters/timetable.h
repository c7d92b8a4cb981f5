/* A set of tracks made ready for a search: where each fix is in x, y, z, and the steps between them in stages. */
#ifndef GX_TIMETABLE_H
#define GX_TIMETABLE_H

#include "base/parallel.h"
#include "crossings/index/time_tree.h"
#include "crossings/store/prepared_lines.h"
#include "crossings/store/tracks.h"

/* A fix, and the step from it to the next. */
typedef struct {
  gx_vec position;
  uint32_t vertex; /* of its line. The step stands still if the next fix has the same */
  float stray;     /* metres by which the step may be off its chord; see gx_travel_stray */
} gx_waypoint;

enum { GX_STAGE_STEPS = 16 };

/* Some steps in a row of one track. They are numbered as their first fixes, among those of the set. */
typedef struct {
  uint32_t track, first, end;
  float stray; /* metres by which it may be off one who takes its chord in the same time */
} gx_stage;

/* Starts zeroed, and must not move. */
typedef struct {
  const geox_tracks *set;
  gx_prepared_lines lines;
  double margin; /* metres round each box */
  gx_waypoint *waypoints;
  gx_stage *stages;
  uint32_t *first_stage; /* of each track, and then their count */
  gx_time_tree tree;     /* of the stages, if it is indexed */
} gx_timetable;

/* Both are false if out of memory or interrupted. Free it all the same. */
bool gx_timetable_build(gx_timetable *table, const geox_tracks *set, const gx_space *space, double margin,
                        gx_thread_team team);
bool gx_timetable_index(gx_timetable *table, gx_thread_team team);
void gx_timetable_free(gx_timetable *table);

gx_time_box gx_stage_bounds(const gx_timetable *table, const gx_stage *stage);

/* One step of one track. */
typedef struct {
  const gx_timetable *table;
  const gx_track *track;
  uint32_t fix; /* among those of the set */
} gx_step;

static inline const double *gx_step_times(gx_step step) { return step.table->set->times.at + step.fix; }
static inline const gx_waypoint *gx_step_ends(gx_step step) { return step.table->waypoints + step.fix; }
static inline bool gx_step_moves(gx_step step) { return gx_step_ends(step)[0].vertex != gx_step_ends(step)[1].vertex; }

/* The edge that leaves its first fix. */
static inline gx_edge_id gx_step_edge(gx_step step) {
  return (gx_edge_id){&step.table->lines, gx_course_of(step.table->set, step.track), gx_step_ends(step)->vertex};
}

/* How much of a step that takes time is over, some seconds after a time. The two are kept apart because a date has
 * few bits left for fractions of a second. */
static inline double gx_step_part(gx_step step, double time, double later) {
  const double *times = gx_step_times(step);
  return isinf(times[0]) ? 0 : gx_clamp((time - times[0] + later) / (times[1] - times[0]), 0, 1);
}

#endif
