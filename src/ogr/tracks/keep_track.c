#include "ogr/tracks/keep_track.h"

static const double *quantities_of(const gx_reader *reader, const gx_part *part) {
  return reader->quantities.at + part->first * reader->input->quantities.count;
}

bool gx_keep_values(gx_quantities *kept, const gx_reader *reader, const gx_part *part) {
  const size_t width = gx_value_count(kept);
  if (!width) return true;
  if (!GX_PUSH(kept->starts, kept->values.count) || !GX_RESERVE(kept->values, part->count * width)) return false;
  const double *next = quantities_of(reader, part) + kept->has_time;
  for (size_t i = 0; i < part->count; i++, next += kept->count, kept->values.count += width)
    memcpy(kept->values.at + kept->values.count, next, width * sizeof *next);
  return true;
}

static geox_status add_with_times(gx_reader *reader, const gx_part *part, const geox_line *line, geox_error *error) {
  gx_input *input = reader->input;
  double *times = malloc(part->count * sizeof *times);
  if (!times) return GX_NO_MEMORY(error);
  for (size_t i = 0; i < part->count; i++) times[i] = quantities_of(reader, part)[i * input->quantities.count];
  const geox_status status = geox_tracks_add(input->tracks, line, times, error);
  free(times);
  return status;
}

static bool takes_time(const gx_reader *reader, const gx_part *part) {
  const double *times = quantities_of(reader, part);
  return times[(part->count - 1) * reader->input->quantities.count] > times[0];
}

static bool note_standing(gx_reader *reader, const gx_part *part, const geox_line *line) {
  gx_input *input = reader->input;
  gx_standing_track track = {(uint32_t)geox_tracks_count(input->tracks) - 1, line->feature, line->part, line->points[0],
                             input->keeps_vertices ? reader->unconverted.points.at[part->first] : line->points[0]};
  if (gx_is_on_own_map(input)) gx_points_to_degrees(&input->transform, &track.point, 1);
  return GX_PUSH(input->standing, track);
}

geox_status gx_keep_timed_part(gx_reader *reader, const gx_part *part, const geox_line *line, bool *counts,
                               geox_error *error) {
  gx_input *input = reader->input;
  const size_t track = geox_tracks_count(input->tracks), lines = geox_lines_count(input->lines);
  GX_TRY(add_with_times(reader, part, line, error));
  const bool moves = geox_lines_count(input->lines) > lines;
  *counts = moves || (input->keeps_standing && takes_time(reader, part));
  if (!*counts || !geox_tracks_may_reach(input->tracks, track, input->region, input->reach)) {
    geox_tracks_truncate(input->tracks, track);
    return GEOX_OK;
  }
  const bool is_kept = gx_keep_values(&input->quantities, reader, part) && (moves || note_standing(reader, part, line));
  return is_kept ? GEOX_OK : GX_NO_MEMORY(error);
}

void gx_truncate_tracks(gx_input *input, size_t count) {
  geox_tracks_truncate(input->tracks, count);
  while (input->standing.count && input->standing.at[input->standing.count - 1].track >= count) input->standing.count--;
  if (input->quantities.starts.count > count) input->quantities.starts.count = count;
}
