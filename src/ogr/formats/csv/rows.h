/* The rows of a plain table as texts, several times faster than as GDAL's features. */
#ifndef GX_CSV_ROWS_H
#define GX_CSV_ROWS_H

#include "ogr/formats/byte_reader.h"
#include "ogr/formats/in_layer.h"

typedef struct {
  gx_byte_reader input;
  char separator;
  gx_text line;
  size_t count;       /* of its columns */
  const char **cells; /* of the row in hand; NULL where empty */
} gx_csv_rows;

/* NULL unless GDAL would give just these texts for the layer. */
gx_csv_rows *gx_csv_rows_open(const gx_in_layer *layer);

/* False at the end, or on a failure, which is reported as GDAL reports its own. */
bool gx_csv_rows_next(gx_csv_rows *rows);
void gx_csv_rows_close(gx_csv_rows *rows);

#endif
