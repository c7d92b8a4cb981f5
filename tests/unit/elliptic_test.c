/* The elliptic solver, against GeographicLib's GeodSolve -E and against PROJ's series. */
#include "geodesic/ellipsoid.h"
#include "unit/check.h"

#include <unistd.h>

/* The columns of GeodSolve -f. */
enum { LAT1, LON1, AZI1, LAT2, LON2, AZI2, LENGTH, ARC, REDUCED_LENGTH, SCALE_12, SCALE_21, AREA, COLUMNS };

/* Inputs have 9 decimals, so that both programs read the same doubles. */
static void write_problem(FILE *file, random_state *random, bool inverse) {
  const geox_point from = random_awkward_point(random);
  geox_point to = random_awkward_point(random);
  if (random_below(random, 3) == 0)
    to = (geox_point){-from.lat * random_between(random, 0.98, 1), from.lon + 180 - random_scale(random, 1e-6, 40)};
  if (inverse)
    fprintf(file, "%.9f %.9f %.9f %.9f\n", from.lat, from.lon, to.lat, to.lon);
  else
    fprintf(file, "%.9f %.9f %.9f %.9f\n", from.lat, from.lon, to.lon, random_between(random, -4e7, 4e7));
}

static void check_answer(const geox_ellipsoid *on, bool inverse, const char *problem, const char *answer) {
  double given[4], known[COLUMNS];
  for (int i = 0; i < 4; i++) given[i] = strtod(problem, (char **)&problem);
  for (int i = 0; i < COLUMNS; i++) known[i] = strtod(answer, (char **)&answer);
  const geox_point from = {given[0], given[1]}, to = {known[LAT2], known[LON2]};
  gx_spread spread;
  gx_geodesic_line line;
  if (inverse) {
    const gx_inverse solved = gx_solve_inverse(on, from, (geox_point){given[2], given[3]}, &spread);
    /* GeodSolve 2.1 can stop short of the point on a very prolate body, and its length then says nothing. */
    const geox_point landed = point_along(on, (geox_geodesic){from.lat, from.lon, known[AZI1]}, known[LENGTH]);
    if (on->f > -0.1 || apart(on, landed, to) <= NOISE) CHECK_NEAR(solved.length, known[LENGTH], NOISE);
    /* An azimuth is judged by where it leads, since near the antipode it is free to vary. */
    CHECK_NEAR(apart(on, point_along(on, (geox_geodesic){from.lat, from.lon, solved.azi1}, solved.length), to), 0,
               NOISE);
    return;
  }
  gx_geodesic_line_init(&line, on, (geox_geodesic){from.lat, from.lon, given[2]});
  const geox_geodesic reached = gx_geodesic_line_position(&line, given[3], &spread);
  CHECK_NEAR(apart(on, gx_point_of(reached), to), 0, NOISE);
  CHECK_NEAR(remainder(reached.azi - known[AZI2], 360) * GX_DEGREE * on->a * cos(to.lat * GX_DEGREE), 0, NOISE);
  CHECK_NEAR(spread.reduced_length, known[REDUCED_LENGTH], NOISE);
  CHECK_NEAR(spread.scale_12, known[SCALE_12], NOISE / on->a * 4);
  CHECK_NEAR(spread.scale_21, known[SCALE_21], NOISE / on->a * 4);
}

static void compare_with_geodsolve(double flattening, bool inverse) {
  geox_ellipsoid on;
  gx_ellipsoid_init(&on, GEOX_WGS84_RADIUS, flattening, GEOX_ELLIPSOID_ELLIPTIC);
  char path[] = "/tmp/geox-problems-XXXXXX", command[256], problem[256], answer[512];
  FILE *problems = fdopen(mkstemp(path), "w+");
  if (!problems) CU_FAIL_FATAL("no temporary file");
  random_state random = 7;
  int unanswered = rounds(2000);
  for (int i = 0; i < unanswered; i++) write_problem(problems, &random, inverse);
  rewind(problems);
  snprintf(command, sizeof command, "GeodSolve -E -f -p 10 %s -e %.17g %.17g --input-file %s", inverse ? "-i" : "",
           on.a, on.f, path);
  FILE *answers = popen(command, "r"); /* NOLINT(cert-env33-c): the command is made here */
  for (; answers && fgets(problem, sizeof problem, problems) && fgets(answer, sizeof answer, answers); unanswered--)
    check_answer(&on, inverse, problem, answer);
  CHECK(answers && pclose(answers) == 0 && unanswered == 0);
  fclose(problems);
  unlink(path);
}

static const double FLATTENINGS[] = {-0.25, -0.1, -0.021, 0, GEOX_WGS84_FLATTENING, 0.021, 0.1, 0.2};

static void direct_problem_agrees_with_geodsolve(void) {
  for (size_t i = 0; i < GX_COUNT(FLATTENINGS); i++) compare_with_geodsolve(FLATTENINGS[i], false);
}

static void inverse_problem_agrees_with_geodsolve(void) {
  for (size_t i = 0; i < GX_COUNT(FLATTENINGS); i++) compare_with_geodsolve(FLATTENINGS[i], true);
}

static void series_is_kept_only_while_it_is_exact(void) {
  CHECK(!body(SERIES_LIMIT)->elliptic && body(SATURN)->elliptic && body(MOST_PROLATE)->elliptic);
  geox_ellipsoid forced;
  gx_ellipsoid_init(&forced, GEOX_WGS84_RADIUS, body(SERIES_LIMIT)->f, GEOX_ELLIPSOID_ELLIPTIC);
  random_state random = 8;
  for (int i = 0; i < rounds(2000); i++) {
    const geox_point from = random_point(&random), to = random_point(&random);
    CHECK_NEAR(apart(&forced, from, to), apart(body(SERIES_LIMIT), from, to), NOISE);
  }
}

CU_TestInfo elliptic_tests[] = {TEST(direct_problem_agrees_with_geodsolve), TEST(inverse_problem_agrees_with_geodsolve),
                                TEST(series_is_kept_only_while_it_is_exact), CU_TEST_INFO_NULL};
