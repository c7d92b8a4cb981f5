/* Where sets of lines meet. See geox(3); geox-crossings(1) defines a row.
 *
 * Every struct keeps its size and layout in later releases, so new results come in new structs. A later release may
 * give meaning to a `reserved` member: zero it, or start from the init function. */
#ifndef GEOX_CROSSINGS_H
#define GEOX_CROSSINGS_H

#include <geox/geodesic.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An ordered set of lines. Any number of threads may search one, so long as none changes it. */
typedef struct geox_lines geox_lines;

#define GEOX_MAX_VERTICES 4000000000U /* in one set */
#define GEOX_MAX_THREADS 1024

/* One linestring or ring. It is closed if it ends where it starts. */
typedef struct geox_line {
  const geox_point *points;
  const double *z, *m; /* a value for each point, or NULL */
  size_t count;
  int64_t feature; /* comes back in rows, and tells which lines are of one feature */
  int32_t part;    /* comes back in rows */
  int32_t reserved_flags;
  const bool *seams; /* of a ring: for each point, whether the edge that leaves it meets nothing; or NULL */
  bool is_ring;      /* of a polygon, and so bounds an area */
  bool reserved_switches[7];
  uint64_t reserved[2];
} geox_line;

/* What lies between two vertices. */
typedef enum geox_edges { GEOX_EDGES_GEODESIC = 0, GEOX_EDGES_STRAIGHT = 1, GEOX_EDGES_RHUMB = 2 } geox_edges;

/* Replaces points of a map, with x as lon and y as lat, by their degrees. It must be one to one, and return false if
 * any is off the map. It is called only by geox_lines_add. */
typedef bool (*geox_unprojection)(geox_point *points, size_t count, void *user);

#define GEOX_MAX_TOLERANCE 1000

/* Zero is the default for each. */
typedef struct geox_lines_options {
  geox_edges edges;
  int reserved_flags;
  double tolerance; /* metres: a vertex this near an edge is on it. The default and least is 1e-6 */
  /* For straight edges on a map. Without to_degrees they are straight in degrees. */
  geox_unprojection to_degrees;
  void *user;
  double unit;     /* roughly the metres in a unit of the map; default 1 */
  const void *map; /* sets that have the same one, not NULL, are on the same map */
  uint64_t reserved[10];
} geox_lines_options;

/* The set copies the ellipsoid, whose radius must be 1 m or more. */
GEOX_API geox_status geox_lines_create(const geox_ellipsoid *ellipsoid, geox_lines **lines, geox_error *error);
/* The same for any edges. With straight ones the ellipsoid may be NULL: all is then in a plane, with x as lon and y as
 * lat, and lengths are in its units. */
GEOX_API geox_status geox_lines_create_with(const geox_ellipsoid *ellipsoid, const geox_lines_options *options,
                                            geox_lines **lines, geox_error *error);
GEOX_API void geox_lines_destroy(geox_lines *lines);

/* Copies a line to the end of the set; one of no length is left out. On failure the set is as it was.
 * GEOX_ERROR_DATA names a bad vertex, or an edge that its ends do not settle or that leaves its map. */
GEOX_API geox_status geox_lines_add(geox_lines *lines, const geox_line *line, geox_error *error);
/* Keeps only the first `count` lines. */
GEOX_API void geox_lines_truncate(geox_lines *lines, size_t count);
GEOX_API size_t geox_lines_count(const geox_lines *lines);
GEOX_API size_t geox_lines_edge_count(const geox_lines *lines);
/* The feature that a line was added with; -1 if there is no such line. */
GEOX_API int64_t geox_lines_feature(const geox_lines *lines, size_t line);
/* The vertices of a line, without repeats, valid until the set changes. NULL if there is no such line. */
GEOX_API const geox_point *geox_lines_points(const geox_lines *lines, size_t line, size_t *count);
/* Fills in the degrees of `count` points, 2 or more, spread from end to end of the edge that leaves one of those
 * vertices. False if there is no such edge. */
GEOX_API bool geox_lines_trace(const geox_lines *lines, size_t line, size_t vertex, geox_point *points, size_t count);

typedef enum geox_kind {
  GEOX_CROSS = 0,
  GEOX_TOUCH = 1,
  GEOX_JUNCTION = 2,
  GEOX_END = 3,
  GEOX_OVERLAP_START = 4,
  GEOX_OVERLAP_END = 5,
  GEOX_DANGLE = 6,   /* only if asked for. Its B has the feature -1, and NaN for each real */
  GEOX_NEAR = 7,     /* only with a distance for `near` */
  GEOX_ENCOUNTER = 8 /* only from geox_find_encounters */
} geox_kind;

/* This and GEOX_ALL_KINDS are of the six kinds of meeting. No release will have more kinds than GEOX_MAX_KINDS. */
#define GEOX_KIND_COUNT 6
#define GEOX_MAX_KINDS 16
#define GEOX_KIND_BIT(kind) (1U << (kind))
#define GEOX_ALL_KINDS 63U

/* "cross", "touch" and so on; NULL for any other value. */
GEOX_API const char *geox_kind_name(geox_kind kind);

/* Where a row lies on one of its two lines. */
typedef struct geox_position {
  int64_t feature;
  uint32_t line; /* place in its set, from 0 */
  int32_t part;
  uint32_t edge;   /* index, among the points given, of the vertex that starts the edge */
  int32_t vertex;  /* 0 in mid-edge; 1 at the edge's start; 2 at its end, which is then the line's */
  double distance; /* metres from the start of the line */
  double azi;      /* degrees in [0, 360) */
  double z, m;     /* NaN if the line has none */
  double along;    /* in mid-edge: metres along a geodesic, or the fraction of any other edge as it is drawn */
} geox_position;

/* For straight edges: a position of a row, in the coordinates that its line was given in. Else NaN. */
GEOX_API geox_point geox_lines_as_drawn(const geox_lines *lines, const geox_position *position);

/* The part of its edge's length, from 0 to 1, that lies before a position of a row. NaN if the set has no such. */
GEOX_API double geox_lines_part_before(const geox_lines *lines, const geox_position *position);

typedef struct geox_row {
  geox_kind kind;
  geox_point point; /* longitude in [-180, 180] */
  geox_position a, b;
  double angle;   /* degrees in [0, 90] */
  double overlap; /* metres; NaN unless the row ends a stretch */
  double gap;     /* metres that an end snapped, or between lines that are near */
  bool is_on_b;   /* the point is B's: its vertex, or where an end of A snapped to it. Else it is A's */
  bool same_way;  /* for a stretch: B runs in A's direction */
} geox_row;

/* south <= latitude < north and west <= longitude < east, with longitudes in [-180, 180]. Bounds may be infinite. */
typedef struct geox_region {
  double south, north, west, east;
} geox_region;

/* False only if no point of the line is within `distance` metres of the region. */
GEOX_API bool geox_lines_may_reach(const geox_lines *lines, size_t line, const geox_region *region, double distance);

typedef enum geox_self { GEOX_SELF_INCLUDE = 0, GEOX_SELF_EXCLUDE = 1, GEOX_SELF_ONLY = 2 } geox_self;

/* Whether a row is at a vertex of both its lines. */
typedef enum geox_noded { GEOX_NODED_EITHER = 0, GEOX_NODED_YES = 1, GEOX_NODED_NO = 2 } geox_noded;

/* Callbacks run on the calling thread, and return false to stop. */
typedef bool (*geox_row_visitor)(const geox_row *row, void *user);
typedef bool (*geox_progress)(double fraction_done, void *user);

typedef struct geox_search_options {
  unsigned kinds; /* GEOX_KIND_BIT of each kind wanted; default all */
  geox_self self; /* with one set: rows between lines of one feature; default include */
  int threads;    /* default 0: the processors that this process may use */
  int reserved_flags;
  double snap;               /* metres, up to 1/100 of the radius; default 0.001; 0 is off */
  double min_angle;          /* degrees; default 0 */
  double max_dz, max_dm;     /* default INFINITY: no bound. A NaN value fails any bound */
  const geox_region *region; /* keep only the rows inside; default NULL */
  geox_progress progress;    /* gets the same user pointer as visit; default NULL */
  geox_row_visitor keep; /* a filter, which gets that pointer too: false drops the row. Dangles are not shown to it */
  double near;           /* metres, up to 1/100 of the radius: adds the kind GEOX_NEAR. Default 0: off */
  geox_noded noded;
  bool keep_ends; /* junctions and ends pass max_dz */
  bool reserved_switches[3];
  uint64_t reserved[13];
} geox_search_options;

GEOX_API void geox_search_options_init(geox_search_options *options);

/* Calls visit for each row in order. Pass NULL as other to search one set, and as options for the defaults. */
GEOX_API geox_status geox_find_crossings(const geox_lines *lines, const geox_lines *other,
                                         const geox_search_options *options, geox_row_visitor visit, void *user,
                                         geox_error *error);

#ifdef __cplusplus
}
#endif
#endif
