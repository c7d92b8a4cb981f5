#include "ogr/settings/batch_values.h"

#include "base/numbers.h"
#include "ogr/text/text.h"

#include <cpl_string.h>

/* Metres. Finer than this, the rounding of a long edge's own course would count. */
static const double LEAST_DENSIFY = 0.001;

const char *gx_read_xy(gx_settings *settings, void *place, const char *text) {
  (void)settings;
  char **names = gx_split_names(text);
  const int count = CSLCount(names);
  CSLDestroy(names);
  *(const char **)place = text;
  return count && count % 2 == 0 ? NULL : "an even number of columns, in pairs such as lon,lat or lon1,lat1,lon2,lat2";
}

const char *gx_read_bbox(gx_settings *settings, void *place, const char *text) {
  (void)settings;
  gx_bbox *box = place;
  double *const sides[] = {&box->west, &box->south, &box->east, &box->north};
  char **numbers = CSLTokenizeString2(text, ",", CSLT_ALLOWEMPTYTOKENS | CSLT_STRIPLEADSPACES | CSLT_STRIPENDSPACES);
  box->is_given = CSLCount(numbers) == (int)GX_COUNT(sides);
  for (size_t i = 0; box->is_given && i < GX_COUNT(sides); i++) box->is_given = gx_parse_number(numbers[i], sides[i]);
  CSLDestroy(numbers);
  if (!box->is_given) return "four numbers, for its west, south, east and north, with commas between";
  return box->south <= box->north ? NULL : "its south below its north, in the order west, south, east, north";
}

const char *gx_read_densify(gx_settings *settings, void *place, const char *text) {
  (void)settings;
  return gx_parse_number(text, place) && *(double *)place >= LEAST_DENSIFY ? NULL : "a distance of 0.001 or more";
}
