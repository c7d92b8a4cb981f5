#include "geox-crossings/signals.h"

#include "base/array.h"
#include "common/options.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const int INTERRUPTS[] = {SIGINT, SIGTERM, SIGHUP};
static atomic_int received;

static void note_interrupt(int number) { received = number; }

/* GDAL aborts when one of its own allocations fails. */
static void explain_abort(int number) {
  static const char MESSAGE[] =
      "geox-crossings: out of memory; do the job in parts, one after another, with --shard K/N\n";
  (void)number;
  if (errno == ENOMEM && write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1)) _exit(EXIT_BAD_DATA);
}

void prepare_for_signals(void) {
  /* These then show as failed writes. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  sigaction(SIGABRT, &(struct sigaction){.sa_handler = explain_abort}, NULL);
}

/* Without SA_RESTART, so that a write to a stalled pipe ends too. */
void defer_interrupts(void) {
  for (size_t i = 0; i < GX_COUNT(INTERRUPTS); i++) {
    struct sigaction current;
    if (sigaction(INTERRUPTS[i], NULL, &current) == 0 && current.sa_handler != SIG_IGN)
      sigaction(INTERRUPTS[i], &(struct sigaction){.sa_handler = note_interrupt}, NULL);
  }
}

bool is_interrupted(void) { return received; }

void obey_interrupt(void) {
  if (!received) return;
  signal(received, SIG_DFL);
  raise(received);
}
