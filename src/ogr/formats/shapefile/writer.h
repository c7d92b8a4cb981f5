/* Filling a shapefile with the bytes that GDAL would write, which spends most of its time in printf and in seeking. */
#ifndef GX_SHAPEFILE_WRITER_H
#define GX_SHAPEFILE_WRITER_H

#include "ogr/formats/format.h"

extern const gx_bulk_writer gx_shapefile_writer;

#endif
