#include "crossings/meet/meet.h"

static void add_contact(gx_edge_relation *relation, gx_contact contact) {
  for (int i = 0; i < relation->contact_count; i++)
    if (relation->contacts[i].a == contact.a && relation->contacts[i].b == contact.b) return;
  relation->contacts[relation->contact_count++] = contact;
}

static void add_other_ends(const gx_edge *a, const gx_edge *b, gx_edge_relation *relation) {
  for (int i = 0; i < relation->contact_count && relation->contact_count + 2 <= (int)GX_COUNT(relation->contacts);
       i++) {
    const gx_contact at = relation->contacts[i];
    if (gx_edge_is_loop(a) && gx_at_vertex((gx_linear_location){a->id, at.a}))
      add_contact(relation, (gx_contact){at.a == 0 ? GX_AT_END : 0, at.b});
    if (gx_edge_is_loop(b) && gx_at_vertex((gx_linear_location){b->id, at.b}))
      add_contact(relation, (gx_contact){at.a, at.b == 0 ? GX_AT_END : 0});
  }
}

void gx_relate_edges(gx_cache *cache, const gx_edge *a, const gx_edge *b, gx_edge_relation *relation) {
  const double tolerance = gx_space_for(a)->tolerance;
  relation->contact_count = 0;
  for (int end = 0; end < 2; end++) {
    const double own = end ? GX_AT_END : 0;
    relation->a[end] = gx_vertex_proximity(cache, b, a, end);
    relation->b[end] = gx_vertex_proximity(cache, a, b, end);
    if (relation->a[end].distance <= tolerance) add_contact(relation, (gx_contact){own, relation->a[end].along});
    if (relation->b[end].distance <= tolerance) add_contact(relation, (gx_contact){relation->b[end].along, own});
  }
  if (relation->contact_count && (gx_edge_is_loop(a) || gx_edge_is_loop(b))) add_other_ends(a, b, relation);
}
