#include "geox-intersect/request.h"

#include "base/error.h"
#include "base/numbers.h"
#include "geox-intersect/angles.h"

#include <string.h>

enum { MAX_WORDS = 8 };

static const char INTERCEPT_WORDS[] = "lat1 lon1 lat2 lon2 latP lonP";

/* In a shape, p is a point of two words, a an azimuth and d a displacement. */
static const struct {
  const char *shape, *words;
} LAYOUTS[MODE_COUNT] = {
    [CLOSEST] = {"papa", "latX lonX aziX latY lonY aziY"},
    [OFFSET] = {"papadd", "latX lonX aziX latY lonY aziY x0 y0"},
    [NEXT] = {"paa", "lat lon aziX aziY"},
    [SEGMENTS] = {"pppp", "latX1 lonX1 latX2 lonX2 latY1 lonY1 latY2 lonY2"},
    [INTERCEPT_SEGMENT] = {"ppp", INTERCEPT_WORDS},
    [INTERCEPT_GEODESIC] = {"ppp", INTERCEPT_WORDS},
};

/* Returns how many words there are, though it keeps only the first MAX_WORDS. */
static size_t split_words(char *line, const char *words[MAX_WORDS]) {
  static const char NO_BREAK_SPACE[] = "\xc2\xa0", BLANKS[] = " \t\r\v\f";
  for (char *space = line; (space = strstr(space, NO_BREAK_SPACE));) memset(space, ' ', 2);
  size_t count = 0;
  char *state = NULL;
  for (char *word = strtok_r(line, BLANKS, &state); word; word = strtok_r(NULL, BLANKS, &state), count++)
    if (count < MAX_WORDS) words[count] = word;
  return count;
}

geox_status parse_request(char *line, mode kind, bool longitude_first, request *parsed, geox_error *error) {
  const char *words[MAX_WORDS] = {0}, *shape = LAYOUTS[kind].shape;
  size_t count = split_words(line, words), wanted = 0;
  for (const char *item = shape; *item; item++) wanted += *item == 'p' ? 2 : 1;
  if (count != wanted)
    return GX_FAIL(error, GEOX_ERROR_DATA, "expected %zu values separated by spaces (%s), but found %zu", wanted,
                   LAYOUTS[kind].words, count);
  *parsed = (request){0};
  geox_point *point = parsed->points;
  double *azimuth = parsed->azimuths, *displacement = parsed->displacements;
  for (const char **word = words; *shape; word += *shape++ == 'p' ? 2 : 1) {
    if (*shape == 'p') GX_TRY(parse_point(word[0], word[1], longitude_first, point++, error));
    if (*shape == 'a') GX_TRY(parse_azimuth(*word, azimuth++, error));
    if (*shape == 'd' && !gx_parse_number(*word, displacement++))
      return GX_FAIL(error, GEOX_ERROR_DATA, "'%.40s' is not a finite number of metres", *word);
  }
  return GEOX_OK;
}
