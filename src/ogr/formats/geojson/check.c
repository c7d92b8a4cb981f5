/* Not a validator: GDAL reports bad syntax, so commas and colons pass for blanks here. */
#include "ogr/formats/geojson/check.h"

#include "ogr/formats/byte_reader.h"

#include <cpl_port.h>

enum { MALFORMED = -1, ANY_DEPTH = -2, MAX_DEPTH = 4, MAX_WORD = 24 };

typedef struct {
  gx_byte_reader input;
  gx_geojson_report *report;
  char word[MAX_WORD]; /* the start of the last string or bare word */
} parser;

static bool is_blank(int byte) { return byte <= ' ' || byte == ',' || byte == ':' || byte > 127; }
static bool is_bracket(int byte) { return byte == '[' || byte == ']' || byte == '{' || byte == '}'; }

/* A bracket, '"' for a string, '0' for a bare word, or EOF. */
static int next_token(parser *state) {
  int first = gx_take_byte(&state->input);
  while (first != EOF && is_blank(first)) first = gx_take_byte(&state->input);
  if (first == EOF || is_bracket(first)) return first;
  size_t length = 0;
  if (first != '"') state->word[length++] = (char)first;
  for (int byte; (byte = gx_peek_byte(&state->input)) != EOF;) {
    if (first != '"' && (is_blank(byte) || is_bracket(byte))) break;
    gx_take_byte(&state->input);
    if (byte == '"') break;
    if (byte == '\\') gx_take_byte(&state->input);
    if (length + 1 < MAX_WORD) state->word[length++] = (char)byte;
  }
  state->word[length] = 0;
  return first == '"' ? '"' : '0';
}

/* The first token of the next member of an open array or object; 0 after the last. */
static int next_member(parser *state) {
  const int token = next_token(state);
  state->report->is_cut_short |= token == EOF;
  return token == EOF || token == ']' || token == '}' ? 0 : token;
}

static void skip_value(parser *state, int token) {
  for (size_t open = token == '[' || token == '{'; open;) {
    token = next_member(state);
    if (token == '[' || token == '{') open++;
    if (!token) open--;
  }
}

static bool is_null(const parser *state, int token) { return token == '0' && strcmp(state->word, "null") == 0; }

/* How deeply numbers are nested in a value: 0 for a number, 1 for a position. */
static int depth_of(parser *state, int token, int level) {
  if (token == '0') return strchr("ntf", state->word[0]) ? MALFORMED : 0;
  if (token != '[' || level == MAX_DEPTH) {
    skip_value(state, token);
    return MALFORMED;
  }
  int inner = ANY_DEPTH;
  size_t count = 0, empty = 0;
  for (; (token = next_member(state)); count++) {
    const int depth = depth_of(state, token, level + 1);
    /* A fourth number and any later ones are not read. */
    if (inner == 0 && count >= 3) continue;
    empty += depth == ANY_DEPTH;
    if (depth != ANY_DEPTH) inner = inner == ANY_DEPTH || inner == depth ? depth : MALFORMED;
  }
  if ((inner == 0 && count < 2) || ((inner == 0 || inner == 1) && empty)) return MALFORMED;
  return inner < 0 ? inner : inner + 1;
}

/* 0 for an object that has no coordinates of its own. */
static int depth_for_type(const char *type) {
  static const struct {
    const char *type;
    int depth;
  } TYPES[] = {{"Point", 1},           {"MultiPoint", 2},        {"LineString", 2},
               {"MultiLineString", 3}, {"Polygon", 3},           {"MultiPolygon", 4},
               {"Feature", 0},         {"FeatureCollection", 0}, {"GeometryCollection", 0}};
  for (size_t i = 0; i < GX_COUNT(TYPES); i++)
    if (EQUAL(type, TYPES[i].type)) return TYPES[i].depth;
  return MALFORMED;
}

static void count_feature(parser *state, bool is_sound) {
  gx_geojson_report *report = state->report;
  if (!is_sound) report->out_of_memory |= !GX_PUSH(report->malformed, report->features);
  report->features++;
}

/* True if a feature, collection or geometry is sound. Counts the features at the top and in a collection there. */
static bool check_object(parser *state, int token, int nesting, bool is_top) {
  if (token != '{' || nesting > GX_MAX_NESTING) {
    const bool is_sound = is_null(state, token);
    skip_value(state, token);
    return is_sound;
  }
  bool is_sound = true, has_features = false;
  int wanted = nesting ? MALFORMED : 0, found = 0;
  while (next_member(state)) {
    char key[MAX_WORD];
    memcpy(key, state->word, sizeof key);
    token = next_member(state);
    if (EQUAL(key, "type") && token == '"') {
      wanted = depth_for_type(state->word);
    } else if (EQUAL(key, "coordinates")) {
      found = is_null(state, token) ? ANY_DEPTH : depth_of(state, token, 0);
    } else if (EQUAL(key, "geometry")) {
      is_sound &= check_object(state, token, nesting + 1, false);
    } else if (EQUAL(key, "geometries") && token == '[') {
      while ((token = next_member(state))) is_sound &= check_object(state, token, nesting + 1, false);
    } else if (EQUAL(key, "features") && token == '[' && is_top) {
      has_features = true;
      while ((token = next_member(state))) count_feature(state, check_object(state, token, 0, false));
    } else {
      skip_value(state, token);
    }
  }
  is_sound &= wanted == 0 || (wanted != MALFORMED && (found == wanted || found == ANY_DEPTH));
  if (is_top && !has_features) count_feature(state, is_sound);
  return is_sound;
}

bool gx_check_geojson(const char *path, gx_geojson_report *report) {
  *report = (gx_geojson_report){0};
  parser state = {.input = {.file = VSIFOpenL(path, "rb")}, .report = report};
  if (!state.input.file) return false;
  for (int token; (token = next_token(&state)) != EOF;) check_object(&state, token, 0, true);
  VSIFCloseL(state.input.file);
  return true;
}
