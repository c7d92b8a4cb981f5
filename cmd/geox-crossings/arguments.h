/* The command line, as a job. */
#ifndef CMD_ARGUMENTS_H
#define CMD_ARGUMENTS_H

#include "common/options.h"

#include <geox/ogr.h>

enum { LIST_COUNT = 6 };

typedef struct {
  geox_job job;
  bool count, fail_if_found, quiet, progress, fingerprint, help, version;
  const char **lists[LIST_COUNT]; /* the values of options that may repeat */
} arguments;

extern const command PROGRAM;

/* Returns 0, or an exit status after reporting why. Free the arguments either way. */
int parse_arguments(int argc, char **argv, arguments *given);
void free_arguments(arguments *given);

#endif
