/* Checking a track and copying it into a set, and questions about one track. */
#include "base/error.h"
#include "crossings/space/region.h"
#include "crossings/store/tracks.h"

static geox_status check_times(const geox_line *line, const double *times, geox_error *error) {
  if (!times && line->count != 1)
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "a track without times must be a single point");
  for (size_t i = 0; times && i < line->count; i++) {
    if (!isfinite(times[i])) return GX_FAIL(error, GEOX_ERROR_DATA, "vertex %zu: its time is not a finite number", i);
    if (i && times[i] < times[i - 1])
      return GX_FAIL(error, GEOX_ERROR_DATA, "vertex %zu: its time is before that of the one before", i);
  }
  return GEOX_OK;
}

/* A point that stands for ever has its one value at both its times. There is room for them already. */
static size_t copy_values(geox_tracks *set, const double *values, size_t given, size_t count) {
  if (!values) return GX_NO_VALUES;
  for (size_t i = 0; i < count; i++) set->values.at[set->values.count++] = values[i < given ? i : 0];
  return set->values.count - count;
}

/* For a track that never moves. The lines have checked its point. */
static geox_status copy_place(geox_tracks *set, const geox_line *line, gx_track *track, geox_error *error) {
  const geox_lines_options *options = &set->lines->options;
  track->place = line->points[0];
  if (options->to_degrees && !options->to_degrees(&track->place, 1, options->user))
    return GX_FAIL(error, GEOX_ERROR_DATA, "vertex 0: it is outside its CRS and cannot be transformed");
  if (set->lines->chart != GX_PLANE && fabs(track->place.lon) > 180)
    track->place.lon = remainder(track->place.lon, 360);
  if ((line->z || line->m) && !GX_RESERVE(set->values, 2 * (size_t)track->count)) return GX_NO_MEMORY(error);
  track->z = copy_values(set, line->z, line->count, track->count);
  track->m = copy_values(set, line->m, line->count, track->count);
  return GEOX_OK;
}

geox_status geox_tracks_add(geox_tracks *tracks, const geox_line *line, const double *times, geox_error *error) {
  static const double FOR_EVER[] = {-INFINITY, INFINITY};
  if (!tracks || !line || (line->count && !line->points)) return GX_NULL_ARGUMENT(error);
  if (line->count == 0) return GEOX_OK;
  GX_TRY(check_times(line, times, error));
  const size_t count = times ? line->count : GX_COUNT(FOR_EVER), place = tracks->track_of_line.count;
  if (place != geox_lines_count(tracks->lines))
    return GX_FAIL(error, GEOX_ERROR_ARGUMENT, "the lines were changed other than through their tracks");
  if (count > GEOX_MAX_VERTICES - tracks->times.count)
    return GX_FAIL(error, GEOX_ERROR_LIMIT, "more than %u fixes; divide the work into shards", GEOX_MAX_VERTICES);
  if (!GX_RESERVE(tracks->times, count) || !GX_RESERVE(tracks->tracks, 1) || !GX_RESERVE(tracks->track_of_line, 1))
    return GX_NO_MEMORY(error);

  GX_TRY(geox_lines_add(tracks->lines, line, error));
  const bool moves = geox_lines_count(tracks->lines) > place;
  gx_track added = {.feature = line->feature,
                    .part = line->part,
                    .line = moves ? (uint32_t)place : GX_NO_LINE,
                    .first = (uint32_t)tracks->times.count,
                    .count = (uint32_t)count,
                    .z = GX_NO_VALUES,
                    .m = GX_NO_VALUES};
  if (moves)
    tracks->track_of_line.at[tracks->track_of_line.count++] = (uint32_t)tracks->tracks.count;
  else
    GX_TRY(copy_place(tracks, line, &added, error));
  memcpy(tracks->times.at + added.first, times ? times : FOR_EVER, count * sizeof *tracks->times.at);
  tracks->times.count += count;
  tracks->tracks.at[tracks->tracks.count++] = added;
  return GEOX_OK;
}

bool geox_tracks_may_reach(const geox_tracks *tracks, size_t track, const geox_region *region, double distance) {
  if (track >= geox_tracks_count(tracks)) return false;
  const gx_track *tested = &tracks->tracks.at[track];
  if (tested->line != GX_NO_LINE) return geox_lines_may_reach(tracks->lines, tested->line, region, distance);
  if (!region || !(distance >= 0)) return true;
  const gx_space space = gx_space_of_lines(tracks->lines, 0, distance);
  const geox_point place = tested->place;
  if (space.is_plane)
    return place.lat + space.reach >= region->south && place.lat - space.reach <= region->north &&
           place.lon + space.reach >= region->west && place.lon - space.reach <= region->east;
  const gx_wedge wedge = gx_wedge_of(&space, region);
  const gx_vec position = gx_to_xyz(&space, place);
  const gx_box box = gx_box_around(&space, position, position, space.reach);
  return !gx_wedge_clears_box(&space, &wedge, &box);
}
