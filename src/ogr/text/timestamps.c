#include "ogr/text/timestamps.h"

#include "system/clock.h"

#include <ctype.h>
#include <math.h>

/* GDAL counts time zones in quarter hours from this; values up to 1 mean that there is none. */
enum { UTC = 100 };

/* Years are counted from March, so that a leap day is a year's last. timegm takes a lock, and GDAL 3.6 offers its
 * own conversions only to C++. */
static double midnight_of(int year, int month, int day) {
  enum { ERA_YEARS = 400, ERA_DAYS = 146097, DAYS_TO_1970 = 719468 };
  const int years = year + ERA_YEARS - (month < 3), months = (month + 9) % 12;
  const int days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1;
  return 86400.0 * (days - ERA_DAYS - DAYS_TO_1970);
}

/* Takes from `least` to `most` digits. */
static bool take_number(const char **text, int least, int most, int *number) {
  int count = 0;
  for (*number = 0; count < most && isdigit((unsigned char)(*text)[count]); count++)
    *number = *number * 10 + (*text)[count] - '0';
  *text += count;
  return count >= least;
}

static bool take_one_of(const char **text, const char *characters) {
  const bool is_there = **text && strchr(characters, **text);
  *text += is_there;
  return is_there;
}

static bool take_word(const char **text, const char *word) {
  const bool is_there = (**text | ' ') == (*word | ' ') && STARTS_WITH_CI(*text, word);
  *text += is_there ? strlen(word) : 0;
  return is_there;
}

static void skip_blanks(const char **text) {
  while (**text == ' ' || **text == '\t') ++*text;
}

static bool is_date(int year, int month, int day) {
  static const int DAYS[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return month >= 1 && month <= 12 && day >= 1 && day <= DAYS[month - 1] - (month == 2 && !is_leap);
}

bool gx_midnight_of(int year, int month, int day, double *seconds) {
  if (!is_date(year, month, day)) return false;
  *seconds = midnight_of(year, month, day);
  return true;
}

static bool take_date(const char **text, gx_date_order assumed, double *seconds, gx_date_order *shown) {
  const size_t digits = strspn(*text, "0123456789");
  const char separator[] = {(*text)[digits], 0};
  int year = 0, month = 0, day = 0;
  bool is_read = false;
  if (digits == 8)
    is_read = take_number(text, 4, 4, &year) && take_number(text, 2, 2, &month) && take_number(text, 2, 2, &day);
  else if (digits == 4)
    is_read = take_number(text, 4, 4, &year) && take_one_of(text, "-/.") && take_number(text, 1, 2, &month) &&
              take_one_of(text, separator) && take_number(text, 1, 2, &day);
  else
    is_read = take_number(text, 1, 2, &day) && take_one_of(text, "./") && take_number(text, 1, 2, &month) &&
              take_one_of(text, separator) && take_number(text, 4, 4, &year);
  if (digits <= 2 && *separator == '/' && day != month) {
    *shown = day > 12 ? GX_DAY_FIRST : month > 12 ? GX_MONTH_FIRST : GX_UNSETTLED_ORDER;
    const int first = day;
    if ((*shown == GX_UNSETTLED_ORDER ? assumed : *shown) == GX_MONTH_FIRST) day = month, month = first;
  }
  return is_read && gx_midnight_of(year, month, day, seconds);
}

/* 0 if there is none. */
static double take_fraction(const char **text) {
  double digits = 0, scale = 1;
  for (const bool has_mark = take_one_of(text, ".,"); has_mark && isdigit((unsigned char)**text); ++*text) {
    digits = digits * 10 + (**text - '0');
    scale *= 10;
  }
  return digits / scale;
}

/* As in ISO 8601, a fraction is of the last unit given. Hours alone are refused, since people write 12.30 for 12:30. */
static bool take_clock(const char **text, double *seconds) {
  int hour = 0, minute = 0, second = 0;
  if (!take_number(text, 1, 2, &hour)) return false;
  const bool has_colons = take_one_of(text, ":");
  if (!take_number(text, 2, 2, &minute)) return false;
  const bool has_seconds = has_colons ? take_one_of(text, ":") : isdigit((unsigned char)**text);
  if (has_seconds && !take_number(text, 2, 2, &second)) return false;
  const double fraction = take_fraction(text) * (has_seconds ? 1 : 60);
  skip_blanks(text);
  const bool is_morning = take_word(text, "AM"), is_afternoon = !is_morning && take_word(text, "PM");
  if ((is_morning || is_afternoon) && hour > 12) return false;
  if (is_morning || is_afternoon) hour = hour % 12 + 12 * is_afternoon;
  const double clock = hour * 3600 + minute * 60 + second + fraction;
  *seconds += clock;
  return minute < 60 && second <= 60 && (hour < 24 || clock == 24 * 3600);
}

bool gx_take_time_zone(const char **text, double *seconds) {
  skip_blanks(text);
  if (take_word(text, "Z")) return true;
  if (!take_word(text, "UTC")) take_word(text, "GMT");
  const int sign = **text == '-' ? -1 : 1;
  int hours = 0, minutes = 0;
  if (!take_one_of(text, "+-")) return true;
  if (!take_number(text, 1, 2, &hours)) return false;
  if ((take_one_of(text, ":") || isdigit((unsigned char)**text)) && !take_number(text, 2, 2, &minutes)) return false;
  *seconds -= sign * (hours * 3600 + minutes * 60);
  return hours <= 14 && minutes < 60;
}

bool gx_parse_timestamp(const char *text, gx_date_order assumed, double *seconds, gx_date_order *shown) {
  *shown = GX_EITHER_ORDER;
  skip_blanks(&text);
  if (!take_date(&text, assumed, seconds, shown)) return false;
  const bool has_clock = take_one_of(&text, "Tt, ");
  skip_blanks(&text);
  if ((has_clock && *text && !take_clock(&text, seconds)) || !gx_take_time_zone(&text, seconds)) return false;
  skip_blanks(&text);
  return !*text && isfinite(*seconds);
}

/* GDAL keeps the seconds in a float, which is good to the millisecond. */
double gx_timestamp_seconds(OGRFieldType type, const OGRField *value) {
  const double day = midnight_of(value->Date.Year, value->Date.Month, value->Date.Day);
  if (type == OFTDate) return day;
  const int minutes =
      value->Date.Hour * 60 + value->Date.Minute - (value->Date.TZFlag > 1 ? 15 * (value->Date.TZFlag - UTC) : 0);
  return day + 60 * minutes + round(value->Date.Second * 1000.0) / 1000;
}

OGRField gx_timestamp_field(double seconds) {
  const double milliseconds = round(seconds * 1000), minutes = floor(milliseconds / 60000);
  const gx_utc_time at = gx_utc_time_of((int64_t)minutes * 60);
  return (OGRField){.Date = {(GInt16)at.year, (GByte)at.month, (GByte)at.day, (GByte)at.hour, (GByte)at.minute, UTC, 0,
                             (float)((milliseconds - minutes * 60000) / 1000)}};
}
