/* The options of a job, one row each. Every front end takes its names, help and choices from here. */
#ifndef GX_OPTION_TABLE_H
#define GX_OPTION_TABLE_H

#include "ogr/job/option_values.h"

typedef struct {
  geox_option shown;
  size_t offset;         /* of its member in geox_job */
  gx_value_reader *read; /* NULL if the member is a text, a list of them or flags */
  unsigned flag;         /* that a switch sets */
} gx_option;

/* NOLINTBEGIN(bugprone-macro-parentheses): members and initializers cannot be parenthesised */
#define ROW(type, member, ...)                                                                                         \
  {                                                                                                                    \
    {__VA_ARGS__, GEOX_OPTION_##type, 0}, offsetof(geox_job, member)
#define TEXT(type, member, name, value, help)                                                                          \
  ROW(type, member, name, value, help, NULL), NULL, 0                                                                  \
  }
#define READ(type, member, read, name, value, help)                                                                    \
  ROW(type, member, name, value, help, NULL), read, 0                                                                  \
  }
#define CHOSEN(type, member, read, name, value, help, choices)                                                         \
  ROW(type, member, name, value, help, choices), read, 0                                                               \
  }
#define SWITCH(flag, name, help)                                                                                       \
  ROW(SWITCH, flags, name, NULL, help, NULL), NULL, flag                                                               \
  }
#define LETTER(letter, type, member, read, name, value, help)                                                          \
  { {name, value, help, NULL, GEOX_OPTION_##type, letter}, offsetof(geox_job, member), read, 0 }
/* NOLINTEND(bugprone-macro-parentheses) */

/* In the order of the help. */
static const gx_option GX_OPTIONS[] = {
    LETTER('o', OUTPUT, output.path, NULL, "output", "PATH",
           "write the points there (default: CSV on standard output)"),
    LETTER('f', TEXT, output.format, NULL, "format", "DRIVER", "GDAL's driver for them (default: by the extension)"),
    TEXT(TEXT, output.layer, "output-layer", "NAME", "their layer's name (default crossings)"),
    TEXT(TEXT, output.crs, "output-crs", "CRS", "their CRS (default INPUT's)"),
    TEXT(REPEATED, output.layer_options, "lco", "K=V", "a layer creation option"),
    TEXT(REPEATED, output.dataset_options, "dsco", "K=V", "a dataset creation option"),
    SWITCH(GEOX_JOB_OVERWRITE, "overwrite", "replace outputs; in a container, only their layers"),
    TEXT(TEXT, input.layer, "layer", "NAME", "read this layer of INPUT"),
    TEXT(TEXT, input.where, "where", "SQL", "read only the features that match"),
    TEXT(NAMES, input.fields, "fields", "A,B|none", "the attributes to copy (default all)"),
    TEXT(REPEATED, input.open_options, "oo", "K=V", "an open option"),
    TEXT(TEXT, input.crs, "crs", "CRS", "the CRS, for a layer that has none or a wrong one"),
    TEXT(TEXT, input.encoding, "encoding", "NAME", "of its text, where the format declares none"),
    TEXT(TEXT, input.sql, "sql", "SQL", "read the result of a query, in place of a layer"),
    TEXT(TEXT, input.dialect, "dialect", "NAME", "of that query: OGRSQL or SQLite (default: the format's own)"),
    TEXT(NAMES, input.track, "track", "A,B|none", "join points whose values are equal into tracks"),
    TEXT(TEXT, input.time, "time", "FIELD", "order a track's points by this, and add their times to the rows"),
    TEXT(NAMES, input.values, "values", "A,B", "numbers of a track's points, to interpolate at the rows"),
    READ(NUMBER, break_after[0], gx_read_positive, "break-after", "SECONDS", "a longer pause in a track is no edge"),
    READ(NUMBER, break_beyond[0], gx_read_positive, "break-beyond", "METRES", "a longer step in a track is no edge"),
    TEXT(TEXT, other.layer, "other-layer", "NAME", "--layer for OTHER; without OTHER, a second layer of INPUT"),
    TEXT(TEXT, other.where, "other-where", "SQL", "--where for OTHER"),
    TEXT(NAMES, other.fields, "other-fields", "A,B|none", "--fields for OTHER"),
    TEXT(REPEATED, other.open_options, "other-oo", "K=V", "--oo for OTHER"),
    TEXT(TEXT, other.crs, "other-crs", "CRS", "--crs for OTHER"),
    TEXT(TEXT, other.encoding, "other-encoding", "NAME", "--encoding for OTHER"),
    TEXT(TEXT, other.sql, "other-sql", "SQL", "--sql for OTHER"),
    TEXT(TEXT, other.dialect, "other-dialect", "NAME", "--dialect for OTHER"),
    TEXT(NAMES, other.track, "other-track", "A,B|none", "--track for OTHER"),
    TEXT(TEXT, other.time, "other-time", "FIELD", "--time for OTHER"),
    TEXT(NAMES, other.values, "other-values", "A,B", "--values for OTHER"),
    READ(NUMBER, break_after[1], gx_read_positive, "other-break-after", "SECONDS", "--break-after for OTHER"),
    READ(NUMBER, break_beyond[1], gx_read_positive, "other-break-beyond", "METRES", "--break-beyond for OTHER"),
    CHOSEN(CHOICE, input.edges, gx_read_edges, "edges", "MODEL",
           "between vertices: geodesic (default), straight or rhumb", "geodesic straight rhumb"),
    CHOSEN(CHOICE, other.edges, gx_read_edges, "other-edges", "MODEL", "--edges for OTHER alone",
           "geodesic straight rhumb"),
    READ(NUMBER, tolerance, gx_read_tolerance, "tolerance", "METRES",
         "a vertex this near a line is on it (default 0.000001)"),
    READ(NAMES, radius, gx_read_ellipsoid, "ellipsoid", "A,F", "radius and flattening, in place of the CRS's"),
    CHOSEN(NAMES, search.kinds, gx_read_kinds, "kinds", "LIST",
           "of cross, touch, junction, end, overlap (the default), dangle, near",
           "cross touch junction end overlap overlap_start overlap_end dangle near"),
    READ(NUMBER, search.near, gx_read_positive, "near", "METRES",
         "also find where lines pass this near without meeting"),
    CHOSEN(CHOICE, search.noded, gx_read_noded, "noded", "yes|no",
           "keep rows that are, or are not, at a vertex of both lines", "yes no"),
    CHOSEN(CHOICE, search.self, gx_read_self, "self", "WHICH",
           "rows within one feature: include (default), exclude or only", "include exclude only"),
    READ(NUMBER, search.snap, gx_read_bound, "snap", "METRES",
         "join ends to lines this near (default 0.001; 0 is off)"),
    READ(NUMBER, search.min_angle, gx_read_angle, "min-angle", "DEG", "keep rows at this angle or more"),
    READ(NUMBER, search.max_dz, gx_read_bound, "max-dz", "N", "keep rows where the lines' Z differ by at most N"),
    READ(NUMBER, search.max_dm, gx_read_bound, "max-dm", "N", "keep rows where the lines' M differ by at most N"),
    READ(NUMBER, max_dt, gx_read_seconds, "max-dt", "SECONDS",
         "keep rows where the tracks' times differ by at most this"),
    TEXT(REPEATED, same, "same", "FIELD", "keep pairs whose values are equal"),
    TEXT(REPEATED, differ, "differ", "FIELD", "keep pairs whose values differ"),
    READ(SWITCH, search.keep_ends, gx_read_switch, "keep-ends", NULL,
         "junctions and ends pass --same, --differ and --max-dz"),
    TEXT(OUTPUT, input.split_path, "split", "PATH", "also write INPUT's lines, cut at the rows"),
    TEXT(OUTPUT, other.split_path, "other-split", "PATH", "--split for OTHER"),
    TEXT(OUTPUT, overlaps_path, "overlaps", "PATH", "also write each shared stretch as a line"),
    TEXT(OUTPUT, inside_path, "inside", "PATH", "also write the runs of INPUT's lines inside OTHER's polygons"),
    TEXT(OUTPUT, map_path, "map", "FILE.svg", "also draw the lines and the rows"),
    TEXT(OUTPUT, summary_path, "summary", "FILE", "also write counts and times as JSON"),
    SWITCH(GEOX_JOB_SKIP_INVALID, "skip-invalid", "skip bad features, with a warning"),
    SWITCH(GEOX_JOB_RAW_TEXT, "raw-text", "do not guard text that looks like a formula"),
    READ(TEXT, shard, gx_read_shard, "shard", "K/N", "do part K of N"),
    TEXT(TEXT, plan_path, "plan", "FILE", "the shards' regions, which --fingerprint writes there once"),
    LETTER('j', NUMBER, search.threads, gx_read_threads, "threads", "N",
           "default: the processors that this process may use"),
};

#endif
