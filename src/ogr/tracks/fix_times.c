#include "ogr/tracks/fix_times.h"

#include "ogr/tracks/steps.h"

#include <math.h>

/* Seconds: the years 1 to 9999, which a date-time can be written in. */
static const double EARLIEST = -62135596800, LATEST = 253402300799;

enum { MAX_TIME_TEXT = 128, MAX_ADVICE = 256 };

gx_time_reader gx_time_reader_of(gx_input *input, gx_number_column *column) {
  return (gx_time_reader){.input = input,
                          .column = column,
                          .count = gx_time_count_named(input->options->time_format),
                          .least = INFINITY,
                          .greatest = -INFINITY};
}

/* A date and a clock are joined by a space. */
static const char *time_text(const gx_fix_layout *fixes, const gx_fix_row *row, char (*joined)[MAX_TIME_TEXT]) {
  const char *text = gx_row_text(row, fixes->time);
  if (fixes->clock < 0) return text;
  /* Spreadsheets hold a date as its midnight. */
  const size_t length = gx_row_type(row, fixes->time) == OFTDateTime ? strcspn(text, " ") : strlen(text);
  snprintf(*joined, sizeof *joined, "%.*s ", (int)length, text);
  CPLStrlcat(*joined, gx_row_text(row, fixes->clock), sizeof *joined);
  return *joined;
}

/* Names the option, with the values that would read this text. */
static void advise(const gx_time_reader *reader, const char *text, char (*advice)[MAX_ADVICE]) {
  enum { MAX_ADVISED = 10 }; /* the search is slow, and later rows are only counted */
  gx_text formats = {0};
  const bool is_number = gx_is_plain_number(text);
  const char *likely = is_number ? gx_likely_time_format(CPLAtof(text), CPLAtof(text)) : NULL;
  if (likely) gx_text_add(&formats, likely);
  if (!is_number && reader->input->skipped[GX_INVALID] < MAX_ADVISED) gx_suggest_time_patterns(text, &formats);
  snprintf(*advice, sizeof *advice,
           formats.bytes.count
           ? GX_OPTION("%stime-format") " %s would read it"
           : "see " GX_OPTION("%stime-format") "%s", reader->input->layer.dataset.option, gx_text_string(&formats));
  gx_text_free(&formats);
}

static geox_status refuse_time(const gx_time_reader *reader, const gx_fix_row *row, const char *fault,
                               geox_error *error) {
  char joined[MAX_TIME_TEXT], advice[MAX_ADVICE];
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  const char *text = time_text(fixes, row, &joined);
  advise(reader, text, &advice);
  const bool has_clock = fixes->clock >= 0;
  return GX_FAIL(error, GEOX_ERROR_DATA, "its %.100s%s%.100s, '%.100s', %s (%s)",
                 OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(row->definition, fixes->time)), has_clock ? " and " : "",
                 has_clock ? OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(row->definition, fixes->clock)) : "", text, fault,
                 advice);
}

static bool is_writable(double seconds) { return seconds >= EARLIEST && seconds <= LATEST; }

/* GDAL has parsed such a field already, so no format applies to it. */
static bool read_typed(const gx_fix_layout *fixes, const gx_fix_row *row, double *seconds) {
  const OGRFieldType type = gx_row_type(row, fixes->time);
  if ((type != OFTDateTime && type != OFTDate) || fixes->clock >= 0 || !gx_row_has_value(row, fixes->time))
    return false;
  *seconds = gx_timestamp_seconds(type, OGR_F_GetRawFieldRef(row->feature, fixes->time));
  return true;
}

/* Of a count in two columns, the parts are added. */
static bool read_formatted(gx_time_reader *reader, const gx_fix_row *row, double *seconds) {
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  char joined[MAX_TIME_TEXT];
  if (read_typed(fixes, row, seconds)) return true;
  if (!reader->count)
    return gx_parse_time_pattern(time_text(fixes, row, &joined), reader->input->options->time_format, seconds);
  double count = 0, clock = 0;
  if (!gx_row_number(reader->column, row, fixes->time, &count) ||
      (fixes->clock >= 0 && !gx_row_number(reader->column, row, fixes->clock, &clock)))
    return false;
  *seconds = gx_seconds_of_count(reader->count, count + clock);
  return true;
}

/* Returns whether it is a date-time. The seconds are NaN if it is no time at all. */
static bool read_unformatted(gx_time_reader *reader, const gx_fix_row *row, double *seconds, gx_date_order *shown) {
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  const bool may_be_number = fixes->clock < 0, expects_date = reader->has_times && reader->input->quantities.is_dated;
  char joined[MAX_TIME_TEXT];
  if (read_typed(fixes, row, seconds)) return true;
  if (may_be_number && !expects_date && gx_row_number(reader->column, row, fixes->time, seconds)) return false;
  if (gx_parse_timestamp(time_text(fixes, row, &joined), reader->order, seconds, shown)) return true;
  *seconds = NAN;
  return !may_be_number || !gx_row_number(reader->column, row, fixes->time, seconds);
}

static geox_status note_order(gx_time_reader *reader, const gx_fix_row *row, gx_date_order shown, geox_error *error) {
  char joined[MAX_TIME_TEXT];
  if (shown == GX_UNSETTLED_ORDER && reader->order == GX_EITHER_ORDER && !*reader->unsettled) {
    CPLStrlcpy(reader->unsettled, time_text(&reader->input->layer.fixes, row, &joined), sizeof reader->unsettled);
    reader->unsettled_row = row->id;
  }
  if (shown != GX_DAY_FIRST && shown != GX_MONTH_FIRST) return GEOX_OK;
  if (reader->order == GX_EITHER_ORDER) reader->order = shown;
  if (reader->order == shown) return GEOX_OK;
  gx_refuse_row_value(row, reader->input->layer.fixes.time,
                      "has its day and month in the other order than a date before it; write dates as in ISO 8601",
                      error);
  return error->status = GEOX_STOPPED;
}

geox_status gx_read_time(gx_time_reader *reader, const gx_fix_row *row, double *seconds, geox_error *error) {
  const gx_fix_layout *fixes = &reader->input->layer.fixes;
  const char *format = reader->input->options->time_format;
  if (fixes->clock >= 0 && gx_is_blank(gx_row_text(row, fixes->clock)))
    return gx_refuse_row_value(row, fixes->clock, "is no time of day", error);
  if (format && read_formatted(reader, row, seconds) && is_writable(*seconds)) return GEOX_OK;
  if (format) {
    char fault[MAX_ADVICE];
    snprintf(fault, sizeof fault, "does not fit the format '%.100s'", format);
    return refuse_time(reader, row, fault, error);
  }
  gx_date_order shown = GX_EITHER_ORDER;
  const bool is_dated = read_unformatted(reader, row, seconds, &shown);
  if (isnan(*seconds) || (is_dated && !is_writable(*seconds)))
    return refuse_time(reader, row, "is neither a date-time nor a number of seconds", error);
  gx_quantities *quantities = &reader->input->quantities;
  if (reader->has_times && is_dated != quantities->is_dated)
    return gx_refuse_row_value(row, fixes->time,
                               is_dated ? "is no number of seconds, as those before it are"
                                        : "is no date-time, as those before it are",
                               error);
  quantities->is_dated = is_dated;
  reader->has_times = true;
  if (is_dated) return note_order(reader, row, shown, error);
  if (*seconds < reader->least) reader->least = *seconds;
  if (*seconds > reader->greatest) reader->greatest = *seconds;
  return GEOX_OK;
}

static void warn_of_format(gx_context *context, const gx_time_reader *reader, const char *likely) {
  const gx_input *input = reader->input;
  gx_warn(
      context, GX_WARN_UNLIKELY_SECONDS,
      "%s: the times in '%s', such as %.0f, are taken as seconds but do not look like them; you may want " GX_OPTION("%stime-format") " %s", input->layer.name, input->options->time, reader->least, input->layer.dataset.option,
          likely);
}

geox_status gx_time_reader_settle(gx_context *context, const gx_time_reader *reader, bool *must_reread) {
  const gx_input *input = reader->input;
  if (*reader->unsettled && reader->order == GX_EITHER_ORDER) {
    char advice[MAX_ADVICE];
    advise(reader, reader->unsettled, &advice);
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: no date in '%s' shows whether the day or the month comes first; row %" PRId64
                     " has '%s', and %s",
                     input->layer.name, input->options->time, reader->unsettled_row, reader->unsettled, advice);
  }
  /* The rows so far were read with the day first. */
  *must_reread = *reader->unsettled && reader->order == GX_MONTH_FIRST;
  const char *likely =
      reader->least <= reader->greatest ? gx_likely_time_format(reader->least, reader->greatest) : NULL;
  if (likely) warn_of_format(context, reader, likely);
  return GEOX_OK;
}

bool gx_times_may_be_days(const gx_time_reader *reader) {
  static const double YEAR_1970 = 25569, YEAR_2100 = 73051;
  return reader->input->ellipsoid && reader->least >= YEAR_1970 && reader->least < reader->greatest &&
         reader->greatest < YEAR_2100;
}

void gx_note_step(gx_time_reader *reader, geox_point from, geox_point to, double seconds) {
  /* Metres a second: over the Earth's escape speed. With days for seconds, a walk is ten times as fast. */
  static const double IMPOSSIBLE_SPEED = 12e3;
  if (!(seconds > 0)) return;
  reader->steps++;
  reader->impossible_steps += gx_step_exceeds(reader->input, from, to, IMPOSSIBLE_SPEED * seconds);
}

void gx_warn_if_days(gx_context *context, const gx_time_reader *reader) {
  enum { STEPS_PER_WILD_ONE = 10 }; /* wild fixes make fewer than that */
  if (reader->impossible_steps * STEPS_PER_WILD_ONE > reader->steps) warn_of_format(context, reader, "excel");
}
