#include "ogr/formats/batch.h"

#include <math.h>

/* Bytes: an order, a type and a count. */
enum { HEADER = 9 };

typedef struct {
  const unsigned char *at, *end;
  bool out_of_memory;
} cursor;

/* Gives the type, with 1000 added for Z and 2000 for M; or 0. */
static uint32_t take_header(cursor *wkb, uint32_t *count) {
  uint32_t type = 0;
  if (wkb->end - wkb->at < HEADER || *wkb->at != CPL_IS_LSB) return 0;
  memcpy(&type, wkb->at + 1, sizeof type);
  memcpy(count, wkb->at + 1 + sizeof type, sizeof *count);
  wkb->at += HEADER;
  return type < 4000 ? type : 0;
}

bool gx_batch_add_line(gx_batch *batch, const void *coordinates, size_t count, bool has_z, bool has_m) {
  gx_shape *shape = &batch->shape;
  const size_t first = shape->points.count, stride = (2U + has_z + has_m) * sizeof(double);
  if (!GX_RESERVE(shape->points, count) || !GX_PUSH(shape->parts, (gx_part){first, count, has_z, has_m, false}) ||
      (has_z && !GX_RESERVE(shape->z, first + count)) || (has_m && !GX_RESERVE(shape->m, first + count)))
    return false;
  const unsigned char *at = coordinates;
  for (size_t i = first; i < first + count; i++, at += stride) {
    memcpy(&shape->points.at[i].lon, at, sizeof(double));
    memcpy(&shape->points.at[i].lat, at + sizeof(double), sizeof(double));
    if (has_z) memcpy(&shape->z.at[i], at + 2 * sizeof(double), sizeof(double));
    if (has_m) memcpy(&shape->m.at[i], at + stride - sizeof(double), sizeof(double));
    if (has_m && shape->m.at[i] < GX_NO_MEASURE) shape->m.at[i] = NAN;
  }
  shape->points.count += count;
  return true;
}

static bool take_line(cursor *wkb, uint32_t type, size_t count, gx_batch *batch) {
  const bool has_z = type / 1000 % 2, has_m = type >= 2000;
  const size_t stride = (2U + has_z + has_m) * sizeof(double);
  if (type % 1000 != wkbLineString || !count || count > (size_t)(wkb->end - wkb->at) / stride) return false;
  wkb->out_of_memory = !gx_batch_add_line(batch, wkb->at, count, has_z, has_m);
  wkb->at += count * stride;
  return !wkb->out_of_memory;
}

static bool take_lines(cursor *wkb, gx_batch *batch) {
  uint32_t count = 0, points = 0;
  const uint32_t type = take_header(wkb, &count);
  if (type % 1000 != wkbMultiLineString) return take_line(wkb, type, count, batch);
  const uint32_t part_type = type - wkbMultiLineString + wkbLineString;
  for (uint32_t i = 0; i < count; i++)
    if (take_header(wkb, &points) != part_type || !take_line(wkb, part_type, points, batch)) return false;
  return true;
}

/* A point has no count in its header. One of NaN is empty, which is left for GDAL to say. */
static bool take_point(cursor *wkb, gx_batch *batch) {
  uint32_t unused = 0;
  const uint32_t type = take_header(wkb, &unused);
  if (type % 1000 != wkbPoint) return false;
  wkb->at -= sizeof unused;
  return take_line(wkb, type - wkbPoint + wkbLineString, 1, batch) &&
         !isnan(batch->shape.points.at[batch->shape.points.count - 1].lon);
}

bool gx_batch_add(gx_batch *batch, int64_t fid, const unsigned char *wkb, size_t bytes) {
  gx_shape *shape = &batch->shape;
  const size_t parts = shape->parts.count, points = shape->points.count;
  cursor input = {wkb, bytes ? wkb + bytes : wkb, false};
  if (!(batch->takes_points ? take_point : take_lines)(&input, batch)) {
    shape->parts.count = parts;
    shape->points.count = points;
  }
  return !input.out_of_memory && GX_PUSH(batch->features, (gx_batch_feature){fid, parts, shape->parts.count - parts});
}

void gx_batch_clear(gx_batch *batch) {
  batch->features.count = batch->shape.points.count = batch->shape.parts.count = batch->values.count = 0;
  gx_text_clear(&batch->texts);
}

void gx_batch_free(gx_batch *batch) {
  free(batch->features.at);
  gx_shape_free(&batch->shape);
  free(batch->values.at);
  gx_text_free(&batch->texts);
}
