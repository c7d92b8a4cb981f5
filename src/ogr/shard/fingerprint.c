#include "ogr/shard/fingerprint.h"

#include "ogr/context/secrets.h"
#include "ogr/formats/format.h"
#include "ogr/settings/option_list.h"
#include "system/files.h"
#include <cpl_string.h>

/* Each step is one-to-one, so a change in a single word always changes the hash. */
void gx_hash_bytes(uint64_t *hash, const void *bytes, size_t count) {
  for (size_t at = 0; at <= count; at += sizeof *hash) {
    uint64_t word = count - at < sizeof word ? (uint64_t)count << 56 : 0;
    if (at < count) memcpy(&word, (const char *)bytes + at, count - at < sizeof word ? count - at : sizeof word);
    *hash = (*hash ^ word) * 0x9E3779B97F4A7C15U + 1;
    *hash ^= *hash >> 29;
  }
}

static void hash_text(uint64_t *hash, const char *text) { gx_hash_bytes(hash, text, text ? strlen(text) + 1 : 0); }

static void hash_list(uint64_t *hash, const char *const *list) {
  for (; list && *list; list++) hash_text(hash, STARTS_WITH_CI(*list, "PASSWORD=") ? "" : *list);
  hash_text(hash, NULL);
}

/* Change this only when the same options come to give other rows. Until then a release can finish the shards of an
 * earlier one. */
static const char ROWS_REVISION[] = "1.0.0";

static void hash_if_given(uint64_t *hash, const char *name, const char *text) {
  if (!text) return;
  hash_text(hash, name);
  hash_text(hash, text);
}

static void hash_if_set(uint64_t *hash, const char *name, double number) {
  if (number == 0) return;
  hash_text(hash, name);
  gx_hash_bytes(hash, &number, sizeof number);
}

/* Frozen, like the next function, since stored shards hold these hashes. These count only where they are given. */
static void hash_options_of_1_1(uint64_t *hash, const gx_settings *settings) {
  for (int i = 0; i < 2; i++) {
    const gx_input_settings *input = i ? &settings->other : &settings->input;
    hash_if_given(hash, i ? "other-encoding" : "encoding", input->encoding);
    hash_if_given(hash, i ? "other-edges" : "edges", input->edges);
    hash_if_given(hash, i ? "other-sql" : "sql", input->sql);
    hash_if_given(hash, i ? "other-dialect" : "dialect", input->dialect);
    hash_if_given(hash, i ? "other-track" : "track", input->track);
    hash_if_given(hash, i ? "other-time" : "time", input->time);
    hash_if_given(hash, i ? "other-values" : "values", input->values);
    hash_if_set(hash, i ? "other-break-after" : "break-after", input->break_after);
    hash_if_set(hash, i ? "other-break-beyond" : "break-beyond", input->break_beyond);
  }
  hash_if_set(hash, "tolerance", settings->tolerance);
  hash_if_set(hash, "near", settings->search.near);
  hash_if_set(hash, "noded", settings->search.noded);
  hash_if_set(hash, "keep-ends", settings->search.keep_ends);
  hash_if_set(hash, "max-dt", settings->max_dt);
}

static void hash_options_of_1_0(uint64_t *hash, const gx_settings *settings) {
  const geox_search_options *search = &settings->search;
  const double numbers[] = {search->kinds,         search->self,
                            search->snap,          search->min_angle,
                            search->max_dz,        search->max_dm,
                            settings->radius,      settings->flattening,
                            settings->shard_count, settings->flags & ~GEOX_JOB_OVERWRITE};
  gx_hash_bytes(hash, numbers, sizeof numbers);
  const char *const texts[] = {ROWS_REVISION,       settings->input.where, settings->input.fields,
                               settings->input.crs, settings->other.where, settings->other.fields,
                               settings->other.crs, settings->output.crs,  settings->output.layer};
  for (size_t i = 0; i < GX_COUNT(texts); i++) hash_text(hash, texts[i]);
  const char *const *const lists[] = {settings->same,
                                      settings->differ,
                                      settings->input.open_options,
                                      settings->other.open_options,
                                      settings->output.layer_options,
                                      settings->output.dataset_options};
  for (size_t i = 0; i < GX_COUNT(lists); i++) hash_list(hash, lists[i]);
}

/* Summed, so that the table of options can be put in another order without changing any fingerprint. */
static void add_if_shaping(const gx_option *option, const char *text, void *sum) {
  if (option->effect != GX_SHAPES_ROWS) return;
  uint64_t hash = 0;
  hash_if_given(&hash, option->shown.name, text);
  *(uint64_t *)sum += hash;
}

/* For a small file, which a script may write anew for each shard. Where there is none the hash stays as it is, as
 * stored shards need. */
static void hash_contents(uint64_t *hash, const char *path) {
  VSIStatBufL facts;
  VSILFILE *file = path && VSIStatL(path, &facts) == 0 && VSI_ISREG(facts.st_mode) ? VSIFOpenL(path, "rb") : NULL;
  if (!file) return;
  char chunk[1 << 12];
  for (size_t count; (count = VSIFReadL(chunk, 1, sizeof chunk, file));) gx_hash_bytes(hash, chunk, count);
  VSIFCloseL(file);
}

/* GDAL takes a file's name for a CRS, also after this prefix. */
static void hash_crs_file(uint64_t *hash, const char *crs) {
  hash_contents(hash, crs && STARTS_WITH_CI(crs, "ESRI::") ? crs + strlen("ESRI::") : crs);
}

static void hash_named_files(uint64_t *hash, const gx_input_settings *input) {
  hash_crs_file(hash, input->crs);
  if (input->sql && *input->sql == '@') hash_contents(hash, input->sql + 1);
  /* Such as OpenStreetMap's CONFIG_FILE. */
  for (const char *const *option = input->open_options; option && *option; option++)
    hash_contents(hash, CPLParseNameValue(*option, NULL));
}

void gx_hash_options(uint64_t *hash, const gx_settings *settings) {
  hash_options_of_1_0(hash, settings);
  hash_options_of_1_1(hash, settings);
  uint64_t sum = 0;
  gx_each_option(settings, add_if_shaping, &sum);
  if (sum) gx_hash_bytes(hash, &sum, sizeof sum);
  hash_named_files(hash, &settings->input);
  hash_named_files(hash, &settings->other);
  hash_crs_file(hash, settings->output.crs);
}

/* Summed, since a folder lists its files in any order. SQLite's -shm file changes on reading. */
static bool add_file(uint64_t *sum, const char *path) {
  const gx_file_facts file = gx_inspect_file(path);
  if (file.type != GX_PLAIN_FILE || !file.size || gx_ends_with(path, "-shm")) return false;
  const int64_t facts[] = {file.size, file.seconds, file.nanoseconds};
  uint64_t hash = 0;
  gx_hash_bytes(&hash, facts, sizeof facts);
  *sum += hash;
  return true;
}

static bool lists_name(char **files, const char *path) {
  for (char **file = files; file && *file; file++)
    if (EQUAL(CPLGetFilename(*file), CPLGetFilename(path))) return true;
  return false;
}

/* Files such as a .prj, but for those already counted. A hash of the features does not show a CRS or a field's type. */
static void hash_companions(uint64_t *hash, const gx_input *input, char **counted) {
  const gx_in_dataset *dataset = &input->layer.dataset;
  const char *endings = dataset->format->read.companions;
  if (!endings) return;
  char **files = CSLDuplicate(dataset->files);
  /* GDAL 3.6 lists no files for a folder of tables. */
  if (gx_is_folder(dataset->path))
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset->handle); i++) {
      const char *layer = OGR_L_GetName(GDALDatasetGetLayer(dataset->handle, i));
      files = gx_add_companions(files, dataset->format, CPLFormFilename(dataset->path, layer, "csv"));
    }
  uint64_t sum = 0;
  for (char **file = files; *file; file++) {
    if (!gx_ends_with_any(*file, endings) || lists_name(counted, *file)) continue;
    uint64_t own = 0;
    hash_contents(&own, *file);
    if (own) hash_text(&own, CPLGetFilename(*file));
    sum += own;
  }
  CSLDestroy(files);
  if (sum) gx_hash_bytes(hash, &sum, sizeof sum);
}

bool gx_hash_files(uint64_t *hash, const gx_input *input) {
  const gx_in_dataset *dataset = &input->layer.dataset;
  hash_text(hash, input->layer_name);
  if (dataset->series || dataset->is_copy || dataset->format->read.reads_other_files || input->options->sql) {
    hash_companions(hash, input, NULL);
    return false;
  }
  uint64_t sum = 0;
  bool found = add_file(&sum, input->options->path);
  add_file(&sum, CPLSPrintf("%s-wal", dataset->path));
  char **files = GDALGetFileList(dataset->handle);
  for (char **file = files; file && *file; file++) found |= add_file(&sum, *file);
  gx_hash_bytes(hash, &sum, sizeof sum);
  hash_companions(hash, input, files);
  CSLDestroy(files);
  return found;
}

void gx_hash_source(uint64_t *hash, const gx_settings *settings, const gx_input *input) {
  char path[PATH_MAX];
  CPLStrlcpy(path, input->options->path, sizeof path);
  gx_hide_secrets(settings, path);
  hash_text(hash, path);
  hash_text(hash, input->layer_name);
  if (input->layer.sql) hash_text(hash, input->layer.sql);
  if (input->layer.dataset.series) hash_list(hash, (const char *const *)input->layer.dataset.series->paths);
  uint64_t sum = 0;
  add_file(&sum, CPLSPrintf("%s-wal", input->layer.dataset.path));
  for (char **file = input->layer.dataset.files; file && *file; file++) add_file(&sum, *file);
  gx_hash_bytes(hash, &sum, sizeof sum);
}

/* A query of a file can join any other file to it. */
bool gx_source_is_known(const gx_input *input) {
  const gx_in_dataset *dataset = &input->layer.dataset;
  if (dataset->format->write.server) return true;
  if (dataset->table || dataset->format->read.reads_other_files || input->options->sql) return false;
  const gx_file_type type = gx_inspect_file(dataset->options->path).type;
  return strcmp(input->options->path, "-") != 0 &&
         (type == GX_PLAIN_FILE || (type == GX_FOLDER && CSLCount(dataset->files) > 2));
}

void gx_hash_fields(uint64_t *hash, const gx_reader *reader, OGRFeatureH feature) {
  const gx_input *input = reader->input;
  for (size_t i = 0; i < input->attributes.fields.count; i++) {
    const int field = input->attributes.fields.at[i];
    hash_text(hash, OGR_F_IsFieldSetAndNotNull(feature, field) ? OGR_F_GetFieldAsString(feature, field) : NULL);
  }
  if (reader->quantities.count)
    gx_hash_bytes(hash, reader->quantities.at, reader->quantities.count * sizeof *reader->quantities.at);
  const gx_shape *shape = &reader->shape;
  for (size_t i = 0; i < shape->parts.count; i++) {
    const gx_part *part = &shape->parts.at[i];
    gx_hash_bytes(hash, shape->points.at + part->first, part->count * sizeof *shape->points.at);
    if (part->has_z) gx_hash_bytes(hash, shape->z.at + part->first, part->count * sizeof *shape->z.at);
    if (part->has_m) gx_hash_bytes(hash, shape->m.at + part->first, part->count * sizeof *shape->m.at);
  }
}
