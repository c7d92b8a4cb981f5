#include "ogr/text/time_format.h"

#include "ogr/text/timestamps.h"

#include <ctype.h>
#include <math.h>

enum { DAY_SECONDS = 86400 };

/* Excel's day 0 is 30 December 1899, for any date after February 1900. */
static const gx_time_count COUNTS[] = {{"unix", DAY_SECONDS, 0},
                                       {"unix-ms", DAY_SECONDS * 1e3, 0},
                                       {"unix-us", DAY_SECONDS * 1e6, 0},
                                       {"unix-ns", DAY_SECONDS * 1e9, 0},
                                       {"excel", 1, -25569.0 * DAY_SECONDS}};

const gx_time_count *gx_time_count_named(const char *format) {
  for (size_t i = 0; format && i < GX_COUNT(COUNTS); i++)
    if (strcmp(COUNTS[i].name, format) == 0) return &COUNTS[i];
  return NULL;
}

/* Excel keeps a time to the millisecond; what lies beyond that is the rounding of a day's fraction. */
double gx_seconds_of_count(const gx_time_count *format, double count) {
  if (format->per_day == 1) return format->epoch + round(count * DAY_SECONDS * 1000) / 1000;
  return format->epoch + count / (format->per_day / DAY_SECONDS);
}

typedef enum { YEAR, SHORT_YEAR, MONTH, DAY, DAY_OF_YEAR, HOUR, HOUR_OF_12, MINUTE, SECOND, PARTS } time_part;

/* By time_part. */
static const char NUMBER_DIRECTIVES[] = "YymdjHIMS";
static const struct {
  int digits, least, greatest;
} NUMBERS[PARTS] = {{4, 1, 9999}, {2, 0, 99}, {2, 1, 12}, {2, 1, 31}, {3, 1, 366},
                    {2, 0, 23},   {2, 1, 12}, {2, 0, 59}, {2, 0, 60}};
static const char OTHER_DIRECTIVES[] = "fbBaApzZFT%";

static const char *const MONTHS[] = {"January", "February",  "March",   "April",    "May",      "June", "July",
                                     "August",  "September", "October", "November", "December", NULL};
static const char *const WEEKDAYS[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday",    NULL};
static const char *const HALVES_OF_DAY[] = {"AM", "PM", NULL};

typedef struct {
  const char *text; /* what is left of it */
  int parts[PARTS]; /* -1 until read */
  int half_of_day;  /* from 1 */
  double offset;    /* seconds: the fraction, less the zone */
} reading;

static bool is_digit(char character) { return isdigit((unsigned char)character); }

static bool starts_with_number(const char *pattern) {
  return pattern[0] == '%' && pattern[1] && (strchr(NUMBER_DIRECTIVES, pattern[1]) || strchr("fFT", pattern[1]));
}

/* Numbers that touch need all their digits, or 10203 could be read as 10:20:03. */
static bool take_part(reading *time, time_part part, bool touches_number) {
  int count = 0, value = 0;
  for (; count < NUMBERS[part].digits && is_digit(*time->text); count++) value = value * 10 + *time->text++ - '0';
  time->parts[part] = value;
  const bool needs_all = touches_number || part == YEAR || part == SHORT_YEAR;
  return count >= (needs_all ? NUMBERS[part].digits : 1) && value >= NUMBERS[part].least &&
         value <= NUMBERS[part].greatest;
}

static bool take_fraction(reading *time) {
  double digits = 0, scale = 1;
  for (; is_digit(*time->text); time->text++) {
    digits = digits * 10 + (*time->text - '0');
    scale *= 10;
  }
  time->offset += digits / scale;
  return scale > 1;
}

/* In full or by its first three letters. Returns its place from 1, or 0. */
static int take_name(reading *time, const char *const *names) {
  for (int i = 0; names[i]; i++) {
    const size_t length = STARTS_WITH_CI(time->text, names[i]) ? strlen(names[i]) : 3;
    if (!EQUALN(time->text, names[i], length)) continue;
    time->text += length;
    return i + 1;
  }
  return 0;
}

static bool take_other(reading *time, char directive) {
  const char *const start = time->text;
  switch (directive) {
  case 'f':
    return take_fraction(time);
  case 'b':
  case 'B':
    return (time->parts[MONTH] = take_name(time, MONTHS));
  case 'a':
  case 'A':
    return take_name(time, WEEKDAYS);
  case 'p':
    return (time->half_of_day = take_name(time, HALVES_OF_DAY));
  case 'z':
  case 'Z':
    return gx_take_time_zone(&time->text, &time->offset) && time->text > start;
  default:
    return *time->text == directive && time->text++;
  }
}

static bool take_pattern(reading *time, const char *pattern, const char *const text) {
  while (*pattern) {
    const char first = *pattern++;
    if (first == ' ') {
      time->text += strspn(time->text, " \t");
      continue;
    }
    if (first != '%') {
      if (*time->text != first) return false;
      time->text++;
      continue;
    }
    const char directive = *pattern++, *number = strchr(NUMBER_DIRECTIVES, directive);
    const bool touches = starts_with_number(pattern) || (time->text > text && is_digit(time->text[-1]));
    if (!(number ? take_part(time, (time_part)(number - NUMBER_DIRECTIVES), touches) : take_other(time, directive)))
      return false;
    const bool has_mark = (*time->text == '.' || *time->text == ',') && *time->text != *pattern;
    if (directive == 'S' && has_mark && time->text++ && !take_fraction(time)) return false;
  }
  return true;
}

/* Room for a pattern once %F and %T are written out. */
enum { MAX_PATTERN = 256 };

static bool spell_out(const char *pattern, char (*spelt)[MAX_PATTERN]) {
  char *out = *spelt;
  for (size_t taken; *pattern; pattern += taken) {
    taken = *pattern == '%' && pattern[1] ? 2 : 1;
    const char *longer = STARTS_WITH(pattern, "%F") ? "%Y-%m-%d" : STARTS_WITH(pattern, "%T") ? "%H:%M:%S" : NULL;
    const size_t length = longer ? strlen(longer) : taken;
    if (out + length >= *spelt + MAX_PATTERN) return false;
    memcpy(out, longer ? longer : pattern, length);
    out += length;
  }
  *out = 0;
  return true;
}

bool gx_is_time_format(const char *format) {
  char spelt[MAX_PATTERN];
  bool has[128] = {false};
  if (gx_time_count_named(format)) return true;
  if (!spell_out(format, &spelt)) return false;
  for (const char *at = spelt; (at = strchr(at, '%')); at += 2) {
    if (!at[1] || (!strchr(NUMBER_DIRECTIVES, at[1]) && !strchr(OTHER_DIRECTIVES, at[1]))) return false;
    has[(unsigned char)at[1]] = true;
  }
  const bool has_day = has['j'] || (has['d'] && (has['m'] || has['b'] || has['B']));
  return (has['Y'] || has['y']) && has_day && has['I'] == has['p'];
}

static bool find_midnight(const int *parts, double *seconds) {
  enum { FIRST_SHORT_YEAR = 69 }; /* as in POSIX */
  const int year =
      parts[YEAR] >= 0 ? parts[YEAR] : parts[SHORT_YEAR] + (parts[SHORT_YEAR] < FIRST_SHORT_YEAR ? 2000 : 1900);
  if (parts[DAY_OF_YEAR] < 0) return gx_midnight_of(year, parts[MONTH], parts[DAY], seconds);
  const bool is_leap = gx_midnight_of(year, 2, 29, seconds);
  gx_midnight_of(year, 1, 1, seconds);
  *seconds += (double)DAY_SECONDS * (parts[DAY_OF_YEAR] - 1);
  return parts[DAY_OF_YEAR] <= 365 + is_leap;
}

bool gx_parse_time_pattern(const char *text, const char *pattern, double *seconds) {
  char spelt[MAX_PATTERN];
  reading time = {.text = text + strspn(text, " \t"), .parts = {[YEAR] = -1, [DAY_OF_YEAR] = -1}};
  if (!spell_out(pattern, &spelt) || !take_pattern(&time, spelt, text) || time.text[strspn(time.text, " \t\r")] ||
      !find_midnight(time.parts, seconds))
    return false;
  const int hour = time.half_of_day ? time.parts[HOUR_OF_12] % 12 + 12 * (time.half_of_day - 1) : time.parts[HOUR];
  *seconds += hour * 3600 + time.parts[MINUTE] * 60 + time.parts[SECOND] + time.offset;
  return isfinite(*seconds);
}

/* Tries one date with each common clock. */
static void suggest_with_date(const char *text, const char *date, gx_text *patterns) {
  static const char *const JOINTS[] = {" ", ", ", "T", "_", "-", ":", ""};
  static const char *const CLOCKS[] = {"%H:%M:%S", "%H:%M",    "%I:%M:%S %p", "%I:%M %p", "%H%M%S",
                                       "%H%M",     "%H.%M.%S", "%H-%M-%S",    "%H",       ""};
  for (size_t joint = 0; joint < GX_COUNT(JOINTS); joint++)
    for (size_t clock = 0; clock < 2 * GX_COUNT(CLOCKS); clock++) {
      char pattern[64];
      snprintf(pattern, sizeof pattern, "%s%s%s%s", date, *CLOCKS[clock / 2] ? JOINTS[joint] : "", CLOCKS[clock / 2],
               clock % 2 ? " %z" : "");
      if (!gx_parse_time_pattern(text, pattern, &(double){0})) continue;
      gx_text_format(patterns, "%s'%s'", patterns->bytes.count ? " or " : "", pattern);
      return;
    }
}

void gx_suggest_time_patterns(const char *text, gx_text *patterns) {
  /* Later rows count only if no earlier one fits. */
  static const char *const DATES[][16] = {
      {"%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y", "%d.%m.%Y", "%Y-%m-%d", "%Y/%m/%d", "%Y:%m:%d", "%Y%m%d",
       "%d-%b-%Y", "%d/%b/%Y", "%d %b %Y", "%b %d %Y", "%b %d, %Y", "%a, %d %b %Y"},
      {"%d/%m/%y", "%m/%d/%y", "%d-%m-%y", "%m-%d-%y", "%y-%m-%d", "%d.%m.%y", "%d-%b-%y", "%Y-%j"}};
  for (size_t row = 0; row < GX_COUNT(DATES) && !patterns->bytes.count; row++)
    for (const char *const *date = DATES[row]; *date; date++) suggest_with_date(text, *date, patterns);
}

static bool is_compact_date(double number, const char *pattern) {
  static const double YEAR_1900 = -2208988800, YEAR_2100 = 4102444800;
  char text[32];
  double seconds = 0;
  snprintf(text, sizeof text, "%.0f", floor(number));
  return gx_parse_time_pattern(text, pattern, &seconds) && seconds >= YEAR_1900 && seconds < YEAR_2100;
}

const char *gx_likely_time_format(double least, double greatest) {
  static const char *const COMPACT[] = {"%Y%m%d%H%M%S", "%Y%m%d%H%M", "%Y%m%d%H", "%Y%m%d", "%y%m%d%H%M%S"};
  /* As seconds, this is past the year 5000. As milliseconds it is in 1973. */
  static const double TOO_LATE = 1e11;
  /* Nanoseconds since 1970 reach these 17 digits only in the 1970s. */
  if (least >= 1e16 && greatest < 1e17 && is_compact_date(least / 1e9, "%Y%m%d")) return "%Y%m%d%H%M%S%f";
  for (size_t i = 0; i < GX_COUNT(COMPACT); i++)
    if (is_compact_date(least, COMPACT[i]) && is_compact_date(greatest, COMPACT[i])) return COMPACT[i];
  if (greatest < TOO_LATE) return NULL;
  return greatest < TOO_LATE * 1e3 ? "unix-ms" : greatest < TOO_LATE * 1e6 ? "unix-us" : "unix-ns";
}
