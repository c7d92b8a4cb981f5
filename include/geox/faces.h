/* The areas that lines enclose, with the polygons that cover each. See geox(3), and geox-crossings(1) for what a face
 * is and what is guaranteed. */
#ifndef GEOX_FACES_H
#define GEOX_FACES_H

#include <geox/split.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Whose polygons cover a face. A is `lines` and B is `other`. */
typedef enum geox_cover {
  GEOX_COVER_NONE = 0,
  GEOX_COVER_A = 1,
  GEOX_COVER_B = 2,
  GEOX_COVER_BOTH = 3,
  GEOX_COVER_MULTIPLE = 4 /* only for choosing faces: two features of one set cover it */
} geox_cover;

#define GEOX_COVER_BIT(cover) (1U << (cover))

/* "none", "a", "b", "both" or "multiple"; NULL for any other value. */
GEOX_API const char *geox_cover_name(geox_cover cover);

/* Gives a point's place on a map, with x as lon and y as lat, or returns false if it has none. The point is in degrees,
 * and says which vertex it is, if any, so that the map can keep that vertex's own coordinates. */
typedef bool (*geox_projection)(const geox_node *point, geox_point *placed, void *user);

/* Zero is the default for each. */
typedef struct geox_face_options {
  const geox_search_options *search; /* only its snap, threads and progress count */
  void *user;                        /* for all the callbacks, which run on the calling thread */
  unsigned covers;                   /* GEOX_COVER_BIT of each cover to keep; default all */
  bool free_ends;                    /* only an end that meets nothing snaps, and only to the nearest line */
  bool merge;                        /* kept faces that share an edge become one */
  /* How faces are drawn. The default is in degrees, or in the sets' plane. */
  bool is_on_map[2];      /* the edges of that set are straight on the map of to_map, and in its coordinates */
  double densify;         /* metres that a straight step may be from the true edge; default 1 */
  double middle;          /* degrees: the map is cut at the meridian opposite this one */
  geox_projection to_map; /* may be NULL */
  double unit;            /* roughly the metres in a unit of that map; default 1 */
  uint64_t reserved[25];
} geox_face_options;

/* It ends where it starts. A shell runs anticlockwise as drawn, and the holes that follow it run clockwise. */
typedef struct geox_ring {
  const geox_point *points;
  size_t count;
  bool is_hole;
} geox_ring;

/* Only the library makes these, so a later release may add members at the end. */
typedef struct geox_face {
  uint64_t number;            /* from 1 */
  double area, perimeter;     /* of the true edges: square metres and metres, or a plane's units */
  geox_cover cover;           /* of a merged face: GEOX_COVER_A if A covers any of it, and likewise for B */
  const int64_t *features[2]; /* of each set that cover it, in the order of their lines; none for a merged face */
  size_t feature_counts[2];
  const geox_ring *rings; /* a valid multipolygon: it has several shells only where the map is cut */
  size_t ring_count;
} geox_face;

/* The face is valid during the call. Return false to stop. */
typedef bool (*geox_face_visitor)(const geox_face *face, void *user);

/* Calls visit for each face that is kept. other and options may be NULL. No arrangement of lines is an error, but
 * GEOX_ERROR_DATA names a kept face that the map cannot draw. */
GEOX_API geox_status geox_find_faces(const geox_lines *lines, const geox_lines *other, const geox_face_options *options,
                                     geox_face_visitor visit, geox_error *error);

#ifdef __cplusplus
}
#endif
#endif
