#include "ogr/read/filter_columns.h"

#include "ogr/formats/format.h"
#include "ogr/text/sql_words.h"
#include "ogr/tracks/number_column.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>

/* One part of a filter, up to an AND or an OR. */
typedef struct {
  int operands;    /* that may be text or numbers: columns of text, and in a sheet quoted numbers */
  bool is_twofold; /* it orders or adds, which GDAL does with texts as well as with numbers */
  bool is_of_text; /* it has a text or calls a function, so its words settle its types */
  bool has_arithmetic, has_long_number;
} condition;

/* Of a column's cells. */
typedef struct {
  bool is_named;                 /* in the condition in hand */
  bool asks_numbers, asks_whole; /* the filter needs to know whether it holds only those */
  bool has_value, has_number, has_text, has_real, has_long;
} survey;

typedef struct {
  OGRLayerH layer;
  gx_filter_column *columns;
  survey *surveys; /* one for each */
  size_t count;
  bool is_sheet;
} typing;

static bool is_rest_blank(const char *text) { return !text[strspn(text, " \t\r")]; }

bool gx_is_long_number(const char *text) {
  text += strspn(text, " \t+-0");
  const size_t digits = strspn(text, "0123456789");
  return digits > DBL_DIG && is_rest_blank(text + digits);
}

bool gx_read_whole_number(const char *text, int64_t *number) {
  char *end = NULL;
  errno = 0;
  *number = strtoll(text, &end, 10);
  return !errno && end > text && is_rest_blank(end);
}

static void note_name(typing *work, const char *name, condition *found) {
  const int field = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(work->layer), name);
  for (size_t i = 0; i < work->count; i++)
    if (work->columns[i].field == field && work->columns[i].is_text) {
      work->surveys[i].is_named = true;
      found->operands++;
    }
}

/* Moves past it, and marks the columns that it names. */
static condition next_condition(typing *work, const char **where) {
  condition found = {0};
  char token[256], next[256];
  bool is_in_between = false;
  for (size_t i = 0; i < work->count; i++) work->surveys[i].is_named = false;
  for (gx_sql_token type; (type = gx_sql_next(where, &token));) {
    const bool precedes_sign = gx_sql_next(&(const char *){*where}, &next) == GX_SQL_SIGN;
    if (type == GX_SQL_TEXT && work->is_sheet && gx_is_plain_number(token) && !gx_is_long_number(token)) {
      found.operands++; /* GDAL would take it for a number, had it typed the column */
    } else if (type == GX_SQL_TEXT) {
      found.is_of_text = true;
    } else if (type == GX_SQL_SIGN && *token == '<' && precedes_sign && *next == '>') {
      gx_sql_next(where, &next);
    } else if (type == GX_SQL_SIGN) {
      found.is_twofold |= gx_is_among(token, "< > +");
      found.has_arithmetic |= gx_is_among(token, "+ - * / %");
    } else if (type == GX_SQL_WORD && isdigit((unsigned char)*token)) {
      found.has_long_number |= gx_is_long_number(token);
    } else if (type == GX_SQL_WORD && gx_is_among(token, "AND OR BETWEEN")) {
      if (!is_in_between && !EQUAL(token, "BETWEEN")) break;
      is_in_between = !is_in_between;
      found.is_twofold = true;
    } else if (precedes_sign && *next == '(') {
      found.is_of_text |= !gx_is_among(token, "NOT IN");
    } else {
      note_name(work, token, &found);
    }
  }
  return found;
}

static bool leaves_doubt(const condition *found) {
  return found->is_twofold && !found->is_of_text && found->operands > 1;
}

static void pose_questions(typing *work, const char *where) {
  while (*where) {
    const condition found = next_condition(work, &where);
    for (size_t i = 0; i < work->count; i++) {
      if (!work->surveys[i].is_named) continue;
      work->surveys[i].asks_numbers |= leaves_doubt(&found);
      work->surveys[i].asks_whole |= leaves_doubt(&found) || found.has_arithmetic || found.has_long_number;
      work->columns[i].meets_long_number |= found.has_long_number;
    }
  }
}

static bool is_answered(const survey *cells) {
  return cells->asks_numbers ? cells->has_text : !cells->asks_whole || cells->has_real;
}

/* The first that is filled may hold units. */
static void note_cell(survey *cells, const char *text) {
  double number = NAN;
  if (is_rest_blank(text)) return;
  cells->has_text |= !gx_read_column_number(&(gx_number_column){0}, text, &number) && cells->has_value;
  cells->has_value = true;
  if (isnan(number)) return;
  cells->has_number = true;
  cells->has_real |= !gx_read_whole_number(text, &(int64_t){0});
  cells->has_long |= gx_is_long_number(text);
}

static void survey_cells(typing *work) {
  OGR_L_ResetReading(work->layer);
  for (;;) {
    bool is_done = true;
    for (size_t i = 0; i < work->count; i++) is_done &= is_answered(&work->surveys[i]);
    OGRFeatureH row = is_done ? NULL : OGR_L_GetNextFeature(work->layer);
    if (!row) return;
    for (size_t i = 0; i < work->count; i++)
      if (!is_answered(&work->surveys[i]))
        note_cell(&work->surveys[i], OGR_F_GetFieldAsString(row, work->columns[i].field));
    OGR_F_Destroy(row);
  }
}

static bool holds_only_numbers(const survey *cells) {
  return !cells->has_text && (cells->has_number || !cells->has_value);
}

static void settle_doubts(typing *work, const char *where) {
  while (*where) {
    const condition found = next_condition(work, &where);
    bool are_numbers = leaves_doubt(&found);
    for (size_t i = 0; i < work->count; i++)
      are_numbers &= !work->surveys[i].is_named || holds_only_numbers(&work->surveys[i]);
    for (size_t i = 0; i < work->count; i++) work->columns[i].is_number |= are_numbers && work->surveys[i].is_named;
  }
}

bool gx_type_filter_columns(const gx_in_layer *layer, const char *where, gx_filter_column *columns, size_t count) {
  typing work = {layer->handle, columns, calloc(count + 1, sizeof(survey)), count,
                 layer->dataset.format->read.is_sheet};
  if (!work.surveys) return false;
  pose_questions(&work, where);
  survey_cells(&work);
  settle_doubts(&work, where);
  /* Shorter whole numbers stay doubles, so that 3 / 2 is 1.5. */
  for (size_t i = 0; i < count; i++)
    columns[i].is_whole = !is_answered(&work.surveys[i]) && work.surveys[i].has_long && !work.surveys[i].has_real;
  free(work.surveys);
  return true;
}
