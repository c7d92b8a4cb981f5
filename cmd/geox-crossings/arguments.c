#include "geox-crossings/arguments.h"

#include "base/array.h"
#include "common/numbers.h"

/* Lists come first, since their ids index arguments.lists. */
enum {
  OO,
  OTHER_OO,
  LCO,
  DSCO,
  SAME,
  DIFFER,
  OUTPUT,
  FORMAT,
  OUTPUT_LAYER,
  OUTPUT_CRS,
  LAYER,
  OTHER_LAYER,
  WHERE,
  OTHER_WHERE,
  FIELDS,
  OTHER_FIELDS,
  CRS,
  OTHER_CRS,
  SPLIT,
  OTHER_SPLIT,
  MAP,
  SUMMARY,
  SNAP,
  MIN_ANGLE,
  MAX_DZ,
  MAX_DM,
  ELLIPSOID,
  KINDS,
  SELF,
  SHARD,
  THREADS,
  OVERWRITE,
  SKIP_INVALID,
  RAW_TEXT,
  COUNT,
  FAIL_IF_FOUND,
  QUIET,
  PROGRESS,
  FINGERPRINT,
  HELP,
  VERSION,
  OPTION_COUNT
};

static const option OPTIONS[] = {
    {OUTPUT, 'o', "output", "PATH", "write the points there (default: CSV on standard output)"},
    {FORMAT, 'f', "format", "DRIVER", "GDAL's driver for them (default: by the extension)"},
    {OUTPUT_LAYER, 0, "output-layer", "NAME", "their layer's name (default crossings)"},
    {OUTPUT_CRS, 0, "output-crs", "CRS", "their CRS (default INPUT's)"},
    {LCO, 0, "lco", "K=V", "a layer creation option"},
    {DSCO, 0, "dsco", "K=V", "a dataset creation option"},
    {OVERWRITE, 0, "overwrite", NULL, "replace outputs; in a container, only their layers"},
    {LAYER, 0, "layer", "NAME", "read this layer of INPUT"},
    {WHERE, 0, "where", "SQL", "read only the features that match"},
    {FIELDS, 0, "fields", "A,B|none", "the attributes to copy (default all)"},
    {OO, 0, "oo", "K=V", "an open option"},
    {CRS, 0, "crs", "CRS", "the CRS, for a layer that has none or a wrong one"},
    {OTHER_LAYER, 0, "other-layer", "NAME", "--layer for OTHER; without OTHER, a second layer of INPUT"},
    {OTHER_WHERE, 0, "other-where", "SQL", "--where for OTHER"},
    {OTHER_FIELDS, 0, "other-fields", "A,B|none", "--fields for OTHER"},
    {OTHER_OO, 0, "other-oo", "K=V", "--oo for OTHER"},
    {OTHER_CRS, 0, "other-crs", "CRS", "--crs for OTHER"},
    {ELLIPSOID, 0, "ellipsoid", "A,F", "radius and flattening, in place of the CRS's"},
    {KINDS, 0, "kinds", "LIST", "of cross, touch, junction, end, overlap (default all)"},
    {SELF, 0, "self", "WHICH", "rows within one feature: include (default), exclude or only"},
    {SNAP, 0, "snap", "METRES", "join ends to lines this near (default 0.001; 0 is off)"},
    {MIN_ANGLE, 0, "min-angle", "DEG", "keep rows at this angle or more"},
    {MAX_DZ, 0, "max-dz", "N", "keep rows where the lines' Z differ by at most N"},
    {MAX_DM, 0, "max-dm", "N", "keep rows where the lines' M differ by at most N"},
    {SAME, 0, "same", "FIELD", "keep pairs whose values are equal"},
    {DIFFER, 0, "differ", "FIELD", "keep pairs whose values differ"},
    {SPLIT, 0, "split", "PATH", "also write INPUT's lines, cut at the rows"},
    {OTHER_SPLIT, 0, "other-split", "PATH", "--split for OTHER"},
    {MAP, 0, "map", "FILE.svg", "also draw the lines and the rows"},
    {COUNT, 0, "count", NULL, "print the number of rows of each kind, and write none"},
    {SUMMARY, 0, "summary", "FILE", "also write counts and times as JSON"},
    {FAIL_IF_FOUND, 0, "fail-if-found", NULL, "exit with 3 if there is any row"},
    {SKIP_INVALID, 0, "skip-invalid", NULL, "skip bad features, with a warning"},
    {RAW_TEXT, 0, "raw-text", NULL, "do not guard text that looks like a formula"},
    {SHARD, 0, "shard", "K/N", "do part K of N"},
    {FINGERPRINT, 0, "fingerprint", NULL, "only print the hash that this job's shards record"},
    {THREADS, 'j', "threads", "N", "default: the processors that this process may use"},
    {QUIET, 'q', "quiet", NULL, "show only errors"},
    {PROGRESS, 0, "progress", NULL, "show progress even without a terminal"},
    {HELP, 'h', "help", NULL, "show this help"},
    {VERSION, 0, "version", NULL, "show the version"},
};

const command PROGRAM = {
    "geox-crossings",
    "[OPTION]... INPUT [OTHER]",
    "Find where lines meet, with every edge a geodesic on the ellipsoid.",
    "Exit status: 0 done, 1 bad data or I/O, 2 bad usage, 3 rows found with --fail-if-found.\nSee geox-crossings(1).",
    OPTIONS,
    GX_COUNT(OPTIONS)};

static const char *name_of(int id) {
  size_t i = 0;
  while (OPTIONS[i].id != id) i++;
  return OPTIONS[i].name;
}

static bool is_word(const char *text, size_t length, const char *word) {
  return strlen(word) == length && strncmp(text, word, length) == 0;
}

static bool parse_kinds(const char *text, unsigned *kinds) {
  *kinds = 0;
  do {
    text += strspn(text, " ");
    const size_t length = strcspn(text, ", ");
    unsigned named = is_word(text, length, "all") ? GEOX_ALL_KINDS : 0;
    if (is_word(text, length, "overlap")) named = GEOX_KIND_BIT(GEOX_OVERLAP_START) | GEOX_KIND_BIT(GEOX_OVERLAP_END);
    for (int kind = 0; kind < GEOX_KIND_COUNT; kind++)
      if (is_word(text, length, geox_kind_name((geox_kind)kind))) named = GEOX_KIND_BIT(kind);
    text += length + strspn(text + length, " ");
    if (!named || (*text && *text != ',')) return false;
    *kinds |= named;
  } while (*text++);
  return true;
}

static bool parse_self(const char *text, geox_self *self) {
  static const char *const WORDS[] = {
      [GEOX_SELF_INCLUDE] = "include", [GEOX_SELF_EXCLUDE] = "exclude", [GEOX_SELF_ONLY] = "only"};
  for (size_t i = 0; i < GX_COUNT(WORDS); i++)
    if (strcmp(text, WORDS[i]) == 0) {
      *self = (geox_self)i;
      return true;
    }
  return false;
}

/* Returns NULL, or what the option needs. */
static const char *take_value(geox_job *job, int id, const char *text) {
  geox_search_options *search = &job->search;
  char head[64];
  const char *rest = split_at(text, id == SHARD ? '/' : ',', &head);
  double *const bounds[] = {[SNAP] = &search->snap, [MAX_DZ] = &search->max_dz, [MAX_DM] = &search->max_dm};
  switch (id) {
  case MIN_ANGLE:
    return parse_number(text, &search->min_angle) && search->min_angle >= 0 && search->min_angle <= 90
               ? NULL
               : "an angle from 0 to 90";
  case ELLIPSOID:
    return rest && parse_number(head, &job->radius) && job->radius > 0 && parse_fraction(rest, &job->flattening)
               ? NULL
               : "a radius and a flattening, such as 6378137,1/298.257223563";
  case KINDS:
    return parse_kinds(text, &search->kinds)
               ? NULL
               : "some of cross, touch, junction, end, overlap, overlap_start and overlap_end, with commas between";
  case SELF:
    return parse_self(text, &search->self) ? NULL : "include, exclude or only";
  case SHARD:
    return rest && parse_integer(rest, 1, GEOX_MAX_SHARDS, &job->shard_count) &&
                   parse_integer(head, 1, job->shard_count, &job->shard)
               ? NULL
               : "K/N, with 1 <= K <= N <= 65536";
  case THREADS:
    return parse_integer(text, 1, GEOX_MAX_THREADS, &search->threads) ? NULL : "a whole number from 1 to 1024";
  default:
    return parse_number(text, bounds[id]) && *bounds[id] >= 0 ? NULL : "a number, 0 or more";
  }
}

static bool take_text(geox_job *job, int id, const char *text) {
  const char **const texts[] = {[OUTPUT] = &job->output.path,
                                [FORMAT] = &job->output.format,
                                [OUTPUT_LAYER] = &job->output.layer,
                                [OUTPUT_CRS] = &job->output.crs,
                                [LAYER] = &job->input.layer,
                                [OTHER_LAYER] = &job->other.layer,
                                [WHERE] = &job->input.where,
                                [OTHER_WHERE] = &job->other.where,
                                [FIELDS] = &job->input.fields,
                                [OTHER_FIELDS] = &job->other.fields,
                                [CRS] = &job->input.crs,
                                [OTHER_CRS] = &job->other.crs,
                                [SPLIT] = &job->input.split_path,
                                [OTHER_SPLIT] = &job->other.split_path,
                                [MAP] = &job->map_path,
                                [SUMMARY] = &job->summary_path};
  *texts[id] = text;
  /* Most often a script's variable that was not set. */
  return *text || usage_error(&PROGRAM, "--%s has an empty value", name_of(id));
}

/* An operand is never shown, since it may hold a password. */
static bool take_input(geox_job *job, const char *path) {
  if (job->other.path) return usage_error(&PROGRAM, "more than two inputs; name the output with -o");
  *(job->input.path ? &job->other.path : &job->input.path) = path;
  return *path || usage_error(&PROGRAM, "an input's name is empty");
}

static bool take_option(void *user, int id, const char *const *values) {
  arguments *given = user;
  if (id == OPERAND) return take_input(&given->job, values[0]);
  if (id < LIST_COUNT) {
    const char **end = given->lists[id];
    while (*end) end++;
    *end = values[0];
    return true;
  }
  if (id < SNAP) return take_text(&given->job, id, values[0]);
  if (id < OVERWRITE) {
    const char *needs = take_value(&given->job, id, values[0]);
    return !needs || usage_error(&PROGRAM, "--%s needs %s, not '%s'", name_of(id), needs, values[0]);
  }
  const unsigned flags[OPTION_COUNT] = {
      [OVERWRITE] = GEOX_JOB_OVERWRITE, [SKIP_INVALID] = GEOX_JOB_SKIP_INVALID, [RAW_TEXT] = GEOX_JOB_RAW_TEXT};
  bool *const switches[OPTION_COUNT] = {
      [COUNT] = &given->count,       [FAIL_IF_FOUND] = &given->fail_if_found, [QUIET] = &given->quiet,
      [PROGRESS] = &given->progress, [FINGERPRINT] = &given->fingerprint,     [HELP] = &given->help,
      [VERSION] = &given->version};
  given->job.flags |= flags[id];
  if (switches[id]) *switches[id] = true;
  return true;
}

static bool is_consistent(const arguments *given) {
  const geox_job *job = &given->job;
  if (!job->input.path) return usage_error(&PROGRAM, "no input is named");
  if (given->count && job->output.path)
    return usage_error(&PROGRAM, "--count writes no rows, so it does not go with -o; for both, use --summary");
  return true;
}

int parse_arguments(int argc, char **argv, arguments *given) {
  *given = (arguments){.lists = {calloc(LIST_COUNT * (size_t)argc, sizeof(char *))}};
  if (!given->lists[0]) {
    fprintf(stderr, "%s: out of memory\n", PROGRAM.name);
    return EXIT_BAD_DATA;
  }
  for (int i = 1; i < LIST_COUNT; i++) given->lists[i] = given->lists[i - 1] + argc;
  geox_job *job = &given->job;
  geox_job_init(job);
  job->input.open_options = given->lists[OO];
  job->other.open_options = given->lists[OTHER_OO];
  job->output.layer_options = given->lists[LCO];
  job->output.dataset_options = given->lists[DSCO];
  job->same = given->lists[SAME];
  job->differ = given->lists[DIFFER];
  job->stream = stdout;
  if (!parse_command_line(&PROGRAM, argc, argv, take_option, given)) return EXIT_BAD_USAGE;
  if (!given->help && !given->version && !is_consistent(given)) return EXIT_BAD_USAGE;
  if (!given->count && !job->output.path) job->output.path = "-";
  return 0;
}

void free_arguments(arguments *given) { free((void *)given->lists[0]); }
