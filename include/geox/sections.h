/* Parts of lines: those that two lines share, and those inside polygons. See geox(3). */
#ifndef GEOX_SECTIONS_H
#define GEOX_SECTIONS_H

#include <geox/crossings.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Part of a line A, in its own direction. Each end is a row, of which `point`, `a` and `is_on_b` are always set. */
typedef struct geox_section {
  geox_row from, to;
  double length;   /* metres */
  int64_t feature; /* of B */
  int32_t part;    /* of B, for a stretch; else -1 */
  uint32_t laps;   /* times that it passes the first vertex of a closed A */
  bool same_way;   /* for a stretch: B runs in A's direction */
} geox_section;

/* The section is valid during the call. Return false to stop. */
typedef bool (*geox_section_visitor)(const geox_section *section, void *user);

/* Both give sections in the order of A's place and of their start. Of the options, which may be NULL, they take only
 * self, threads, progress and region, which must hold a section's start. */

/* How many of the lines given lost a vertex, or all of them, to the set's tolerance. Exact repeats do not count. */
GEOX_API size_t geox_lines_thinned_count(const geox_lines *lines);

/* Each stretch that two lines share. other may be NULL. With a tolerance, the stretches of the lines as given are all
 * there, lengthened and joined by those that it adds, and distances are along the lines as given. */
GEOX_API geox_status geox_find_overlaps(const geox_lines *lines, const geox_lines *other,
                                        const geox_search_options *options, geox_section_visitor visit, void *user,
                                        geox_error *error);

/* Each longest run of a line within one feature of `areas`, boundary included. A feature's rings are the closed lines
 * that were added with is_ring, one after another. */
GEOX_API geox_status geox_find_inside(const geox_lines *lines, const geox_lines *areas,
                                      const geox_search_options *options, geox_section_visitor visit, void *user,
                                      geox_error *error);

#ifdef __cplusplus
}
#endif

#endif
