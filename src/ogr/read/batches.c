#include "ogr/read/batches.h"

#include "ogr/context/io_thread.h"
#include "ogr/formats/format.h"

/* About 0.1 ms of projecting. */
enum { PROJECTED_STEP = 256 };

typedef struct {
  gx_batch batch;
  GX_ARRAY(geox_point) degrees; /* of its first points; infinite where that failed */
} slot;

typedef struct {
  const gx_batch_reader *format;
  void *state;
  const gx_input *input;
  bool projects;
  gx_io_thread io_thread;
  gx_transform transform; /* the io_thread's */
  slot slots[2], *filling;
  atomic_bool is_awaited;
} supply;

static void project_ahead(supply *source, slot *next) {
  const gx_shape *shape = &next->batch.shape;
  while (source->projects && !source->is_awaited && next->degrees.count < shape->points.count) {
    const size_t first = next->degrees.count, left = shape->points.count - first,
                 count = left < PROJECTED_STEP ? left : PROJECTED_STEP;
    if (!GX_APPEND(next->degrees, shape->points.at + first, count)) return;
    gx_points_to_degrees(&source->transform, next->degrees.at + first, count);
  }
}

static bool fill(void *argument) {
  supply *source = argument;
  slot *next = source->filling;
  gx_batch_clear(&next->batch);
  next->batch.takes_points = source->input->layer.holds_points;
  next->degrees.count = 0;
  if (!source->format->fill(source->state, &next->batch)) return false;
  project_ahead(source, next);
  return true;
}

/* A transformation belongs to the thread that uses it. */
static bool copy_transform(void *argument) {
  supply *source = argument;
  source->projects = gx_reversible_copy(&source->input->transform.projection.pair, &source->transform.projection.pair);
  return true;
}

static bool free_transform(void *argument) {
  gx_transform_free(&((supply *)argument)->transform);
  return true;
}

static bool view(gx_reader *reader, const slot *from, size_t index) {
  const gx_batch_feature *feature = &from->batch.features.at[index];
  const size_t first = from->batch.shape.parts.at[feature->first_part].first;
  if (!gx_shape_take_parts(&reader->shape, &from->batch.shape, feature->first_part, feature->parts)) return false;
  reader->fid = feature->fid;
  reader->values =
      from->batch.values.count ? from->batch.values.at + index * reader->input->attributes.fields.count : NULL;
  reader->feature = NULL;
  bool is_projected = first + reader->shape.points.count <= from->degrees.count;
  for (size_t i = 0; is_projected && i < reader->shape.points.count; i++)
    is_projected = isfinite(from->degrees.at[first + i].lon);
  reader->projected = is_projected ? from->degrees.at + first : NULL;
  return true;
}

static geox_status take_through_gdal(gx_context *context, gx_reader *reader, int64_t fid, gx_feature_handler handle,
                                     void *user) {
  const gx_in_layer *layer = &reader->input->layer;
  OGRFeatureH feature = OGR_L_GetFeature(layer->handle, fid);
  if (!feature) return GX_DAMAGED(context, layer, "feature %" PRId64 ": %s", fid, gx_gdal_cause(context));
  const geox_status status = gx_take_lines(context, reader, feature, handle, user);
  OGR_F_Destroy(feature);
  return status;
}

static geox_status take_batch(gx_context *context, gx_reader *reader, const slot *from, gx_feature_handler handle,
                              void *user) {
  for (size_t i = 0; i < from->batch.features.count; i++) {
    const gx_batch_feature *feature = &from->batch.features.at[i];
    reader->input->features++;
    if (feature->parts && !view(reader, from, i)) return GX_OUT_OF_MEMORY(context);
    GX_TRY(feature->parts
               ? gx_name_bad_feature(context, reader, gx_deliver_feature(reader, handle, user, &context->error),
                                     "feature", feature->fid)
               : take_through_gdal(context, reader, feature->fid, handle, user));
  }
  return gx_pass_progress(context, reader);
}

static bool needs_gdal(const gx_batch *batch) {
  for (size_t i = 0; i < batch->features.count; i++)
    if (!batch->features.at[i].parts) return true;
  return false;
}

static void start_io_thread(supply *source, bool wants_degrees) {
  const gx_transform *transform = &source->input->transform;
  gx_io_thread_start(&source->io_thread);
  if (source->io_thread.is_started && wants_degrees && transform->projection.pair.exact &&
      transform->degrees_per_unit == 0 && !transform->shift.pair.exact && !transform->is_swapped)
    gx_io_thread_ask(&source->io_thread, copy_transform, source);
  gx_io_thread_wait(&source->io_thread);
}

/* A failure to read is left for the end of the pass to explain. */
static geox_status take_all(gx_context *context, gx_reader *reader, supply *source, gx_feature_handler handle,
                            void *user) {
  slot *ready = source->filling = &source->slots[0];
  if (!fill(source)) return GEOX_OK;
  /* GDAL's virtual files are not all safe to pass between threads. */
  if (!ready->batch.is_last && context->settings->search.threads != 1 &&
      !STARTS_WITH(source->input->layer.dataset.path, "/vsi"))
    start_io_thread(source, !gx_is_on_own_map(source->input) || reader->wants_degrees);
  for (; !ready->batch.is_last; ready = source->filling) {
    source->filling = &source->slots[ready == source->slots];
    const bool overlaps = source->io_thread.is_started && !needs_gdal(&ready->batch);
    source->is_awaited = !overlaps;
    if (overlaps) gx_io_thread_ask(&source->io_thread, fill, source);
    const geox_status status = take_batch(context, reader, ready, handle, user);
    source->is_awaited = true;
    if (!(overlaps ? gx_io_thread_wait(&source->io_thread) : status == GEOX_OK && fill(source)) || status != GEOX_OK)
      return status;
  }
  return take_batch(context, reader, ready, handle, user);
}

static void free_supply(supply *source) {
  gx_io_thread_ask(&source->io_thread, free_transform, source);
  gx_io_thread_stop(&source->io_thread);
  source->format->close(source->state);
  for (size_t i = 0; i < GX_COUNT(source->slots); i++) {
    gx_batch_free(&source->slots[i].batch);
    free(source->slots[i].degrees.at);
  }
}

geox_status gx_pass_batches(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  gx_input *input = reader->input;
  const gx_batch_request request = {input->attributes.fields.at, input->attributes.fields.count, reader->every,
                                    input->may_matter, input->window};
  supply source = {.format = input->layer.dataset.format->read.batches, .input = input};
  source.state = source.format && !reader->needs_features && !input->options->xy
                     ? source.format->open(&input->layer, &request)
                     : NULL;
  if (!source.state) return gx_pass_lines(context, reader, handle, user);
  CPLDebug("geox", "%s is read directly", input->layer_name);
  gx_pass_start(context, reader);
  const geox_status status = take_all(context, reader, &source, handle, user);
  free_supply(&source);
  return status == GEOX_OK ? gx_pass_finish(context, reader, input->layer.handle) : status;
}
