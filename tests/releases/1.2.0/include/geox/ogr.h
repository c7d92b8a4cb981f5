/* libgeox-ogr: all that geox-crossings does, from layers to a layer. See geox-ogr(3).
 *
 * Start from geox_job_init, and leave `reserved` alone. Each member is the option of geox-crossings(1) with the same
 * name. A NULL text gives the default, and a list ends with NULL. These structs gain no more members: set newer options
 * with geox_job_set, and get newer counts from geox_job_result_count. */
#ifndef GEOX_OGR_H
#define GEOX_OGR_H

#include <geox/arrays.h>
#include <geox/geox.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GEOX_MAX_SHARDS 65536

typedef struct geox_input {
  const char *path; /* "-" is standard input */
  const char *layer, *where, *fields, *crs;
  const char *const *open_options; /* "KEY=VALUE" */
  const char *split_path;
  const char *encoding;
  const char *edges; /* "geodesic", "straight" or "rhumb". The other input's default is the first's */
  const char *sql, *dialect;
  const char *track, *time, *values;
  uint64_t reserved[1];
} geox_input;

typedef struct geox_output {
  const char *path; /* NULL to count rows and write none; "-" is the job's stream */
  const char *format, *layer, *crs;
  const char *const *layer_options;
  const char *const *dataset_options;
  uint64_t reserved[8];
} geox_output;

#define GEOX_JOB_OVERWRITE 1U
#define GEOX_JOB_SKIP_INVALID 2U
#define GEOX_JOB_RAW_TEXT 4U

/* Nothing is written before the first report of GEOX_PHASE_SEARCH. Later releases may add phases. */
typedef enum geox_phase { GEOX_PHASE_READ = 0, GEOX_PHASE_SEARCH = 1, GEOX_PHASE_WRITE = 2 } geox_phase;

/* Both run on the calling thread. If progress returns false, the job stops and every output stays as it was. */
typedef void (*geox_job_warning)(const char *message, void *user);
typedef bool (*geox_job_progress)(geox_phase phase, double fraction_done, void *user);

/* Lets messages name an option as the caller's users write it, such as max_dz=1 for the name "max-dz" and the value
 * "1". text arrives holding the command line's spelling, which the callback may overwrite. value may be NULL. It runs
 * on the calling thread. */
typedef void (*geox_job_spelling)(const char *name, const char *value, char *text, size_t size, void *user);

typedef struct geox_job {
  geox_input input;
  geox_input other; /* used if it has a path or a layer */
  geox_output output;
  geox_search_options search; /* its region, progress and keep must be NULL */
  double radius, flattening;  /* a radius of 0 takes the CRS's ellipsoid */
  const char *const *same;
  const char *const *differ;
  const char *map_path, *summary_path;
  int shard, shard_count; /* part K of N, K from 1; 0 of 0 is the whole */
  unsigned flags;         /* GEOX_JOB_ values */
  unsigned reserved_flags;
  FILE *stream; /* where an output named "-" goes */
  geox_job_warning warn;
  geox_job_progress progress;
  void *user;
  geox_job_spelling spell;
  struct geox_job_storage *storage; /* what geox_job_set has copied; the library's own */
  double tolerance;                 /* 0 for the default */
  const char *overlaps_path, *inside_path;
  double max_dt;                          /* 0 for no bound; for a bound of zero, give DBL_MIN */
  double break_after[2], break_beyond[2]; /* of the input and the other; 0 for no bound */
  const char *plan_path;
  const geox_table *tables[2]; /* in place of the input's and the other's files. Their paths then only name them */
  geox_receiver receive;
  uint64_t reserved[2];
} geox_job;

typedef struct geox_job_result {
  uint64_t rows[16]; /* by geox_kind */
  uint64_t total_rows;
  uint64_t kinds; /* GEOX_KIND_BIT of the six kinds of meeting, and of any other that was asked for */
  uint64_t reserved[14];
} geox_job_result;

/* Gives another count of a finished job, by its name in the summary: "overlaps", "inside", "faces", "new" or "gone".
 * "split", "other_split" and "nodes" give the features of those layers. False if the job did not take that count. */
GEOX_API bool geox_job_result_count(const geox_job_result *result, const char *name, uint64_t *count);

GEOX_API void geox_job_init(geox_job *job);

/* Later releases may add types, whose values are texts too. */
typedef enum geox_option_type {
  GEOX_OPTION_SWITCH = 0, /* takes no value */
  GEOX_OPTION_TEXT = 1,
  GEOX_OPTION_NUMBER = 2,
  GEOX_OPTION_CHOICE = 3,   /* one of its choices */
  GEOX_OPTION_NAMES = 4,    /* a list with commas, drawn from its choices if it has any */
  GEOX_OPTION_REPEATED = 5, /* each value adds to those before */
  GEOX_OPTION_OUTPUT = 6    /* a path that is written */
} geox_option_type;

typedef struct geox_option {
  const char *name;  /* as in geox-crossings(1), without the dashes */
  const char *value; /* what the help calls it; NULL for a switch */
  const char *help;
  const char *choices; /* with spaces between them, or NULL */
  geox_option_type type;
  char letter; /* on a command line, or 0 */
} geox_option;

/* Every option that geox_job_set takes, from 0; NULL after the last. Their order may change between releases. */
GEOX_API const geox_option *geox_option_at(size_t index);
/* The heading that the help puts over that option, such as "Tracks"; NULL after the last. A group's options are
 * adjacent. Like the help, the headings are for people to read, and may change. */
GEOX_API const char *geox_option_group_at(size_t index);
/* Sets an option from a text, which it copies. value is NULL for a switch. */
GEOX_API geox_status geox_job_set(geox_job *job, const char *name, const char *value, geox_error *error);
/* Frees what geox_job_set has copied, and leaves the job as geox_job_init does. */
GEOX_API void geox_job_release(geox_job *job);

/* Registers GDAL's drivers if none are. result may be NULL. GEOX_ERROR_ARGUMENT means that the job itself is wrong. */
GEOX_API geox_status geox_job_run(const geox_job *job, geox_job_result *result, geox_error *error);

/* A hash of the inputs and of the options that affect the rows, which is the same for each shard of a job. It writes
 * nothing but the job's plan, if one is named. */
GEOX_API geox_status geox_job_fingerprint(const geox_job *job, uint64_t *fingerprint, geox_error *error);

/* Copies the points of the shards' files, one file after another, into the job's output, which must be a GeoPackage.
 * The list of paths ends with NULL. The job needs no input. The layer has the shards' CRS, and their layer name unless
 * the job gives one. */
GEOX_API geox_status geox_job_merge(const geox_job *job, const char *const *paths, geox_error *error);

#ifdef __cplusplus
}
#endif
#endif
