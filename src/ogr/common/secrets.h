/* Keeping passwords out of messages. */
#ifndef GX_SECRETS_H
#define GX_SECRETS_H

#include <geox/ogr.h>

/* Replaces, in place, each password that the job's paths and options hold. */
void gx_hide_secrets(const geox_job *job, char *message);

#endif
