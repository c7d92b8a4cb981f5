/* A field's value as text. */
#ifndef GX_VALUE_TEXT_H
#define GX_VALUE_TEXT_H

#include "ogr/text/text.h"

#include <ogr_api.h>

/* Adds a value that is not null: dates and times as in ISO 8601, lists as JSON, bytes in hexadecimal. */
void gx_text_add_value(gx_text *text, OGRFieldDefnH column, const OGRField *value);

/* The same for a date, a time or both. */
void gx_text_add_timestamp(gx_text *text, OGRFieldType type, const OGRField *value);

/* Only its time zone, if it has one. */
void gx_text_add_zone(gx_text *text, const OGRField *value);

#endif
