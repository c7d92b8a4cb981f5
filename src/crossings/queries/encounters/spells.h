/* The spells of closeness between one track and the others, which grow as its steps are looked at in order. */
#ifndef GX_SPELLS_H
#define GX_SPELLS_H

#include "base/array.h"
#include "base/interrupt.h"

/* Metres. Gaps that differ by less are equal: far over rounding, and far under what any fix means. */
static const double GX_GAP_TIE = 1e-7;
/* Seconds. No longer a time is an instant: four times the rounding of a date. */
static const double GX_INSTANT = 1e-6;

/* Where two tracks are at one time. Index 0 is A, and 1 is B. */
typedef struct {
  double time, gap;
  uint32_t fix[2]; /* that starts the step, among those of the set */
  double part[2];  /* of that step */
} gx_encounter_point;

typedef struct {
  uint32_t track, partner; /* A's and B's */
  double time_in, time_out;
  gx_encounter_point closest;
} gx_spell;

/* Starts zeroed, but for `latest`. */
typedef struct {
  GX_ARRAY(gx_spell) all; /* track by track */
  uint32_t track;         /* of A, in hand */
  size_t *latest;         /* for each of B's tracks: the place of its last spell, unless another's is there */
  bool out_of_memory;
} gx_spells;

/* The spell with a partner that lasts up to a time, or NULL. */
static inline gx_spell *gx_spell_up_to(gx_spells *spells, uint32_t partner, double time) {
  const size_t place = spells->latest[partner];
  if (place >= spells->all.count) return NULL;
  gx_spell *spell = &spells->all.at[place];
  return spell->track == spells->track && spell->partner == partner && time - spell->time_out <= GX_INSTANT ? spell
                                                                                                            : NULL;
}

/* Notes that the tracks are close from one point to another, and that the gap only rises or only falls between. */
static inline void gx_note_closeness(gx_spells *spells, uint32_t partner, const gx_encounter_point *from,
                                     const gx_encounter_point *to) {
  gx_spell *spell = gx_spell_up_to(spells, partner, from->time);
  if (!spell) {
    spells->out_of_memory |= !GX_PUSH(spells->all, (gx_spell){spells->track, partner, from->time, from->time, *from});
    if (spells->out_of_memory) return;
    spell = &spells->all.at[spells->latest[partner] = spells->all.count - 1];
  }
  spell->time_out = to->time;
  if (from->gap < spell->closest.gap - GX_GAP_TIE) spell->closest = *from;
  if (to->gap < spell->closest.gap - GX_GAP_TIE) spell->closest = *to;
}

/* Drops the track's spells that are too short, and puts the rest in the order of their closest moments. They start at
 * `first`. False if out of memory or interrupted. */
bool gx_spells_finish_track(gx_spells *spells, size_t first, double min_seconds, gx_interrupt *interrupt);

#endif
