#include "ogr/read/keep_feature.h"

/* The arrays of Z and M are indexed like the points, so a part without them leaves a gap. */
static bool keep_vertices(gx_shape *kept, const geox_point *points, const geox_line *line) {
  const gx_part part = {kept->points.count, line->count, line->z, line->m, false};
  if ((line->z && !GX_RESERVE(kept->z, part.first + part.count)) ||
      (line->m && !GX_RESERVE(kept->m, part.first + part.count)))
    return false;
  if (line->z) memcpy(kept->z.at + part.first, line->z, part.count * sizeof *line->z);
  if (line->m) memcpy(kept->m.at + part.first, line->m, part.count * sizeof *line->m);
  return GX_APPEND(kept->points, points, part.count) && GX_PUSH(kept->parts, part);
}

static bool keep_quantities(gx_quantities *kept, const gx_reader *reader, const gx_part *part) {
  return !kept->count ||
         (GX_PUSH(kept->starts, kept->values.count) &&
          GX_APPEND(kept->values, reader->quantities.at + part->first * kept->count, part->count * kept->count));
}

static geox_status add_part(gx_reader *reader, size_t index, bool *has_length, geox_error *error) {
  gx_input *input = reader->input;
  const gx_shape *shape = &reader->shape;
  const gx_part *part = &shape->parts.at[index];
  const geox_line line = {.points = shape->points.at + part->first,
                          .z = part->has_z ? shape->z.at + part->first : NULL,
                          .m = part->has_m ? shape->m.at + part->first : NULL,
                          .count = part->count,
                          .feature = (int64_t)input->attributes.fids.count,
                          .part = (int32_t)index,
                          .seams = reader->seams.edges.count ? reader->seams.edges.at + part->first : NULL,
                          .is_ring = part->is_ring};
  const size_t place = geox_lines_count(input->lines);
  GX_TRY(geox_lines_add(input->lines, &line, error));
  if (geox_lines_count(input->lines) == place) return GEOX_OK;
  *has_length = true;
  input->has_z |= part->has_z;
  input->has_m |= part->has_m;
  input->has_rings |= part->is_ring;
  if (input->region && !geox_lines_may_reach(input->lines, place, input->region, input->reach)) {
    geox_lines_truncate(input->lines, place);
    return GEOX_OK;
  }
  for (size_t i = 0; i < reader->seams.added.count; i++) {
    const size_t vertex = reader->seams.added.at[i] - part->first;
    if (vertex < part->count && !GX_PUSH(input->added, (gx_added_vertex){(uint32_t)place, (uint32_t)vertex}))
      return GX_NO_MEMORY(error);
  }
  const bool is_kept =
      keep_quantities(&input->quantities, reader, part) &&
      (!input->keeps_vertices || keep_vertices(&input->vertices, reader->unconverted.points.at + part->first, &line));
  return is_kept ? GEOX_OK : GX_NO_MEMORY(error);
}

geox_status gx_keep_feature(gx_reader *reader, void *user, geox_error *error) {
  gx_input *input = reader->input;
  (void)user;
  const size_t lines = geox_lines_count(input->lines), points = input->vertices.points.count,
               added = input->added.count;
  bool has_length = false;
  for (size_t i = 0; i < reader->shape.parts.count; i++) {
    const geox_status status = add_part(reader, i, &has_length, error);
    if (status == GEOX_OK) continue;
    gx_shape_name_part(&reader->shape, i, error);
    geox_lines_truncate(input->lines, lines);
    input->vertices.points.count = points;
    input->added.count = added;
    if (input->quantities.count) input->quantities.starts.count = lines;
    if (input->keeps_vertices) input->vertices.parts.count = lines;
    return status;
  }
  gx_look_for_jumps(input, &reader->shape, reader->fid, &reader->jumps);
  input->has_lines |= has_length;
  input->skipped[GX_ZERO_LENGTH] += !has_length;
  const bool is_kept = geox_lines_count(input->lines) > lines;
  return !is_kept || gx_attributes_add(&input->attributes, reader->fid, reader->values) ? GEOX_OK : GX_NO_MEMORY(error);
}
