/* The two ways to find shared stretches as sections. */
#ifndef GX_OVERLAPS_H
#define GX_OVERLAPS_H

#include "crossings/queries/section_search.h"

/* A section for each overlap_start row. */
geox_status gx_follow_stretches(geox_search *search, const geox_search_options *options, geox_section_visitor visit,
                                void *user, geox_error *error);

/* For sets with a tolerance: the stretches of the lines as given, lengthened and joined by those that it adds. */
geox_status gx_join_stretches(geox_search *search, const geox_search_options *options, geox_section_visitor visit,
                              void *user, geox_error *error);

/* Sets `laps` from a section's ends and length. One that ends at a ring's first vertex then ends at its last. */
void gx_count_laps(gx_cache *cache, gx_edge_id on_a, geox_section *section);

#endif
