#include "ogr/formats/openstreetmap/tags.h"

#include "ogr/formats/memory_copy.h"
#include "ogr/text/sql_words.h"

static const char OWN_FIELDS[] =
    "none fid osm_id osm_way_id osm_version osm_timestamp osm_uid osm_user osm_changeset other_tags all_tags z_order "
    "ogr_geometry ogr_style ogr_geom_wkt ogr_geom_area";
static const char KEYWORDS[] = "and or not is null in like ilike escape between as true false character integer bigint "
                               "smallint float numeric boolean";

static char **add_compared_names(char **names, const gx_settings *settings) {
  names = CSLInsertStrings(names, -1, (char **)settings->same);
  return CSLInsertStrings(names, -1, (char **)settings->differ);
}

/* The tags whose values the job reads, which leaves out those that it only filters by. */
static char **needed_names(const gx_settings *settings, const gx_input_settings *input) {
  return add_compared_names(gx_split_names(input->fields), settings);
}

static char **add_names_in_filter(char **names, const char *sql) {
  char token[256], next[256];
  for (gx_sql_token type; sql && (type = gx_sql_next(&sql, &token));) {
    gx_sql_next(&(const char *){sql}, &next);
    if (type == GX_SQL_QUOTED_NAME ||
        (type == GX_SQL_WORD && (*token < '0' || *token > '9') && *next != '(' && !gx_is_among(token, KEYWORDS)))
      names = CSLAddString(names, token);
  }
  return names;
}

/* The list that follows "attributes=" in one section of the configuration. */
static void extend_list(gx_text *text, const char *section, const char *list, char **names, char ***added) {
  char **present = gx_split_names(list);
  gx_text_add(text, list);
  for (char **name = names; name && *name; name++) {
    if (CSLFindString(present, *name) >= 0 || gx_is_among(*name, OWN_FIELDS) || !**name || strpbrk(*name, ",=\r\n"))
      continue;
    gx_text_format(text, ",%s", *name);
    present = CSLAddString(present, *name);
    *added = CSLAddString(*added, CPLSPrintf("%s%.255s", section, *name));
  }
  CSLDestroy(present);
}

geox_status gx_add_osm_tags(gx_context *context, gx_in_dataset *dataset) {
  static const char LIST[] = "attributes=";
  const char *usual = CPLGetConfigOption("OSM_CONFIG_FILE", NULL);
  char **names = add_names_in_filter(needed_names(context->settings, dataset->options), dataset->options->where);
  /* A configuration of the user's own says what the fields are. */
  const bool is_wanted = CSLCount(names) && !usual && !CSLFetchNameValue(dataset->open_options, "CONFIG_FILE");
  char **lines = is_wanted && (usual = CPLFindFile("gdal", "osmconf.ini")) ? CSLLoad(usual) : NULL;
  gx_memory_copy copy = {0};
  gx_text_add(&copy.text, "attribute_name_laundering=no\n");
  const char *section = "";
  for (char **line = lines; line && *line; line++) {
    if (**line == '[') section = *line;
    gx_text_add(&copy.text, STARTS_WITH(*line, LIST) ? LIST : *line);
    if (STARTS_WITH(*line, LIST)) extend_list(&copy.text, section, *line + strlen(LIST), names, &dataset->added_fields);
    gx_text_add(&copy.text, "\n");
  }
  CSLDestroy(lines);
  CSLDestroy(names);
  if (dataset->added_fields) {
    gx_copy_start(&copy, dataset, "tags", "osmconf.ini");
    gx_copy_flush(&copy);
    if (copy.file) VSIFCloseL(copy.file);
    dataset->open_options = CSLSetNameValue(dataset->open_options, "CONFIG_FILE", copy.path);
  }
  gx_text_free(&copy.text);
  return copy.text.failed ? GX_OUT_OF_MEMORY(context) : GEOX_OK;
}

static char **added_tags(const gx_in_layer *layer) {
  char **tags = NULL, section[64];
  snprintf(section, sizeof section, "[%s]", OGR_L_GetName(layer->handle));
  for (char **added = layer->dataset.added_fields; *added; added++)
    if (STARTS_WITH(*added, section)) tags = CSLAddString(tags, *added + strlen(section));
  return tags;
}

static char **unseen_tags(OGRLayerH probe, char **added) {
  char **unseen = CSLDuplicate(added);
  for (OGRFeatureH feature; unseen && *unseen && (feature = OGR_L_GetNextFeature(probe)); OGR_F_Destroy(feature))
    for (int i = CSLCount(unseen) - 1; i >= 0; i--) {
      const int field = OGR_F_GetFieldIndex(feature, unseen[i]);
      if (field >= 0 && OGR_F_IsFieldSetAndNotNull(feature, field)) unseen = CSLRemoveStrings(unseen, i, 1, NULL);
    }
  return unseen;
}

/* GDAL gives a tag as a field or in other_tags, never both. */
static void warn_of_moved_tags(gx_context *context, const gx_in_layer *layer, char **added, char **unseen) {
  static const char REST[] = "other_tags";
  char **selecting = add_names_in_filter(add_compared_names(NULL, context->settings), layer->dataset.options->where);
  for (char **tag = added; tag && *tag && CSLFindString(selecting, REST) >= 0; tag++)
    if (CSLFindString(unseen, *tag) < 0)
      gx_warn(context, GX_WARN_UNKNOWN_TAG,
              "%s: the tag '%s' is named, so it is a field and not in %s, by which this run selects; select by the "
              "field instead",
              layer->name, *tag, REST);
  CSLDestroy(selecting);
}

/* A filter such as "tunnel IS NULL" is sound where there is no tunnel, so that only warns. */
geox_status gx_check_osm_tags(gx_context *context, const gx_in_layer *layer, OGRLayerH probe) {
  char **added = added_tags(layer), **unseen = unseen_tags(probe, added),
       **needed = needed_names(context->settings, layer->dataset.options);
  geox_status status = GEOX_OK;
  for (char **tag = unseen; tag && *tag && status == GEOX_OK && !gx_gdal_failed(context); tag++) {
    if (CSLFindString(needed, *tag) >= 0)
      status = GX_REFUSE(context, GEOX_ERROR_DATA,
                         "%s has no field '%s', and no feature has that tag (is it misspelt?)", layer->name, *tag);
    else
      gx_warn(context, GX_WARN_UNKNOWN_TAG,
              "%s: no feature has the tag '%s', so " GX_OPTION("%swhere") " takes it as null (is it misspelt?)",
                                                               layer->name, *tag, layer->dataset.option);
  }
  if (status == GEOX_OK) warn_of_moved_tags(context, layer, added, unseen);
  CSLDestroy(added);
  CSLDestroy(unseen);
  CSLDestroy(needed);
  return status;
}
