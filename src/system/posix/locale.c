/* Locales on POSIX systems. */
#include "system/locale.h"

#include <locale.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

bool gx_locale_create(gx_locale *locale) {
  *locale = (gx_locale){newlocale(LC_ALL_MASK, "C", (locale_t)0), 0};
  return locale->plain;
}

void gx_locale_destroy(gx_locale *locale) {
  if (locale->plain) freelocale(locale->plain);
  locale->plain = 0;
}

void gx_locale_enter(gx_locale *locale) { locale->hosts = uselocale(locale->plain); }
void gx_locale_leave(const gx_locale *locale) { uselocale(locale->hosts); }
