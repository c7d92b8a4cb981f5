/* The kinds of row: their names, their colours on a map, and which of them pass the filters with keep_ends. */
#ifndef GX_KINDS_H
#define GX_KINDS_H

#include <geox/crossings.h>

/* An ALIAS is a name for several kinds. Most of the colours are Okabe and Ito's, which the colour-blind can tell apart.
 */
#define GX_KINDS(KIND, ALIAS)                                                                                          \
  KIND(GEOX_CROSS, "cross", "#d55e00")                                                                                 \
  KIND(GEOX_TOUCH, "touch", "#cc79a7")                                                                                 \
  KIND(GEOX_JUNCTION, "junction", "#009e73")                                                                           \
  KIND(GEOX_END, "end", "#0072b2")                                                                                     \
  ALIAS("overlap")                                                                                                     \
  KIND(GEOX_OVERLAP_START, "overlap_start", "#e69f00")                                                                 \
  KIND(GEOX_OVERLAP_END, "overlap_end", "#000000")                                                                     \
  KIND(GEOX_DANGLE, "dangle", "#56b4e9")                                                                               \
  KIND(GEOX_NEAR, "near", "#b8a900")                                                                                   \
  KIND(GEOX_ENCOUNTER, "encounter", "#882255")

#define GX_NO_ALIAS(name)

/* Where a line ends on another, as a bridge does on a road, their heights and attributes may rightly differ. */
static inline bool gx_is_kept_end(const geox_search_options *options, geox_kind kind) {
  return options->keep_ends && (kind == GEOX_JUNCTION || kind == GEOX_END);
}

#endif
