/* Where sets of lines meet. See geox(3); geox-crossings(1) defines a row.
 *
 * A struct keeps its size and layout in later releases, unless its comment says that it may gain members at the end. A
 * later release may give meaning to a `reserved` member, so zero it, or start from the init function. */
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

/* One linestring or ring. It is closed if it ends where it starts. A seam is an edge that meets nothing. */
typedef struct geox_line {
  const geox_point *points;
  const double *z, *m; /* a value for each point, or NULL */
  size_t count;
  int64_t feature; /* the caller's id, given back in rows; the lines of one feature share it */
  int32_t part;    /* the caller's number for this line of the feature, given back in rows */
  int32_t reserved_flags;
  const bool *seams; /* NULL, or for each point of a ring: true if the edge that leaves it is a seam */
  bool is_ring;      /* it is a polygon's ring, and so bounds an area */
  bool reserved_switches[7];
  uint64_t reserved[2];
} geox_line;

/* What lies between two vertices. */
typedef enum geox_edges { GEOX_EDGES_GEODESIC = 0, GEOX_EDGES_STRAIGHT = 1, GEOX_EDGES_RHUMB = 2 } geox_edges;

/* Converts map coordinates to degrees, in place; x arrives in lon and y in lat. It must be one to one, and return false
 * if any point is off the map. geox_lines_add calls it, and so do geox_network_create and geox_find_faces when they
 * repair lines. */
typedef bool (*geox_unprojection)(geox_point *points, size_t count, void *user);

#define GEOX_MAX_TOLERANCE 1000

/* Zero gives the default for each member. */
typedef struct geox_lines_options {
  geox_edges edges;
  int reserved_flags;
  double tolerance; /* metres: a vertex this near an edge is on it. The default and least is 1e-6 */
  /* The rest are for edges that are straight on a map. Without to_degrees, they are straight in degrees. */
  geox_unprojection to_degrees;
  void *user;
  double unit;     /* roughly the metres in a unit of the map; default 1 */
  const void *map; /* any address that identifies the map, so that two sets can share it; or NULL */
  uint64_t reserved[10];
} geox_lines_options;

/* Makes an empty set with geodesic edges. It copies the ellipsoid, whose radius must be 1 m or more. */
GEOX_API geox_status geox_lines_create(const geox_ellipsoid *ellipsoid, geox_lines **lines, geox_error *error);
/* The same, for any edges and tolerance. With straight edges the ellipsoid may be NULL. The set is then in a plane,
 * with x in lon and y in lat, and lengths are in the plane's units. */
GEOX_API geox_status geox_lines_create_with(const geox_ellipsoid *ellipsoid, const geox_lines_options *options,
                                            geox_lines **lines, geox_error *error);
GEOX_API void geox_lines_destroy(geox_lines *lines);

/* Copies a line to the end of the set, unless it has no length. On failure the set is as it was. GEOX_ERROR_DATA names
 * a bad vertex, an edge with no single shortest course between its ends, or an edge that leaves its map. */
GEOX_API geox_status geox_lines_add(geox_lines *lines, const geox_line *line, geox_error *error);
/* Keeps only the first `count` lines. */
GEOX_API void geox_lines_truncate(geox_lines *lines, size_t count);
GEOX_API size_t geox_lines_count(const geox_lines *lines);
GEOX_API size_t geox_lines_edge_count(const geox_lines *lines);
/* The feature that a line was added with; -1 if there is no such line. */
GEOX_API int64_t geox_lines_feature(const geox_lines *lines, size_t line);
/* The vertices of a line, without repeats, valid until the set changes. NULL if there is no such line. */
GEOX_API const geox_point *geox_lines_points(const geox_lines *lines, size_t line, size_t *count);
/* Fills in `count` points, 2 or more, in degrees, spread from end to end of one edge. `vertex` is the index in
 * geox_lines_points at which that edge starts. False if there is no such edge. */
GEOX_API bool geox_lines_trace(const geox_lines *lines, size_t line, size_t vertex, geox_point *points, size_t count);

typedef enum geox_kind {
  GEOX_CROSS = 0,
  GEOX_TOUCH = 1,
  GEOX_JUNCTION = 2,
  GEOX_END = 3,
  GEOX_OVERLAP_START = 4,
  GEOX_OVERLAP_END = 5,
  GEOX_DANGLE = 6,   /* only if asked for. It has no B: b.feature is -1, and the reals of b are NaN */
  GEOX_NEAR = 7,     /* only with a distance for `near` */
  GEOX_ENCOUNTER = 8 /* only from geox_find_encounters */
} geox_kind;

/* GEOX_KIND_COUNT and GEOX_ALL_KINDS cover only the first six kinds, in which lines meet. No release will have more
 * kinds than GEOX_MAX_KINDS. */
#define GEOX_KIND_COUNT 6
#define GEOX_MAX_KINDS 16
#define GEOX_KIND_BIT(kind) (1U << (kind))
#define GEOX_ALL_KINDS 63U

/* "cross", "touch" and so on; NULL for any other value. */
GEOX_API const char *geox_kind_name(geox_kind kind);

/* Stands for the index of a line that is in no set of lines: a track that never moves, or a line that is shorter than
 * the tolerance. */
#define GEOX_NO_LINE UINT32_MAX

/* Where a row lies on one of its two lines. */
typedef struct geox_position {
  int64_t feature;
  uint32_t line; /* index in its set, from 0 */
  int32_t part;
  uint32_t edge;   /* index, among the points given, of the vertex that starts the edge */
  int32_t vertex;  /* 0 in mid-edge; 1 at the edge's start; 2 at the end of the line's last edge */
  double distance; /* metres from the start of the line */
  double azi;      /* degrees in [0, 360) */
  double z, m;     /* NaN if the line has none */
  double along;    /* in mid-edge: metres along a geodesic edge, or the fraction of any other as it is drawn */
} geox_position;

/* Where a row's position is, in degrees or in the set's plane. A near row or a snap lies on only one of its lines, and
 * this gives the place on the other. NaN if the set has no such position. */
GEOX_API geox_point geox_lines_point_at(const geox_lines *lines, const geox_position *position);

/* A row's position on a straight edge, in the coordinates that its line was given in. NaN for other edges. */
GEOX_API geox_point geox_lines_as_drawn(const geox_lines *lines, const geox_position *position);

/* How far along its edge a row's position is, as a fraction of the edge's length, from 0 to 1. NaN if the set has no
 * such position. */
GEOX_API double geox_lines_part_before(const geox_lines *lines, const geox_position *position);

typedef struct geox_row {
  geox_kind kind;
  geox_point point; /* longitude in [-180, 180] */
  geox_position a, b;
  double angle;   /* degrees in [0, 90] */
  double overlap; /* metres; NaN unless the row ends a stretch */
  double gap;     /* metres that an end snapped, or between lines that are near */
  bool is_on_b;   /* the point is on B (its vertex, or where A's end snapped to it), and not on A */
  bool same_way;  /* for a stretch: B runs in A's direction */
} geox_row;

/* south <= latitude < north and west <= longitude < east, with longitudes in [-180, 180]. Bounds may be infinite. */
typedef struct geox_region {
  double south, north, west, east;
} geox_region;

/* Whether a line may come within `distance` metres of the region. False is certain; true is not. */
GEOX_API bool geox_lines_may_reach(const geox_lines *lines, size_t line, const geox_region *region, double distance);

typedef enum geox_self { GEOX_SELF_INCLUDE = 0, GEOX_SELF_EXCLUDE = 1, GEOX_SELF_ONLY = 2 } geox_self;

/* Whether a row is at a vertex of both its lines. */
typedef enum geox_noded { GEOX_NODED_EITHER = 0, GEOX_NODED_YES = 1, GEOX_NODED_NO = 2 } geox_noded;

/* Callbacks run on the calling thread, and return false to stop. */
typedef bool (*geox_row_visitor)(const geox_row *row, void *user);
typedef bool (*geox_progress)(double fraction_done, void *user);

typedef struct geox_search_options {
  unsigned kinds; /* GEOX_KIND_BIT of each kind wanted; default GEOX_ALL_KINDS */
  geox_self self; /* with one set: rows between lines of one feature; default include */
  int threads;    /* default 0: the processors that this process may use */
  int reserved_flags;
  double snap;               /* metres, up to 1/100 of the radius; default 0.001; 0 is off */
  double min_angle;          /* degrees; default 0 */
  double max_dz, max_dm;     /* default INFINITY: no bound. A NaN value fails any bound */
  const geox_region *region; /* keep only the rows inside; default NULL */
  geox_progress progress;    /* gets the same user pointer as visit; default NULL */
  geox_row_visitor keep;     /* a filter, with that pointer too: false drops the row. Not asked about dangles */
  double near;               /* metres, up to 1/100 of the radius: adds the kind GEOX_NEAR. Default 0: off */
  geox_noded noded;
  bool keep_ends; /* keep junctions and ends even if they fail max_dz */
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
