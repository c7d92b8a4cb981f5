/* Lines of CSV. GDAL's driver keeps only 15 digits, cannot write to a stream, and ignores some failed writes. */
#ifndef GX_CSV_WRITER_H
#define GX_CSV_WRITER_H

#include "ogr/formats/record.h"

/* Each replaces the text with one line. With has_wkt, the geometry is the first column. */
void gx_csv_header(gx_text *line, OGRFeatureDefnH definition, bool has_wkt, char separator);
void gx_csv_line(gx_text *line, OGRFeatureDefnH definition, const gx_record *record, bool has_wkt, char separator);

#endif
