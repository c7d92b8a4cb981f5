#include "geox-crossings/arguments.h"

#include "base/array.h"

/* The options that only the program has. Each names the library's option that it follows in the help. */
static const struct {
  const char *after;
  option entry;
} OWN[OWN_OPTIONS] = {
    {"map", {COUNT, 0, "count", NULL, "only print the number of rows of each kind"}},
    {"baseline",
     {FAIL_IF_FOUND, 0, "fail-if-found", NULL, "exit with 3 if there is any row, or with --baseline any new one"}},
    {"no-warn", {QUIET, 'q', "quiet", NULL, "show only errors"}},
    {"no-warn", {PROGRESS, 0, "progress", NULL, "show progress even without a terminal"}},
    {"plan", {FINGERPRINT, 0, "fingerprint", NULL, "only print the hash that this job's shards record"}},
    {"plan", {MERGE, 0, "merge", NULL, "only merge the shards' files, given as inputs"}},
    {"plan", {BRIEF_HELP, 'h', NULL, NULL, "show the main options, on one screen"}},
    {"plan", {HELP, 0, "help", NULL, "show all the options"}},
    {"plan", {LIST_OPTIONS, 0, "list-options", NULL, "list the options of a job, for another program to read"}},
    {"plan", {VERSION, 0, "version", NULL, "show the version"}},
};

/* Those that have the same name here, such as -where, get the parser's own suggestion. */
static const foreign_option OGR2OGR_OPTIONS[] = {
    {"spat", "use --bbox W,S,E,N, with commas between the numbers"},
    {"clipsrc", "use --bbox W,S,E,N for a box, or --inside for the parts within polygons"},
    {"t_srs", "use --output-crs, which moves only the points; layers such as --split stay in the input's CRS"},
    {"s_srs", "use --crs"},
    {"a_srs", "use --crs"},
    {"of", "use -f"},
    {"nln", "use --output-layer"},
    {"select", "use --fields"},
    {"skipfailures", "use --skip-invalid"},
    {"segmentize", "use --densify"},
    {"update", "leave it out, since a GeoPackage or database always keeps its other layers"},
    {"append", "rows cannot be added to a layer; write another with --output-layer, or replace it with --overwrite"},
    {"config", "set GDAL's configuration options as environment variables"},
    {NULL, NULL},
};

const command PROGRAM = {.name = "geox-crossings",
                         .synopsis = "[OPTION]... INPUT [OTHER]",
                         .summary = "Find where the lines of INPUT meet each other, or those of OTHER.",
                         .footer = "Exit status: 0 done, 1 bad data or I/O, 2 bad usage, 3 found (--fail-if-found).\n"
                                   "The manual, geox-crossings(1), defines the rows and their fields.",
                         .foreign_options = OGR2OGR_OPTIONS};

/* Merges the library's options with the program's. The library's get ids from OWN_OPTIONS on. False if out of
 * memory. */
static bool list_options(command *program) {
  size_t count = 0;
  while (geox_option_at(count)) count++;
  option *next = calloc(count + OWN_OPTIONS, sizeof *next);
  *program = PROGRAM;
  program->options = next;
  program->option_count = count + OWN_OPTIONS;
  for (size_t i = 0; next && i < count; i++) {
    const geox_option *entry = geox_option_at(i);
    *next++ = (option){OWN_OPTIONS + (int)i, entry->letter, entry->name, entry->value, entry->help};
    for (size_t k = 0; k < OWN_OPTIONS; k++)
      if (strcmp(OWN[k].after, entry->name) == 0) *next++ = OWN[k].entry;
  }
  return next;
}

const geox_option *find_job_option(const char *name) {
  size_t i = 0;
  while (geox_option_at(i) && strcmp(geox_option_at(i)->name, name) != 0) i++;
  return geox_option_at(i);
}

/* A geox_job_spelling that names an option by its letter, if it has one. */
static void spell_briefly(const char *name, const char *value, char *text, size_t size, void *user) {
  (void)user;
  const geox_option *entry = find_job_option(name);
  if (entry && entry->letter && !value) snprintf(text, size, "-%c", entry->letter);
}

/* An operand is never shown, since it may hold a password. */
static bool take_input(geox_job *job, const char *path) {
  if (job->other.path) return usage_error(&PROGRAM, "more than two inputs; name the output with -o");
  *(job->input.path ? &job->other.path : &job->input.path) = path;
  return *path || usage_error(&PROGRAM, "an input's name is empty");
}

static bool is_extra_layer(const geox_option *entry) {
  return entry->type == GEOX_OPTION_OUTPUT && strcmp(entry->name, "output") != 0 && strcmp(entry->name, "map") != 0 &&
         strcmp(entry->name, "summary") != 0;
}

/* Without an extension or a driver's prefix, such a word can name no layer or map unless -f gives its format. */
static bool looks_like_option(const char *path) { return path[0] == '-' && path[1] && !strpbrk(path, ".:"); }

static void note_output(arguments *given, const geox_option *entry, const char *path) {
  const bool is_file = strcmp(path, "-") != 0;
  given->has_outputs = true;
  given->has_files |= is_file;
  given->has_layers |= is_extra_layer(entry);
  given->prints_layer |= is_extra_layer(entry) && !is_file;
  if (!looks_like_option(path) || strcmp(entry->name, "summary") == 0) return;
  given->lacks_path = entry;
  given->taken_for_path = path;
}

static bool take_option(void *user, int id, const char *const *values) {
  arguments *given = user;
  if (id == OPERAND) return (given->operands[given->operand_count++] = values[0]);
  if (id < OWN_OPTIONS) return given->has[id] = true;
  const geox_option *entry = geox_option_at((size_t)id - OWN_OPTIONS);
  if (entry->type == GEOX_OPTION_OUTPUT) note_output(given, entry, values[0]);
  geox_error error;
  return geox_job_set(&given->job, entry->name, values[0], &error) == GEOX_OK ||
         usage_error(&PROGRAM, "%s", error.message);
}

static bool is_consistent(arguments *given) {
  geox_job *job = &given->job;
  if (given->lacks_path && !(job->output.format && job->output.path && looks_like_option(job->output.path)))
    return usage_error(&PROGRAM, "option '--%s' needs %s, but '%s' follows it", given->lacks_path->name,
                       given->lacks_path->value, given->taken_for_path);
  if (given->has[MERGE])
    return (given->operand_count && job->output.path) ||
           usage_error(&PROGRAM, "--merge needs the shards' files, and -o");
  for (size_t i = 0; i < given->operand_count; i++)
    if (!take_input(job, given->operands[i])) return false;
  if (!job->input.path) return usage_error(&PROGRAM, "no input is named");
  if (given->has[COUNT] && job->output.path)
    return usage_error(&PROGRAM, "--count writes no rows, so it does not go with -o; for both, use --summary");
  return true;
}

int parse_arguments(int argc, char **argv, arguments *given) {
  *given = (arguments){0};
  geox_job *job = &given->job;
  geox_job_init(job);
  given->operands = calloc((size_t)argc + 1, sizeof *given->operands);
  if (!list_options(&given->program) || !given->operands) {
    fprintf(stderr, "%s: out of memory\n", PROGRAM.name);
    return EXIT_BAD_DATA;
  }
  if (!parse_command_line(&given->program, argc, argv, take_option, given)) return EXIT_BAD_USAGE;
  const bool has_job =
      !given->has[BRIEF_HELP] && !given->has[HELP] && !given->has[LIST_OPTIONS] && !given->has[VERSION];
  if (has_job && !is_consistent(given)) return EXIT_BAD_USAGE;
  given->prints_by_default = !given->has[COUNT] && !job->output.path && !job->output.format;
  if (!given->has[COUNT] && !job->output.path) job->output.path = "-";
  job->stream = stdout;
  job->spell = spell_briefly;
  return 0;
}

void free_arguments(arguments *given) {
  geox_job_release(&given->job);
  free((void *)given->program.options);
  free((void *)given->operands);
}
