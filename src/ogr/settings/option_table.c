#include "ogr/settings/option_table.h"

#include "base/array.h"
#include "base/kinds.h"
#include "ogr/settings/batch_values.h"
#include "ogr/settings/face_values.h"
#include "ogr/settings/warning_names.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): members and initializers cannot be parenthesised */

/* After the help come the option's gx_option_effect, and then any other members of gx_option. */
#define OPTION(name_, value_, type_, member, help_, ...)                                                               \
  {.shown.name = name_,                                                                                                \
   .shown.value = value_,                                                                                              \
   .shown.type = GEOX_OPTION_##type_,                                                                                  \
   .shown.help = help_,                                                                                                \
   .offset = offsetof(gx_settings, member),                                                                            \
   .effect = __VA_ARGS__},

/* For a member of gx_input_settings: its option, its other- twin, and the two together. */
#define OF_INPUT(name, value, type, member, help, ...) OPTION(name, value, type, input.member, help, __VA_ARGS__)
#define OF_OTHER(name, value, type, member, help, ...)                                                                 \
  OPTION("other-" name, value, type, other.member, "--" name " for OTHER", __VA_ARGS__)
#define TWINS(...) OF_INPUT(__VA_ARGS__) OF_OTHER(__VA_ARGS__)

/* Values that are not kept as text. */
#define AS(type) .read = gx_read_##type, .print = gx_print_##type
#define AS_NUMBER(range) .read = gx_read_##range, .print = gx_print_number

#define KIND_CHOICE(kind, name, colour) " " name
#define ALIAS_CHOICE(name) " " name
static const char KIND_CHOICES[] = GX_KINDS(KIND_CHOICE, ALIAS_CHOICE);
#define WARNING_CHOICE(constant, name) " " name
static const char WARNING_CHOICES[] = GX_WARNINGS(WARNING_CHOICE);

/* clang-format off */

/* How an input is read. Each has a twin. */
#define INPUT_OPTIONS(ROW) \
  ROW("layer", "NAME", TEXT, layer, "read this layer of INPUT (--other-layer alone names a second one)", GX_SHAPES_ROWS_1_1) \
  ROW("where", "SQL", TEXT, where, "read only the features that match", GX_SHAPES_ROWS_1_1) \
  ROW("fields", "A,B|none", NAMES, fields, "the attributes to copy (default all)", GX_SHAPES_ROWS_1_1) \
  ROW("oo", "K=V", REPEATED, open_options, "an open option", GX_SHAPES_ROWS_1_1) \
  ROW("crs", "CRS", TEXT, crs, "the CRS, for a layer that has none or a wrong one", GX_SHAPES_ROWS_1_1) \
  ROW("encoding", "NAME", TEXT, encoding, "of its text, where the format declares none", GX_SHAPES_ROWS_1_1) \
  ROW("sql", "SQL", TEXT, sql, "read the result of a query, in place of a layer", GX_SHAPES_ROWS_1_1) \
  ROW("dialect", "NAME", TEXT, dialect, "of that query: OGRSQL or SQLite (default: the format's own)", \
      GX_SHAPES_ROWS_1_1) \
  ROW("xy", "X,Y,...", NAMES, xy, "a table's coordinates: two columns for a point, four or more for a line", \
      GX_SHAPES_ROWS, .read = gx_read_xy) \
  ROW("track", "A,B|none", NAMES, track, "join points whose values are equal into tracks", GX_SHAPES_ROWS_1_1) \
  ROW("time", "FIELD", TEXT, time, "order a track's points by this (or DATE,CLOCK), and give rows times", \
      GX_SHAPES_ROWS_1_1) \
  ROW("time-format", "FORMAT", TEXT, time_format, "unix, unix-ms, unix-us, unix-ns, excel, or a pattern: '%d/%m/%Y %T'", \
      GX_SHAPES_ROWS, .read = gx_read_time_format) \
  ROW("z", "FIELD", TEXT, z, "this field of a track's points is its Z", GX_SHAPES_ROWS) \
  ROW("max-speed", "M/S", NUMBER, max_speed, "drop the fixes that need more, or break the track there", \
      GX_SHAPES_ROWS, AS_NUMBER(positive)) \
  ROW("values", "A,B", NAMES, values, "numbers of a track's points, to interpolate at the rows", GX_SHAPES_ROWS_1_1) \
  ROW("break-after", "SECONDS", NUMBER, break_after, "a longer pause in a track is no edge", \
      GX_SHAPES_ROWS_1_1, AS_NUMBER(positive)) \
  ROW("break-beyond", "METRES", NUMBER, break_beyond, "a longer step in a track is no edge", \
      GX_SHAPES_ROWS_1_1, AS_NUMBER(positive))

/* In the order of the help. */
static const gx_option OPTIONS[] = {
  OPTION("output", "PATH", OUTPUT, output.path, "write the points there (default: CSV on standard output)",
         GX_LEAVES_ROWS, .shown.letter = 'o')
  OPTION("format", "DRIVER", TEXT, output.format, "GDAL's driver for them (default: by the extension)",
         GX_LEAVES_ROWS, .shown.letter = 'f')
  OPTION("output-layer", "NAME", TEXT, output.layer, "their layer's name (default crossings)", GX_SHAPES_ROWS_1_1)
  OPTION("layer-prefix", "TEXT", TEXT, layer_prefix, "goes before the name of each layer written", GX_SHAPES_ROWS)
  OPTION("output-crs", "CRS", TEXT, output.crs, "their CRS (default INPUT's)", GX_SHAPES_ROWS_1_1)
  OPTION("lco", "K=V", REPEATED, output.layer_options, "a layer creation option", GX_SHAPES_ROWS_1_1)
  OPTION("dsco", "K=V", REPEATED, output.dataset_options, "a dataset creation option", GX_SHAPES_ROWS_1_1)
  OPTION("overwrite", NULL, SWITCH, flags, "replace outputs; in a container, only their layers",
         GX_LEAVES_ROWS, .flag = GEOX_JOB_OVERWRITE)

  INPUT_OPTIONS(OF_INPUT)
  INPUT_OPTIONS(OF_OTHER)

  TWINS("edges", "MODEL", CHOICE, edges, "between vertices: geodesic (default), straight or rhumb",
        GX_SHAPES_ROWS_1_1, AS(edges), .shown.choices = "geodesic straight rhumb")
  OPTION("tolerance", "METRES", NUMBER, tolerance, "a vertex this near a line is on it (default 0.000001)",
         GX_SHAPES_ROWS_1_1, AS_NUMBER(tolerance))
  OPTION("ellipsoid", "A,F", NAMES, radius, "radius and flattening, in place of the CRS's",
         GX_SHAPES_ROWS_1_1, AS(ellipsoid))

  OPTION("kinds", "LIST", NAMES, search.kinds,
         "of cross, touch, junction, end, overlap (the default), dangle, near, encounter",
         GX_SHAPES_ROWS_1_1, AS(kinds), .shown.choices = KIND_CHOICES + 1)
  OPTION("near", "METRES", NUMBER, search.near, "also find where lines pass this near without meeting",
         GX_SHAPES_ROWS_1_1, AS_NUMBER(positive))
  OPTION("nearest", NULL, SWITCH, nearest, "find only the nearest line of OTHER to each point of INPUT",
         GX_SHAPES_ROWS, AS(switch))
  OPTION("sides", NULL, SWITCH, sides, "add the side of B that A is on before and after each row",
         GX_SHAPES_ROWS, AS(switch))
  OPTION("encounter", "METRES", NUMBER, encounter, "find when tracks are this near at the same moment",
         GX_SHAPES_ROWS, AS_NUMBER(positive))

  OPTION("noded", "yes|no", CHOICE, search.noded, "keep rows that are, or are not, at a vertex of both lines",
         GX_SHAPES_ROWS_1_1, AS(noded), .shown.choices = "yes no")
  OPTION("self", "WHICH", CHOICE, search.self, "rows within one feature: include (default), exclude or only",
         GX_SHAPES_ROWS_1_1, AS(self), .shown.choices = "include exclude only")
  OPTION("snap", "METRES", NUMBER, search.snap, "join ends to lines this near (default 0.001; 0 is off)",
         GX_SHAPES_ROWS_1_1, AS_NUMBER(bound))
  OPTION("free-ends", NULL, SWITCH, free_ends, "snap only ends that meet nothing, to the nearest line", GX_SHAPES_ROWS,
         AS(switch))
  OPTION("min-angle", "DEG", NUMBER, search.min_angle, "keep rows at this angle or more",
         GX_SHAPES_ROWS_1_1, AS_NUMBER(angle))
  OPTION("max-dz", "N", NUMBER, search.max_dz, "keep rows where the lines' Z differ by at most N",
         GX_SHAPES_ROWS_1_1, AS_NUMBER(bound))
  OPTION("max-dm", "N", NUMBER, search.max_dm, "keep rows where the lines' M differ by at most N",
         GX_SHAPES_ROWS_1_1, AS_NUMBER(bound))
  OPTION("max-dt", "SECONDS", NUMBER, max_dt, "keep rows where the tracks' times differ by at most this",
         GX_SHAPES_ROWS_1_1, AS(seconds))
  OPTION("min-seconds", "N", NUMBER, min_seconds, "keep the encounters and the runs inside that last this long",
         GX_SHAPES_ROWS, AS_NUMBER(bound))
  OPTION("same", "FIELD", REPEATED, same, "keep pairs whose values are equal", GX_SHAPES_ROWS_1_1)
  OPTION("differ", "FIELD", REPEATED, differ, "keep pairs whose values differ", GX_SHAPES_ROWS_1_1)
  OPTION("bbox", "W,S,E,N", NAMES, bbox, "keep what lies in this box, in INPUT's CRS",
         GX_SHAPES_ROWS, .read = gx_read_bbox)
  OPTION("baseline", "PATH", TEXT, baseline_path, "mark the rows that this layer of points lacks as new",
         GX_SHAPES_ROWS)
  OPTION("keep-ends", NULL, SWITCH, search.keep_ends, "junctions and ends pass --same, --differ and --max-dz",
         GX_SHAPES_ROWS_1_1, AS(switch))

  TWINS("split", "PATH", OUTPUT, split_path, "also write INPUT's lines, cut at the rows", GX_LEAVES_ROWS)
  OPTION("nodes", "PATH", OUTPUT, nodes_path, "also write the nodes of the pieces, with their components",
         GX_LEAVES_ROWS)
  OPTION("overlaps", "PATH", OUTPUT, overlaps_path, "also write each shared stretch as a line", GX_LEAVES_ROWS)
  OPTION("inside", "PATH", OUTPUT, inside_path, "also write the parts of INPUT that are inside OTHER's polygons",
         GX_LEAVES_ROWS)
  OPTION("densify", "METRES", NUMBER, densify, "add vertices to written lines, so that a GIS draws them this well",
         GX_LEAVES_ROWS, AS_NUMBER(densify))
  OPTION("faces", "PATH", OUTPUT, faces_path, "also write the areas that the lines and rings enclose", GX_LEAVES_ROWS)
  OPTION("cover", "LIST", NAMES, covers, "keep the faces with these covers: none, a, b, both, multiple",
         GX_LEAVES_ROWS, .read = gx_read_covers, .shown.choices = "none a b both multiple")
  OPTION("face-rows", "WHICH", CHOICE, face_rows, "a row for each of the pairs (default), faces or merged faces",
         GX_LEAVES_ROWS, .read = gx_read_face_rows, .shown.choices = "pairs faces merged")
  OPTION("map", "FILE.svg", OUTPUT, map_path, "also draw the lines and the rows", GX_LEAVES_ROWS)
  OPTION("summary", "FILE", OUTPUT, summary_path, "also write counts and times as JSON", GX_LEAVES_ROWS)

  OPTION("skip-invalid", NULL, SWITCH, flags, "skip bad features, with a warning",
         GX_SHAPES_ROWS_1_1, .flag = GEOX_JOB_SKIP_INVALID)
  OPTION("fail-if-empty", NULL, SWITCH, fails_if_empty, "an input with nothing to search is an error",
         GX_LEAVES_ROWS, AS(switch))
  OPTION("raw-text", NULL, SWITCH, flags, "do not guard text that looks like a formula",
         GX_SHAPES_ROWS_1_1, .flag = GEOX_JOB_RAW_TEXT)
  OPTION("no-warn", "LIST", NAMES, silenced_warnings, "silence the warnings of these names",
         GX_LEAVES_ROWS, .read = gx_read_warnings, .shown.choices = WARNING_CHOICES + 1)

  OPTION("shard", "K/N", TEXT, shard, "do part K of N", GX_SHAPES_ROWS_1_1, AS(shard))
  OPTION("plan", "FILE", TEXT, plan_path, "the shards' regions, which --fingerprint writes there once", GX_LEAVES_ROWS)
  OPTION("threads", "N", NUMBER, search.threads, "default: the processors that this process may use",
         GX_LEAVES_ROWS, AS(threads), .shown.letter = 'j')
};
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses) */

const gx_option *gx_option_at(size_t index) { return index < GX_COUNT(OPTIONS) ? &OPTIONS[index] : NULL; }

const gx_option *gx_option_named(const char *name) {
  for (size_t i = 0; i < GX_COUNT(OPTIONS); i++)
    if (strcmp(OPTIONS[i].shown.name, name) == 0) return &OPTIONS[i];
  return NULL;
}
