/* Which side of B a row's A is on, before and after the row. See geox(3). */
#ifndef GEOX_SIDES_H
#define GEOX_SIDES_H

#include <geox/points.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum geox_side {
  GEOX_SIDE_NONE = 0, /* A ends there or runs along B, or there is no line B */
  GEOX_SIDE_LEFT = 1, /* facing along B */
  GEOX_SIDE_RIGHT = 2,
  GEOX_SIDE_INSIDE = 3, /* these two where B is a ring: of its feature, however it winds */
  GEOX_SIDE_OUTSIDE = 4
} geox_side;

/* "left", "right", "inside" or "outside"; NULL for any other value. */
GEOX_API const char *geox_side_name(geox_side side);

/* For one thread at a time. */
typedef struct geox_sides geox_sides;

/* These take the sets of a search, which must not change while it lives, and its options, of which they use snap,
 * threads and progress. other and options may be NULL. The progress callback gets `user`, during this call only. */
GEOX_API geox_status geox_sides_create(const geox_lines *lines, const geox_lines *other,
                                       const geox_search_options *options, void *user, geox_sides **sides,
                                       geox_error *error);
/* For rows with a point as A. */
GEOX_API geox_status geox_sides_create_for_points(const geox_points *points, const geox_lines *lines,
                                                  const geox_search_options *options, void *user, geox_sides **sides,
                                                  geox_error *error);
GEOX_API void geox_sides_destroy(geox_sides *sides);

/* For a row of that search. It may be called from the search's visitor. */
GEOX_API geox_status geox_sides_of_row(geox_sides *sides, const geox_row *row, geox_side *from, geox_side *to,
                                       geox_error *error);

#ifdef __cplusplus
}
#endif
#endif
