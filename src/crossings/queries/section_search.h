/* A search for meetings whose rows are turned into sections on the calling thread. */
#ifndef GX_SECTION_SEARCH_H
#define GX_SECTION_SEARCH_H

#include "crossings/scan/query.h"

/* Starts zeroed but for visit and user, and must not move. */
typedef struct {
  geox_section_visitor visit;
  void *user;
  const geox_region *region; /* that a section must start in, or NULL */
  gx_interrupt interrupt;
  gx_query query;
  gx_cache *cache; /* the calling thread's */
} gx_section_search;

/* Makes the query for rows of these kinds, with no snapping. Close it even on failure. */
geox_status gx_section_search_open(gx_section_search *sections, geox_search *search, const geox_search_options *options,
                                   unsigned kinds, geox_error *error);
/* Returns the status, with a message for it. */
geox_status gx_section_search_close(gx_section_search *sections, geox_status status, geox_error *error);

/* True too if the region is NULL. */
bool gx_section_starts_in(const geox_section *section, const geox_region *region);

/* Gives a section to the caller, if it starts in the region. False to stop. */
bool gx_section_search_report(gx_section_search *sections, const geox_section *section);

#endif
