/* The noder's graph, its failures, and snapping ends in a stage of their own. */
#include "crossings/network/graph.h"
#include "crossings/queries/ends/snapped_rows.h"
#include "crossings/queries/meetings.h"
#include "crossings/scan/pipeline.h"
#include "unit/failing.h"
#include "unit/grid.h"

static gx_rows rows_in_one_scan(geox_search *search, const geox_search_options *options, gx_interrupt *interrupt) {
  gx_rows rows = {0};
  gx_query query;
  CHECK_OK(gx_query_open(&query, search, &GX_MEETINGS_HANDLER, options, interrupt));
  CHECK_OK(gx_run_pipeline(&query, collect_row, &rows));
  return rows;
}

static void ends_snapped_apart_give_the_rows_of_one_scan(void) {
  random_state random = 110;
  size_t snapped = 0;
  for (int i = 0; i < rounds(60); i++) {
    const geox_point centre = random_awkward_point(&random);
    sketch drawn[2];
    geox_lines *sets[2];
    for (int k = 0; k < 2; k++) {
      drawn[k] = sketch_tangle(body(WGS84), &random, centre, 100, 8);
      sets[k] = lines_of(body(WGS84), &drawn[k]);
    }
    geox_search_options options = default_options();
    options.snap = random_scale(&random, 1, 400);
    options.min_angle = i % 3 ? 0 : 20;
    gx_interrupt interrupt;
    gx_interrupt_init(&interrupt, NULL, NULL);
    geox_search search = gx_search_of(sets[0], i % 2 ? sets[1] : NULL);
    gx_end_snaps snaps = {search.lines, search.other, &options, .interrupt = &interrupt};
    gx_rows expected = rows_in_one_scan(&search, &options, &interrupt), rows = {0};
    CHECK_OK(gx_find_end_snaps(&snaps));
    CHECK_OK(gx_merge_snaps(&search, &GX_MEETINGS_HANDLER, &options, &snaps, collect_row, &rows));
    check_same_rows(&rows, &expected);
    snapped += snaps.found.count;
    gx_end_snaps_free(&snaps);
    gx_search_release(&search);
    free(rows.at);
    free(expected.at);
    for (int k = 0; k < 2; k++) {
      geox_lines_destroy(sets[k]);
      sketch_free(&drawn[k]);
    }
  }
  CHECK(snapped > 100);
}

static geox_lines *plane_with(const geox_point (*lines)[3], size_t count) {
  geox_lines *set = NULL;
  CHECK_OK(geox_lines_create_with(NULL, &(geox_lines_options){.edges = GEOX_EDGES_STRAIGHT}, &set, NULL));
  for (size_t i = 0; i < count; i++) CHECK_OK(geox_lines_add(set, &(geox_line){lines[i], .count = 3}, NULL));
  return set;
}

/* B runs back along A from x = 8 to 2. A's vertex at 4, B's at 6 and A's second line at 5 cut that stretch in four. */
static void an_arrangement_is_noded_within_its_sets_and_knows_its_twins(void) {
  static const geox_point A[][3] = {{{0, 0}, {0, 4}, {0, 10}}, {{-1, 5}, {1, 5}, {2, 5}}},
                          B[][3] = {{{0, 8}, {0, 6}, {0, 2}}};
  geox_lines *a = plane_with(A, 2), *b = plane_with(B, 1);
  geox_network *network = NULL;
  CHECK_OK(gx_arrangement_create(a, b, NULL, &network, NULL));
  CHECK(network->summary.pieces == 6 + 2 + 4 && network->summary.nodes == 7 + 2);
  size_t twins = 0;
  for (uint32_t i = 0; i < network->cuts.count; i++) {
    const gx_twin twin = network->twins[i];
    if (twin.piece == i) continue;
    const gx_graph_cut *own = &network->cuts.at[i], *first = &network->cuts.at[twin.piece];
    twins += CHECK(twin.is_reversed && own->strand == 2 && first->strand == 0 && own[0].node == first[1].node);
  }
  CHECK(twins == 4);
  geox_network_destroy(network);
  geox_lines_destroy(a);
  geox_lines_destroy(b);
}

/* Lines on a grid share many stretches. Every piece between two nodes there is the same segment. */
static void pieces_of_a_grid_that_coincide_are_twins(void) {
  random_state random = 111;
  for (int round = 0; round < rounds(200); round++) {
    grid_map map = random_grid_map(&random, round % 2);
    map.unit = fmax(map.unit, 2);
    grid_line drawn[MAX_GRID_LINES];
    for (int k = 0; k < MAX_GRID_LINES; k++) drawn[k] = random_grid_line(&random);
    sketch whole = sketch_of_grid(&map, drawn, MAX_GRID_LINES);
    geox_lines *lines = lines_of(map.on, &whole);
    geox_network *network = NULL;
    CHECK_OK(gx_arrangement_create(lines, NULL, NULL, &network, NULL));
    const gx_graph_cut *cuts = network->cuts.at;
    for (size_t i = 0; i < network->cuts.count; i++)
      for (size_t k = 0; k < i && gx_starts_piece(&cuts[i]); k++) {
        if (!gx_starts_piece(&cuts[k])) continue;
        const double chord =
            apart(map.on, network->nodes.at[cuts[i].node].point, network->nodes.at[cuts[i + 1].node].point);
        const bool share_nodes = (cuts[i].node == cuts[k].node && cuts[i + 1].node == cuts[k + 1].node) ||
                                 (cuts[i].node == cuts[k + 1].node && cuts[i + 1].node == cuts[k].node);
        const bool are_direct =
            gx_max(cuts[i + 1].distance - cuts[i].distance, cuts[k + 1].distance - cuts[k].distance) < chord + 1e-5;
        CHECK((network->twins[i].piece == network->twins[k].piece) == (share_nodes && are_direct));
      }
    geox_network_destroy(network);
    geox_lines_destroy(lines);
    sketch_free(&whole);
  }
}

typedef struct {
  sketch drawn;
  double tolerance;
  bool free_ends;
  int calls_left; /* of the progress callback */
} repair;

static bool accept_piece(const geox_network_piece *piece, void *user) { return piece || user; }

static bool count_down(double fraction_done, void *user) {
  return CHECK(fraction_done >= 0 && fraction_done <= 1) && ((repair *)user)->calls_left-- != 0;
}

static geox_status run_repair(void *user, geox_error *error) {
  repair *work = user;
  geox_lines *lines = NULL;
  geox_network *network = NULL;
  geox_status status =
      geox_lines_create_with(body(WGS84), &(geox_lines_options){.tolerance = work->tolerance}, &lines, error);
  for (size_t i = 0; status == GEOX_OK && i < work->drawn.ends.count; i++) {
    const size_t start = sketch_start(&work->drawn, i);
    status = geox_lines_add(lines, &(geox_line){work->drawn.points.at + start, .count = work->drawn.ends.at[i] - start},
                            error);
  }
  geox_search_options search = default_options();
  search.snap = 60;
  search.threads = 1;
  search.progress = count_down;
  const geox_network_options options = {&search, work, work->free_ends};
  if (status == GEOX_OK) status = geox_network_create(lines, NULL, &options, &network, error);
  if (status == GEOX_OK) status = geox_network_visit_pieces(network, 0, accept_piece, NULL, error);
  if (status == GEOX_OK) CHECK(geox_network_summarize(network)->ends_joined > 0);
  geox_network_destroy(network);
  geox_lines_destroy(lines);
  return status;
}

static void repairs_fail_and_stop_cleanly(void) {
  random_state random = 112;
  repair work = {.drawn = sketch_tangle(body(WGS84), &random, (geox_point){0, 0}, 100, 5)};
  sketch_line(&work.drawn, (geox_point[]){{1, 0}, {1, 0.1}}, 2);
  sketch_line(&work.drawn, (geox_point[]){{1.1, 0.05}, {1.0003, 0.05}}, 2);
  sketch_line(&work.drawn, (geox_point[]){{1, 0.1}, {1, 0.10001}}, 2);
  for (int i = 0; i < 2; i++) {
    work.tolerance = 5 * i;
    work.free_ends = i;
    work.calls_left = -1;
    CHECK(fail_each(run_repair, NULL, &work) > 100);
    for (int calls = 0; calls < 4; calls++) {
      work.calls_left = calls;
      CHECK(run_repair(&work, NULL) == GEOX_STOPPED);
    }
  }
  sketch_free(&work.drawn);
}

CU_TestInfo network_tests[] = {TEST(ends_snapped_apart_give_the_rows_of_one_scan),
                               TEST(an_arrangement_is_noded_within_its_sets_and_knows_its_twins),
                               TEST(pieces_of_a_grid_that_coincide_are_twins), TEST(repairs_fail_and_stop_cleanly),
                               CU_TEST_INFO_NULL};
