/* The places where two paths cross, graze or are in contact. */
#ifndef GX_PATH_EVENTS_H
#define GX_PATH_EVENTS_H

#include "crossings/edge/terms.h"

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

#endif
