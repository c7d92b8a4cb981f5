/* Reading the values of options from text, and printing them back. */
#ifndef GX_OPTION_VALUES_H
#define GX_OPTION_VALUES_H

#include "ogr/settings/settings.h"

/* Takes a text into the member at `place`. Returns NULL, or what the option needs. The text is NULL for a switch. It
 * lives as long as the job if geox_job has no such member. */
typedef const char *gx_value_reader(gx_settings *settings, void *place, const char *text);

gx_value_reader gx_read_bound, gx_read_time_format, gx_read_positive, gx_read_seconds, gx_read_switch, gx_read_noded,
    gx_read_edges, gx_read_tolerance, gx_read_angle, gx_read_ellipsoid, gx_read_kinds, gx_read_self, gx_read_shard,
    gx_read_threads;

typedef struct {
  char at[256];
} gx_printed;

/* The text starts empty. */
typedef void gx_value_printer(const gx_settings *settings, const void *place, gx_printed *text);

gx_value_printer gx_print_number, gx_print_seconds, gx_print_switch, gx_print_noded, gx_print_edges, gx_print_ellipsoid,
    gx_print_kinds, gx_print_self, gx_print_shard, gx_print_threads;

#endif
