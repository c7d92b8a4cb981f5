#include "geox-intersect/angles.h"

#include "base/array.h"
#include "base/error.h"

#include <ctype.h>
#include <math.h>

typedef enum { EITHER_AXIS, LATITUDE, LONGITUDE } axis;

typedef struct {
  double degrees;
  axis marked;
} angle;

enum { MAX_ANGLE_BYTES = 256, SHOWN_BYTES = 40 };

/* What keyboards, word processors and Latin-1 files put for each mark. Longer spellings come first. */
static const struct {
  const char *spelling;
  char mark;
} MARKS[] = {{"''", '"'}, {"′′", '"'},   {"’’", '"'},   {"″", '"'},  {"”", '"'}, {"“", '"'}, {"′", '\''},
             {"’", '\''}, {"‘", '\''},   {"´", '\''},   {"`", '\''}, {"°", 'd'}, {"º", 'd'}, {"˚", 'd'},
             {"⁰", 'd'},  {"\xb0", 'd'}, {"\xba", 'd'}, {"*", 'd'},  {"D", 'd'}, {"−", '-'}, {"–", '-'}};

static bool respell(const char *word, char plain[MAX_ANGLE_BYTES]) {
  size_t length = 0;
  while (*word && length + 1 < MAX_ANGLE_BYTES) {
    size_t i = 0;
    while (i < GX_COUNT(MARKS) && strncmp(word, MARKS[i].spelling, strlen(MARKS[i].spelling)) != 0) i++;
    if (i < GX_COUNT(MARKS)) {
      plain[length++] = MARKS[i].mark;
      word += strlen(MARKS[i].spelling);
    } else {
      plain[length++] = *word++;
    }
  }
  plain[length] = 0;
  return !*word;
}

static bool starts_number(const char *text) {
  const char *digit = text + (*text == '.');
  return isdigit((unsigned char)*digit) && !(text[0] == '0' && tolower((unsigned char)text[1]) == 'x');
}

/* Reads unsigned degrees, minutes and seconds. Returns what is wrong with them, or NULL. */
static const char *take_magnitude(const char **cursor, double *degrees) {
  static const char UNIT_MARKS[] = "d'\"";
  double parts[3] = {0};
  int unit = 0;
  bool fractional = false, needs_more = true;
  while (starts_number(*cursor)) {
    if (fractional) return "only its last part may have a fraction";
    char *end = NULL;
    double value = strtod(*cursor, &end);
    fractional = strspn(*cursor, "0123456789") < (size_t)(end - *cursor);
    const char *mark = *end ? strchr(UNIT_MARKS, *end) : NULL;
    if (unit > 2 || (mark && mark - UNIT_MARKS < unit)) return "degrees, minutes and seconds are out of order";
    if (mark) unit = (int)(mark - UNIT_MARKS);
    if (unit > 0 && (value > 60 || (value == 60 && !fractional))) return "minutes and seconds must be under 60";
    parts[unit++] = value;
    needs_more = *end == ':';
    *cursor = end + (mark || needs_more);
  }
  *degrees = parts[1] == 0 && parts[2] == 0 ? parts[0] : ((parts[0] * 60 + parts[1]) * 60 + parts[2]) / 3600;
  return needs_more ? "expected a number, such as 40.5, 40d30' or 40:30N" : NULL;
}

/* Returns false if the letter contradicts an earlier one. */
static bool take_hemisphere(const char **cursor, axis *marked, double *sign) {
  int letter = toupper((unsigned char)**cursor);
  if (!letter || !strchr("NSEW", letter)) return true;
  axis named = letter == 'N' || letter == 'S' ? LATITUDE : LONGITUDE;
  if (*marked != EITHER_AXIS && *marked != named) return false;
  *marked = named;
  if (letter == 'S' || letter == 'W') *sign = -*sign;
  ++*cursor;
  return true;
}

/* An angle is one term or a sum, such as 40:30+0:0:15. */
static const char *take_terms(const char *cursor, angle *result) {
  do {
    double sign = 1, degrees = 0;
    const char *start = cursor;
    take_hemisphere(&cursor, &result->marked, &sign);
    bool letter_first = cursor != start;
    if (*cursor == '-') sign = -sign;
    if (*cursor == '-' || *cursor == '+') cursor++;
    const char *problem = take_magnitude(&cursor, &degrees);
    if (problem) return problem;
    if (!letter_first && !take_hemisphere(&cursor, &result->marked, &sign)) return "its hemisphere letters disagree";
    result->degrees += sign * degrees;
  } while (*cursor == '+' || *cursor == '-');
  if (*cursor == ',') return "use a point for decimals, and spaces between values";
  if (*cursor) return "it has stray characters";
  return isfinite(result->degrees) ? NULL : "it is not finite";
}

static geox_status parse_angle(const char *word, angle *result, geox_error *error) {
  char plain[MAX_ANGLE_BYTES] = "";
  *result = (angle){0, EITHER_AXIS};
  const char *problem = respell(word, plain) ? take_terms(plain, result) : "it is too long";
  return problem ? GX_FAIL(error, GEOX_ERROR_DATA, "'%.*s' is not an angle: %s", SHOWN_BYTES, word, problem) : GEOX_OK;
}

geox_status parse_point(const char *first, const char *second, bool longitude_first, geox_point *point,
                        geox_error *error) {
  angle a, b;
  GX_TRY(parse_angle(first, &a, error));
  GX_TRY(parse_angle(second, &b, error));
  if (a.marked != EITHER_AXIS && a.marked == b.marked)
    return GX_FAIL(error, GEOX_ERROR_DATA, "'%.*s' and '%.*s' are both %s", SHOWN_BYTES, first, SHOWN_BYTES, second,
                   a.marked == LATITUDE ? "latitudes" : "longitudes");
  if (a.marked != EITHER_AXIS || b.marked != EITHER_AXIS)
    longitude_first = a.marked == LONGITUDE || b.marked == LATITUDE;
  *point = longitude_first ? (geox_point){b.degrees, a.degrees} : (geox_point){a.degrees, b.degrees};
  return GEOX_OK;
}

geox_status parse_azimuth(const char *word, double *azimuth, geox_error *error) {
  angle parsed;
  GX_TRY(parse_angle(word, &parsed, error));
  if (parsed.marked == LATITUDE)
    return GX_FAIL(error, GEOX_ERROR_DATA, "azimuth '%.*s' may have E or W, but not N or S", SHOWN_BYTES, word);
  *azimuth = parsed.degrees;
  return GEOX_OK;
}
