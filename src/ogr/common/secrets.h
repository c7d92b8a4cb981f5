/* Keeping passwords out of messages. */
#ifndef GX_SECRETS_H
#define GX_SECRETS_H

#include <geox/ogr.h>

/* Calls visit for each input's path and each text that an option was given. The table of options supplies this. */
void gx_each_job_text(const geox_job *job, void (*visit)(const char *text, void *user), void *user);

/* Replaces, in place, each password that those texts hold, and any that the message itself shows to be one. */
void gx_hide_secrets(const geox_job *job, char *message);

#endif
