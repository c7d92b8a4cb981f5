#include "ogr/read/batches.h"

#include "ogr/formats/format.h"

#include <pthread.h>
#include <semaphore.h>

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
  gx_context context; /* the second thread's */
  gx_transform transform;
  slot slots[2], *filling; /* NULL tells the thread to end */
  sem_t asked, filled;
  atomic_bool is_awaited;
  pthread_t thread;
  bool has_thread;
} supply;

static void project_ahead(supply *source, slot *next) {
  const gx_shape *shape = &next->batch.shape;
  while (source->projects && !source->is_awaited && next->degrees.count < shape->points.count) {
    const size_t first = next->degrees.count, left = shape->points.count - first,
                 count = left < PROJECTED_STEP ? left : PROJECTED_STEP;
    if (!GX_APPEND(next->degrees, shape->points.at + first, count)) return;
    gx_points_to_degrees(&source->transform, next->degrees.at + first, count);
    gx_forget_gdal(&source->context);
  }
}

static bool fill(const supply *source, slot *next) {
  gx_batch_clear(&next->batch);
  next->degrees.count = 0;
  const bool is_filled = source->format->fill(source->state, &next->batch);
  if (!is_filled) gx_batch_clear(&next->batch);
  next->batch.is_last |= !is_filled;
  return is_filled;
}

static void await(sem_t *signal) {
  while (sem_wait(signal) != 0) continue;
}

static void *read_ahead(void *argument) {
  supply *source = argument;
  gx_context_enter(&source->context);
  source->projects = source->projects &&
                     gx_reversible_copy(&source->input->transform.projection.pair, &source->transform.projection.pair);
  gx_forget_gdal(&source->context);
  sem_post(&source->filled);
  for (await(&source->asked); source->filling; await(&source->asked)) {
    if (fill(source, source->filling)) project_ahead(source, source->filling);
    sem_post(&source->filled);
  }
  gx_transform_free(&source->transform);
  gx_context_leave(&source->context);
  return NULL;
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
               ? gx_blame(context, reader, gx_hand_on(reader, handle, user, &context->error), "feature", feature->fid)
               : take_through_gdal(context, reader, feature->fid, handle, user));
  }
  return gx_pass_progress(context, reader);
}

static bool needs_gdal(const gx_batch *batch) {
  for (size_t i = 0; i < batch->features.count; i++)
    if (!batch->features.at[i].parts) return true;
  return false;
}

static void start_thread(gx_context *context, supply *source) {
  source->context = (gx_context){.job = context->job, .stop = context->stop};
  source->has_thread = pthread_create(&source->thread, NULL, read_ahead, source) == 0;
  if (source->has_thread) await(&source->filled);
}

static geox_status take_all(gx_context *context, gx_reader *reader, supply *source, gx_feature_handler handle,
                            void *user) {
  slot *ready = &source->slots[0];
  fill(source, ready);
  /* GDAL's virtual files are not all safe to pass between threads. */
  if (!ready->batch.is_last && context->job->search.threads != 1 &&
      !STARTS_WITH(source->input->layer.dataset.path, "/vsi"))
    start_thread(context, source);
  while (!gx_gdal_failed(context) && !ready->batch.is_last) {
    slot *next = source->filling = &source->slots[ready == source->slots];
    const bool overlaps = source->has_thread && !needs_gdal(&ready->batch);
    source->is_awaited = false;
    if (overlaps) sem_post(&source->asked);
    const geox_status status = take_batch(context, reader, ready, handle, user);
    source->is_awaited = true;
    if (overlaps) await(&source->filled);
    GX_TRY(status);
    if (overlaps)
      context->from_gdal = source->context.from_gdal;
    else
      fill(source, next);
    ready = next;
  }
  return gx_gdal_failed(context) ? GEOX_OK : take_batch(context, reader, ready, handle, user);
}

static void free_supply(supply *source) {
  source->filling = NULL;
  sem_post(&source->asked);
  if (source->has_thread) pthread_join(source->thread, NULL);
  source->format->close(source->state);
  for (size_t i = 0; i < GX_COUNT(source->slots); i++) {
    gx_batch_free(&source->slots[i].batch);
    free(source->slots[i].degrees.at);
  }
  gx_text_free(&source->context.warnings);
  sem_destroy(&source->asked);
  sem_destroy(&source->filled);
}

geox_status gx_pass_batches(gx_context *context, gx_reader *reader, gx_feature_handler handle, void *user) {
  gx_input *input = reader->input;
  const gx_transform *transform = &input->transform;
  const gx_batch_request request = {input->attributes.fields.at, input->attributes.fields.count, reader->every,
                                    input->may_matter, input->window};
  supply source = {.format = input->layer.dataset.format->read.batches, .input = input};
  source.state = source.format && !reader->needs_features ? source.format->open(&input->layer, &request) : NULL;
  if (!source.state) return gx_pass_lines(context, reader, handle, user);
  source.projects = transform->projection.pair.exact && transform->degrees_per_unit == 0 &&
                    !transform->shift.pair.exact && !transform->is_swapped &&
                    (!gx_is_on_own_map(input) || reader->wants_degrees);
  sem_init(&source.asked, 0, 0);
  sem_init(&source.filled, 0, 0);
  gx_pass_start(context, reader);
  const geox_status status = take_all(context, reader, &source, handle, user);
  free_supply(&source);
  return status == GEOX_OK ? gx_pass_finish(context, reader, input->layer.handle) : status;
}
