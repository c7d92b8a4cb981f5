/* Layers as arrays, for a job's inputs and outputs in a program that has them in memory. See geox-ogr(3). */
#ifndef GEOX_ARRAYS_H
#define GEOX_ARRAYS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum geox_column_type {
  GEOX_COLUMN_INTEGER = 0, /* int64_t */
  GEOX_COLUMN_BOOLEAN = 1, /* int64_t, 0 or 1 */
  GEOX_COLUMN_REAL = 2,    /* double; NaN is null */
  GEOX_COLUMN_TEXT = 3,    /* UTF-8, one after another, each ended by a NUL */
  GEOX_COLUMN_TIME = 4,    /* double: seconds since 1970, of a date-time with no zone; NaN is null */
  GEOX_COLUMN_UTC = 5      /* the same, in UTC */
} geox_column_type;

typedef struct geox_column {
  const char *name;
  const void *values;
  size_t bytes;           /* of all the values */
  const int64_t *indexes; /* for each feature, its place among the values or -1 for null; NULL if each has its own */
  geox_column_type type;
  int reserved_flags;
  uint64_t reserved[3];
} geox_column;

/* Feature i has the id i. Its geometry is its WKB if it has any, else its points: a line, one point, or none. */
typedef struct geox_table {
  const char *name, *crs; /* of the layer; the second may be NULL */
  size_t count;
  const double *coordinates; /* for each point: x, y, and then Z and M if it has them */
  const int64_t *starts;     /* count + 1 places among the points */
  const unsigned char *wkb;  /* or NULL */
  const int64_t *wkb_starts; /* count + 1 places among its bytes */
  const geox_column *columns;
  size_t column_count;
  bool has_z, has_m;
  bool reserved_switches[6];
  uint64_t reserved[6];
} geox_table;

/* An output with this path goes to the job's receiver. */
#define GEOX_TO_CALLER "caller:"

/* Gets an output's features in order, some thousands at a time, and at least once. It runs on the calling thread, the
 * table is valid during the call, and false fails the job. */
typedef bool (*geox_receiver)(const geox_table *features, void *user);

#endif
