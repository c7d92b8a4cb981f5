/* The fields that hold tracks' times and values. */
#ifndef GX_TRACK_FIELDS_H
#define GX_TRACK_FIELDS_H

#include "ogr/write/out_layer.h"

/* A date-time if is_dated, which is text where the format has no such type; else a real. */
geox_status gx_add_time_field(gx_context *context, gx_out_layer *layer, const char *name, bool is_dated, int *index);
void gx_set_time(gx_out_layer *layer, int index, bool is_dated, double seconds);

/* One value: its index in A and in B, and the fields for A's value, B's and their difference. Any may be -1. */
typedef struct {
  int values[2], fields[3];
} gx_track_column;

/* The track fields of the layer of points. Starts zeroed. */
typedef struct {
  gx_out_layer *layer;
  const gx_input *inputs[2];
  bool has_times, is_dated;
  bool wants_nearest; /* a track that stops at a row has the moment nearest the other's */
  int times[3];       /* the fields time_a, time_b and dt */
  int interval[3];    /* time_in, time_out and seconds; or -1 */
  GX_ARRAY(gx_track_column) columns;
} gx_track_fields;

geox_status gx_track_fields_add(gx_context *context, gx_track_fields *fields, gx_out_layer *layer, const gx_input *a,
                                const gx_input *b);
/* encounter is NULL for any other kind of row. */
void gx_track_fields_set(const gx_track_fields *fields, const geox_row *row, const geox_encounter *encounter);
static inline void gx_track_fields_free(gx_track_fields *fields) { free(fields->columns.at); }

#endif
