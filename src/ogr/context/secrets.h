/* Keeping passwords out of messages. */
#ifndef GX_SECRETS_H
#define GX_SECRETS_H

#include "ogr/settings/settings.h"

/* Replaces, in place, each password in the paths and options, and any that the message itself shows to be one. */
void gx_hide_secrets(const gx_settings *settings, char *message);

#endif
