/* An input's dataset and layer while GDAL has them open, as its format and the guards on outputs see them. */
#ifndef GX_IN_LAYER_H
#define GX_IN_LAYER_H

#include "ogr/formats/shape.h"

#include <limits.h>

/* The driver of layers in memory. GDAL 3.11 renamed it, and warns of the old name. */
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)
#define GX_MEMORY_DRIVER "MEM"
#else
#define GX_MEMORY_DRIVER "Memory"
#endif

typedef struct gx_format gx_format;
typedef struct gx_number_filter gx_number_filter;

/* The files of an input that has many. */
typedef struct {
  char pattern[PATH_MAX];  /* that they match */
  char **paths, **layers;  /* of those that have features, in order */
  char **files;            /* all that are read, companions too */
  gx_input_settings first; /* the input's options, with the first of those paths */
} gx_series;

/* Starts zeroed. */
typedef struct {
  GDALDatasetH handle;
  const gx_format *format;
  const gx_input_settings *options;
  const geox_table *table;  /* the caller's arrays, or NULL */
  gx_series *series;        /* if it is the first of many files, and stands for them all */
  bool holds_all;           /* of those, its layer has every feature */
  const char *name;         /* for messages */
  char located[PATH_MAX];   /* before it was tidied */
  char path[PATH_MAX];      /* as GDAL's file functions know it */
  char memory[64];          /* the folder of its copies in memory, or empty */
  const char *option;       /* how the names of this input's options start: "" or "other-" */
  char **open_options;      /* for its driver */
  char **files;             /* that it is read from; these outlast the handle */
  char **added_fields;      /* that exist only because the job names them */
  int64_t lines_left_out;   /* at the top of a copy */
  bool is_copy, is_decoded; /* path is a copy in memory; its text comes as UTF-8 */
} gx_in_dataset;

/* What is known of damage that GDAL would read past in silence. */
typedef struct {
  int64_t declared;            /* features that the file says it has, or -1 */
  bool count_is_sure;          /* so that reading any other number proves damage */
  GX_ARRAY(int64_t) malformed; /* ids of features whose geometry is written wrongly, sorted */
  bool is_by_place;            /* ids may repeat, so those are places from 0, and a pass must meet every feature */
  int64_t place;               /* of the feature in hand */
  VSILFILE *files[2];          /* what the format keeps open for its checks */
} gx_audit;

typedef GX_ARRAY(int) gx_field_list;

/* Where a layer of points keeps what tracks are made of. Each is the index of a field, or -1. */
typedef struct {
  OGRLayerH handle;       /* the layer itself, unless the format keeps the points apart from their tracks */
  int x, y;               /* for a table with no geometry; the same if one column holds both */
  bool is_latitude_first; /* in that one column */
  int owner, part;        /* where they are apart: the id of a point's track, and the part of it */
  int time, clock;        /* with a clock, the time is only the date */
  int z;
  gx_field_list keys, values;
} gx_fix_layout;

typedef struct {
  gx_in_dataset dataset;
  OGRLayerH handle;
  int geometry;      /* the index of its column */
  int geometry_text; /* the field that the geometry is read from, or -1 */
  char *crs;         /* in place of GDAL's answer, or NULL */
  char name[1024];   /* file and layer, for messages */
  gx_audit audit;
  bool is_query;
  bool holds_points;   /* and nothing else, which are not to be joined into tracks */
  bool is_plain_table; /* a CSV file with no geometry, whose quotes all stand round whole cells */
  bool says_spherical; /* its metadata says that its edges are shortest paths */
  char *sql;
  GDALDatasetH stand_in;           /* in memory, if the layer is a tidied copy */
  gx_number_filter *number_filter; /* that stands in for GDAL's own, or NULL */
  gx_fix_layout fixes;             /* for tracks */
  gx_field_list xy;                /* the columns that --xy names */
} gx_in_layer;

static inline bool gx_is_standard_input(const char *path) {
  return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0 || STARTS_WITH(path, "/vsistdin/");
}

static inline bool gx_has_xy_lines(const gx_in_layer *layer) { return layer->xy.count > 2; }

static inline bool gx_is_tracks(const gx_input_settings *options) { return options->track || options->time; }

static inline const char *gx_field_name(OGRLayerH layer, int field) {
  return OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), field));
}

/* NULL for a table. */
static inline OGRGeomFieldDefnH gx_layer_geometry(const gx_in_layer *layer) {
  return layer->geometry < 0 ? NULL : OGR_FD_GetGeomFieldDefn(OGR_L_GetLayerDefn(layer->handle), layer->geometry);
}

static inline int gx_compare_ids(const void *left, const void *right) {
  return GX_ORDER(*(const int64_t *)left, *(const int64_t *)right);
}

/* For a folder that is read as one layer, where sound files fail too if they do not match. */
#define GX_MISMATCHED(context, dataset)                                                                                \
  GX_REFUSE(context, GEOX_ERROR_DATA,                                                                                  \
            "%s: its files differ in CRS or in a column's type, or one is not whole; make them alike, or read them "   \
            "one by one: %s",                                                                                          \
            (dataset)->name, gx_gdal_cause(context))

#define GX_DAMAGED(context, layer, format, ...)                                                                        \
  GX_REFUSE(context, GEOX_ERROR_DATA, "%s is cut short or damaged (restore it from its source): " format,              \
            (layer)->name, __VA_ARGS__)

#endif
