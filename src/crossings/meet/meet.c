#include "crossings/meet/meet.h"

static void add_contact(gx_approach *approach, gx_contact contact) {
  for (int i = 0; i < approach->contact_count; i++)
    if (approach->contacts[i].a == contact.a && approach->contacts[i].b == contact.b) return;
  approach->contacts[approach->contact_count++] = contact;
}

static void add_other_ends(const gx_edge *a, const gx_edge *b, gx_approach *approach) {
  for (int i = 0; i < approach->contact_count && approach->contact_count + 2 <= (int)GX_COUNT(approach->contacts);
       i++) {
    const gx_contact at = approach->contacts[i];
    if (gx_edge_is_loop(a) && gx_at_vertex((gx_spot){a->id, at.a}))
      add_contact(approach, (gx_contact){at.a == 0 ? GX_AT_END : 0, at.b});
    if (gx_edge_is_loop(b) && gx_at_vertex((gx_spot){b->id, at.b}))
      add_contact(approach, (gx_contact){at.a, at.b == 0 ? GX_AT_END : 0});
  }
}

void gx_approach_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_approach *approach) {
  const double tolerance = gx_space_for(a)->tolerance;
  approach->contact_count = 0;
  for (int end = 0; end < 2; end++) {
    const double own = end ? GX_AT_END : 0;
    approach->a[end] = gx_place_vertex(cache, b, a, end);
    approach->b[end] = gx_place_vertex(cache, a, b, end);
    if (approach->a[end].distance <= tolerance) add_contact(approach, (gx_contact){own, approach->a[end].along});
    if (approach->b[end].distance <= tolerance) add_contact(approach, (gx_contact){approach->b[end].along, own});
  }
  if (approach->contact_count && (gx_edge_is_loop(a) || gx_edge_is_loop(b))) add_other_ends(a, b, approach);
}
