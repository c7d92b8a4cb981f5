/* Listing the options that a job has been given, as texts that geox_job_set would take. */
#ifndef GX_OPTION_LIST_H
#define GX_OPTION_LIST_H

#include "ogr/settings/option_table.h"

/* The text is empty for a switch, is valid during the call, and may hold a password. */
typedef void gx_option_visitor(const gx_option *option, const char *text, void *user);

/* In the order of the table, leaving out those at their defaults. A repeated option comes once for each value. */
void gx_each_option(const gx_settings *settings, gx_option_visitor *visit, void *user);

/* For a member whose zero is also a value that can be given. It holds for options that geox_job has no member for. */
bool gx_was_given(const gx_settings *settings, const char *name);

#endif
