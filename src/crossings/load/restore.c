#include "crossings/load/restore.h"

#include "base/error.h"

#include <geox/sections.h>

static const double *values_from(const geox_lines *lines, size_t start) {
  return start == GX_NO_VALUES ? NULL : lines->values.at + start;
}

/* For a line that has no verbatim copy, and so is open and has all its points. */
static geox_line as_stored(const geox_lines *lines, const gx_polyline *line) {
  return (geox_line){.feature = line->feature,
                     .part = line->part,
                     .points = lines->points.at + line->first,
                     .count = line->given,
                     .z = values_from(lines, line->z),
                     .m = values_from(lines, line->m)};
}

geox_status gx_restore_lines(const geox_lines *lines, geox_lines **restored, geox_error *error) {
  geox_lines_options options = lines->options;
  options.tolerance = 0;
  if (!options.map) options.map = lines;
  GX_TRY(geox_lines_create_with(lines->chart == GX_PLANE ? NULL : &lines->ellipsoid, &options, restored, error));
  const gx_verbatim *verbatim = &lines->verbatim;
  for (size_t place = 0, next = 0; place < lines->lines.count; place++) {
    geox_line line = as_stored(lines, &lines->lines.at[place]);
    for (; next < verbatim->lines.count && verbatim->lines.at[next].place == place; next++)
      if (verbatim->lines.at[next].is_in_set) line = verbatim->lines.at[next].line;
    GX_TRY(geox_lines_add(*restored, &line, error));
  }
  return GEOX_OK;
}

static size_t count_steps(const geox_line *line) {
  size_t steps = 0;
  for (const geox_point *at = line->points + 1; at < line->points + line->count; at++)
    steps += at[0].lat != at[-1].lat || at[0].lon != at[-1].lon;
  return steps;
}

size_t geox_lines_thinned_count(const geox_lines *lines) {
  size_t count = 0;
  for (size_t i = 0; lines && i < lines->verbatim.lines.count; i++) {
    const gx_verbatim_line *given = &lines->verbatim.lines.at[i];
    count += !given->is_in_set || count_steps(&given->line) > lines->lines.at[given->place].edges;
  }
  return count;
}
