/* For libFuzzer: parses one line in every mode, and answers it if it parses. */
#include "geox-intersect/answer.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static geox_ellipsoid *ellipsoids[2];
  for (int i = 0; i < 2; i++)
    if (!ellipsoids[i] &&
        geox_ellipsoid_create(GEOX_WGS84_RADIUS, i ? -0.25 : GEOX_WGS84_FLATTENING, 0, &ellipsoids[i], NULL))
      abort();
  for (int kind = 0; kind < MODE_COUNT; kind++) {
    char *line = strndup((const char *)data, size), answer[4096] = "";
    const settings with = {
        .ellipsoid = ellipsoids[size % 2], .kind = (mode)kind, .output = fmemopen(answer, sizeof answer, "w")};
    if (!line || !with.output) abort();
    line[strcspn(line, "\n")] = 0;
    request asked;
    geox_error error = {GEOX_OK, ""};
    const bool is_answered = parse_request(line, with.kind, size % 3 == 0, &asked, &error) == GEOX_OK &&
                             answer_request(&with, &asked, NULL, &error) == GEOX_OK;
    fclose(with.output);
    /* Finite numbers, or a reason. */
    if (is_answered ? !*answer || strpbrk(answer, "ni") : !*error.message) abort();
    free(line);
  }
  return 0;
}
