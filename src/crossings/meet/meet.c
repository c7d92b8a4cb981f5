#include "crossings/meet/meet.h"

static void add_contact(gx_approach *approach, gx_contact contact) {
  for (int i = 0; i < approach->contact_count; i++)
    if (approach->contacts[i].a == contact.a && approach->contacts[i].b == contact.b) return;
  approach->contacts[approach->contact_count++] = contact;
}

void gx_approach_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_approach *approach) {
  const double tolerance = gx_space_for(a)->tolerance;
  approach->contact_count = 0;
  for (int end = 0; end < 2; end++) {
    const double own = end ? GX_AT_END : 0;
    approach->a[end] = gx_place_vertex(cache, b, gx_edge_vertex(a, end));
    approach->b[end] = gx_place_vertex(cache, a, gx_edge_vertex(b, end));
    if (approach->a[end].distance <= tolerance) add_contact(approach, (gx_contact){own, approach->a[end].along});
    if (approach->b[end].distance <= tolerance) add_contact(approach, (gx_contact){approach->b[end].along, own});
  }
}
