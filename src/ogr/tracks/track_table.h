/* The tracks of a layer, found by the values that their points share. */
#ifndef GX_TRACK_TABLE_H
#define GX_TRACK_TABLE_H

#include "ogr/formats/in_layer.h"

typedef struct {
  size_t key;          /* where its values start, among the keys */
  OGRFeatureH feature; /* that gives it its id and attributes, or NULL */
  double earliest;     /* that feature's time */
  uint32_t fixes;
} gx_track;

/* Starts zeroed. */
typedef struct {
  GX_ARRAY(gx_track) tracks; /* in the order in which they were first asked for */
  gx_text keys;
  uint32_t *slots; /* a hash table of 1 + each track's place */
  size_t slot_count;
} gx_track_table;

/* The track whose key is this text. NULL if out of memory. It stays valid until the next call. */
gx_track *gx_track_table_find(gx_track_table *track_table, const char *key);

/* Leaves it empty. */
void gx_track_table_free(gx_track_table *track_table);

#endif
