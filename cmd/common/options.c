#include "common/options.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MAX_NAME = 64, HELP_COLUMN = 30 };

bool usage_error(const command *program, const char *format, ...) {
  fprintf(stderr, "%s: ", program->name);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fprintf(stderr, "\nTry '%s --help'.\n", program->name);
  return false;
}

int finish_standard_output(const command *program, int status) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return status;
  if (errno != EPIPE) fprintf(stderr, "%s: standard output: %s\n", program->name, strerror(errno ? errno : EIO));
  return EXIT_BAD_DATA;
}

void print_help(const command *program) {
  printf("Usage: %s %s\n%s\n\n", program->name, program->synopsis, program->summary);
  for (size_t i = 0; i < program->option_count; i++) {
    const option *entry = &program->options[i];
    int width = entry->letter ? printf("  -%c%s", entry->letter, entry->name ? ", " : "") : printf("      ");
    if (entry->name) width += printf("--%s", entry->name);
    if (entry->values) width += printf(" %s", entry->values);
    printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", entry->help);
  }
  printf("\n%s\n", program->footer);
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Insertions, deletions and substitutions. A name that merely starts with the word is 1 away. */
static size_t edit_distance(const char *word, size_t length, const char *name) {
  if (length >= 3 && strncmp(word, name, length) == 0) return 1;
  size_t row[MAX_NAME + 1];
  for (size_t j = 0; j <= length; j++) row[j] = j;
  for (size_t i = 0; name[i]; i++) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= length; j++) {
      size_t above = row[j];
      row[j] = least(least(above, row[j - 1]) + 1, diagonal + (name[i] != word[j - 1]));
      diagonal = above;
    }
  }
  return row[length];
}

static bool unknown_option(const command *program, const char *argument) {
  const char *word = argument + strspn(argument, "-"), *nearest = NULL;
  size_t length = least(strcspn(word, "="), MAX_NAME), best = length > 2 ? 2 + length / 3 : 0;
  for (size_t i = 0; i < program->option_count; i++) {
    const char *name = program->options[i].name;
    size_t distance = name ? edit_distance(word, length, name) : best;
    if (distance >= best) continue;
    best = distance;
    nearest = name;
  }
  int shown = (int)strcspn(argument, "=");
  if (nearest) return usage_error(program, "unknown option '%.*s'; did you mean '--%s'?", shown, argument, nearest);
  return usage_error(program, "unknown option '%.*s'", shown, argument);
}

typedef struct {
  const command *program;
  char **next, **end;
  option_handler handle;
  void *user;
} parser;

static const option *find_option(const command *program, char letter, const char *name, size_t length) {
  for (size_t i = 0; i < program->option_count; i++) {
    const option *entry = &program->options[i];
    if (name ? entry->name && strlen(entry->name) == length && strncmp(entry->name, name, length) == 0
             : entry->letter == letter)
      return entry;
  }
  return NULL;
}

/* attached is a first value that came in the option's own word, or NULL. */
static bool take_values(parser *state, const option *entry, const char *argument, const char *attached) {
  const char *values[MAX_OPTION_VALUES] = {attached};
  int wanted = entry->values ? 1 + (strchr(entry->values, ' ') != NULL) : 0;
  if (attached && !wanted) return usage_error(state->program, "option '--%s' takes no value", entry->name);
  for (int i = attached != NULL; i < wanted; i++) {
    if (state->next == state->end) return usage_error(state->program, "option '%s' needs %s", argument, entry->values);
    values[i] = *state->next++;
  }
  return state->handle(state->user, entry->id, values);
}

static bool take_long(parser *state, const char *argument) {
  size_t length = strcspn(argument + 2, "=");
  const option *entry = find_option(state->program, 0, argument + 2, length);
  if (!entry) return unknown_option(state->program, argument);
  return take_values(state, entry, argument, argument[2 + length] ? argument + 3 + length : NULL);
}

static bool take_letters(parser *state, const char *argument) {
  /* "-overwrite", as ogr2ogr spells it, must not pass for "-o verwrite". */
  if (find_option(state->program, 0, argument + 1, strlen(argument + 1)))
    return unknown_option(state->program, argument);
  for (const char *letter = argument + 1; *letter; letter++) {
    const option *entry = find_option(state->program, *letter, NULL, 0);
    if (!entry) return unknown_option(state->program, argument);
    if (entry->values) return take_values(state, entry, argument, letter[1] ? letter + 1 : NULL);
    if (!take_values(state, entry, argument, NULL)) return false;
  }
  return true;
}

bool parse_command_line(const command *program, int argc, char **argv, option_handler handle, void *user) {
  parser state = {program, argv + 1, argv + argc, handle, user};
  bool only_operands = false, accepted = true;
  while (accepted && state.next < state.end) {
    const char *argument = *state.next++;
    if (only_operands || argument[0] != '-' || !argument[1])
      accepted = handle(user, OPERAND, &argument);
    else if (strcmp(argument, "--") == 0)
      only_operands = true;
    else
      accepted = argument[1] == '-' ? take_long(&state, argument) : take_letters(&state, argument);
  }
  return accepted;
}
