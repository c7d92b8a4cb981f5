/* geox-unit-tests [SUITE]: runs one suite, or all. */
#include "geodesic/ellipsoid.h"
#include "unit/check.h"

#include <CUnit/Basic.h>
#include <stdarg.h>

/* The build lists each NAME_test.c here. */
#define SUITE(name) extern CU_TestInfo name##_tests[];
#include "suites.h"
#undef SUITE

/* A seeded test that fails once usually fails a thousand times. */
enum { MAX_FAILURES_SHOWN = 20 };

static geox_ellipsoid bodies[BODY_COUNT];

const geox_ellipsoid *body(int which) { return &bodies[which]; }

int rounds(int usual) {
  const char *effort = getenv("GEOX_TEST_EFFORT");
  return effort ? (int)ceil(usual * strtod(effort, NULL)) : usual;
}

bool check_that(bool holds, const char *file, unsigned line, const char *format, ...) {
  char message[1024] = "";
  if (!holds) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
  }
  CU_assertImplementation(holds, line, message, file, "", CU_get_number_of_failures() >= MAX_FAILURES_SHOWN);
  return holds;
}

static void add_suite(const char *wanted, const char *name, const CU_TestInfo *tests) {
  if (wanted && strcmp(wanted, name) != 0) return;
  CU_pSuite suite = CU_add_suite(name, NULL, NULL);
  for (; tests->pName; tests++) CU_add_test(suite, tests->pName, tests->pTestFunc);
}

int main(int argc, char **argv) {
  const double flattenings[BODY_COUNT] = {GEOX_WGS84_FLATTENING, 0, 1.0 / 50, 0.09796, 1.0 / 5, -1.0 / 4};
  for (int i = 0; i < BODY_COUNT; i++) gx_ellipsoid_init(&bodies[i], GEOX_WGS84_RADIUS, flattenings[i], 0);
  if (CU_initialize_registry() != CUE_SUCCESS) return 1;
#define SUITE(name) add_suite(argc > 1 ? argv[1] : NULL, #name, name##_tests);
#include "suites.h"
  CU_basic_set_mode(CU_BRM_VERBOSE);
  const bool passed = CU_basic_run_tests() == CUE_SUCCESS && CU_get_number_of_asserts() && !CU_get_number_of_failures();
  CU_cleanup_registry();
  return !passed;
}
