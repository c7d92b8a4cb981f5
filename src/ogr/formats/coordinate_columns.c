#include "ogr/formats/coordinate_columns.h"

static int place_of(char **names, const char *spellings) {
  for (int i = 0; names && names[i]; i++)
    if (gx_is_among(names[i], spellings)) return i;
  return -1;
}

/* With these bare names the first of each is taken, whatever else the table has. */
static bool find_bare_pair(char **names, int *x, int *y) {
  static const char *const PAIRS[][2] = {
      {"lon lng long longitude", "lat latitude"}, {"x", "y"}, {"easting", "northing"}};
  for (size_t i = 0; i < GX_COUNT(PAIRS); i++)
    if ((*x = place_of(names, PAIRS[i][0])) >= 0 && (*y = place_of(names, PAIRS[i][1])) >= 0) return true;
  return false;
}

/* Returns how many names have the role, and gives the place of one. */
static int count_with_role(char **names, gx_coordinate_role role, int *place) {
  int count = 0;
  for (int i = 0; names && names[i]; i++)
    if (gx_name_has_role(names[i], role) && !count++) *place = i;
  return count;
}

static bool find_by_role(char **names, int *x, int *y) {
  for (char **name = names; name && *name; name++)
    if (gx_name_completes_degrees(*name)) return false;
  for (gx_coordinate_role role = 0; role < GX_LAT_THEN_LON; role += 2) {
    const int pairs = count_with_role(names, role, x) * count_with_role(names, role + 1, y);
    if (pairs) return pairs == 1;
  }
  return false;
}

bool gx_find_coordinates(char **names, int *x, int *y) {
  if (find_bare_pair(names, x, y) || find_by_role(names, x, y)) return true;
  *x = *y = -1;
  return false;
}

bool gx_may_name_coordinates(char **names) {
  int hints = 0, filled = 0, positions = 0;
  for (char **name = names; name && *name; name++) {
    if (gx_is_plain_number(*name)) return false;
    hints += gx_name_hints_at_coordinate(*name);
    filled += **name != 0;
  }
  for (gx_coordinate_role role = GX_LAT_THEN_LON; role < GX_COORDINATE_ROLES; role++)
    positions += count_with_role(names, role, &(int){0});
  return filled > 2 && (hints > 1 || positions);
}

static char **field_names(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  char **names = NULL;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++)
    names = CSLAddString(names, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
  return names;
}

bool gx_find_position_field(OGRLayerH layer, int *field, gx_coordinate_role *role) {
  char **names = field_names(layer);
  int count = 0;
  for (gx_coordinate_role tried = GX_LAT_THEN_LON; tried < GX_COORDINATE_ROLES; tried++) {
    const int found = count_with_role(names, tried, field);
    if (found) *role = tried;
    count += found;
  }
  /* Flightradar24's tracks have this column, and the latitude first. */
  if (count == 1 && *role == GX_POSITION && CSLFindString(names, "Callsign") >= 0 && CSLFindString(names, "UTC") >= 0)
    *role = GX_LAT_THEN_LON;
  CSLDestroy(names);
  return count == 1;
}

void gx_list_coordinate_candidates(OGRLayerH layer, gx_text *list) {
  char **names = field_names(layer);
  for (char **name = names; name && *name; name++) {
    bool is_candidate = gx_name_hints_at_coordinate(*name);
    for (gx_coordinate_role role = 0; role < GX_COORDINATE_ROLES; role++) is_candidate |= gx_name_has_role(*name, role);
    if (is_candidate) gx_text_add_item(list, "%s", *name);
  }
  CSLDestroy(names);
}

bool gx_find_coordinate_fields(OGRLayerH layer, int *x, int *y) {
  char **names = field_names(layer);
  const bool found = gx_find_coordinates(names, x, y);
  CSLDestroy(names);
  return found;
}

bool gx_has_xy_column(const gx_input_settings *options, char **names) {
  char **wanted = gx_split_names(options->xy);
  const bool has = wanted && *wanted && CSLFindString(names, *wanted) >= 0;
  CSLDestroy(wanted);
  return has;
}

bool gx_has_xy_field(const gx_input_settings *options, OGRLayerH layer) {
  char **names = field_names(layer);
  const bool has = gx_has_xy_column(options, names);
  CSLDestroy(names);
  return has;
}
