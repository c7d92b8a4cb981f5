#include "ogr/job/run_record.h"

#include "ogr/context/secrets.h"
#include "ogr/settings/option_list.h"
#include "system/clock.h"

void gx_record_started(const gx_run *run, gx_text *json) {
  const gx_utc_time time = gx_utc_time_of((int64_t)run->started);
  gx_text_format(json, "\"%04d-%02d-%02dT%02d:%02d:%02dZ\"", time.year, time.month, time.day, time.hour, time.minute,
                 time.second);
}

static void add_without_secrets(const gx_settings *settings, const char *text, gx_text *json) {
  char *copy = VSIStrdup(text);
  json->failed |= !copy;
  if (!copy) return;
  gx_hide_secrets(settings, copy);
  gx_text_add_json(json, copy);
  VSIFree(copy);
}

typedef struct {
  const gx_settings *settings;
  gx_text *json;
  const gx_option *last;
} listing;

static void close_list(const listing *work) {
  if (work->last && work->last->shown.type == GEOX_OPTION_REPEATED) gx_text_add(work->json, "]");
}

static void add_option(const gx_option *option, const char *text, void *user) {
  listing *work = user;
  const bool is_first_value = !work->last || option != work->last;
  if (is_first_value) close_list(work);
  if (work->last) gx_text_add(work->json, ", ");
  if (is_first_value)
    gx_text_format(work->json, "\"%s\": %s", option->shown.name, option->shown.type == GEOX_OPTION_REPEATED ? "[" : "");
  work->last = option;
  if (option->shown.type == GEOX_OPTION_SWITCH)
    gx_text_add(work->json, "true");
  else
    add_without_secrets(work->settings, text, work->json);
}

void gx_record_options(const gx_run *run, gx_text *json) {
  listing work = {&run->settings, json, NULL};
  gx_text_add(json, "{");
  gx_each_option(&run->settings, add_option, &work);
  close_list(&work);
  gx_text_add(json, "}");
}

static void open_output(const gx_run *run, size_t index, const char *option, const char *path, gx_text *json) {
  gx_text_format(json, "%s\n    {\"option\": \"%s\", \"path\": ", index ? "," : "", option);
  add_without_secrets(&run->settings, path, json);
}

void gx_record_outputs(const gx_run *run, gx_text *json) {
  size_t count = 0;
  gx_text_add(json, "[");
  for (; count < run->outputs.layer_count; count++) {
    const gx_out_layer *layer = &run->outputs.layers[count];
    open_output(run, count, layer->request.option, layer->request.output.path, json);
    gx_text_add(json, ", \"layer\": ");
    gx_text_add_json(json, layer->name);
    gx_text_format(json, ", \"features\": %" PRId64 "}", layer->count);
  }
  if (run->settings.map_path) {
    open_output(run, count++, "map", run->settings.map_path, json);
    gx_text_add(json, "}");
  }
  gx_text_add(json, count ? "\n  ]" : "]");
}

void gx_record_warnings(const gx_run *run, gx_text *json) {
  size_t offset = 0, count = 0;
  gx_text_add(json, "[");
  for (gx_given_warning given; gx_next_warning(&run->context, &offset, &given); count++) {
    gx_text_format(json, "%s\n    {\"name\": \"%s\", \"message\": ", count ? "," : "", gx_warning_name(given.warning));
    gx_text_add_json(json, given.message);
    gx_text_format(json, ", \"silenced\": %s}", gx_is_silenced(&run->settings, given.warning) ? "true" : "false");
  }
  gx_text_add(json, count ? "\n  ]" : "]");
}
