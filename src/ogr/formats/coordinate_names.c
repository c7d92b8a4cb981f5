#include "ogr/formats/coordinate_names.h"

#include <cpl_port.h>

#define DEGREES "deg degs degree degrees decimal dec dd in wgs84 wgs gps"
#define LENGTHS "m metre metres meter meters ft feet in utm coord coordinate pos"

/* Units that would need converting, such as radians, degrees west or kilometres, are left out on purpose. */
static const struct {
  const char *words, *endings;
} ROLES[GX_COORDINATE_ROLES] = {
    [GX_LONGITUDE] = {"lon lng long longitude", DEGREES " east e"},
    [GX_LATITUDE] = {"lat latitude", DEGREES " north n"},
    [GX_X] = {"x", LENGTHS " " DEGREES},
    [GX_Y] = {"y", LENGTHS " " DEGREES},
    [GX_EASTING] = {"easting eastings", LENGTHS},
    [GX_NORTHING] = {"northing northings", LENGTHS},
    [GX_LAT_THEN_LON] = {"latlon latlng latlong latitudelongitude", DEGREES},
    [GX_LON_THEN_LAT] = {"lonlat lnglat longlat longitudelatitude", DEGREES},
    [GX_POSITION] = {"position", DEGREES},
};
static const char BEGINNINGS[] = "location position pos point coord gps gnss geo decimal dec utm wgs84 ship vessel";

enum { MAX_NAME = 64 };

static bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
static bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }

/* Keeps only its ASCII letters and digits, in lower case. False if they do not fit. */
static bool squash(const char *name, char (*squashed)[MAX_NAME]) {
  size_t length = 0;
  for (; *name && length + 1 < MAX_NAME; name++)
    if (is_upper(*name) || is_lower(*name) || (*name >= '0' && *name <= '9'))
      (*squashed)[length++] = (char)(*name | ' ');
  (*squashed)[length] = 0;
  return !*name;
}

/* Marks each place in the text that a word of the list leads to, from a place that `from` marks. If the two are one
 * array, any number of words is taken. */
static void follow_words(const char *text, const char *list, const bool *from, bool *to) {
  for (size_t at = 0; text[at]; at++)
    for (const char *word = list; from[at] && *word; word += strspn(word, " ")) {
      const size_t length = strcspn(word, " ");
      if (strncmp(text + at, word, length) == 0) to[at + length] = true;
      word += length;
    }
}

static bool is_made_of(const char *name, const char *words, const char *endings) {
  char text[MAX_NAME];
  bool before[MAX_NAME] = {true}, after[MAX_NAME] = {false};
  if (!squash(name, &text)) return false;
  follow_words(text, BEGINNINGS, before, before);
  follow_words(text, words, before, after);
  follow_words(text, endings, after, after);
  return after[strlen(text)];
}

bool gx_name_has_role(const char *name, gx_coordinate_role role) {
  return is_made_of(name, ROLES[role].words, ROLES[role].endings);
}

bool gx_name_completes_degrees(const char *name) {
  return is_made_of(name,
                    "latmin lonmin longmin latitudemin longitudemin lathem lonhem longhem latitudehem longitudehem "
                    "latdir londir latns lonew ns ew",
                    "s utes isphere ection");
}

bool gx_name_hints_at_coordinate(const char *name) {
  static const char HINTS[] = "lon lng long longitude lat latitude x y easting northing east north position location "
                              "coord coords coordinates latlon lonlat";
  for (const char *at = name; *at;) {
    /* A word is a run of capitals, and then one of small letters. */
    size_t length = 0;
    while (is_upper(at[length])) length++;
    while (is_lower(at[length])) length++;
    char word[MAX_NAME];
    snprintf(word, sizeof word, "%.*s", (int)length, at);
    if (length && gx_is_among(word, HINTS)) return true;
    at += length ? length : 1;
  }
  return gx_name_completes_degrees(name);
}
