#include "ogr/formats/openstreetmap/xml.h"

#include "ogr/formats/memory_copy.h"
#include "ogr/formats/openstreetmap/parser.h"

#include <math.h>

/* The ways or relations that lack some of their parts. */
typedef struct {
  int64_t count, first_id;
} incomplete;

/* What one pass over the file finds. The other members are valid only if is_tidy is true. */
typedef struct {
  bool is_tidy, defeats_fast_index, has_tagged_way;
  GX_ARRAY(int64_t) ids[GX_OSM_TYPES]; /* rising */
  incomplete lacking[GX_OSM_TYPES];
} survey;

static bool comes_next(const survey *seen, const gx_osm_element *element) {
  for (gx_osm_type later = element->type + 1; later < GX_OSM_TYPES; later++)
    if (seen->ids[later].count) return false;
  const size_t count = seen->ids[element->type].count;
  return !count || seen->ids[element->type].at[count - 1] < element->id;
}

/* For a way or a relation. */
static bool has_all_parts(const survey *seen, const gx_osm_element *element) {
  const int64_t *ids = seen->ids[element->type - 1].at;
  const size_t count = seen->ids[element->type - 1].count;
  for (size_t i = 0; i < element->refs.count; i++)
    if (!count || !bsearch(&element->refs.at[i], ids, count, sizeof *ids, gx_compare_ids)) return false;
  return element->type != GX_OSM_WAY || element->refs.count > 1;
}

/* GDAL would put a node that has no position at 0, 0. */
static bool is_void(const gx_osm_element *element) {
  return element->is_deleted || (element->type == GX_OSM_NODE && !element->has_position);
}

static bool survey_element(const gx_osm_element *element, void *user) {
  survey *seen = user;
  seen->is_tidy = seen->is_tidy && comes_next(seen, element) && !element->is_inline && !is_void(element);
  if (!seen->is_tidy) return true;
  /* GDAL's fast index takes no negative id, and holds a node that rounds to 0, 0 in its units of 1e-7 degrees as
   * absent. */
  seen->defeats_fast_index |=
      element->id < 0 || (element->has_position && fmax(fabs(element->lat), fabs(element->lon)) < 1e-7);
  seen->has_tagged_way |= element->type == GX_OSM_WAY && element->has_tags;
  incomplete *lacking = &seen->lacking[element->type];
  if (element->type != GX_OSM_NODE && !has_all_parts(seen, element) && !lacking->count++)
    lacking->first_id = element->id;
  return GX_PUSH(seen->ids[element->type], element->id);
}

static void warn_of_gaps(gx_context *context, const gx_in_dataset *dataset, const survey *seen) {
  const incomplete *ways = &seen->lacking[GX_OSM_WAY], *relations = &seen->lacking[GX_OSM_RELATION];
  if (ways->count)
    gx_warn(context, GX_WARN_INCOMPLETE_OSM,
            "%s lacks nodes of %" PRId64 " of its ways, such as way %" PRId64
            "; these run straight between the nodes that it has, or are left out; export it with complete ways",
            dataset->name, ways->count, ways->first_id);
  /* Nearly every extract cuts some relation, which does not matter to its lines. */
  const char *layer = dataset->options->layer;
  if (relations->count && (layer ? !gx_is_among(layer, "lines points") : !seen->has_tagged_way))
    gx_warn(context, GX_WARN_INCOMPLETE_OSM,
            "%s lacks ways of %" PRId64 " of its relations, such as relation %" PRId64
            "; these are incomplete or left out; export it with complete relations",
            dataset->name, relations->count, relations->first_id);
  if (seen->ids[GX_OSM_WAY].count && !seen->has_tagged_way && !seen->ids[GX_OSM_RELATION].count)
    gx_warn(context, GX_WARN_INCOMPLETE_OSM,
            "%s: no way has a tag, and GDAL reads only those that do; export it with tags", dataset->name);
}

static geox_status survey_file(gx_context *context, const gx_in_dataset *dataset, bool is_tidied, bool *is_tidy,
                               bool *suits_fast_index) {
  survey seen = {.is_tidy = true};
  gx_osm_visitor visitor = {.visit = survey_element, .user = &seen};
  const geox_status status = gx_parse_osm_xml(context, dataset, &visitor);
  *is_tidy = is_tidied || (seen.is_tidy && !visitor.is_unusual);
  *suits_fast_index = !seen.defeats_fast_index;
  if (status == GEOX_OK && *is_tidy) warn_of_gaps(context, dataset, &seen);
  for (size_t i = 0; i < GX_OSM_TYPES; i++) free(seen.ids[i].at);
  return status;
}

/* One occurrence of an element, which a file may hold several times. */
typedef struct {
  int64_t id, version;
  size_t start, length; /* among the collection's XML */
  uint64_t shape;       /* a hash of its position or its parts; 0 if it gives none */
  gx_osm_type type;
  bool is_inline, is_edited, is_deleted, is_void;
} occurrence;

typedef struct {
  GX_ARRAY(occurrence) occurrences;
  gx_text xml;
} collection;

static uint64_t shape_of(const gx_osm_element *element) {
  static const uint64_t MIXER = 0x9E3779B97F4A7C15;
  uint64_t hash = element->has_position || element->refs.count;
  if (element->has_position)
    hash += ((uint64_t)llround(element->lat * 1e7) * MIXER + (uint64_t)llround(element->lon * 1e7)) * MIXER;
  for (size_t i = 0; i < element->refs.count; i++) hash = (hash + (uint64_t)element->refs.at[i]) * MIXER;
  return hash;
}

static bool collect_element(const gx_osm_element *element, void *user) {
  collection *all = user;
  const occurrence found = {element->id,         element->version, all->xml.bytes.count, element->xml.bytes.count,
                            shape_of(element),   element->type,    element->is_inline,   element->is_edited,
                            element->is_deleted, is_void(element)};
  gx_text_add_bytes(&all->xml, element->xml.bytes.at, element->xml.bytes.count);
  return !all->xml.failed && GX_PUSH(all->occurrences, found);
}

/* The occurrence that counts comes first: one that says where the element is, or that it is gone; then the newest;
 * then, since Overpass may give an element again without its tags, the fullest. */
static int by_id(const void *left, const void *right) {
  const occurrence *a = left, *b = right;
  const int orders[] = {GX_ORDER(a->type, b->type),
                        GX_ORDER(a->id, b->id),
                        (b->shape || b->is_deleted) - (a->shape || a->is_deleted),
                        a->is_inline - b->is_inline,
                        GX_ORDER(b->version, a->version),
                        b->is_deleted - a->is_deleted,
                        b->is_edited - a->is_edited,
                        GX_ORDER(b->length, a->length)};
  for (size_t i = 0; i < GX_COUNT(orders); i++)
    if (orders[i]) return orders[i];
  return GX_ORDER(a->start, b->start);
}

/* As when two files of new elements, each numbered from -1, have been joined. */
static bool contradicts(const occurrence *kept, const occurrence *other) {
  return kept->shape && other->shape && kept->shape != other->shape && kept->version == other->version &&
         kept->is_edited == other->is_edited && !kept->is_deleted && !(other->is_inline && other->type == GX_OSM_WAY);
}

static geox_status write_copy(gx_context *context, gx_in_dataset *dataset, const collection *all) {
  gx_memory_copy copy = {0};
  gx_copy_start(&copy, dataset, "tidied", "input.osm");
  gx_text_add(&copy.text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n");
  const occurrence *kept = NULL, *disputed = NULL;
  for (size_t i = 0; i < all->occurrences.count; i++) {
    const occurrence *next = &all->occurrences.at[i];
    if (kept && kept->type == next->type && kept->id == next->id) {
      if (!disputed && contradicts(kept, next)) disputed = kept;
      continue;
    }
    kept = next;
    if (!kept->is_void) gx_text_add_bytes(&copy.text, all->xml.bytes.at + kept->start, kept->length);
    gx_copy_flush(&copy);
  }
  gx_text_add(&copy.text, "</osm>\n");
  if (disputed)
    gx_warn(context, GX_WARN_CONFLICTING_OSM,
            "%s gives elements such as %s %" PRId64 " twice, differently and with no newer version; only one is read",
            dataset->name, gx_osm_type_name(disputed->type), disputed->id);
  return gx_copy_finish(context, &copy, dataset, NULL);
}

static geox_status copy_in_order(gx_context *context, gx_in_dataset *dataset) {
  collection all = {0};
  geox_status status =
      gx_parse_osm_xml(context, dataset, &(gx_osm_visitor){.visit = collect_element, .user = &all, .wants_xml = true});
  if (status == GEOX_OK) {
    GX_SORT(all.occurrences, by_id);
    status = write_copy(context, dataset, &all);
  }
  free(all.occurrences.at);
  gx_text_free(&all.xml);
  return status;
}

geox_status gx_tidy_osm_xml(gx_context *context, gx_in_dataset *dataset, bool *suits_fast_index) {
  bool is_tidy = false;
  GX_TRY(survey_file(context, dataset, false, &is_tidy, suits_fast_index));
  if (is_tidy) return GEOX_OK;
  GX_TRY(copy_in_order(context, dataset));
  return survey_file(context, dataset, true, &is_tidy, suits_fast_index);
}
