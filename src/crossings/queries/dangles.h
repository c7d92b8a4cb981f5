/* Ends at which no row lies. B is never before A, so an end is settled once the rows have passed it. */
#ifndef GX_DANGLES_H
#define GX_DANGLES_H

#include "crossings/scan/query.h"

/* Something that visits a search's rows in order, without asking the options' keep. */
typedef struct {
  geox_status (*run)(void *context, const geox_search_options *options, geox_row_visitor visit, void *user);
  void *context;
} gx_row_source;

/* Visits the source's rows that the options keep, with the dangles put in among them. */
geox_status gx_find_with_dangles(geox_search *search, gx_row_source source, const geox_search_options *options,
                                 gx_interrupt *interrupt, geox_row_visitor visit, void *user);

/* Widens options to all the rows that join ends. */
geox_search_options gx_rows_that_join_ends(geox_search_options options);

/* Marks the end that a position is at, if any. Ends are numbered in order: line n has 2 n and 2 n + 1. */
static inline void gx_note_joined(bool *is_joined, const geox_position *at) {
  if (at->vertex == 2 || at->distance == 0) is_joined[2 * (size_t)at->line + (at->vertex == 2)] = true;
}

#endif
