/* Giving one thread the C locale for a while, so that numbers have a decimal point whatever the host has chosen. */
#ifndef GX_LOCALE_H
#define GX_LOCALE_H

#include <stdbool.h>

typedef struct {
  void *plain, *hosts;
} gx_locale;

/* False if out of memory. The other functions then do nothing. */
bool gx_locale_create(gx_locale *locale);
void gx_locale_destroy(gx_locale *locale);

/* On one thread, in pairs. */
void gx_locale_enter(gx_locale *locale);
void gx_locale_leave(const gx_locale *locale);

#endif
