/* What a filter's words, and the cells of a table of text, say of the columns that the filter names. */
#ifndef GX_FILTER_COLUMNS_H
#define GX_FILTER_COLUMNS_H

#include "ogr/formats/in_layer.h"

/* Set the first two members, and zero the rest. */
typedef struct {
  int field;
  bool is_text;           /* in the table */
  bool is_number;         /* a text that is to be compared as one */
  bool is_whole;          /* it holds whole numbers of 64 bits, some of which a double would round */
  bool meets_long_number; /* the filter compares it with a whole number that a double might round */
} gx_filter_column;

/* Finds the numbers that GDAL would also accept as text, as in "length > width" or "a + b = c". Reads the table only if
 * the words leave a doubt. False if out of memory. */
bool gx_type_filter_columns(const gx_in_layer *layer, const char *where, gx_filter_column *columns, size_t count);

/* True for a whole number with more digits than a double is sure to keep. */
bool gx_is_long_number(const char *text);

/* False unless all of the text, blanks aside, is a whole number of 64 bits. */
bool gx_read_whole_number(const char *text, int64_t *number);

#endif
