/* XLSX and ODS. */
#include "ogr/formats/format.h"

/* What a spreadsheet program opens, less the header. GDAL would write more. */
enum { SHEET_ROWS = (1 << 20) - 1 };

/* In ODS text has its own type, but GDAL writes any with this prefix as a formula. */
static bool is_ods_formula(const char *text) { return STARTS_WITH(text, "of:="); }

const gx_format gx_xlsx = {"XLSX", .write = {.max_rows = SHEET_ROWS, .writes_on_closing = true}};
const gx_format gx_ods = {"ODS",
                          .write = {.max_rows = SHEET_ROWS, .writes_on_closing = true, .is_formula = is_ods_formula}};
