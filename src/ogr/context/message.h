/* Making a message fit to show. */
#ifndef GX_MESSAGE_H
#define GX_MESSAGE_H

#include "ogr/settings/settings.h"

/* Names an option, and perhaps after a space its value, for the front end to spell in its own way. */
#define GX_OPTION(text) "\001" text "\002"

/* Makes the message one line, with its options spelled and its passwords hidden. */
void gx_clean_message(const gx_settings *settings, char *message, size_t size);

#endif
