/* All that a job asks for. The public geox_job is frozen, so each run resolves it into this struct, which can grow. */
#ifndef GX_SETTINGS_H
#define GX_SETTINGS_H

#include <geox/ogr.h>

/* By geox_edges. */
static const char *const GX_EDGE_MODELS[] = {"geodesic", "straight", "rhumb", NULL};

/* The model that a text names, or -1. */
int gx_edge_model_named(const char *text);

/* In this struct and the next, a member that geox_job lacks is zero until its option is set. */
typedef struct {
  const char *path;
  const geox_table *table; /* in place of a file */

  const char *layer, *where, *fields, *crs, *encoding, *sql, *dialect;
  const char *const *open_options;
  const char *edges;
  const char *xy; /* the columns of a table's coordinates */

  const char *track, *time, *time_format, *z, *values;
  double break_after, break_beyond, max_speed; /* 0 for no bound */

  const char *split_path;
} gx_input_settings;

/* What a job's outputs need from the steps before them. */
enum {
  GX_NEEDS_ATTRIBUTES = 1 << 0,
  GX_NEEDS_VERTICES_OF_A = 1 << 1, /* as the layer has them, to write its lines */
  GX_NEEDS_VERTICES_OF_B = 1 << 2,
  GX_NEEDS_ROW_COORDINATES = 1 << 3, /* a row at a vertex keeps that vertex's coordinates, bit for bit */
  GX_NEEDS_NETWORK = 1 << 4,         /* its nodes and pieces */
  GX_NEEDS_SEARCH = 1 << 5,          /* the writer asks a question of its own */
  GX_NEEDS_ALL_OF_B = 1 << 6,        /* even in a shard */
};

/* In the first input's CRS, border included. In degrees, west over east crosses the antimeridian. */
typedef struct {
  double west, south, east, north;
  bool is_given;
} gx_bbox;

typedef enum { GX_PAIR_ROWS, GX_FACE_ROWS, GX_MERGED_ROWS } gx_face_rows;

/* One call of geox_job_set. */
typedef struct gx_given_option {
  const struct gx_given_option *earlier;
  const char *name, *text;
} gx_given_option;

typedef struct {
  gx_input_settings input, other;

  geox_search_options search;
  bool free_ends;
  double radius, flattening, tolerance; /* 0 for the default */

  const char *const *same;
  const char *const *differ;
  double max_dt; /* 0 for no bound */

  double encounter; /* metres; 0 if it is not asked for */
  double min_seconds;

  gx_bbox bbox;
  const char *baseline_path;
  bool fails_if_empty;

  bool nearest, sides;

  geox_output output;
  const char *layer_prefix;
  double densify; /* metres; 0 for none */
  const char *nodes_path;
  const char *overlaps_path, *inside_path;
  const char *faces_path;
  unsigned covers; /* a GEOX_COVER_BIT for each, or 0 for all */
  gx_face_rows face_rows;
  const char *map_path, *summary_path;

  int shard, shard_count;
  const char *plan_path;

  unsigned flags;             /* GEOX_JOB_ values */
  uint64_t silenced_warnings; /* a bit for each gx_warning */

  /* The rest are no options. */
  FILE *stream;
  geox_job_warning warn;
  geox_job_progress progress;
  geox_job_spelling spell;
  geox_receiver receive;
  void *user;
  unsigned needs;               /* GX_NEEDS_ values, set when a run starts */
  const gx_given_option *given; /* the latest, of --kinds and the options that geox_job has no member for */
} gx_settings;

/* A block that a job's texts point into. Blocks never change, so a copy of a job stays as it was. */
struct geox_job_storage {
  struct geox_job_storage *next;
  const gx_settings *settings; /* for the members that geox_job lacks, or NULL */
  max_align_t bytes[];
};

gx_settings gx_settings_of(const geox_job *job);
/* Copies back the members that geox_job has. */
void gx_settings_publish(const gx_settings *settings, geox_job *job);
/* Whether geox_job has the member at this offset in gx_settings. */
bool gx_is_public_setting(size_t offset);

static inline bool gx_has_other(const gx_settings *settings) {
  return settings->other.path || settings->other.layer || settings->other.sql;
}

#endif
