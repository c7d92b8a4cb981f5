/* Following two lines while they advance together. */
#ifndef GX_STRETCH_H
#define GX_STRETCH_H

#include "crossings/meet/meet.h"

/* Directions along A and B, each 1 or -1. */
typedef struct {
  int a, b;
} gx_heading;

/* Moves to the next contact, if the lines leave this one together. */
bool gx_stretch_step(gx_cache *cache, gx_meeting *at, gx_heading heading);

/* The same, but only by a step that the step back undoes. Contacts so linked form chains, each with two ends or none.
 */
bool gx_stretch_link(gx_cache *cache, gx_meeting *at, gx_heading heading);

/* A short cut for a contact: true only if the lines run together through it, so that no stretch ends there. */
bool gx_is_inside_stretch(const gx_meeting *at);

typedef struct {
  gx_meeting end;
  double length;   /* metres along A */
  bool is_loop;    /* it came back to its start */
  bool leads_loop; /* and this is the loop's one start: of those with A at its first vertex, the one with B earliest */
} gx_stretch;

gx_stretch gx_stretch_follow(gx_cache *cache, gx_meeting from, gx_heading heading);

#endif
