#include "crossings/queries/near/near.h"

#include "crossings/meet/seam.h"
#include "crossings/queries/meetings.h"

/* A line that is closest to itself just where it has left itself is closing in on a corner, unless its two passes are
 * within this sine (1 degree) of parallel, as in a hairpin. */
static const double SIDE_BY_SIDE = 0.0175;
/* Of an edge: rounding in the ends of parts. */
static const double SLACK = 1e-9;

/* Part of the line in hand that is near an edge of B. */
typedef struct {
  gx_close_part part;
  uint32_t line_b, edge_a, edge_b;
  bool is_cut[2]; /* at its start, at its end: a line has only just left itself there */
} gx_near_part;

/* For one edge: the part of it that is still near every vertex so far, going along its line. */
typedef struct {
  const geox_point *key;
  GX_ARRAY(gx_range) ranges;
} gx_departure;

/* What is gathered along one line of A. */
typedef struct {
  gx_meetings_state plain;
  double near_chord;                      /* the distance, as a chord */
  GX_ARRAY(gx_near_part) parts, meetings; /* a meeting is a part of no length */
  gx_departure departures[2][GX_LANES];   /* forward and backward, for each lane of an edge block */
} gx_near_state;

static gx_near_state *state_of(const gx_worker *worker) { return worker->state; }

typedef struct {
  gx_worker *worker;
  gx_near_part pair;
  gx_range among;
  size_t first; /* of the pair's parts */
} part_gatherer;

static uint32_t place_of_line(gx_edge_id id) { return (uint32_t)(id.line - id.set->lines->lines.at); }

static void gather(const gx_close_part *part, void *user) {
  const part_gatherer *work = user;
  gx_near_state *near = state_of(work->worker);
  gx_near_part added = work->pair;
  added.part = *part;
  if (!GX_RESERVE(near->parts, 1) || !near->parts.at) {
    work->worker->out_of_memory = true;
    return;
  }
  gx_near_part *last = near->parts.count > work->first ? &near->parts.at[near->parts.count - 1] : NULL;
  const bool joins = last && last->part.along.high >= part->along.low && last->part.along.low <= part->along.high;
  if (joins) {
    added.part = (gx_close_part){
        {gx_min(last->part.along.low, part->along.low), gx_max(last->part.along.high, part->along.high)},
        gx_min(last->part.gap, part->gap),
        gx_max(last->part.error_bound, part->error_bound)};
  }
  added.is_cut[0] = work->among.low > 0 && added.part.along.low <= work->among.low;
  added.is_cut[1] = work->among.high < 1 && added.part.along.high >= work->among.high;
  if (joins)
    *last = added;
  else
    near->parts.at[near->parts.count++] = added;
}

static void gather_among(gx_worker *worker, const gx_edge *a, const gx_edge *b, gx_range among) {
  if (!(among.low < among.high)) return;
  part_gatherer work = {worker,
                        {.line_b = place_of_line(b->id), .edge_a = a->id.edge, .edge_b = b->id.edge},
                        among,
                        state_of(worker)->parts.count};
  gx_visit_close_parts(worker->cache, a, b, among, state_of(worker)->near_chord, gather, &work);
}

/* The part of an edge from which its line has not left the distance, some vertices on in one direction. */
static gx_range not_yet_left(gx_worker *worker, const gx_edge *edge, bool backward, uint32_t vertices) {
  gx_departure *known = &state_of(worker)->departures[backward][edge->id.edge % GX_LANES];
  const gx_polyline *line = edge->id.line;
  if (known->key != gx_edge_ends(edge->id)) known->ranges.count = 0;
  known->key = gx_edge_ends(edge->id);
  for (uint32_t done = (uint32_t)known->ranges.count; done < vertices; done++) {
    const gx_range before = done ? known->ranges.at[done - 1] : GX_WHOLE_EDGE;
    if (before.low > before.high) return GX_NO_RANGE;
    const uint32_t own = edge->id.edge - line->first;
    const uint32_t vertex = line->first + (!backward     ? own + 1 + done
                                           : own >= done ? own - done
                                                         : own + line->edges - done);
    const gx_range near =
        gx_part_near_point(worker->cache, edge, gx_vertex_position(edge->id.set, vertex), state_of(worker)->near_chord);
    if (GX_PUSH(known->ranges, (gx_range){gx_max(before.low, near.low), gx_min(before.high, near.high)})) continue;
    worker->out_of_memory = true;
    return GX_WHOLE_EDGE;
  }
  const gx_range range = known->ranges.at[vertices - 1];
  return range.low > range.high ? GX_NO_RANGE : range;
}

/* For two edges of one line. On a ring, the line must have left the distance whichever way round it goes. */
static void gather_own(gx_worker *worker, const gx_edge *a, const gx_edge *b) {
  const uint32_t ahead = b->id.edge - a->id.edge;
  gx_range held[2] = {not_yet_left(worker, a, false, ahead), GX_NO_RANGE};
  if (a->id.line->closed) held[1] = not_yet_left(worker, a, true, a->id.line->edges - ahead);
  double from = 0;
  for (int i = 0; i < 2; i++) {
    const gx_range next = held[i != (held[1].low < held[0].low)];
    if (next.low > next.high) break;
    gather_among(worker, a, b, (gx_range){from, next.low});
    from = gx_max(from, next.high);
  }
  gather_among(worker, a, b, (gx_range){from, 1});
}

static bool cannot_meet(const gx_edge *a, const gx_edge *b) {
  const double reach = gx_space_for(a)->reach - gx_space_for(a)->widening;
  return gx_obb_clears_arc_by(&a->obb, &b->obb.arc, reach) || gx_obb_clears_arc_by(&b->obb, &a->obb.arc, reach);
}

static void examine_edges(gx_worker *worker, const gx_edge *a, const gx_edge *b) {
  if (!gx_wants_edges(worker, a->id, b->id)) return;
  if (a->id.line != b->id.line)
    gather_among(worker, a, b, GX_WHOLE_EDGE);
  else if (b->id.edge != a->id.edge + 1)
    gather_own(worker, a, b);
  if (!cannot_meet(a, b)) gx_examine_edges(worker, a, b);
}

static void note_meeting(gx_worker *worker, gx_meeting at) {
  const double fraction = gx_at_vertex(at.a) ? at.a.along > 0 : at.a.along / gx_edge_extent(worker->cache, at.a.id);
  const gx_near_part meeting = {
      .part.along = {fraction, fraction}, .line_b = place_of_line(at.b.id), .edge_a = at.a.id.edge};
  worker->out_of_memory |= !GX_PUSH(state_of(worker)->meetings, meeting);
}

/* The scan passes over most consecutive edges. Only those that turn back can be near each other. */
static void gather_corners(gx_worker *worker, gx_edge_id id) {
  if (!gx_is_one_set(worker->search) || !gx_wants_lines(worker, id, id) || id.line->edges < 2) return;
  gx_vec from = gx_bound_vertex(id.set, id.edge), corner = gx_bound_vertex(id.set, id.edge + 1);
  for (; id.edge < gx_last_edge(id.line); id.edge++) {
    const gx_edge_id next = {id.set, id.line, id.edge + 1};
    const gx_vec to = gx_bound_vertex(id.set, id.edge + 2);
    if (gx_dot(gx_sub(corner, from), gx_sub(to, corner)) < 0 && !gx_on_seam(id) && !gx_on_seam(next)) {
      gx_edge before, after;
      gx_edge_between(id, from, corner, &before);
      gx_edge_between(next, corner, to, &after);
      gather_own(worker, &before, &after);
    }
    from = corner;
    corner = to;
  }
}

static int by_place(const void *left, const void *right) {
  const gx_near_part *a = left, *b = right;
  if (a->line_b != b->line_b) return GX_ORDER(a->line_b, b->line_b);
  if (a->edge_a != b->edge_a) return GX_ORDER(a->edge_a, b->edge_a);
  return a->part.along.low != b->part.along.low ? GX_ORDER(a->part.along.low, b->part.along.low)
                                                : GX_ORDER(a->edge_b, b->edge_b);
}

/* Parts that join up. Its places are in edges from the start of the line. */
typedef struct {
  const gx_near_part *first, *end;
  gx_range along;
  bool has_meeting;
} near_run;

static gx_range places_of(const gx_near_part *part, const gx_polyline *line) {
  const double edge = part->edge_a - line->first;
  return (gx_range){edge + part->part.along.low - SLACK, edge + part->part.along.high + SLACK};
}

/* Takes the run that starts at a part, and moves on through the meetings. */
static near_run take_run(const gx_near_state *near, const gx_near_part *first, const gx_polyline *line,
                         size_t *meeting) {
  near_run run = {first, first, places_of(first, line), false};
  for (; run.end < near->parts.at + near->parts.count && run.end->line_b == first->line_b &&
         places_of(run.end, line).low <= run.along.high;
       run.end++)
    run.along.high = gx_max(run.along.high, places_of(run.end, line).high);
  for (; *meeting < near->meetings.count; ++*meeting) {
    const gx_near_part *met = &near->meetings.at[*meeting];
    if (met->line_b > first->line_b || (met->line_b == first->line_b && places_of(met, line).low > run.along.high))
      break;
    run.has_meeting |= met->line_b == first->line_b && places_of(met, line).high >= run.along.low;
  }
  return run;
}

typedef struct {
  gx_closest closest;
  const gx_near_part *part;
  gx_edge a, b;
} candidate;

static bool is_better(gx_closest found, const gx_near_part *part, const candidate *best) {
  if (!best->part || fabs(found.gap - best->closest.gap) > GX_TIE) return found.gap < best->closest.gap;
  return part->edge_a == best->part->edge_a && found.at.a < best->closest.at.a - SLACK;
}

static void find_closest(gx_worker *worker, gx_edge_id own, const near_run *run, candidate *best) {
  const gx_prepared_lines *set = worker->search->b;
  double bound = best->closest.gap;
  for (const gx_near_part *at = run->first; at < run->end; at++)
    bound = gx_min(bound, at->part.gap + at->part.error_bound);
  for (const gx_near_part *at = run->first; at < run->end; at++) {
    if (at->part.gap - at->part.error_bound > bound + GX_TIE) continue;
    const gx_edge a = gx_edge_load((gx_edge_id){own.set, own.line, at->edge_a});
    const gx_edge b = gx_edge_load((gx_edge_id){set, &set->lines->lines.at[at->line_b], at->edge_b});
    const gx_closest found = gx_find_closest(worker->cache, &a, &b, at->part.along, bound + 2 * GX_TIE);
    if (is_better(found, at, best)) *best = (candidate){found, at, a, b};
    bound = gx_min(bound, found.gap);
  }
}

static bool is_corner(gx_worker *worker, const candidate *best, gx_meeting at) {
  const gx_near_part *part = best->part;
  if (!(part->is_cut[0] && best->closest.at.a <= part->part.along.low) &&
      !(part->is_cut[1] && best->closest.at.a >= part->part.along.high))
    return false;
  const gx_vec one = gx_edge_at(worker->cache, &best->a, at.a.along).velocity,
               other = gx_edge_at(worker->cache, &best->b, at.b.along).velocity;
  return gx_norm(gx_cross(gx_unit(one), gx_unit(other))) > SIDE_BY_SIDE;
}

/* `rest` is the part of the run that comes before the first vertex of a ring, or NULL. */
static void report_run(gx_worker *worker, gx_edge_id own, const near_run *run, const near_run *rest) {
  if (run->has_meeting || (rest && rest->has_meeting)) return;
  candidate best = {.closest.gap = INFINITY};
  find_closest(worker, own, run, &best);
  if (rest) find_closest(worker, own, rest, &best);
  if (!best.part) return;
  gx_meeting at;
  const double gap = gx_settle_closest(worker->cache, &best.a, &best.b, best.closest.at, &at);
  if (gap <= own.set->space->tolerance || gap > worker->query->options.near + GX_TIE || is_corner(worker, &best, at))
    return;
  at = (gx_meeting){gx_location_normalized(at.a), gx_location_normalized(at.b)};
  if (gx_seam_ahead(at.a) && at.a.id.set == at.b.id.set && gx_same_edge(gx_across_seam(at.a).id, at.b.id)) return;
  gx_row_draft draft = {.kind = GEOX_NEAR, .at = at, .gap = gap};
  gx_draft_locate_apart(worker->cache, &draft, at.a);
  gx_add_row(&worker->output, &draft);
}

static void report_line(gx_worker *worker, gx_edge_id first) {
  gx_near_state *near = state_of(worker);
  gather_corners(worker, first);
  GX_SORT(near->parts, by_place);
  GX_SORT(near->meetings, by_place);
  near_run opening = {0}; /* of a ring, until it is known whether the last run joins it */
  for (size_t next = 0, meeting = 0; next < near->parts.count && !gx_cache_is_interrupted(worker->cache);) {
    const near_run run = take_run(near, &near->parts.at[next], first.line, &meeting);
    next = (size_t)(run.end - near->parts.at);
    const bool is_last = next == near->parts.count || run.end->line_b != run.first->line_b;
    const bool closes = is_last && opening.first && run.along.high >= first.line->edges;
    if (first.line->closed && run.along.low <= 0 && !is_last)
      opening = run;
    else if (!closes)
      report_run(worker, first, &run, NULL);
    if (is_last && opening.first) report_run(worker, first, &opening, closes ? &run : NULL);
    if (is_last) opening.first = NULL;
  }
  near->parts.count = near->meetings.count = 0;
}

static double reach_of(const geox_search_options *options) { return options->near; }

/* Meetings of every kind are sought, since a run that holds one is no near miss. */
static void start(gx_worker *worker) {
  gx_near_state *near = state_of(worker);
  near->plain.sought = GEOX_ALL_KINDS;
  near->plain.observe = note_meeting;
  near->near_chord = gx_chord_for(&worker->search->space, worker->query->options.near) + GX_TIE;
}

static void finish(gx_worker *worker) {
  gx_near_state *near = state_of(worker);
  free(near->parts.at);
  free(near->meetings.at);
  for (size_t i = 0; i < GX_COUNT(near->departures); i++)
    for (size_t lane = 0; lane < GX_LANES; lane++) free(near->departures[i][lane].ranges.at);
}

const gx_handler GX_NEAR_HANDLER = {.unit = GX_BY_LINE,
                                    .reach = reach_of,
                                    .state_size = sizeof(gx_near_state),
                                    .start = start,
                                    .finish = finish,
                                    .edges = examine_edges,
                                    .fold = gx_examine_fold,
                                    .end_unit = report_line};
