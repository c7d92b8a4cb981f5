/* The layers of shared stretches, and of runs inside polygons. */
#ifndef GX_SECTIONS_H
#define GX_SECTIONS_H

#include "ogr/write/copied_fields.h"

enum { GX_OVERLAPS, GX_INSIDE, GX_SECTION_LAYERS };

/* Starts zeroed, but for the layer's first members. */
typedef struct {
  gx_out_layer layer;
  gx_copied_fields a, b;
} gx_sections;

typedef struct {
  bool (*keeps_pair)(int64_t record_a, int64_t record_b, void *user);
  geox_section_visitor note; /* or NULL. It gets each one written, and returns false if out of memory */
  void *user;
} gx_section_hooks;

/* Creates the layer, GX_OVERLAPS or GX_INSIDE, and fills it. */
geox_status gx_sections_write(gx_context *context, gx_sections *sections, int which, const gx_section_hooks *hooks);
void gx_sections_free(gx_sections *sections);

#endif
