/* Numbers as text, without printf, which would take most of the time of a run that writes CSV or a shapefile. */
#include "base/vector.h"
#include "ogr/text/text.h"

#include <math.h>

/* Writes at least `least` digits, which end at `end`, and returns where they start. */
static inline char *put_digits(char *end, uint64_t number, int least) {
  static const char PAIRS[] =
      "0001020304050607080910111213141516171819202122232425262728293031323334353637383940414243444546474849505152535455"
      "5657585960616263646566676869707172737475767778798081828384858687888990919293949596979899";
  char *start = end;
  /* Eight at a time, whose divisions do not wait for each other. */
  for (; number >= 100000000; number /= 100000000) {
    const uint32_t eight = (uint32_t)(number % 100000000), high = eight / 10000, low = eight % 10000;
    const size_t pairs[] = {low % 100, low / 100, high % 100, high / 100};
    for (size_t i = 0; i < GX_COUNT(pairs); i++) memcpy(start -= 2, PAIRS + 2 * pairs[i], 2);
  }
  for (; number >= 10; number /= 100) memcpy(start -= 2, PAIRS + 2 * (number % 100), 2);
  if (number) *--start = (char)('0' + number);
  while (end - start < least) *--start = '0';
  return start;
}

/* Adds digits / 10^decimals, without trailing zeros. */
static void add_decimal(gx_text *text, bool negative, uint64_t digits, int decimals) {
  enum { ROOM = 32 };
  if (!GX_RESERVE(text->bytes, 2 * (size_t)ROOM)) {
    text->failed = true;
    return;
  }
  char buffer[3 * ROOM] = "", *end = buffer + ROOM, *out = text->bytes.at + text->bytes.count;
  const char *start = put_digits(end, digits, decimals + 1), *point = end - decimals;
  while (end > point && end[-1] == '0') end--;
  /* Copies of a fixed size need no call. */
  *out = '-';
  out += negative;
  memcpy(out, start, ROOM);
  out += point - start;
  *out++ = '.';
  memcpy(out, point, ROOM);
  out += end > point ? end - point : -1;
  *out = 0;
  text->bytes.count = (size_t)(out - text->bytes.at);
}

void gx_text_add_fifteen_places(gx_text *text, double value) {
  static const uint64_t SCALE = 1000000000000000;
  const double size = fabs(value);
  if (!(size < 1e18)) {
    gx_text_format(text, "%.15f", value);
    return;
  }
  /* The product is exact as a sum of two doubles, and the second settles only what looks like a tie. */
  const double whole = floor(size), product = (size - whole) * (double)SCALE,
               rest = fma(size - whole, (double)SCALE, -product);
  const bool is_false_tie = product - floor(product) == 0.5 && rest != 0;
  const uint64_t places = (uint64_t)(is_false_tie ? floor(product) + (rest > 0) : rint(product));
  char buffer[40], *const end = buffer + sizeof buffer, *start = put_digits(end, places % SCALE, 15);
  *--start = '.';
  start = put_digits(start, (uint64_t)whole + places / SCALE, 1);
  if (signbit(value)) *--start = '-';
  gx_text_add_bytes(text, start, (size_t)(end - start));
}

void gx_text_add_integer(gx_text *text, int64_t value) {
  if (value >= 0 && value < 10)
    gx_text_add_bytes(text, &(char){(char)('0' + value)}, 1);
  else
    add_decimal(text, value < 0, value < 0 ? -(uint64_t)value : (uint64_t)value, 0);
}

void gx_text_add_real(gx_text *text, double value) {
  static const double EXACT_POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const double size = fabs(value);
  if (value != 0 && !(size >= 1e-5 && size < 1e15)) {
    char brief[32];
    snprintf(brief, sizeof brief, "%.15g", value);
    gx_text_format(text, "%.*g", strtod(brief, NULL) == value ? 15 : 17, value);
    return;
  }
  if (size == (double)(int64_t)size) {
    gx_text_add_integer(text, (int64_t)value);
    return;
  }
  /* 0.302 is just over the digits in a bit, so this is never too many. */
  int decimals = (int)gx_max(0, 13 - 0.302 * (ilogb(size) + 1));
  while (decimals < 20 && size * EXACT_POWERS[decimals] < 1e14) decimals++;
  /* Both operands are exact, so this division rounds just as reading the digits would. */
  const double brief = (size * EXACT_POWERS[decimals] + 0x1p52) - 0x1p52; /* to a whole number */
  if (brief / EXACT_POWERS[decimals] == size) {
    add_decimal(text, value < 0, (uint64_t)brief, decimals);
    return;
  }
  const double scale = EXACT_POWERS[decimals + 2], product = size * scale; /* over 2^53, so a whole number */
  add_decimal(text, value < 0, (uint64_t)((int64_t)product + llrint(fma(size, scale, -product))), decimals + 2);
}
