#include "base/interrupt.h"

#include "system/clock.h"
#include "system/threads.h"

void gx_interrupt_init(gx_interrupt *interrupt, geox_progress progress, void *user) {
  *interrupt = (gx_interrupt){progress, user, false, gx_thread_id(), 0, gx_clock_seconds() + GX_POLL_SECONDS};
}

bool gx_report_progress(gx_interrupt *interrupt, double fraction_done) {
  if (interrupt->progress && !interrupt->is_stopped) {
    if (!interrupt->progress(fraction_done, interrupt->user)) interrupt->is_stopped = true;
    interrupt->fraction_done = fraction_done;
    interrupt->next_call = gx_clock_seconds() + GX_POLL_SECONDS;
  }
  return !interrupt->is_stopped;
}

bool gx_is_interrupted(gx_interrupt *interrupt) {
  if (!interrupt) return false;
  if (interrupt->progress && gx_thread_id() == interrupt->calling_thread && gx_clock_seconds() >= interrupt->next_call)
    gx_report_progress(interrupt, interrupt->fraction_done);
  return atomic_load_explicit(&interrupt->is_stopped, memory_order_relaxed);
}
