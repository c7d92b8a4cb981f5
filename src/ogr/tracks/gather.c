#include "ogr/tracks/gather.h"

#include "ogr/context/paced_sort.h"
#include "ogr/formats/format.h"
#include "ogr/read/series.h"
#include "ogr/tracks/fixes.h"
#include "ogr/tracks/left_out.h"
#include "ogr/tracks/spikes.h"
#include "ogr/tracks/steps.h"
#include "ogr/tracks/table_rows.h"
#include "ogr/tracks/track_table.h"

typedef GX_ARRAY(double) reals;

/* All fixes, in the order of the file. */
typedef struct {
  gx_fix_reader reader;
  gx_track_table track_table;
  gx_text key;
  int64_t blank_rows; /* and rows of units, which are no features either */
  gx_left_out without_position, without_id;
  GX_ARRAY(geox_point) points;
  GX_ARRAY(uint32_t) owners;     /* among the track_table's tracks */
  reals quantities, z, m, parts; /* the last three stop at the last fix that has one */
} gathering;

static bool set_last(reals *array, size_t count, double value) {
  while (array->count + 1 < count)
    if (!GX_PUSH(*array, NAN)) return false;
  return GX_PUSH(*array, value);
}

static double value_of(const reals *array, size_t fix) { return fix < array->count ? array->at[fix] : NAN; }

static bool lacks_id(const gx_fix_layout *layout, const gx_fix_row *row) {
  for (const int *field = layout->keys.at; field < layout->keys.at + layout->keys.count; field++)
    if (gx_row_has_value(row, *field) &&
        (gx_row_type(row, *field) != OFTString || !gx_is_blank(gx_row_text(row, *field))))
      return false;
  return layout->keys.count;
}

/* Some sources pad ids, such as call signs, and not in every row. */
static void add_trimmed(gx_text *key, const char *text) {
  while (*text == ' ') text++;
  size_t length = strlen(text);
  while (length && text[length - 1] == ' ') length--;
  gx_text_add_bytes(key, text, length);
}

/* No value's key is this one. */
static const char NO_ID[] = "none";

static gx_track *track_of(const gx_reader *reader, gathering *work, const gx_fix_row *row) {
  OGRFeatureH feature = row->feature;
  const gx_fix_layout *layout = &work->reader.input->layer.fixes;
  if (lacks_id(layout, row)) {
    gx_leave_out(&work->without_id, &reader->input->layer, row->id);
    return gx_track_table_find(&work->track_table, NO_ID);
  }
  gx_text_clear(&work->key);
  if (layout->owner >= 0)
    gx_text_add_integer(&work->key, reader->id_offset + OGR_F_GetFieldAsInteger64(feature, layout->owner));
  for (const int *field = layout->keys.at; field < layout->keys.at + layout->keys.count; field++) {
    const bool is_null = !gx_row_has_value(row, *field), is_text = gx_row_type(row, *field) == OFTString;
    if (!is_null && is_text) add_trimmed(&work->key, gx_row_text(row, *field));
    if (!is_null && !is_text)
      gx_text_add_value(&work->key, OGR_F_GetFieldDefnRef(feature, *field), OGR_F_GetRawFieldRef(feature, *field));
    gx_text_add(&work->key, is_null ? "\036" : "\037");
  }
  return work->key.failed ? NULL : gx_track_table_find(&work->track_table, gx_text_string(&work->key));
}

static bool keep_fix(gathering *work, const gx_fix *fix, const gx_track *track, OGRFeatureH feature) {
  const int part = work->reader.input->layer.fixes.part;
  const size_t count = work->points.count + 1;
  work->quantities.count += work->reader.input->quantities.count;
  return GX_PUSH(work->points, fix->point) && GX_PUSH(work->owners, (uint32_t)(track - work->track_table.tracks.at)) &&
         (!fix->has_z || set_last(&work->z, count, fix->z)) && (!fix->has_m || set_last(&work->m, count, fix->m)) &&
         (part < 0 || set_last(&work->parts, count, OGR_F_GetFieldAsDouble(feature, part)));
}

/* Takes the row's feature away from it, or makes a new one from its cells. */
static OGRFeatureH take_feature(gx_fix_row *row) {
  OGRFeatureH feature = row->cells ? OGR_F_Create(row->definition) : row->feature;
  for (int i = 0; row->cells && i < OGR_F_GetFieldCount(feature); i++)
    if (row->cells[i]) OGR_F_SetFieldString(feature, i, row->cells[i]);
  row->feature = NULL;
  return feature;
}

/* For a row that is no fix. True if it is blank, or gives the units below the header. */
static bool pass_over(gathering *work, const gx_fix_row *row) {
  const gx_in_layer *layer = &work->reader.input->layer;
  if (!gx_is_blank_row(row) && !(row->is_at_top && gx_is_row_of_units(&layer->fixes, row))) return false;
  work->blank_rows += layer->dataset.format->read.is_text_table;
  return true;
}

static geox_status take_row(gx_context *context, gx_reader *reader, gx_fix_row *taken, void *user) {
  gathering *work = user;
  gx_input *input = reader->input;
  const bool has_owners = input->layer.fixes.owner >= 0;
  const int64_t row = taken->id, id = has_owners ? 0 : gx_id_in_input(reader, row);
  if (gx_gdal_failed(context))
    return GX_DAMAGED(context, &input->layer, "row %" PRId64 ": %s", row, gx_gdal_cause(context));
  if (work->points.count == GEOX_MAX_VERTICES)
    return GX_REFUSE(context, GEOX_ERROR_LIMIT, "%s has more than %u points", input->layer.name, GEOX_MAX_VERTICES);
  if (!GX_RESERVE(work->quantities, input->quantities.count + 1) || !work->quantities.at)
    return GX_OUT_OF_MEMORY(context);
  gx_fix fix;
  double *quantities = work->quantities.at + work->quantities.count;
  const geox_status status = gx_read_fix(&work->reader, taken, &fix, quantities, &context->error);
  if ((status == GEOX_ERROR_DATA || (status == GEOX_OK && fix.is_nowhere)) && pass_over(work, taken)) return GEOX_OK;
  if (status == GEOX_OK && fix.is_nowhere) {
    gx_leave_out(&work->without_position, &input->layer, row);
    return GEOX_OK;
  }
  if (status == GEOX_STOPPED)
    return GX_REFUSE(context, GEOX_ERROR_DATA, "%s, row %" PRId64 ": %s", input->layer.name, row,
                     context->error.message);
  if (status != GEOX_OK) return gx_name_bad_feature(context, reader, status, "row", row);
  gx_track *track = track_of(reader, work, taken);
  if (track && has_owners && !track->feature) return GEOX_OK; /* filtered out */
  if (!track || !keep_fix(work, &fix, track, taken->feature)) return GX_OUT_OF_MEMORY(context);
  const double time = input->quantities.has_time ? quantities[0] : 0;
  if ((track->fixes++ && time >= track->earliest) || has_owners) return GEOX_OK;
  OGR_F_Destroy(track->feature);
  track->feature = take_feature(taken);
  OGR_F_SetFID(track->feature, id - work->blank_rows);
  track->earliest = time;
  return GEOX_OK;
}

static geox_status take_owner(gx_context *context, gx_reader *reader, OGRFeatureH *feature, void *user) {
  const int64_t id = gx_id_in_input(reader, OGR_F_GetFID(*feature));
  gx_track *track = gx_track_table_find(&((gathering *)user)->track_table, CPLSPrintf("%" PRId64, id));
  if (!track) return GX_OUT_OF_MEMORY(context);
  OGR_F_SetFID(*feature, id);
  OGR_F_SetGeometryDirectly(*feature, NULL);
  track->feature = *feature;
  *feature = NULL;
  return GEOX_OK;
}

static void free_gathering(gathering *work) {
  gx_track_table_free(&work->track_table);
  gx_text_free(&work->key);
  void *const blocks[] = {work->points.at, work->owners.at, work->quantities.at,
                          work->z.at,      work->m.at,      work->parts.at};
  for (size_t i = 0; i < GX_COUNT(blocks); i++) free(blocks[i]);
}

static geox_status gather_file(gx_context *context, gx_reader *reader, void *user) {
  gathering *work = user;
  const gx_in_layer *layer = &reader->input->layer;
  if (layer->fixes.owner >= 0) GX_TRY(gx_each_feature(context, reader, layer->handle, take_owner, work));
  return gx_each_table_row(context, reader, layer->fixes.handle, false, take_row, work);
}

static geox_status gather_settled(gx_context *context, gx_reader *reader, gathering *work) {
  if (!gx_fix_reader_start(&work->reader, reader->input)) return GX_OUT_OF_MEMORY(context);
  bool must_reread = false;
  GX_TRY(gx_each_file(context, reader, gather_file, work));
  GX_TRY(gx_fix_reader_settle(context, &work->reader, &must_reread));
  if (!must_reread) return GEOX_OK;
  free_gathering(work);
  *work = (gathering){.reader = work->reader};
  return gx_each_file(context, reader, gather_file, work);
}

static double time_of(const gathering *work, uint32_t fix) {
  return work->quantities.at[fix * work->reader.input->quantities.count];
}

/* Within each part that the file gives. Fixes at one time keep the order of the file. */
static int by_time(const void *left, const void *right, void *user) {
  const gathering *work = user;
  const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
  if (work->parts.count && work->parts.at[a] != work->parts.at[b])
    return GX_ORDER(work->parts.at[a], work->parts.at[b]);
  return time_of(work, a) != time_of(work, b) ? GX_ORDER(time_of(work, a), time_of(work, b)) : GX_ORDER(a, b);
}

static geox_status put_in_order(gx_context *context, gathering *work, uint32_t *fixes, size_t count) {
  size_t ordered = 1;
  while (ordered < count && by_time(&fixes[ordered - 1], &fixes[ordered], work) < 0) ordered++;
  return ordered < count ? gx_paced_sort(context, fixes, count, by_time, work) : GEOX_OK;
}

static bool is_too_far(const gathering *work, uint32_t before, uint32_t after, double metres) {
  return gx_step_exceeds(work->reader.input, work->points.at[before], work->points.at[after], metres);
}

/* A step counts as at least a second, since many clocks give no fractions of one. */
static bool is_too_fast(uint32_t before, uint32_t after, const void *user) {
  const gathering *work = user;
  const double seconds = fmax(time_of(work, after) - time_of(work, before), 1);
  return is_too_far(work, before, after, work->reader.input->options->max_speed * seconds);
}

/* Within each part that the file gives. Returns how many fixes are left. */
static size_t drop_spikes(const gathering *work, uint32_t *fixes, size_t count) {
  gx_fix_counts *counts = &work->reader.input->fix_counts;
  size_t kept = 0;
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && (!work->parts.count || work->parts.at[fixes[end]] == work->parts.at[fixes[first]])) end++;
    const size_t left = gx_drop_spikes(fixes + first, end - first, is_too_fast, work, &counts->speed_breaks);
    memmove(fixes + kept, fixes + first, left * sizeof *fixes);
    kept += left;
  }
  counts->dropped += (int64_t)(count - kept);
  return kept;
}

static bool moves(const gathering *work, uint32_t before, uint32_t after) {
  const geox_point from = work->points.at[before], to = work->points.at[after];
  return from.lat != to.lat || from.lon != to.lon;
}

static void judge_times(gathering *work, const uint32_t *fixes, size_t count) {
  for (size_t i = 1; i < count; i++)
    if (moves(work, fixes[i - 1], fixes[i]))
      gx_note_step(&work->reader.times, work->points.at[fixes[i - 1]], work->points.at[fixes[i]],
                   time_of(work, fixes[i]) - time_of(work, fixes[i - 1]));
}

static bool is_gap(const gathering *work, uint32_t before, uint32_t after) {
  gx_input *input = work->reader.input;
  return (work->parts.count && work->parts.at[before] != work->parts.at[after]) ||
         (input->options->break_after > 0 &&
          time_of(work, after) - time_of(work, before) > input->options->break_after) ||
         (input->options->break_beyond > 0 && is_too_far(work, before, after, input->options->break_beyond)) ||
         (input->fix_counts.speed_breaks && is_too_fast(before, after, work));
}

static bool fill_shape(const gathering *work, const uint32_t *fixes, size_t count, gx_reader *reader) {
  gx_shape *shape = &reader->shape;
  const size_t quantities = reader->input->quantities.count;
  shape->points.count = shape->parts.count = reader->quantities.count = 0;
  if (!GX_RESERVE(shape->points, count) || !GX_RESERVE(shape->z, count) || !GX_RESERVE(shape->m, count)) return false;
  for (size_t i = 0; i < count; i++) {
    const bool is_cut = i && is_gap(work, fixes[i - 1], fixes[i]);
    reader->input->fix_counts.steps_cut += is_cut && moves(work, fixes[i - 1], fixes[i]);
    if ((!i || is_cut) && !GX_PUSH(shape->parts, (gx_part){i, 0, work->z.count, work->m.count, false})) return false;
    shape->parts.at[shape->parts.count - 1].count++;
    shape->points.at[shape->points.count++] = work->points.at[fixes[i]];
    if (work->z.count) shape->z.at[i] = value_of(&work->z, fixes[i]);
    if (work->m.count) shape->m.at[i] = value_of(&work->m, fixes[i]);
    if (!GX_APPEND(reader->quantities, work->quantities.at + fixes[i] * quantities, quantities)) return false;
  }
  return true;
}

/* Sorts the fixes by track, by counting. Each track's `fixes` then holds the index at which its fixes end. */
static void list_by_track(gathering *work, uint32_t *listed) {
  gx_track *tracks = work->track_table.tracks.at;
  for (uint32_t i = 0, start = 0; i < work->track_table.tracks.count; i++) {
    const uint32_t count = tracks[i].fixes;
    tracks[i].fixes = start;
    start += count;
  }
  for (uint32_t fix = 0; fix < work->owners.count; fix++) listed[tracks[work->owners.at[fix]].fixes++] = fix;
}

static geox_status hand_on_tracks(gx_context *context, gx_reader *reader, gathering *work, uint32_t *listed,
                                  gx_feature_handler handle, void *user) {
  list_by_track(work, listed);
  for (size_t i = 0, first = 0; i < work->track_table.tracks.count; first = work->track_table.tracks.at[i++].fixes) {
    const gx_track *track = &work->track_table.tracks.at[i];
    size_t count = track->fixes - first;
    const bool is_nameless = strcmp(work->track_table.keys.bytes.at + track->key, NO_ID) == 0;
    if (!count || (is_nameless && count < work->points.count)) continue;
    if (reader->input->quantities.has_time) GX_TRY(put_in_order(context, work, listed + first, count));
    reader->input->fix_counts.tracks++;
    reader->input->fix_counts.fixes += (int64_t)count;
    if (gx_times_may_be_days(&work->reader.times)) judge_times(work, listed + first, count);
    if (reader->input->options->max_speed > 0) count = drop_spikes(work, listed + first, count);
    if (!fill_shape(work, listed + first, count, reader) || !gx_reader_view(reader, track->feature))
      return GX_OUT_OF_MEMORY(context);
    GX_TRY(gx_name_bad_feature(context, reader, gx_deliver_feature(reader, handle, user, &context->error), "track",
                               reader->fid));
    GX_TRY(gx_progress(context, GEOX_PHASE_READ, 1));
  }
  return GEOX_OK;
}

geox_status gx_pass_tracks(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  gathering work = {0};
  geox_status status = gather_settled(context, reader, &work);
  reader->input->features -= work.blank_rows;
  if (status == GEOX_OK)
    status = gx_report_left_out(context, reader->input, &work.without_position, &work.without_id, work.points.count);
  uint32_t *listed = status == GEOX_OK ? calloc(work.points.count + 1, sizeof *listed) : NULL;
  if (status == GEOX_OK)
    status = listed ? hand_on_tracks(context, reader, &work, listed, handle, user) : GX_OUT_OF_MEMORY(context);
  if (status == GEOX_OK) gx_warn_if_days(context, &work.reader.times);
  free(listed);
  free_gathering(&work);
  gx_fix_reader_free(&work.reader);
  return status;
}
