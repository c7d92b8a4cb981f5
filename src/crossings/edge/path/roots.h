/* Every place where two paths cross or graze. */
#ifndef GX_PATH_ROOTS_H
#define GX_PATH_ROOTS_H

#include "crossings/edge/path/distance.h"

typedef enum {
  GX_CLOSE,   /* within the tolerance, and no more is known */
  GX_TURN,    /* the gap turns there, within the tolerance */
  GX_ROOT,    /* the gap changes sign */
  GX_PASSAGE, /* they cross at a clear angle */
  GX_CONTACT  /* a vertex of one is on the other */
} gx_event_type;

typedef struct {
  gx_contact at; /* fractions */
  gx_event_type type;
} gx_event;

/* Starts zeroed. */
typedef struct {
  GX_ARRAY(gx_event) list;
  bool failed;
} gx_events;

static inline void gx_add_event(gx_events *events, gx_contact at, gx_event_type type) {
  events->failed |= !GX_PUSH(events->list, (gx_event){at, type});
}

/* Appends them in any order. One place may give several. */
void gx_find_events(const gx_path *a, const gx_path *b, gx_events *events);

#endif
