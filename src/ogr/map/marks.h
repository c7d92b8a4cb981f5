/* The rows and runs that are kept for the map. */
#ifndef GX_MARKS_H
#define GX_MARKS_H

#include "ogr/data/inputs.h"

typedef struct {
  geox_row row;
  geox_point other_end; /* where B is in an encounter, or the point of a row that has one; else the row's own */
} gx_mark;

/* A sample of the rows of each kind: every nth, where n doubles whenever the sample is full. Starts zeroed. */
typedef struct {
  struct {
    GX_ARRAY(gx_mark) rows;
    uint64_t seen;
    unsigned halvings;
  } kinds[GEOX_MAX_KINDS];
  GX_ARRAY(geox_section) sections; /* inside polygons; thinned in the same way */
  uint64_t sections_seen;
  unsigned section_halvings;
} gx_marks;

/* False if out of memory. */
bool gx_marks_add(gx_marks *marks, const gx_mark *mark);
bool gx_marks_shade(gx_marks *marks, const geox_section *section);
void gx_marks_free(gx_marks *marks);

/* These keep every other one. */
void gx_marks_halve(gx_marks *marks, int kind);
void gx_marks_halve_sections(gx_marks *marks);

#endif
