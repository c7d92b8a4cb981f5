/* Reading the values of options. */
#ifndef GX_OPTION_VALUES_H
#define GX_OPTION_VALUES_H

#include <geox/ogr.h>

/* Each takes a text into the member of a job at `place`. It returns NULL, or what the option needs. */
typedef const char *gx_value_reader(geox_job *job, void *place, const char *text);

gx_value_reader gx_read_bound, gx_read_positive, gx_read_seconds, gx_read_switch, gx_read_noded, gx_read_edges,
    gx_read_tolerance, gx_read_angle, gx_read_ellipsoid, gx_read_kinds, gx_read_self, gx_read_shard, gx_read_threads;

#endif
