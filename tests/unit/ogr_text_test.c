/* Numbers as the CSV writer prints them. */
#include "ogr/text/text.h"
#include "unit/check.h"

static void reals_read_back_as_the_same_double(void) {
  random_state random = 80;
  gx_text text = {0};
  for (int i = 0; i < rounds(200000); i++) {
    double value = random_scale(&random, i % 8 ? 1e-6 : 1e-300, i % 8 ? 1e16 : 1e300) * (i % 3 ? 1 : -1);
    if (i % 5 == 0) value = nextafter(pow(10, random_below(&random, 24) - 7), i % 2 ? 0 : INFINITY);
    gx_text_clear(&text);
    gx_text_add_real(&text, value);
    CHECK_THAT(strtod(gx_text_string(&text), NULL) == value, "%.17g is written %s", value, gx_text_string(&text));
  }
  gx_text_free(&text);
}

static void short_decimals_stay_short(void) {
  static const char *const WRITTEN[] = {"0",     "0.1",  "-12.5", "180", "0.30000000000000004", "123456789.125",
                                        "1e-20", "1e+30"};
  for (size_t i = 0; i < GX_COUNT(WRITTEN); i++) {
    gx_text text = {0};
    gx_text_add_real(&text, strtod(WRITTEN[i], NULL));
    CHECK_THAT(strcmp(gx_text_string(&text), WRITTEN[i]) == 0, "%s is written %s", WRITTEN[i], gx_text_string(&text));
    gx_text_free(&text);
  }
}

CU_TestInfo ogr_text_tests[] = {TEST(reals_read_back_as_the_same_double), TEST(short_decimals_stay_short),
                                CU_TEST_INFO_NULL};
