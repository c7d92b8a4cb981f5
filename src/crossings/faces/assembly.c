#include "crossings/faces/assembly.h"

#include "crossings/faces/draw.h"
#include "crossings/faces/untangle.h"
#include "crossings/network/grouping.h"

/* In parts of the greater. Two halves of the ellipsoid differ by less, and the southern one is then the outside. */
static const double SAME_AREA = 1e-12;

static geox_point start_of(const gx_mesh *mesh, uint32_t half) {
  return gx_sheet_point(mesh->sheet, gx_origin(mesh, half));
}

/* The half-edges outside the frame run clockwise: up the west side and down the east. Gives the lowest on one side. */
static uint32_t foot_of_side(const gx_mesh *mesh, double lon) {
  uint32_t half = mesh->first_of_cell[GX_UNBOUNDED];
  for (; half != GX_NONE; half = mesh->next_in_cell[half]) {
    const geox_point from = start_of(mesh, half), to = start_of(mesh, half ^ 1);
    if (from.lon == lon && to.lon == lon && gx_min(from.lat, to.lat) == -90) break;
  }
  return half;
}

/* Goes up both sides at once. Where no line lies on the cut, the cells on its two sides are one face. */
static void join_across_cut(gx_assembly *assembly) {
  const gx_mesh *mesh = &assembly->mesh;
  const gx_sheet *sheet = mesh->sheet;
  uint32_t west = foot_of_side(mesh, sheet->west), east = foot_of_side(mesh, sheet->east);
  for (double bottom = -90; bottom < 90 && west != GX_NONE && east != GX_NONE;) {
    const double west_top = start_of(mesh, west ^ 1).lat, east_top = start_of(mesh, east).lat;
    const double top = gx_min(west_top, east_top);
    if (top - bottom > 4 * sheet->grain) {
      assembly->across[west / 2] = mesh->cell[east ^ 1];
      assembly->across[east / 2] = mesh->cell[west ^ 1];
      if (!gx_has_line(mesh, west / 2) && !gx_has_line(mesh, east / 2))
        gx_sets_join(assembly->faces, mesh->cell[west ^ 1], mesh->cell[east ^ 1]);
    }
    bottom = top;
    if (west_top == top) west = gx_next_half(mesh, west);
    if (east_top != top) continue;
    uint32_t before = east;
    while (mesh->clockwise[before] != east) before = mesh->clockwise[before];
    east = before ^ 1;
  }
}

void gx_count_owners(const gx_assembly *assembly, uint32_t cell, size_t counts[2]) {
  const gx_cell_cover *cover = &assembly->covers.of_cell[cell];
  const uint32_t first_of_b = assembly->mesh.sheet->network->first_strand[1];
  counts[0] = 0;
  while (counts[0] < cover->count && assembly->covers.owners.at[cover->first + counts[0]] < first_of_b) counts[0]++;
  counts[1] = cover->count - counts[0];
}

/* The face that is left out, or GX_NONE. `areas` is zeroed scratch for each cell. */
static uint32_t find_outside(gx_assembly *assembly, double *areas) {
  const gx_mesh *mesh = &assembly->mesh;
  if (mesh->sheet->kind == GX_PLANE_SHEET) return GX_UNBOUNDED;
  for (uint32_t cell = 0; cell < mesh->cell_count; cell++)
    areas[gx_set_of(assembly->faces, cell)] += assembly->measures.areas[cell];
  const uint32_t foot = assembly->across ? foot_of_side(mesh, mesh->sheet->west) : GX_NONE;
  uint32_t largest = foot == GX_NONE ? GX_UNBOUNDED : gx_set_of(assembly->faces, mesh->cell[foot ^ 1]);
  for (uint32_t cell = 0; cell < mesh->cell_count; cell++) {
    const double excess = areas[cell] - areas[largest], margin = SAME_AREA * areas[largest];
    if (excess > margin || (excess >= -margin && assembly->covers.of_cell[largest].count)) largest = cell;
  }
  return assembly->covers.of_cell[largest].count ? GX_NONE : largest;
}

static geox_status choose_cells(gx_assembly *assembly) {
  const gx_mesh *mesh = &assembly->mesh;
  double *areas = calloc(mesh->cell_count, sizeof *areas);
  GX_NEED(areas);
  const uint32_t outside = find_outside(assembly, areas);
  free(areas);
  for (uint32_t cell = mesh->sheet->kind == GX_DEGREE_SHEET; cell < mesh->cell_count; cell++) {
    const uint32_t face = gx_set_of(assembly->faces, cell);
    size_t counts[2];
    gx_count_owners(assembly, face, counts);
    const unsigned covers = GEOX_COVER_BIT(gx_cover_of(counts)) |
                            (counts[0] > 1 || counts[1] > 1 ? GEOX_COVER_BIT(GEOX_COVER_MULTIPLE) : 0);
    assembly->is_kept[cell] = face != outside && covers & mesh->sheet->options->covers;
    GX_TRY(gx_network_poll(mesh->sheet->network));
  }
  return assembly->is_kept[GX_UNBOUNDED] ? GEOX_ERROR_DATA : GEOX_OK;
}

/* Cells of one face can be neighbours on the sheet even if faces do not merge: round a line that ends at a pole. */
static geox_status join_neighbours(gx_assembly *assembly) {
  const gx_mesh *mesh = &assembly->mesh;
  for (uint32_t half = 0; mesh->sheet->options->merge && half < mesh->half_count; half++) {
    const uint32_t cell = mesh->cell[half];
    if (cell != GX_NONE && assembly->is_kept[cell] && assembly->is_kept[gx_cell_beyond(assembly, half)])
      gx_sets_join(assembly->faces, cell, gx_cell_beyond(assembly, half));
    GX_TRY(gx_network_poll(mesh->sheet->network));
  }
  for (uint32_t cell = 0; cell < mesh->cell_count; cell++) assembly->faces[cell] = gx_set_of(assembly->faces, cell);
  for (uint32_t half = 0; half < mesh->half_count; half += 2) {
    const uint32_t left = mesh->cell[half], right = mesh->cell[half + 1];
    if (left != right && assembly->faces[left] == assembly->faces[right]) gx_sets_join(assembly->patches, left, right);
    GX_TRY(gx_network_poll(mesh->sheet->network));
  }
  for (uint32_t cell = mesh->cell_count; cell--;) {
    const uint32_t patch = assembly->patches[cell] = gx_set_of(assembly->patches, cell);
    const uint32_t first = patch != cell ? patch : assembly->faces[cell];
    uint32_t *list = patch != cell ? assembly->next_in_patch : assembly->next_patch;
    if (first == cell) continue;
    list[cell] = list[first];
    list[first] = cell;
  }
  return GEOX_OK;
}

static geox_status report(const gx_sheet *sheet, double fraction_done) {
  return gx_report_progress(&sheet->network->interrupt, fraction_done) ? GEOX_OK : GEOX_STOPPED;
}

static geox_status find_cells(gx_assembly *assembly, gx_sheet *sheet, gx_segment_tree *tree) {
  GX_TRY(gx_draw_arrangement(sheet));
  GX_TRY(report(sheet, 0.1));
  GX_TRY(gx_segment_tree_build(tree, sheet));
  GX_TRY(gx_untangle(sheet, tree));
  GX_TRY(report(sheet, 0.3));
  GX_TRY(gx_mesh_build(&assembly->mesh, sheet, tree));
  gx_anchor found, *anchor = sheet->kind == GX_PLANE_SHEET ? NULL : &found;
  if (anchor) GX_TRY(gx_find_anchor(&assembly->mesh, tree, anchor));
  gx_segment_tree_free(tree);
  GX_TRY(report(sheet, 0.4));
  GX_TRY(gx_find_covers(&assembly->mesh, anchor, &assembly->covers));
  return gx_measure_mesh(&assembly->mesh, anchor, &assembly->measures);
}

geox_status gx_assemble(gx_assembly *assembly, gx_sheet *sheet) {
  gx_segment_tree tree = {0};
  const geox_status status = find_cells(assembly, sheet, &tree);
  gx_segment_tree_free(&tree);
  GX_TRY(status);
  const uint32_t cells = assembly->mesh.cell_count;
  GX_NEED((assembly->faces = gx_sets_create(cells)) && (assembly->patches = gx_sets_create(cells)) &&
          (assembly->next_in_patch = gx_empty_links(cells)) && (assembly->next_patch = gx_empty_links(cells)) &&
          (assembly->is_kept = calloc(cells, sizeof *assembly->is_kept)));
  if (sheet->kind == GX_DEGREE_SHEET) {
    GX_NEED(assembly->across = gx_empty_links(sheet->segments.count));
    join_across_cut(assembly);
  }
  GX_TRY(choose_cells(assembly));
  return join_neighbours(assembly);
}

void gx_assembly_free(gx_assembly *assembly) {
  gx_mesh_free(&assembly->mesh);
  gx_covers_free(&assembly->covers);
  gx_measures_free(&assembly->measures);
  free(assembly->across);
  free(assembly->faces);
  free(assembly->patches);
  free(assembly->next_in_patch);
  free(assembly->next_patch);
  free(assembly->is_kept);
}
