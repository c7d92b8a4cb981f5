#include "ogr/tracks/number_column.h"

#include "base/numbers.h"

#include <float.h>

enum { GROUP = 3, MAX_NUMBER = 64 };
static const char DIGITS[] = "0123456789";

static gx_mark mark_of(char character) { return character == ',' ? GX_COMMA_MARK : GX_POINT_MARK; }
static gx_mark other_than(gx_mark mark) { return mark == GX_COMMA_MARK ? GX_POINT_MARK : GX_COMMA_MARK; }

/* The usual number: at most one mark, and up to 15 digits. Those and their power of ten are both exact, so one division
 * rounds as strtod would. */
static bool read_short_decimal(gx_number_column *column, const char *text, double *number) {
  const char *const start = text + (*text == '-' || *text == '+'), *at = start, *marked = NULL;
  double digits = 0, scale = 1;
  int count = 0;
  for (; *at; at++) {
    if ((*at == '.' || *at == ',') && !marked) {
      marked = at;
      continue;
    }
    if (*at < '0' || *at > '9' || ++count > DBL_DIG) return false;
    digits = digits * 10 + (*at - '0');
    if (marked) scale *= 10;
  }
  if (!count) return false;
  const gx_mark mark = mark_of((char)(marked ? *marked : 0));
  if (!marked) {
    column->has_whole = true;
  } else if (at - marked - 1 != GROUP || marked == start || marked - start > GROUP || *start == '0' ||
             column->is_small) {
    column->is_decimal[mark] = true;
  } else {
    if (!*column->doubtful[mark]) snprintf(column->doubtful[mark], sizeof *column->doubtful, "%.8s", text);
    if (column->groups[mark]) scale = 1;
  }
  *number = (*text == '-' ? -digits : digits) / scale;
  return true;
}

/* Takes the marks out of 1,234,567 or 1.234,5, where they can only be those of thousands. */
static void remove_sure_groups(gx_number_column *column, char *text) {
  char *const start = text + (*text == '-' || *text == '+'), *const first = start + strspn(start, DIGITS), *end = first;
  const char mark = *first;
  if (first == start || first - start > GROUP || *start == '0' || (mark != ',' && mark != '.')) return;
  while (*end == mark && strspn(end + 1, DIGITS) == GROUP) end += 1 + GROUP;
  const bool has_decimals = *end == (mark == ',' ? '.' : ',');
  if (!has_decimals && (*end || end - first == 1 + GROUP)) return;
  column->is_decimal[other_than(mark_of(mark))] = true;
  char *out = first;
  for (const char *in = first; *in; in++)
    if (in >= end || *in != mark) *out++ = *in;
  *out = 0;
}

bool gx_read_column_number(gx_number_column *column, const char *text, double *number) {
  if (read_short_decimal(column, text, number)) return true;
  *number = NAN;
  char copy[MAX_NUMBER];
  text += strspn(text, " \t");
  size_t length = strlen(text);
  while (length && strchr(" \t\r", text[length - 1])) length--;
  if (length >= sizeof copy) return false;
  snprintf(copy, sizeof copy, "%.*s", (int)length, text);
  if (!length || gx_is_among(copy, "NaN NA N/A #N/A null")) return true;
  if (!column->is_small) remove_sure_groups(column, copy);
  if (read_short_decimal(column, copy, number)) return true;
  char *marked = strpbrk(copy, ".,");
  const gx_mark mark = mark_of((char)(marked ? *marked : 0));
  if (marked) *marked = '.';
  double parsed = 0;
  if (!gx_parse_number(copy, &parsed)) return false;
  column->is_decimal[mark] |= marked != NULL;
  *number = parsed;
  return true;
}

gx_mark_meaning gx_meaning_of_mark(const gx_number_column *table, size_t count, const gx_number_column *column,
                                   gx_mark mark) {
  const gx_mark other = other_than(mark);
  if (!*column->doubtful[mark]) return GX_SURELY_DECIMALS;
  if (column->is_decimal[mark])
    return mark == GX_COMMA_MARK && column->is_decimal[other] ? GX_LIKELY_DECIMALS : GX_SURELY_DECIMALS;
  if (column->is_decimal[other]) return GX_LIKELY_THOUSANDS;
  bool is_decimal[GX_MARKS] = {false};
  for (size_t i = 0; i < count; i++)
    for (size_t k = 0; k < GX_MARKS; k++) is_decimal[k] |= table[i].is_decimal[k];
  if (is_decimal[other] && !is_decimal[mark] && column->has_whole) return GX_LIKELY_THOUSANDS;
  if (is_decimal[other] && !is_decimal[mark]) return mark == GX_COMMA_MARK ? GX_UNDECIDED : GX_LIKELY_DECIMALS;
  if (mark == GX_POINT_MARK) return GX_SURELY_DECIMALS;
  if (is_decimal[mark] && !is_decimal[other]) return column->has_whole ? GX_LIKELY_DECIMALS : GX_SURELY_DECIMALS;
  return column->has_whole ? GX_UNDECIDED : GX_LIKELY_DECIMALS;
}
