#include "ogr/formats/coordinate_columns.h"

static int place_of(char **names, const char *spellings) {
  for (int i = 0; names && names[i]; i++)
    if (gx_is_among(names[i], spellings)) return i;
  return -1;
}

bool gx_find_coordinates(char **names, int *x, int *y) {
  static const char *const PAIRS[][2] = {
      {"lon lng long longitude", "lat latitude"}, {"x", "y"}, {"easting", "northing"}};
  for (size_t i = 0; i < GX_COUNT(PAIRS); i++)
    if ((*x = place_of(names, PAIRS[i][0])) >= 0 && (*y = place_of(names, PAIRS[i][1])) >= 0) return true;
  *x = *y = -1;
  return false;
}

bool gx_find_coordinate_fields(OGRLayerH layer, int *x, int *y) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  char **names = NULL;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); i++)
    names = CSLAddString(names, OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
  const bool found = gx_find_coordinates(names, x, y);
  CSLDestroy(names);
  return found;
}
