#include "ogr/outputs/faces.h"

#include "ogr/data/face_options.h"
#include "ogr/run/counts.h"
#include "ogr/settings/option_list.h"
#include "ogr/write/line_writer.h"

/* With more rows than this for each face, on average, the user may have wanted each face once. */
enum { MANY_ROWS = 100 };
/* In radii. PROJ puts a pole of Mercator's map at 38, where it should say that there is no such place. */
static const double OFF_THE_MAP = 30;

static const unsigned NEEDS_POLYGONS[2] = {GEOX_COVER_BIT(GEOX_COVER_A) | GEOX_COVER_BIT(GEOX_COVER_BOTH),
                                           GEOX_COVER_BIT(GEOX_COVER_B) | GEOX_COVER_BIT(GEOX_COVER_BOTH)};

#define FILTER(name)                                                                                                   \
  {                                                                                                                    \
    name, GX_OPTION("faces") " does not go with " GX_OPTION(name) ": faces need every meeting of the lines; filter the "                                             \
                    "rows in a run of their own, or the features with " GX_OPTION("where")                             \
  }
static const struct {
  const char *option, *refusal;
} FILTERS[] = {FILTER("kinds"),  FILTER("noded"),  FILTER("self"), FILTER("min-angle"), FILTER("max-dz"),
               FILTER("max-dm"), FILTER("max-dt"), FILTER("same"), FILTER("differ"),    FILTER("bbox")};

typedef struct {
  const gx_settings *settings;
  const char *refusal;
} filter_check;

/* A list of kinds that only adds to the meetings is no filter. */
static void note_filter(const gx_option *option, const char *text, void *user) {
  (void)text;
  filter_check *check = user;
  const char *name = option->shown.name;
  if (strcmp(name, "kinds") == 0 && (check->settings->search.kinds & GEOX_ALL_KINDS) == GEOX_ALL_KINDS) return;
  if (strcmp(name, "self") == 0 && check->settings->search.self == GEOX_SELF_INCLUDE) return;
  for (size_t i = 0; i < GX_COUNT(FILTERS); i++)
    if (strcmp(name, FILTERS[i].option) == 0) check->refusal = FILTERS[i].refusal;
}

const char *gx_fault_in_faces(const gx_settings *settings) {
  if (!settings->faces_path && settings->covers) return GX_OPTION("cover") " needs " GX_OPTION("faces");
  if (!settings->faces_path)
    return gx_was_given(settings, "face-rows") ? GX_OPTION("face-rows") " needs " GX_OPTION("faces") : NULL;
  if (settings->covers & NEEDS_POLYGONS[1] && !gx_has_other(settings))
    return GX_OPTION("cover") " b and both need a second input; where one input overlaps itself, the cover is multiple";
  filter_check check = {settings, NULL};
  gx_each_option(settings, note_filter, &check);
  return check.refusal;
}

/* An empty input is left to its own warning. */
static geox_status check_covers(gx_run *run) {
  bool has_only_lines = true;
  for (int set = 0; set < run->inputs.count; set++) {
    const gx_input *input = &run->inputs.at[set];
    const bool lacks_polygons = !input->has_rings && geox_lines_count(input->lines);
    has_only_lines &= lacks_polygons;
    const bool is_last = set + 1 == run->inputs.count;
    const unsigned impossible = (lacks_polygons ? NEEDS_POLYGONS[set > 0] : 0) |
                                (has_only_lines && is_last ? GEOX_COVER_BIT(GEOX_COVER_MULTIPLE) : 0);
    if (run->settings.covers & impossible)
      return GX_REFUSE(&run->context, GEOX_ERROR_DATA,
                       "layer '%s' has no polygons, and lines cover no face; leave its covers out of " GX_OPTION("cover"), input->layer_name);
  }
  return GEOX_OK;
}

enum { FACE, COVER, COUNT_A, COUNT_B, AREA, PERIMETER, FIELD_COUNT };

/* Version 1 of the layer's fields, before the ids. */
static const struct {
  const char *name;
  OGRFieldType type;
  int inputs; /* that it needs; 0 if merged faces have it too */
} FIELDS[FIELD_COUNT] = {
    [FACE] = {"face", OFTInteger, 0},       [COVER] = {"cover", OFTString, 1},
    [COUNT_A] = {"count_a", OFTInteger, 1}, [COUNT_B] = {"count_b", OFTInteger, 2},
    [AREA] = {"area_m2", OFTReal, 0},       [PERIMETER] = {"perimeter_m", OFTReal, 0},
};

typedef struct {
  gx_run *run;
  gx_out_layer *layer;
  int fields[FIELD_COUNT];
  int copy_count; /* the inputs whose ids and attributes are copied */
  gx_copied_fields copies[2];
  double unit; /* metres */
  uint64_t faces;
} face_writer;

static geox_status add_fields(face_writer *work) {
  gx_context *context = &work->run->context;
  const gx_inputs *inputs = &work->run->inputs;
  const gx_face_rows rows = work->run->settings.face_rows;
  for (int i = 0; i < FIELD_COUNT; i++) {
    work->fields[i] = -1;
    if (FIELDS[i].inputs <= (rows == GX_MERGED_ROWS ? 0 : inputs->count))
      GX_TRY(gx_out_layer_add_own_field(context, work->layer, FIELDS[i].name, FIELDS[i].type, &work->fields[i]));
  }
  work->copy_count = rows == GX_PAIR_ROWS ? inputs->count : 0;
  for (int set = 0; set < work->copy_count; set++) {
    work->copies[set] = (gx_copied_fields){.layer = work->layer, .attributes = &inputs->at[set].attributes};
    GX_TRY(gx_copied_add_id(context, &work->copies[set], set ? "fid_b" : "fid_a"));
  }
  for (int set = 0; set < work->copy_count; set++)
    GX_TRY(gx_copied_add_fields(context, &work->copies[set], set ? "b_" : "a_"));
  return gx_out_layer_start(context, work->layer);
}

static void set_face(face_writer *work, const geox_face *face) {
  gx_out_layer *layer = work->layer;
  gx_record *record = &layer->record;
  gx_set_integer(record, work->fields[FACE], (int64_t)face->number);
  gx_set_text(record, work->fields[COVER], geox_cover_name(face->cover));
  gx_set_integer(record, work->fields[COUNT_A], (int64_t)face->feature_counts[0]);
  gx_set_integer(record, work->fields[COUNT_B], (int64_t)face->feature_counts[1]);
  gx_set_real(record, work->fields[AREA], face->area);
  gx_set_real(record, work->fields[PERIMETER], face->perimeter);
  gx_record_start_shape(record, wkbPolygon);
  for (const geox_ring *ring = face->rings; ring < face->rings + face->ring_count; ring++)
    gx_record_add_ring(record, ring->points, ring->count, ring->is_hole);
  for (double *x = record->coordinates.at; layer->has_wkt && x < record->coordinates.at + record->coordinates.count;
       x += 2) {
    const geox_point given = gx_as_given(&layer->reprojection, (geox_point){x[1], x[0]});
    x[0] = given.lon;
    x[1] = given.lat;
  }
}

static geox_status write_face(face_writer *work, const geox_face *face) {
  gx_context *context = &work->run->context;
  set_face(work, face);
  size_t counts[] = {1, 1};
  for (int set = 0; set < work->copy_count; set++) counts[set] = face->feature_counts[set] + !face->feature_counts[set];
  for (size_t row = 0; row < counts[0] * counts[1]; row++) {
    for (int set = 0; set < work->copy_count; set++)
      gx_copied_set_record(&work->copies[set], face->feature_counts[set]
                                                   ? face->features[set][set ? row % counts[1] : row / counts[1]]
                                                   : -1);
    GX_TRY(gx_out_layer_write(context, work->layer));
    GX_TRY(gx_pace(context, gx_record_point_count(&work->layer->record)));
  }
  work->faces++;
  return GEOX_OK;
}

static bool on_face(const geox_face *face, void *user) {
  face_writer *work = user;
  return gx_run_goes_on(work->run, write_face(work, face));
}

static bool on_progress(double fraction_done, void *user) {
  gx_run *run = ((face_writer *)user)->run;
  return gx_run_goes_on(run, gx_progress(&run->context, GEOX_PHASE_WRITE, fraction_done));
}

static bool put_on_map(const geox_node *point, geox_point *placed, void *user) {
  const face_writer *work = user;
  gx_reprojection *reprojection = &work->layer->reprojection;
  if (point->set >= 0 && reprojection->is_native[point->set])
    return gx_place_vertex_of(reprojection, point->set, point->line, point->vertex, placed);
  *placed = point->point;
  if (gx_point_from_degrees(reprojection->transform, placed))
    return hypot(placed->lat, placed->lon) * work->unit < OFF_THE_MAP * work->run->inputs.radius;
  gx_forget_gdal(&work->run->context);
  return false;
}

/* Degrees from the prime meridian. A projection is cut opposite it, if at all. */
static double central_meridian(OGRSpatialReferenceH crs) {
  const double centre = OSRGetNormProjParm(crs, SRS_PP_LONGITUDE_OF_CENTER, 0, NULL);
  return remainder(OSRGetNormProjParm(crs, SRS_PP_CENTRAL_MERIDIAN, centre, NULL), 360);
}

static void choose_map(face_writer *work, geox_face_options *options) {
  const gx_reprojection *reprojection = &work->layer->reprojection;
  const gx_inputs *inputs = reprojection->inputs;
  if (!inputs->degrees) return;
  if (!gx_transform_moves(reprojection->transform)) {
    options->middle = gx_runs_to_360(reprojection, 0) ? 180 : 0;
    return;
  }
  options->to_map = put_on_map;
  options->unit = work->unit = gx_metres_per_unit(reprojection->transform, inputs->radius);
  if (OSRIsProjected(work->layer->crs)) options->middle = central_meridian(work->layer->crs);
  for (int set = 0; set < inputs->count; set++)
    options->is_on_map[set] = reprojection->is_native[set] && gx_is_on_own_map(&inputs->at[set]);
}

static geox_status fill(face_writer *work) {
  gx_run *run = work->run;
  gx_context *context = &run->context;
  const char *label = work->layer->dataset->staged.label;
  GX_TRY(check_covers(run));
  GX_TRY(gx_out_layer_create(context, work->layer, wkbMultiPolygon));
  if (!gx_out_layer_holds_geometry(work->layer))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "%s: its format cannot hold polygons; write a GeoPackage or CSV",
                     label);
  GX_TRY(add_fields(work));
  geox_search_options search = run->settings.search;
  search.progress = on_progress;
  geox_face_options options = gx_face_options(&run->settings, &search);
  choose_map(work, &options);
  geox_error error;
  const geox_status status = geox_find_faces(run->a->lines, gx_other_lines(run), &options, on_face, work, &error);
  if (status == GEOX_ERROR_DATA && work->unit > 0 && strstr(error.message, "cannot draw"))
    return GX_REFUSE(context, status,
                     "%s: in its CRS, %s; leave it out with " GX_OPTION("cover") ", or give first an input that is in degrees", label, error.message);
  GX_TRY(gx_run_outcome(run, status, &error));
  gx_set_count(&run->result, "faces", work->faces);
  if ((uint64_t)work->layer->count > MANY_ROWS * work->faces)
    gx_warn(context, GX_WARN_MANY_FACE_ROWS,
            "%s: %" PRIu64 " faces gave %" PRId64 " rows, one for each feature or pair that covers them; " GX_OPTION("face-rows faces") " writes each face once", label, work->faces, work->layer->count);
  return GEOX_OK;
}

geox_status gx_write_faces(gx_run *run, gx_out_layer *layer) {
  face_writer work = {.run = run, .layer = layer};
  const geox_status status = fill(&work);
  gx_copied_free(&work.copies[0]);
  gx_copied_free(&work.copies[1]);
  return status;
}
