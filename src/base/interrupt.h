/* Lets a caller's progress callback stop long work on any thread. The callback itself runs on the calling thread. */
#ifndef GX_INTERRUPT_H
#define GX_INTERRUPT_H

#include <geox/crossings.h>
#include <stdatomic.h>

/* Seconds between calls while the work has nothing to report: well inside the second in which a run must stop. */
static const double GX_POLL_SECONDS = 0.05;

typedef struct {
  geox_progress progress; /* may be NULL */
  void *user;
  atomic_bool is_stopped;
  uintptr_t calling_thread;
  double fraction_done, next_call; /* only the calling thread uses these */
} gx_interrupt;

/* On the calling thread. */
void gx_interrupt_init(gx_interrupt *interrupt, geox_progress progress, void *user);
/* On the calling thread. False once the work is to stop. */
bool gx_report_progress(gx_interrupt *interrupt, double fraction_done);

/* On any thread: true once the work is to stop. On the calling thread it reads the clock, which takes about 30 ns, and
 * asks the callback again if that is due. interrupt may be NULL. */
bool gx_is_interrupted(gx_interrupt *interrupt);

#endif
