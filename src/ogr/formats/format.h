/* What sets each format apart. A format's file fills in one gx_format; whatever it leaves zero is the usual way. */
#ifndef GX_FORMAT_H
#define GX_FORMAT_H

#include "ogr/formats/batch.h"
#include "ogr/formats/in_layer.h"
#include "ogr/formats/record.h"

typedef struct {
  const char *open_options; /* defaults, with spaces between them */
  const char *companions;   /* endings of files that it reads, and GDAL does not list */
  const char *noise;        /* part of a warning that says nothing */
  /* For a format that GDAL must be told of: whether a dataset is of it, and the prefix that tells. */
  bool (*claims)(const gx_in_dataset *dataset);
  const char *prefix;
  /* First of all. May put in the place of a folder the one file of it that is to be read. */
  void (*narrow)(gx_in_dataset *dataset);
  /* Before it is opened. May change its open options, or put a copy in memory in its place. */
  geox_status (*prepare)(gx_context *context, gx_in_dataset *dataset);
  /* Once it is open. May put the handle of a copy in memory in the place of its own. */
  geox_status (*tidy)(gx_context *context, gx_in_dataset *dataset);
  /* The layer to read if none is named, where looking through them all will not do. */
  const char *(*usual_layer)(const gx_in_dataset *dataset);
  /* Once the layer and its geometry column are chosen; and the same for the result of a query. */
  geox_status (*choose)(gx_context *context, gx_in_layer *layer);
  geox_status (*choose_query)(gx_context *context, gx_in_layer *layer);
  /* Before the layer is filtered; then for each feature, as read into shape. */
  geox_status (*audit_layer)(gx_context *context, gx_in_layer *layer);
  geox_status (*audit_feature)(gx_context *context, const gx_in_layer *layer, OGRFeatureH feature,
                               const gx_shape *shape);
  /* Once GDAL has accepted the filter, which may be NULL: sees that no index changes the order of the features. */
  geox_status (*keep_order)(gx_context *context, gx_in_layer *layer, const char *where);
  const gx_batch_reader *batches;
  bool keeps_order_in_box; /* a spatial filter is fast, and gives features in their usual order */
  /* For other formats: adds an SQL condition that drops only features clear of the box, and keeps their order. */
  void (*near_box)(const gx_in_layer *layer, const OGREnvelope *box, gx_text *condition);
  /* Where tracks are features of one layer and their points of another, which has fields for a point's track and part.
   */
  struct {
    const char *tracks, *points, *owner, *part;
  } track_layers;
  const char *read_only; /* SQL that keeps a connection from changing anything */
  bool is_text;          /* that declares no encoding */
  bool is_text_table;    /* its columns have no types, and its ids count its rows */
  bool is_sheet;         /* one word in a column, such as a title or a unit, makes text of all its numbers */
  bool count_is_sure, count_is_costly;
  bool fails_harmlessly;  /* an error while it opens is none */
  bool has_fixed_layers;  /* empty ones too, which then say nothing of what it holds */
  bool misreads_names;    /* in a filter, a quoted name that it does not know is text */
  bool reads_subfolders;  /* of a folder that is one layer */
  bool reads_other_files; /* which may change while its own does not */
} gx_read_quirks;

typedef enum {
  GX_ONE_LAYER,   /* replaced whole */
  GX_TRANSACTION, /* layers are written in place, in one transaction */
  GX_SQLITE,      /* layers are written apart, then put in by one SQLite transaction */
  GX_COPY         /* layers are added to a copy, which then takes its place */
} gx_container;

/* What a column's values need. */
typedef struct {
  int64_t least, greatest;
  double greatest_real;
  size_t longest; /* bytes as text, where the format has fixed widths */
  bool has_tiny_real, has_nan, has_infinity, has_padding, has_control_character;
  bool has_odd_year;         /* a date that four digits do not write */
  bool is_before_march_1900; /* a date or date-time */
  bool has_milliseconds;     /* a time or date-time */
  /* Of date-times. */
  bool has_no_zone, is_before_1970;
  int zone; /* GDAL's flag for the offset of those that have one, or for UTC if they differ; else 0 */
} gx_column_survey;

/* A real may lose less than this part of itself to fixed decimals, which leaves it 9 digits. */
#define GX_REAL_LOSS 1e-9

/* A layer of a container, by the name that it will really have. */
typedef struct {
  char name[256];
  char schema[256]; /* on a server */
  char draft[64];   /* on a server: what it is called until it is committed */
  bool exists;
} gx_db_table;

/* All that a run has drafted through one connection, in its open transaction. */
typedef struct {
  GDALDatasetH dataset;
  const char *label; /* for messages */
  const gx_db_table *const *tables;
  size_t count;
} gx_drafts;

/* A database server, whose tables are drafted beside the old ones and swapped in at the end. */
typedef struct {
  /* Fills in the table from the layer's name and options. */
  void (*locate)(GDALDatasetH dataset, const char *layer, char **options, gx_db_table *table);
  bool (*is_input)(GDALDatasetH dataset, const gx_db_table *table, const gx_in_layer *input);
  /* Names something that would be lost with the table, or gives "". */
  void (*find_dependent)(GDALDatasetH dataset, const gx_db_table *table, char *name, size_t size);
  /* Does what is slow, such as building indexes, while the old tables can still be read. */
  geox_status (*prepare)(gx_context *context, const gx_drafts *drafts);
  /* Keeps readers out from then until the commit. */
  geox_status (*swap)(gx_context *context, const gx_drafts *drafts);
} gx_server;

/* A faster way than GDAL's to fill a layer that GDAL has made. Failures are reported as GDAL reports its own. */
typedef struct {
  /* Before the layer is made: whether it can be used. It may change the layer's options, and keep some in `own`. */
  bool (*accepts)(GDALDatasetH dataset, const char *const *dataset_options, char ***options, char ***own);
  /* For an empty layer that has its fields. It sets `state`, for the others, even if it
   * fails; or leaves that NULL, and the layer to GDAL. */
  bool (*start)(GDALDatasetH dataset, OGRLayerH layer, char **own, const gx_settings *settings, void **state);
  bool (*write)(void *state, const gx_record *record);
  bool (*finish)(void *state);
  void (*free)(void *state); /* before the dataset is closed */
} gx_bulk_writer;

typedef struct gx_write_quirks gx_write_quirks;

struct gx_write_quirks {
  gx_container container;
  int max_fields, max_rows;
  unsigned max_name_bytes;
  unsigned max_text_bytes;                     /* if text has a fixed width */
  double real_step;                            /* if reals have fixed decimals */
  const char *endings, *prefix;                /* of names that choose it, before GDAL's own list */
  const char *layer_options, *dataset_options; /* defaults, with spaces between them */
  const char *sidecars;                        /* endings of its other files; a . replaces the extension */
  const char *reserved;                        /* names that it takes for its own columns */
  const char *lacks_types;                     /* field types that its driver offers, and does not keep whole */
  const char *wgs84_option;                    /* a layer option that makes it so */
  const char *spherical_option;                /* a layer option that says that its edges are shortest paths */
  const char *no_crs;                          /* the WKT that says that a layer is in a bare plane */
  const char *harmless_error;                  /* part of an error of GDAL's that leaves a new layer sound */
  bool is_wgs84_only;
  bool needs_epsg_code;   /* any other CRS would be read back as WGS 84 */
  bool is_coarse;         /* it rounds coordinates by well over a micrometre */
  bool is_plain_text;     /* it has no types, and no geometry unless asked */
  bool is_one_dataset;    /* all its layers are one thing to a user */
  bool writes_on_closing; /* so a layer that is not wanted must be deleted first */
  bool needs_one_type;    /* of geometry, as a container does */

  bool nulls_nan, nulls_infinity;
  bool drops_control_characters;        /* all but tabs and line ends, as XML must */
  bool (*is_formula)(const char *text); /* whether a spreadsheet would run it; NULL if text stays text */
  /* Changes the quirks to suit a name. Returns NULL, or why the name will not do. */
  const char *(*fit_name)(const char *path, bool is_stream, gx_write_quirks *quirks);
  /* Whether a column of this type keeps these values. */
  bool (*holds)(OGRFieldType type, const gx_column_survey *values);
  /* Whether a layer with these options of the user's rounds date-times to the second. */
  bool (*rounds_times)(const char *const *layer_options);
  /* Sets a field's width or zone. values is NULL for one of geox's own fields. */
  void (*size_field)(OGRFieldDefnH field, const gx_column_survey *values);
  /* In place of reading the file back through GDAL. */
  bool (*reads_back)(const char *path, int64_t features);
  bool is_opened_by_folder;
  const gx_server *server;
  const gx_bulk_writer *bulk;
};

struct gx_format {
  const char *name; /* of GDAL's driver */
  gx_read_quirks read;
  gx_write_quirks write;
};

/* Never NULL: a format that is not listed has no quirks. */
const gx_format *gx_format_of(GDALDriverH driver);
/* Those listed, from 0; NULL after the last. */
const gx_format *gx_format_at(size_t index);

/* Where to get the driver for a file's name, if it is of a format that this GDAL was built without; or else NULL. */
const char *gx_missing_driver_advice(const char *path);

/* Adds to the list the names that the file's companions would have. */
char **gx_add_companions(char **files, const gx_format *format, const char *path);

/* The user's options, then each default whose key they lack. Free with CSLDestroy. */
char **gx_with_defaults(const char *const *options, const char *defaults);

#endif
