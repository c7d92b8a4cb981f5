#include "geox-crossings/signals.h"

#include "base/array.h"
#include "common/options.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

static const int INTERRUPTS[] = {SIGINT, SIGTERM, SIGHUP};
static atomic_int received;
static atomic_llong received_at; /* milliseconds */

/* timeout(1) signals the program and then its group. Two signals this close are one; no hand is as fast. */
enum { ECHO_MILLISECONDS = 20 };

static void die_by(int number) {
  signal(number, SIG_DFL);
  raise(number);
}

/* A SIGINT that follows an earlier interrupt does not wait for the tidying up. */
static void note_interrupt(int number) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  const long long now = time.tv_sec * 1000LL + time.tv_nsec / 1000000;
  if (!received) received_at = now;
  if (number == SIGINT && now - received_at > ECHO_MILLISECONDS) die_by(number);
  received = number;
}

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
  if (received) die_by(received);
}
