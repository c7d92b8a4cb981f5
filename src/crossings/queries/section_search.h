/* A search whose rows are turned into sections on the calling thread. */
#ifndef GX_SECTION_SEARCH_H
#define GX_SECTION_SEARCH_H

#include "crossings/scan/search.h"

#include <geox/sections.h>

/* Starts zeroed, and must not move. It is the first member of whatever its rows go to. */
typedef struct {
  gx_search search;
  gx_worker *worker; /* the calling thread's */
  geox_search_options asked;
  geox_section_visitor visit;
  void *user;
} gx_section_search;

/* Call with visit and user set. It finds rows of these kinds, with no snapping. Close it even on failure. */
geox_status gx_section_search_open(gx_section_search *section_search, const geox_lines *lines, const geox_lines *other,
                                   const geox_search_options *options, unsigned kinds, geox_error *error);
geox_status gx_section_search_close(gx_section_search *section_search, geox_status status, geox_error *error);

/* Gives a section to the caller, if it starts in the region. False to stop. */
bool gx_section_search_report(const gx_section_search *section_search, const geox_section *section);

#endif
