#include "common/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool parse_number(const char *text, double *value) {
  char *end = NULL;
  *value = strtod(text, &end);
  return end != text && !*end && isfinite(*value) && !strpbrk(text, "xX");
}

const char *split_at(const char *text, char separator, char (*head)[64]) {
  const char *found = strchr(text, separator);
  if (!found || (size_t)(found - text) >= sizeof *head) return NULL;
  snprintf(*head, sizeof *head, "%.*s", (int)(found - text), text);
  return found + 1;
}

bool parse_fraction(const char *text, double *value) {
  char numerator[64];
  const char *rest = split_at(text, '/', &numerator);
  if (!rest) return parse_number(text, value);
  double denominator = 0;
  if (!parse_number(numerator, value) || !parse_number(rest, &denominator) || denominator == 0) return false;
  *value /= denominator;
  return true;
}

bool parse_integer(const char *text, int least, int most, int *value) {
  char *end = NULL;
  long number = strtol(text, &end, 10);
  if (end == text || *end || number < least || number > most) return false;
  *value = (int)number;
  return true;
}
