/* Signals on POSIX systems. */
#include "system/signals.h"

#include "base/array.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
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

static const char *abort_message;
static int abort_status;

static void explain_abort(int number) {
  (void)number;
  if (errno == ENOMEM && write(STDERR_FILENO, abort_message, strlen(abort_message))) _exit(abort_status);
}

void gx_explain_memory_aborts(const char *message, int status) {
  abort_message = message;
  abort_status = status;
  sigaction(SIGABRT, &(struct sigaction){.sa_handler = explain_abort}, NULL);
}

void gx_ignore_write_signals(void) {
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
}

/* Without SA_RESTART, so that a write to a stalled pipe ends too. */
void gx_defer_signals(void) {
  for (size_t i = 0; i < GX_COUNT(INTERRUPTS); i++) {
    struct sigaction current;
    if (sigaction(INTERRUPTS[i], NULL, &current) == 0 && current.sa_handler != SIG_IGN)
      sigaction(INTERRUPTS[i], &(struct sigaction){.sa_handler = note_interrupt}, NULL);
  }
}

bool gx_has_deferred_signal(void) { return received; }

void gx_obey_deferred_signal(void) {
  if (received) die_by(received);
}
