/* Printing the values of options. A caller can set these members itself, so any value may turn up. */
#include "ogr/settings/option_values.h"

#include "base/error.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <float.h>

/* NOLINTBEGIN(misc-unused-parameters): they share one type */
#pragma GCC diagnostic ignored "-Wunused-parameter"

static void add(gx_printed *text, const char *more) { CPLStrlcat(text->at, more, sizeof text->at); }

/* With no more digits than it needs to read back the same, and a decimal point in any locale. */
static void add_number(gx_printed *text, double number) {
  char digits[32];
  for (int precision = DBL_DIG; precision <= DBL_DECIMAL_DIG; precision++) {
    char format[16];
    snprintf(format, sizeof format, "%%.%dg", precision);
    CPLsnprintf(digits, sizeof digits, format, number);
    if (CPLAtof(digits) == number) break;
  }
  add(text, digits);
}

void gx_print_number(const gx_settings *settings, const void *place, gx_printed *text) {
  add_number(text, *(const double *)place);
}

/* 0 stands for no bound, so a bound of 0 is kept as DBL_MIN. */
void gx_print_seconds(const gx_settings *settings, const void *place, gx_printed *text) {
  const double seconds = *(const double *)place;
  if (seconds != 0) add_number(text, seconds == DBL_MIN ? 0 : seconds);
}

void gx_print_switch(const gx_settings *settings, const void *place, gx_printed *text) {
  if (*(const bool *)place) add(text, "on");
}

void gx_print_noded(const gx_settings *settings, const void *place, gx_printed *text) {
  const geox_noded noded = *(const geox_noded *)place;
  add(text, noded == GEOX_NODED_YES ? "yes" : noded == GEOX_NODED_NO ? "no" : "");
}

void gx_print_edges(const gx_settings *settings, const void *place, gx_printed *text) {
  if (*(const char *const *)place) add(text, *(const char *const *)place);
}

void gx_print_ellipsoid(const gx_settings *settings, const void *place, gx_printed *text) {
  if (settings->radius == 0) return;
  add_number(text, settings->radius);
  add(text, ",");
  add_number(text, settings->flattening);
}

void gx_print_kinds(const gx_settings *settings, const void *place, gx_printed *text) {
  for (int kind = 0; geox_kind_name((geox_kind)kind); kind++) {
    if (!(*(const unsigned *)place & GEOX_KIND_BIT(kind))) continue;
    if (*text->at) add(text, ",");
    add(text, geox_kind_name((geox_kind)kind));
  }
}

void gx_print_self(const gx_settings *settings, const void *place, gx_printed *text) {
  const geox_self self = *(const geox_self *)place;
  add(text, self == GEOX_SELF_EXCLUDE ? "exclude" : self == GEOX_SELF_ONLY ? "only" : "include");
}

void gx_print_shard(const gx_settings *settings, const void *place, gx_printed *text) {
  snprintf(text->at, sizeof text->at, "%d/%d", settings->shard, settings->shard_count);
}

void gx_print_threads(const gx_settings *settings, const void *place, gx_printed *text) {
  add_number(text, *(const int *)place);
}
/* NOLINTEND(misc-unused-parameters) */
