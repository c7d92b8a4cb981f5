/* Editing strands. The edited ones are copied into new draft sets, and keep their cuts. The rest stay where they are.
 */
#ifndef GX_DRAFTS_H
#define GX_DRAFTS_H

#include "crossings/network/graph.h"

/* One strand while it is edited. */
typedef struct {
  int64_t feature;
  int32_t part;
  bool is_ring, has_z, has_m;
  gx_stations stations; /* a NaN distance is measured afterwards */
} gx_sketch;

typedef struct {
  const bool *is_edited; /* for each strand; NULL for all */
  /* False if out of memory. The network is as it was before any of the edits. If this is NULL, cuts just become
   * vertices. */
  bool (*edit)(void *context, uint32_t strand, gx_sketch *sketch);
  void *context;
} gx_editor;

/* The cuts, if there are any, must be settled, and are again afterwards. */
geox_status gx_redraft(geox_network *network, const gx_editor *editor);

/* An empty draft for a set. Free it even if this fails. */
geox_status gx_draft_create(const geox_network *network, int set, gx_holder *draft);
/* Adds a strand's sketch, unless it has no length. */
geox_status gx_draft_add(gx_holder *draft, uint32_t strand, const gx_sketch *sketch);
/* Once it has all its lines, and is where it will stay. */
geox_status gx_holder_prepare(const geox_network *network, gx_holder *holder);
void gx_draft_free(gx_holder *draft);

#endif
