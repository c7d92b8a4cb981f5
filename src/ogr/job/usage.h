/* Options that are wrong together, whatever the inputs hold. */
#ifndef GX_USAGE_H
#define GX_USAGE_H

#include "ogr/settings/settings.h"

/* The first fault, as a message. NULL if there is none. */
const char *gx_fault_in(const gx_settings *settings);

#endif
