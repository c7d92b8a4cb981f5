/* Numbers in a column of text, where a comma or a point may mark either decimals or thousands. 1,010 could be both, so
 * the column's other numbers decide, and then the table's. */
#ifndef GX_NUMBER_COLUMN_H
#define GX_NUMBER_COLUMN_H

#include "ogr/text/text.h"

typedef enum { GX_POINT_MARK, GX_COMMA_MARK, GX_MARKS } gx_mark;

/* Starts zeroed. */
typedef struct {
  bool is_small;              /* no value can reach 1,000, as with degrees */
  bool has_whole;             /* some number has no mark */
  bool is_decimal[GX_MARKS];  /* some number proves that this marks decimals */
  bool groups[GX_MARKS];      /* in a doubtful number, this is taken to mark thousands */
  char doubtful[GX_MARKS][9]; /* the first such number, as long as -123,456; or empty */
} gx_number_column;

/* False if the text is no number. What is blank, or says that it is missing, is NaN. */
bool gx_read_column_number(gx_number_column *column, const char *text, double *number);

typedef enum { GX_SURELY_DECIMALS, GX_LIKELY_DECIMALS, GX_LIKELY_THOUSANDS, GX_UNDECIDED } gx_mark_meaning;

/* Once all of the table is read: what the mark means in the doubtful numbers of one of its columns. */
gx_mark_meaning gx_meaning_of_mark(const gx_number_column *table, size_t count, const gx_number_column *column,
                                   gx_mark mark);

#endif
