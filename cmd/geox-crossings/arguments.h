/* The command line, as a job. */
#ifndef CMD_ARGUMENTS_H
#define CMD_ARGUMENTS_H

#include "common/options.h"

#include <geox/ogr.h>

enum {
  COUNT,
  FAIL_IF_FOUND,
  FINGERPRINT,
  MERGE,
  QUIET,
  PROGRESS,
  BRIEF_HELP,
  HELP,
  LIST_OPTIONS,
  VERSION,
  OWN_OPTIONS
};

typedef struct {
  geox_job job;
  bool has_outputs;       /* some option names a path to write */
  bool has_layers;        /* some option asks for a layer other than the points, such as --split */
  bool prints_layer;      /* such a layer goes to standard output */
  bool prints_by_default; /* the points go to standard output only because no option says what to do with them */
  bool has[OWN_OPTIONS];
  const char **operands; /* ended by NULL */
  size_t operand_count;
  command program; /* with the library's options, whose ids are their indexes plus OWN_OPTIONS, and its own */
  bool has_files;  /* some output does not go to standard output */
  const geox_option *lacks_path; /* an output whose path looks like the next option, or NULL */
  const char *taken_for_path;
} arguments;

/* Returns 0, or an exit status after reporting why. Free the arguments either way. */
int parse_arguments(int argc, char **argv, arguments *given);
void free_arguments(arguments *given);

/* NULL if the library has none of that name. */
const geox_option *find_job_option(const char *name);

/* Has no options, so it serves only to name the program in messages. */
extern const command PROGRAM;

#endif
