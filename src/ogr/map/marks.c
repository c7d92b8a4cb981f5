#include "ogr/map/marks.h"

enum { MAX_MARKS = 8192 };

void gx_marks_halve(gx_marks *marks, int kind) {
  gx_mark *rows = marks->kinds[kind].rows.at;
  size_t *count = &marks->kinds[kind].rows.count;
  *count = (*count + 1) / 2;
  for (size_t i = 0; i < *count; i++) rows[i] = rows[2 * i];
  marks->kinds[kind].halvings++;
}

bool gx_marks_add(gx_marks *marks, const gx_mark *mark) {
  const geox_row *row = &mark->row;
  if (marks->kinds[row->kind].rows.count == MAX_MARKS) gx_marks_halve(marks, (int)row->kind);
  const uint64_t step = (uint64_t)1 << marks->kinds[row->kind].halvings;
  return marks->kinds[row->kind].seen++ % step || GX_PUSH(marks->kinds[row->kind].rows, *mark);
}

void gx_marks_halve_sections(gx_marks *marks) {
  marks->sections.count = (marks->sections.count + 1) / 2;
  for (size_t i = 0; i < marks->sections.count; i++) marks->sections.at[i] = marks->sections.at[2 * i];
  marks->section_halvings++;
}

bool gx_marks_shade(gx_marks *marks, const geox_section *section) {
  if (marks->sections.count == MAX_MARKS) gx_marks_halve_sections(marks);
  return marks->sections_seen++ % ((uint64_t)1 << marks->section_halvings) || GX_PUSH(marks->sections, *section);
}

void gx_marks_free(gx_marks *marks) {
  free(marks->sections.at);
  for (int kind = 0; kind < GEOX_MAX_KINDS; kind++) free(marks->kinds[kind].rows.at);
}
