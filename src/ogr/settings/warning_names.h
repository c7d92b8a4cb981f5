/* The name of each warning. Users silence warnings by these names, so none may change. The manual lists them all. */
#ifndef GX_WARNING_NAMES_H
#define GX_WARNING_NAMES_H

#include "ogr/settings/option_values.h"

/* clang-format off */
#define GX_WARNINGS(ROW) \
  /* Of inputs. */ \
  ROW(EMPTY_INPUT, "empty-input") \
  ROW(EMPTY_BOX, "empty-box") \
  ROW(UNREAD_FILES, "unread-files") \
  ROW(SKIPPED_FEATURES, "skipped-features") \
  ROW(INVALID_FEATURE, "invalid-feature") \
  ROW(UNCLOSED_RING, "unclosed-ring") \
  ROW(FEATURE_COUNT, "feature-count") \
  ROW(EXTRA_CELLS, "extra-cells") \
  ROW(NOT_A_NUMBER, "not-a-number") \
  ROW(GUESSED_ENCODING, "guessed-encoding") \
  ROW(STALE_INDEX, "stale-index") \
  ROW(UNKNOWN_TAG, "unknown-tag") \
  ROW(INCOMPLETE_OSM, "incomplete-osm") \
  ROW(CONFLICTING_OSM, "conflicting-osm") \
  /* Of tracks. */ \
  ROW(NO_TRACK_POINTS, "no-track-points") \
  ROW(GUESSED_DECIMAL_MARK, "guessed-decimal-mark") \
  ROW(NO_POSITION, "no-position") \
  ROW(NO_TRACK_ID, "no-track-id") \
  ROW(UNLIKELY_SECONDS, "unlikely-seconds") \
  ROW(GUESSED_POSITION_ORDER, "guessed-position-order") \
  ROW(NEAR_IN_TIME, "near-in-time") \
  ROW(FIXES_AS_POINTS, "fixes-as-points") \
  /* Of points. */ \
  ROW(NO_POINT_ROWS, "no-point-rows") \
  /* Of edges and datums. */ \
  ROW(DRAWN_STRAIGHT, "drawn-straight") \
  ROW(DEGREES_IN_PLANE, "degrees-in-plane") \
  ROW(ANTIMERIDIAN_JUMP, "antimeridian-jump") \
  ROW(BALLPARK_DATUM, "ballpark-datum") \
  ROW(MISSING_GRID, "missing-grid") \
  /* Of outputs. */ \
  ROW(LOST_LINES, "lost-lines") \
  ROW(COARSE_TOLERANCE, "coarse-tolerance") \
  ROW(MANY_FACE_ROWS, "many-face-rows") \
  ROW(RENAMED_FIELDS, "renamed-fields") \
  ROW(RETYPED_FIELDS, "retyped-fields") \
  ROW(DROPPED_FIELDS, "dropped-fields") \
  ROW(CHANGED_VALUES, "changed-values") \
  ROW(DROPPED_M, "dropped-m") \
  ROW(ROUNDED_COORDINATES, "rounded-coordinates") \
  ROW(GUARDED_FORMULAS, "guarded-formulas") \
  ROW(DEPENDENT_OBJECTS, "dependent-objects") \
  ROW(AFTER_COMMIT, "after-commit") \
  /* Whatever else GDAL reports. */ \
  ROW(GDAL, "gdal")
/* clang-format on */

#define GX_WARNING_CONSTANT(constant, name) GX_WARN_##constant,
typedef enum { GX_WARNINGS(GX_WARNING_CONSTANT) GX_WARNING_COUNT } gx_warning;

const char *gx_warning_name(gx_warning warning);

/* Reads a list of names, as a bit for each gx_warning. */
gx_value_reader gx_read_warnings;

static inline bool gx_is_silenced(const gx_settings *settings, gx_warning warning) {
  return settings->silenced_warnings >> warning & 1;
}

#endif
