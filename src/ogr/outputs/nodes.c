#include "ogr/outputs/nodes.h"

#include "ogr/write/line_writer.h"

bool gx_place_node(gx_reprojection *reprojection, bool runs_to_360, const geox_node *node, geox_point *point) {
  if (node->set >= 0 && reprojection->is_native[node->set])
    return gx_place_vertex_of(reprojection, node->set, node->line, node->vertex, point);
  *point = node->point;
  if (runs_to_360 && point->lon < 0) point->lon += 360;
  return gx_point_from_degrees(reprojection->transform, point);
}

enum { X, Y, NODE, DEGREE, COMPONENT, FIELD_COUNT };

typedef struct {
  gx_run *run;
  gx_out_layer *layer;
  int fields[FIELD_COUNT];
  bool runs_to_360, lacks_geometry;
  geox_status status;
} node_writer;

static geox_status write_node(node_writer *work, const geox_network_node *node) {
  /* Progress is reported after about a millisecond of writing. */
  enum { NODES_PER_REPORT = 512 };
  gx_context *context = &work->run->context;
  gx_out_layer *layer = work->layer;
  geox_point at;
  if (!gx_place_node(&layer->reprojection, work->runs_to_360, &node->place, &at))
    return GX_REFUSE(context, GEOX_ERROR_DATA,
                     "%s: the node at longitude %.6f, latitude %.6f cannot be transformed to its CRS",
                     layer->dataset->staged.label, node->place.point.lon, node->place.point.lat);
  at = gx_place_beside(&layer->reprojection, node->set, at, node->point);
  gx_record_start_shape(&layer->record, wkbPoint);
  gx_record_add_point(&layer->record, at, NAN, NAN);
  if (work->lacks_geometry) {
    gx_set_real(&layer->record, work->fields[X], gx_as_given(&layer->reprojection, at).lon);
    gx_set_real(&layer->record, work->fields[Y], gx_as_given(&layer->reprojection, at).lat);
  }
  gx_set_integer(&layer->record, work->fields[NODE], node->number);
  gx_set_integer(&layer->record, work->fields[DEGREE], node->degree);
  gx_set_integer(&layer->record, work->fields[COMPONENT], node->component);
  GX_TRY(gx_out_layer_write(context, layer));
  if (node->number % NODES_PER_REPORT != 1) return GEOX_OK;
  return gx_progress(context, GEOX_PHASE_WRITE,
                     (double)node->number / (double)geox_network_summarize(work->run->network)->nodes);
}

static bool on_node(const geox_network_node *node, void *user) {
  node_writer *work = user;
  return (work->status = write_node(work, node)) == GEOX_OK;
}

geox_status gx_write_nodes(gx_run *run, gx_out_layer *layer) {
  static const char *const NAMES[FIELD_COUNT] = {"x", "y", "node", "degree", "component"};
  gx_context *context = &run->context;
  GX_TRY(gx_out_layer_create(context, layer, wkbPoint));
  node_writer work = {.run = run,
                      .layer = layer,
                      .runs_to_360 = gx_runs_to_360(&layer->reprojection, 0),
                      .lacks_geometry = !gx_out_layer_holds_geometry(layer)};
  for (int i = work.lacks_geometry ? X : NODE; i < FIELD_COUNT; i++)
    GX_TRY(gx_out_layer_add_own_field(context, layer, NAMES[i], i < NODE ? OFTReal : gx_node_field_type(run),
                                      &work.fields[i]));
  GX_TRY(gx_out_layer_start(context, layer));
  const geox_status status = geox_network_visit_nodes(run->network, on_node, &work, NULL);
  return work.status ? work.status : status;
}
