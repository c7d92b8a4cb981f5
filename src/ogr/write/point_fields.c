#include "ogr/write/point_fields.h"

typedef enum {
  REAL,         /* a double; NaN is null */
  DIFFERENCE,   /* a double of row.a, less the same of row.b */
  INTEGER,      /* an int32_t */
  INTEGER_OF_B, /* the same, but null for a dangle */
  TEXT,         /* a const char *; NULL is null */
  TIME,         /* a double of seconds, written as the tracks' times are */
  KIND,
  ID_OF_A,
  ID_OF_B,
  TRACK_FIELDS /* stands for the times and values of tracks, whose names vary */
} field_type;

typedef struct {
  const gx_settings *settings;
  const gx_out_layer *layer;
  const gx_input *a, *b;
} layer_facts;

typedef struct gx_point_field {
  const char *name;
  field_type type;
  size_t offset;                             /* in gx_point_values */
  bool (*is_wanted)(const layer_facts *job); /* NULL if it always is */
} point_field;

static bool lacks_geometry(const layer_facts *job) { return !gx_out_layer_holds_geometry(job->layer); }
static bool has_baseline(const layer_facts *job) { return job->settings->baseline_path; }
static bool wants_sides(const layer_facts *job) { return job->settings->sides; }
static bool has_z(const layer_facts *job) { return job->a->has_z || job->b->has_z; }
static bool has_m(const layer_facts *job) { return job->a->has_m || job->b->has_m; }

#define AT(member) offsetof(gx_point_values, member)

/* Later versions may add fields, where an option asks for them. They never rename or retype these. */
static const point_field FIELDS[] = {
    {"x", REAL, AT(placed.lon), lacks_geometry},
    {"y", REAL, AT(placed.lat), lacks_geometry},
    {"kind", KIND, 0, NULL},
    {"fid_a", ID_OF_A, 0, NULL},
    {"fid_b", ID_OF_B, 0, NULL},
    {"part_a", INTEGER, AT(row.a.part), NULL},
    {"part_b", INTEGER_OF_B, AT(row.b.part), NULL},
    {"edge_a", INTEGER, AT(edge_a), NULL},
    {"edge_b", INTEGER_OF_B, AT(edge_b), NULL},
    {"dist_a", REAL, AT(row.a.distance), NULL},
    {"dist_b", REAL, AT(row.b.distance), NULL},
    {"azi_a", REAL, AT(row.a.azi), NULL},
    {"azi_b", REAL, AT(row.b.azi), NULL},
    {"angle", REAL, AT(row.angle), NULL},
    {"overlap_m", REAL, AT(row.overlap), NULL},
    {"gap_m", REAL, AT(row.gap), NULL},
    {"is_new", INTEGER, AT(is_new), has_baseline},
    {"from_side", TEXT, AT(from_side), wants_sides},
    {"to_side", TEXT, AT(to_side), wants_sides},
    {"z_a", REAL, AT(row.a.z), has_z},
    {"z_b", REAL, AT(row.b.z), has_z},
    {"dz", DIFFERENCE, AT(row.a.z), has_z},
    {"m_a", REAL, AT(row.a.m), has_m},
    {"m_b", REAL, AT(row.b.m), has_m},
    {"dm", DIFFERENCE, AT(row.a.m), has_m},
    {NULL, TRACK_FIELDS, 0, NULL},
};

static geox_status add_column(gx_context *context, gx_point_fields *fields, gx_out_layer *layer,
                              const point_field *field) {
  const OGRFieldType type = field->type == KIND || field->type == TEXT              ? OFTString
                            : field->type == INTEGER || field->type == INTEGER_OF_B ? OFTInteger
                                                                                    : OFTReal;
  gx_point_column column = {field, -1};
  GX_TRY(field->type == TIME ? gx_add_time_field(context, layer, field->name, fields->is_dated, &column.index)
                             : gx_out_layer_add_own_field(context, layer, field->name, type, &column.index));
  return column.index < 0 || GX_PUSH(fields->columns, column) ? GEOX_OK : GX_OUT_OF_MEMORY(context);
}

geox_status gx_point_fields_add(gx_context *context, gx_point_fields *fields, gx_copied_fields *a,
                                gx_copied_fields *b) {
  gx_out_layer *layer = a->layer;
  const gx_inputs *inputs = layer->reprojection.inputs;
  const layer_facts job = {context->settings, layer, &inputs->at[0], &inputs->at[inputs->count - 1]};
  fields->is_dated = job.a->quantities.is_dated || job.b->quantities.is_dated;
  for (const point_field *field = FIELDS; field < FIELDS + GX_COUNT(FIELDS); field++) {
    if (field->is_wanted && !field->is_wanted(&job)) continue;
    if (field->type == ID_OF_A || field->type == ID_OF_B)
      GX_TRY(gx_copied_add_id(context, field->type == ID_OF_A ? a : b, field->name));
    else if (field->type == TRACK_FIELDS)
      GX_TRY(gx_track_fields_add(context, &fields->tracks, layer, job.a, job.b));
    else
      GX_TRY(add_column(context, fields, layer, field));
  }
  return GEOX_OK;
}

void gx_point_fields_set(const gx_point_fields *fields, gx_out_layer *layer, const gx_point_values *values) {
  gx_record *record = &layer->record;
  for (size_t i = 0; i < fields->columns.count; i++) {
    const int index = fields->columns.at[i].index;
    const field_type type = fields->columns.at[i].field->type;
    const char *value = (const char *)values + fields->columns.at[i].field->offset;
    if (type == REAL)
      gx_set_real(record, index, *(const double *)value);
    else if (type == INTEGER || (type == INTEGER_OF_B && values->row.kind != GEOX_DANGLE))
      gx_set_integer(record, index, *(const int32_t *)value);
    else if (type == KIND)
      gx_set_text(record, index, geox_kind_name(values->row.kind));
    else if (type == DIFFERENCE)
      gx_set_real(record, index, *(const double *)value - *(const double *)(value + (AT(row.b) - AT(row.a))));
    else if (type == TIME)
      gx_set_time(layer, index, fields->is_dated, *(const double *)value);
    else if (type == TEXT && *(const char *const *)value)
      gx_set_text(record, index, *(const char *const *)value);
    else
      gx_set_null(record, index);
  }
  gx_track_fields_set(&fields->tracks, &values->row, values->encounter);
}

void gx_point_fields_free(gx_point_fields *fields) {
  free(fields->columns.at);
  gx_track_fields_free(&fields->tracks);
}
