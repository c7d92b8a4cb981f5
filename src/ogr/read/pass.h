/* A pass over an input's features, which checks each and hands on its lines. */
#ifndef GX_PASS_H
#define GX_PASS_H

#include "ogr/data/inputs.h"
#include "ogr/read/jumps.h"
#include "ogr/read/seams.h"
#include "ogr/read/xy_columns.h"

/* One pass over an input's layer. Set the first member, and zero the rest. */
typedef struct {
  gx_input *input;
  gx_shape shape, unconverted; /* the feature in hand, as it will be searched and as the layer has it */
  int64_t fid;
  const OGRField *values;      /* for each of the input's columns */
  OGRFeatureH feature;         /* NULL if it was read without GDAL */
  const geox_point *projected; /* its points in degrees, where that has been done ahead; or NULL */
  GX_ARRAY(OGRField) own_values;
  bool needs_features;
  int64_t every;                /* if over 1, the layer is filtered to the ids that this divides */
  gx_number_column *xy_numbers; /* for each column of a line that --xy makes */
  gx_seams seams;
  gx_jump_report jumps;
  struct {
    int64_t count, first_fid;
  } unclosed;                  /* features with a ring that had to be closed */
  GX_ARRAY(double) quantities; /* of a track, beside its points */
  bool wants_degrees;          /* even of lines that are straight on their own map */
  int file, files;             /* of a series: the one in hand, from 0, and how many it has */
  int64_t id_offset;           /* that numbers this file's features after those of earlier ones */
  int64_t greatest_id;         /* so far in this file, without that offset */
  gx_text invalid;             /* the first few such features, one a line */
} gx_reader;

/* Gets a feature whose lines are in the reader. GEOX_ERROR_DATA marks the feature as invalid. */
typedef geox_status (*gx_feature_handler)(gx_reader *reader, void *user, geox_error *error);
/* Calls take for each feature of a layer, reports progress and notices damage. take may keep the feature, by setting
 * it to NULL. */
typedef geox_status (*gx_feature_taker)(gx_context *context, gx_reader *reader, OGRFeatureH *feature, void *user);
geox_status gx_each_feature(gx_context *context, gx_reader *reader, OGRLayerH layer, gx_feature_taker take, void *user);

/* GDAL applies any filter but a number_filter, so takers ask here. A feature that is dropped is not counted. */
bool gx_filter_drops(gx_reader *reader, OGRFeatureH feature);

/* The start and the end of any pass. */
void gx_pass_start(gx_context *context, gx_reader *reader);
geox_status gx_pass_finish(gx_context *context, gx_reader *reader, OGRLayerH layer);
geox_status gx_pass_progress(gx_context *context, const gx_reader *reader);

/* Takes a feature's id and values into the reader. False if out of memory. */
bool gx_reader_view(gx_reader *reader, OGRFeatureH feature);

/* For one feature of a layer of lines, and for them all. */
geox_status gx_take_lines(gx_context *context, gx_reader *reader, OGRFeatureH feature, gx_feature_handler handle,
                          void *user);
geox_status gx_pass_lines(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user);

/* The id in the whole input of a feature of the file in hand. */
static inline int64_t gx_id_in_input(gx_reader *reader, int64_t id) {
  if (id > reader->greatest_id) reader->greatest_id = id;
  return id + reader->id_offset;
}

/* Makes the reader's shape, which is in the layer's coordinates, ready for the search and hands it on. */
geox_status gx_deliver_feature(gx_reader *reader, gx_feature_handler handle, void *user, geox_error *error);

/* Names the feature or row in the context's error. GEOX_OK if it is invalid, and such are to be skipped. */
geox_status gx_name_bad_feature(gx_context *context, gx_reader *reader, geox_status status, const char *noun,
                                int64_t id);

void gx_reader_free(gx_reader *reader);

#endif
