#include "crossings/store/verbatim.h"

static const void *copy_to(char **next, const void *array, size_t bytes) {
  if (!array) return NULL;
  *next += bytes;
  return memcpy(*next - bytes, array, bytes);
}

bool gx_verbatim_add(gx_verbatim *verbatim, const geox_line *line, uint32_t place, bool is_in_set) {
  const size_t point_size = sizeof(geox_point) + (line->z ? sizeof *line->z : 0) + (line->m ? sizeof *line->m : 0) +
                            (line->seams ? sizeof *line->seams : 0);
  char *next = GX_RESERVE(verbatim->lines, 1) ? malloc(line->count * point_size) : NULL;
  if (!next) return false;
  geox_line copy = *line;
  copy.points = memcpy(next, line->points, line->count * sizeof *line->points);
  next += line->count * sizeof *line->points;
  copy.z = copy_to(&next, line->z, line->count * sizeof *line->z);
  copy.m = copy_to(&next, line->m, line->count * sizeof *line->m);
  copy.seams = copy_to(&next, line->seams, line->count * sizeof *line->seams);
  verbatim->lines.at[verbatim->lines.count++] = (gx_verbatim_line){place, is_in_set, copy};
  verbatim->left_out += !is_in_set;
  return true;
}

void gx_verbatim_drop(gx_verbatim *verbatim, uint32_t place, int64_t feature) {
  for (; verbatim->lines.count; verbatim->lines.count--) {
    const gx_verbatim_line *last = &verbatim->lines.at[verbatim->lines.count - 1];
    if (last->place < place || (last->place == place && last->line.feature != feature)) return;
    verbatim->left_out -= !last->is_in_set;
    free((void *)last->line.points);
  }
}

void gx_verbatim_free(gx_verbatim *verbatim) {
  for (size_t i = 0; i < verbatim->lines.count; i++) free((void *)verbatim->lines.at[i].line.points);
  free(verbatim->lines.at);
}
