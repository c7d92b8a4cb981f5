/* Options that are wrong together, whatever the inputs hold. */
#ifndef GX_USAGE_H
#define GX_USAGE_H

#include <geox/ogr.h>

/* NULL if there is none. */
const char *gx_fault_in(const geox_job *job);

#endif
