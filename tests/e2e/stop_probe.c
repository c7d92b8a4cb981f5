/* Runs a job, INPUT OPTION VALUE..., whose progress callback says stop once SIGUSR1 has come. Prints a line when that
 * is ready, and at the end the longest silence between reports, in seconds. Succeeds if the job was stopped. */
#include <geox/ogr.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>

static volatile sig_atomic_t is_told;
static double last, longest;

static void tell(int number) { is_told = number; }

static bool go_on(geox_phase phase, double fraction_done, void *user) {
  (void)phase, (void)fraction_done, (void)user;
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  const double now = (double)time.tv_sec + (double)time.tv_nsec / 1e9;
  if (last > 0 && now - last > longest) longest = now - last;
  last = now;
  return !is_told;
}

int main(int argc, char **argv) {
  sigaction(SIGUSR1, &(struct sigaction){.sa_handler = tell, .sa_flags = SA_RESTART}, NULL);
  fputs("ready\n", stderr);
  geox_job job;
  geox_job_init(&job);
  job.input.path = argv[1];
  job.progress = go_on;
  for (int i = 2; i + 1 < argc; i += 2) geox_job_set(&job, argv[i], argv[i + 1], NULL);
  go_on(GEOX_PHASE_READ, 0, NULL);
  const geox_status status = geox_job_run(&job, NULL, NULL);
  go_on(GEOX_PHASE_WRITE, 1, NULL);
  fprintf(stderr, "%.2f\n", longest);
  geox_job_release(&job);
  return status != GEOX_STOPPED;
}
