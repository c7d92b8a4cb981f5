#include "base/parallel.h"

#include <geox/crossings.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* What a container may use: "QUOTA PERIOD", or "max PERIOD" for no limit. 0 if unknown. */
static long quota_processors(void) {
  FILE *file = fopen("/sys/fs/cgroup/cpu.max", "re");
  if (!file) return 0;
  char text[64] = "", *rest = NULL;
  long quota = fgets(text, sizeof text, file) ? strtol(text, &rest, 10) : 0;
  long period = quota > 0 ? strtol(rest, NULL, 10) : 0;
  fclose(file);
  return period > 0 ? (quota + period - 1) / period : 0;
}

int gx_available_processors(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN), quota = quota_processors();
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) count = CPU_COUNT(&allowed);
#endif
  if (quota > 0 && quota < count) count = quota;
  return count < 1 ? 1 : count > GEOX_MAX_THREADS ? GEOX_MAX_THREADS : (int)count;
}

typedef struct {
  atomic_size_t next;
  size_t count, grain;
  gx_loop_body body;
  void *context;
} shared_loop;

static void *take_steps(void *argument) {
  shared_loop *loop = argument;
  for (size_t from; (from = atomic_fetch_add(&loop->next, loop->grain)) < loop->count;)
    loop->body(loop->context, from, loop->count - from < loop->grain ? loop->count : from + loop->grain);
  return NULL;
}

void gx_parallel_for(int threads, size_t count, size_t grain, gx_loop_body body, void *context) {
  shared_loop loop = {0, count, grain, body, context};
  pthread_t helpers[GEOX_MAX_THREADS];
  size_t started = 0;
  while ((int)started + 1 < threads && (started + 1) * grain < count &&
         pthread_create(&helpers[started], NULL, take_steps, &loop) == 0)
    started++;
  take_steps(&loop);
  while (started) pthread_join(helpers[--started], NULL);
}
