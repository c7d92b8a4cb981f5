#include "ogr/settings/option_values.h"

#include "base/array.h"
#include "base/kinds.h"
#include "base/numbers.h"
#include "ogr/text/time_format.h"

#include <float.h>
#include <math.h>

/* NOLINTBEGIN(misc-unused-parameters): they share one type */
#pragma GCC diagnostic ignored "-Wunused-parameter"

static bool is_word(const char *text, size_t length, const char *word) {
  return strlen(word) == length && strncmp(text, word, length) == 0;
}

static bool parse_kinds(const char *text, unsigned *kinds) {
  *kinds = 0;
  do {
    text += strspn(text, " ");
    const size_t length = strcspn(text, ", ");
    unsigned named = is_word(text, length, "all") ? GEOX_ALL_KINDS : 0;
    if (is_word(text, length, "overlap")) named = GEOX_KIND_BIT(GEOX_OVERLAP_START) | GEOX_KIND_BIT(GEOX_OVERLAP_END);
    for (int kind = 0; geox_kind_name((geox_kind)kind); kind++)
      if (is_word(text, length, geox_kind_name((geox_kind)kind))) named = GEOX_KIND_BIT(kind);
    text += length + strspn(text + length, " ");
    if (!named || (*text && *text != ',')) return false;
    *kinds |= named;
  } while (*text++);
  return true;
}

/* Its place in a list that ends with NULL, or -1. */
static int place_among(const char *text, const char *const *words) {
  for (int i = 0; words[i]; i++)
    if (strcmp(text, words[i]) == 0) return i;
  return -1;
}

const char *gx_read_bound(gx_settings *settings, void *place, const char *text) {
  return gx_parse_number(text, place) && *(double *)place >= 0 ? NULL : "a number, 0 or more";
}

const char *gx_read_positive(gx_settings *settings, void *place, const char *text) {
  return gx_parse_number(text, place) && *(double *)place > 0 ? NULL : "a number over 0";
}

const char *gx_read_time_format(gx_settings *settings, void *place, const char *text) {
  *(const char **)place = text;
  return gx_is_time_format(text)
             ? NULL
             : "unix, unix-ms, unix-us, unix-ns, excel, or a pattern with a whole date, made of %Y %y "
               "%m %b %d %j %a %H %I %p %M %S %f %z %F and %T";
}

const char *gx_read_seconds(gx_settings *settings, void *place, const char *text) {
  const char *needs = gx_read_bound(settings, place, text);
  *(double *)place = fmax(*(double *)place, DBL_MIN);
  return needs;
}

const char *gx_read_switch(gx_settings *settings, void *place, const char *text) {
  *(bool *)place = true;
  return NULL;
}

const char *gx_read_noded(gx_settings *settings, void *place, const char *text) {
  const int answer = place_among(text, (const char *const[]){"yes", "no", NULL});
  *(geox_noded *)place = answer ? GEOX_NODED_NO : GEOX_NODED_YES;
  return answer < 0 ? "yes or no" : NULL;
}

const char *gx_read_angle(gx_settings *settings, void *place, const char *text) {
  return !gx_read_bound(settings, place, text) && *(double *)place <= 90 ? NULL : "an angle from 0 to 90";
}

const char *gx_read_ellipsoid(gx_settings *settings, void *place, const char *text) {
  char head[64];
  const char *rest = gx_split_at(text, ',', &head);
  return rest && gx_parse_number(head, &settings->radius) && settings->radius > 0 &&
                 gx_parse_fraction(rest, &settings->flattening)
             ? NULL
             : "a radius and a flattening, such as 6378137,1/298.257223563";
}

#define LIST_KIND(kind, name, colour) name ", "
#define LIST_ALIAS(name) name ", "

const char *gx_read_kinds(gx_settings *settings, void *place, const char *text) {
  return parse_kinds(text, place) ? NULL : "some of " GX_KINDS(LIST_KIND, LIST_ALIAS) "with commas between";
}

const char *gx_read_self(gx_settings *settings, void *place, const char *text) {
  const int self = place_among(text, (const char *const[]){"include", "exclude", "only", NULL});
  *(geox_self *)place = (geox_self)self;
  return self < 0 ? "include, exclude or only" : NULL;
}

const char *gx_read_edges(gx_settings *settings, void *place, const char *text) {
  const int model = gx_edge_model_named(text);
  if (model < 0) return "geodesic, straight or rhumb";
  *(const char **)place = GX_EDGE_MODELS[model];
  return NULL;
}

const char *gx_read_tolerance(gx_settings *settings, void *place, const char *text) {
  return !gx_read_bound(settings, place, text) && settings->tolerance >= 1e-6 &&
                 settings->tolerance <= GEOX_MAX_TOLERANCE
             ? NULL
             : "a distance from 0.000001 to 1000";
}

const char *gx_read_shard(gx_settings *settings, void *place, const char *text) {
  char head[64];
  const char *rest = gx_split_at(text, '/', &head);
  return rest && gx_parse_integer(rest, 1, GEOX_MAX_SHARDS, &settings->shard_count) &&
                 gx_parse_integer(head, 1, settings->shard_count, &settings->shard)
             ? NULL
             : "K/N, with 1 <= K <= N <= 65536";
}

const char *gx_read_threads(gx_settings *settings, void *place, const char *text) {
  return gx_parse_integer(text, 1, GEOX_MAX_THREADS, place) ? NULL : "a whole number from 1 to 1024";
}
/* NOLINTEND(misc-unused-parameters) */
