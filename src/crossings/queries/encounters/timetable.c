#include "crossings/queries/encounters/timetable.h"

#include "crossings/edge/travel.h"
#include "crossings/load/prepare.h"

/* That a thread takes at a time: about a millisecond of work. */
enum { STAGES_PER_TASK = 512 };

static bool list_stages(gx_timetable *table) {
  const gx_track *tracks = table->set->tracks.at;
  const size_t count = table->set->tracks.count;
  if (!(table->first_stage = calloc(count + 1, sizeof *table->first_stage))) return false;
  for (size_t i = 0; i < count; i++)
    table->first_stage[i + 1] = table->first_stage[i] + (tracks[i].count + GX_STAGE_STEPS - 2) / GX_STAGE_STEPS;
  gx_stage *next = table->stages = calloc((size_t)table->first_stage[count] + 1, sizeof *table->stages);
  for (uint32_t i = 0; next && i < count; i++) {
    const uint32_t end = tracks[i].first + tracks[i].count - 1;
    for (uint32_t first = tracks[i].first; first < end; first += GX_STAGE_STEPS)
      *next++ = (gx_stage){i, first, end - first < GX_STAGE_STEPS ? end : first + GX_STAGE_STEPS, 0};
  }
  return table->stages != NULL;
}

static float rounded_up(double metres) { return (float)(metres * (1 + FLT_EPSILON)); }

/* Fills in one more waypoint than the stage has steps. */
static void follow_course(const gx_timetable *table, const gx_stage *stage, gx_waypoint *waypoints) {
  const geox_lines *lines = table->set->lines;
  const gx_track *track = &table->set->tracks.at[stage->track];
  const gx_polyline *line = gx_course_of(table->set, track);
  const uint32_t first = stage->first - track->first, steps = stage->end - stage->first;
  gx_edge_id id = {&table->lines, line, gx_edge_of_given(lines, line, first)};
  id.edge += gx_given_index(lines, line, id.edge) < first;
  waypoints[0] = (gx_waypoint){gx_vertex_position(id.set, id.edge), id.edge, 0};
  for (uint32_t i = 0; i < steps; i++) {
    waypoints[i + 1] = waypoints[i];
    if (id.edge > gx_last_edge(line) || gx_given_index(lines, line, id.edge) != first + i) continue;
    const gx_vec ends[] = {waypoints[i].position, gx_vertex_position(id.set, id.edge + 1)};
    /* A jump on the map moves an edge's start by up to the tolerance. */
    waypoints[i].stray = rounded_up(gx_edge_stray(id, ends) + id.set->space->tolerance);
    waypoints[i + 1] = (gx_waypoint){ends[1], ++id.edge, 0};
  }
}

static float stray_of_stage(const gx_waypoint *waypoints, const double *times, uint32_t steps) {
  const gx_vec chord = gx_sub(waypoints[steps].position, waypoints[0].position);
  const double seconds = times[steps] - times[0];
  double of_fixes_squared = 0, of_steps = 0;
  for (uint32_t i = 0; i < steps && seconds > 0; i++) {
    const gx_vec off =
        gx_sub(gx_sub(waypoints[i].position, waypoints[0].position), gx_scale(chord, (times[i] - times[0]) / seconds));
    of_fixes_squared = gx_max(of_fixes_squared, gx_dot(off, off));
    of_steps = gx_max(of_steps, waypoints[i].stray);
  }
  return rounded_up(sqrt(of_fixes_squared) + of_steps);
}

static void place_fixes(void *context, size_t from, size_t to) {
  gx_timetable *table = context;
  for (gx_stage *stage = table->stages + from; stage < table->stages + to; stage++) {
    const gx_track *track = &table->set->tracks.at[stage->track];
    const uint32_t steps = stage->end - stage->first;
    gx_waypoint waypoints[GX_STAGE_STEPS + 1];
    if (track->line != GX_NO_LINE) {
      follow_course(table, stage, waypoints);
      stage->stray = stray_of_stage(waypoints, table->set->times.at + stage->first, steps);
    } else {
      const gx_waypoint standing = {gx_position_of(table->lines.space, track->place), 0, 0};
      for (uint32_t i = 0; i <= steps; i++) waypoints[i] = standing;
    }
    /* The last is the next stage's to write, if there is one. */
    const bool ends_track = stage->end + 1 == track->first + track->count;
    memcpy(table->waypoints + stage->first, waypoints, (steps + ends_track) * sizeof *waypoints);
  }
}

static size_t stage_count(const gx_timetable *table) { return table->first_stage[table->set->tracks.count]; }

bool gx_timetable_build(gx_timetable *table, const geox_tracks *set, const gx_space *space, double margin,
                        gx_thread_team team) {
  const size_t bytes = (set->times.count + 1) * sizeof *table->waypoints;
  *table =
      (gx_timetable){.set = set,
                     .lines = {.lines = set->lines, .space = space, .kernels = gx_kernels_for(GX_BEST_INSTRUCTIONS)},
                     .margin = margin,
                     .waypoints = gx_in_large_pages(malloc(bytes), bytes)};
  return table->waypoints && gx_prepare_for_measuring(&table->lines) && list_stages(table) &&
         gx_parallel_for(team, stage_count(table), STAGES_PER_TASK, place_fixes, table);
}

gx_time_box gx_stage_bounds(const gx_timetable *table, const gx_stage *stage) {
  gx_vec low = table->waypoints[stage->end].position, high = low;
  double stray = 0;
  for (const gx_waypoint *fix = table->waypoints + stage->first; fix < table->waypoints + stage->end; fix++) {
    const gx_vec at = fix->position;
    low = (gx_vec){gx_min(low.x, at.x), gx_min(low.y, at.y), gx_min(low.z, at.z)};
    high = (gx_vec){gx_max(high.x, at.x), gx_max(high.y, at.y), gx_max(high.z, at.z)};
    stray = gx_max(stray, fix->stray);
  }
  const double *times = table->set->times.at;
  return (gx_time_box){gx_box_around(table->lines.space, low, high, stray + table->margin), times[stage->first],
                       times[stage->end]};
}

static void bound_stages(void *context, size_t from, size_t to) {
  gx_timetable *table = context;
  for (size_t i = from; i < to; i++)
    table->tree.items[i] = (gx_time_item){gx_stage_bounds(table, &table->stages[i]), (uint32_t)i};
}

bool gx_timetable_index(gx_timetable *table, gx_thread_team team) {
  return gx_time_tree_allocate(&table->tree, stage_count(table)) &&
         gx_parallel_for(team, stage_count(table), STAGES_PER_TASK, bound_stages, table) &&
         gx_time_tree_finish(&table->tree, team.interrupt);
}

void gx_timetable_free(gx_timetable *table) {
  gx_prepared_lines_free(&table->lines);
  gx_time_tree_free(&table->tree);
  free(table->waypoints);
  free(table->stages);
  free(table->first_stage);
}
