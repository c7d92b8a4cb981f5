#include "ogr/run/pair_filter.h"

#include <cpl_conv.h>
#include <errno.h>
#include <math.h>

typedef struct {
  bool is_integer;
  int64_t integer;
  double real;
} number;

static bool is_numeric(OGRFieldType type) { return type == OFTInteger || type == OFTInteger64 || type == OFTReal; }

/* Whole numbers are kept as integers, since a double cannot tell large ones apart. */
static bool to_number(OGRFieldType type, const OGRField *value, number *result) {
  if (type == OFTInteger || type == OFTInteger64) {
    *result = (number){true, type == OFTInteger ? value->Integer : value->Integer64, 0};
    return true;
  }
  if (type != OFTReal && !(type == OFTString && gx_is_plain_number(value->String))) return false;
  if (type == OFTString && !strpbrk(value->String, ".eE")) {
    errno = 0;
    *result = (number){true, strtoll(value->String, NULL, 10), 0};
    if (!errno) return true;
  }
  const double real = type == OFTReal ? value->Real : CPLStrtod(value->String, NULL);
  const bool is_whole = real == floor(real) && fabs(real) < 0x1p63;
  *result = (number){is_whole, is_whole ? (int64_t)real : 0, real};
  return true;
}

static bool are_equal(gx_pair_filter *filter, int64_t record_a, int64_t record_b, size_t index) {
  const size_t column_a = filter->a->copied + index, column_b = filter->b->copied + index;
  const OGRField *a = gx_value(filter->a, record_a, column_a), *b = gx_value(filter->b, record_b, column_b);
  if (!a || !b) return !a && !b;
  OGRFieldDefnH field_a = gx_column(filter->a, column_a), field_b = gx_column(filter->b, column_b);
  const OGRFieldType type_a = OGR_Fld_GetType(field_a), type_b = OGR_Fld_GetType(field_b);
  if (is_numeric(type_a) || is_numeric(type_b)) {
    number x, y;
    if (!to_number(type_a, a, &x) || !to_number(type_b, b, &y) || x.is_integer != y.is_integer) return false;
    return x.is_integer ? x.integer == y.integer : x.real == y.real || (isnan(x.real) && isnan(y.real));
  }
  if (type_a == OFTString && type_b == OFTString) return strcmp(a->String, b->String) == 0;
  for (int i = 0; i < 2; i++) {
    gx_text_clear(&filter->texts[i]);
    gx_text_add_value(&filter->texts[i], i ? field_b : field_a, i ? b : a);
  }
  return strcmp(gx_text_string(&filter->texts[0]), gx_text_string(&filter->texts[1])) == 0;
}

bool gx_pair_passes(gx_pair_filter *filter, int64_t record_a, int64_t record_b) {
  for (size_t i = 0; i < filter->a->fields.count - filter->a->copied; i++)
    if (are_equal(filter, record_a, record_b, i) != (i < filter->same_count)) return false;
  return true;
}
