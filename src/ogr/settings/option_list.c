#include "ogr/settings/option_list.h"

#include <string.h>

static const gx_given_option *find_given(const gx_given_option *given, const char *name) {
  while (given && strcmp(given->name, name) != 0) given = given->earlier;
  return given;
}

bool gx_was_given(const gx_settings *settings, const char *name) { return find_given(settings->given, name); }

/* The earliest first. A value replaces those before it, unless the option is a repeated one. */
static void visit_given(const gx_given_option *latest, const gx_option *option, gx_option_visitor *visit, void *user) {
  const gx_given_option *given = find_given(latest, option->shown.name);
  if (!given) return;
  if (option->shown.type == GEOX_OPTION_REPEATED) visit_given(given->earlier, option, visit, user);
  visit(option, given->text, user);
}

static void visit_printed(const gx_settings *settings, const gx_option *option, gx_option_visitor *visit, void *user) {
  gx_settings defaults = {0};
  geox_search_options_init(&defaults.search);
  gx_printed text = {""}, usual = {""};
  option->print(settings, gx_option_member(settings, option), &text);
  option->print(&defaults, gx_option_member(&defaults, option), &usual);
  if (strcmp(text.at, usual.at) != 0 || gx_was_given(settings, option->shown.name))
    visit(option, option->shown.value ? text.at : "", user);
}

void gx_each_option(const gx_settings *settings, gx_option_visitor *visit, void *user) {
  const gx_option *option = NULL;
  for (size_t i = 0; (option = gx_option_at(i)); i++) {
    const void *member = gx_option_member(settings, option);
    if (option->flag) {
      if (settings->flags & option->flag) visit(option, "", user);
    } else if (option->print) {
      visit_printed(settings, option, visit, user);
    } else if (option->read) {
      visit_given(settings->given, option, visit, user);
    } else if (option->shown.type == GEOX_OPTION_REPEATED) {
      for (const char *const *text = *(const char *const *const *)member; text && *text; text++)
        visit(option, *text, user);
    } else if (*(const char *const *)member) {
      visit(option, *(const char *const *)member, user);
    }
  }
}
