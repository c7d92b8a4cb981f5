/* Not a parser: it finds where elements start and end, and leaves bad syntax to GDAL. */
#include "ogr/formats/openstreetmap_xml.h"

#include "ogr/common/byte_reader.h"
#include "ogr/formats/memory_copy.h"

#include <cpl_string.h>

enum { NODE, WAY, RELATION, TYPES, MAX_TAG = 1024 };

typedef struct {
  int type;
  int64_t id;
  size_t start, end;
  bool is_in_way; /* a node that a way's <nd> gives the place of */
} element;

typedef struct {
  gx_byte_reader input;
  size_t offset;
  char tag[MAX_TAG];
  bool is_empty; /* the tag closes itself */
  element last;
  bool is_sorted, is_tidy, is_whole, lists;
  GX_ARRAY(element) elements;
  bool failed;
} scan;

/* Returns where the tag starts, or SIZE_MAX at the end of the file. */
static size_t next_tag(scan *state) {
  int byte = 0, before = 0, quote = 0;
  while ((byte = gx_take_byte(&state->input)) != EOF && byte != '<') state->offset++;
  const size_t start = state->offset++;
  size_t length = 0;
  for (; (byte = gx_take_byte(&state->input)) != EOF && (state->offset++, quote || byte != '>'); before = byte) {
    if ((byte == '"' || byte == '\'') && (!quote || quote == byte) && length && state->tag[0] != '!') quote ^= byte;
    if (length + 1 < MAX_TAG) state->tag[length++] = (char)(byte < ' ' ? ' ' : byte == '\'' ? '"' : byte);
  }
  state->tag[length] = 0;
  state->is_empty = before == '/';
  return byte == EOF ? SIZE_MAX : start;
}

static bool is_named(const char *tag, const char *name) {
  return STARTS_WITH(tag, name) && strchr(" /", tag[strlen(name)]);
}

static int type_of(const char *tag) {
  return is_named(tag, "node") ? NODE : is_named(tag, "way") ? WAY : is_named(tag, "relation") ? RELATION : TYPES;
}

static int64_t number_after(const char *tag, const char *key) {
  const char *found = strstr(tag, key);
  return found ? strtoll(found + strlen(key), NULL, 10) : 0;
}

static void note(scan *state, element found) {
  if (state->lists) state->failed |= !GX_PUSH(state->elements, found);
}

static void scan_element(scan *state, element found) {
  const bool is_deleted = strstr(state->tag, " action=\"delete\"") || strstr(state->tag, " visible=\"false\"");
  const bool is_next = found.type > state->last.type || (found.type == state->last.type && found.id > state->last.id);
  state->is_sorted &= is_next && found.id >= 0;
  state->is_tidy &= is_next && !is_deleted;
  state->last = found;
  for (size_t start = 0, is_open = !state->is_empty; is_open && (start = next_tag(state)) != SIZE_MAX;) {
    is_open = state->tag[0] != '/' || type_of(state->tag + 1) != found.type;
    if (found.type != WAY || !is_named(state->tag, "nd") || !strstr(state->tag, " lat=")) continue;
    state->is_tidy = false;
    note(state, (element){NODE, number_after(state->tag, " ref=\""), start, state->offset, true});
  }
  found.end = state->offset;
  if (!is_deleted) note(state, found);
}

static void scan_file(scan *state) {
  state->is_sorted = state->is_tidy = true;
  state->last = (element){.type = -1};
  for (size_t start; (start = next_tag(state)) != SIZE_MAX;) {
    const int type = type_of(state->tag);
    state->is_whole |= strcmp(state->tag, "/osm") == 0;
    if (type != TYPES)
      scan_element(state, (element){.type = type, .id = number_after(state->tag, " id=\""), .start = start});
  }
}

/* Of one element's copies, the fullest comes first. */
static int by_id(const void *left, const void *right) {
  const element *a = left, *b = right;
  if (a->type != b->type || a->id != b->id) return a->type != b->type ? a->type - b->type : GX_ORDER(a->id, b->id);
  if (a->is_in_way != b->is_in_way) return a->is_in_way - b->is_in_way;
  return GX_ORDER(b->end - b->start, a->end - a->start);
}

static void add_element(gx_text *out, const char *file, const element *found) {
  const char *text = file + found->start, *end = file + found->end;
  if (found->is_in_way) {
    gx_text_add(out, "<node id=\"");
    gx_text_add_integer(out, found->id);
    gx_text_add(out, "\"");
    text += strlen("<nd");
    end -= end[-2] == '/' ? 2 : 1;
  }
  gx_text_add_bytes(out, text, (size_t)(end - text));
  gx_text_add(out, found->is_in_way ? "/>\n" : "\n");
}

static geox_status copy_in_order(gx_context *context, gx_in_dataset *dataset, scan *state) {
  GByte *file = NULL;
  vsi_l_offset size = 0;
  if (state->failed || !VSIIngestFile(NULL, dataset->path, &file, &size, -1)) return GX_OUT_OF_MEMORY(context);
  gx_memory_copy copy = {0};
  gx_copy_start(&copy, dataset, "tidied", "input.osm");
  gx_text_add(&copy.text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n");
  GX_SORT(state->elements, by_id);
  for (size_t i = 0; i < state->elements.count; i++) {
    const element *found = &state->elements.at[i];
    if (found->end > size || (i && found->type == found[-1].type && found->id == found[-1].id)) continue;
    add_element(&copy.text, (const char *)file, found);
    gx_copy_flush(&copy);
  }
  gx_text_add(&copy.text, "</osm>\n");
  VSIFree(file);
  return gx_copy_finish(context, &copy, dataset, NULL);
}

geox_status gx_tidy_osm_xml(gx_context *context, gx_in_dataset *dataset, bool *is_sorted) {
  VSILFILE *file = VSIFOpenL(dataset->path, "rb");
  if (!file) return GEOX_OK;
  scan state = {.input.file = file};
  scan_file(&state);
  *is_sorted = state.is_sorted && state.is_tidy;
  geox_status status = GEOX_OK;
  if (state.is_whole && !state.is_tidy) {
    VSIRewindL(file);
    state = (scan){.input.file = file, .lists = true};
    scan_file(&state);
    status = copy_in_order(context, dataset, &state);
  }
  VSIFCloseL(file);
  free(state.elements.at);
  return status;
}
