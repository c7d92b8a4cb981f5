#include "crossings/rows/order.h"

enum { INSERTION_LIMIT = 12 };

/* The manual's order is by A's distance, B's line and B's distance. Rows that tie in those, such as the ends of several
 * stretches at one meeting, go by their other fields, so that the order never depends on the index. */
static inline bool precedes(gx_row_key left, gx_row_key right) {
  if (left.distance != right.distance) return left.distance < right.distance;
  const geox_row *a = left.row, *b = right.row;
  if (a->b.line != b->b.line) return a->b.line < b->b.line;
  if (a->b.distance != b->b.distance) return a->b.distance < b->b.distance;
  if (a->kind != b->kind) return a->kind < b->kind;
  return a->gap != b->gap ? a->gap < b->gap : a->overlap < b->overlap;
}

/* A merge sort: qsort's call for each comparison would be a fifth of the time where rows are many. */
static void sort_keys(gx_row_key *keys, gx_row_key *spare, size_t count) {
  if (count <= INSERTION_LIMIT) {
    for (size_t i = 1; i < count; i++) {
      gx_row_key moving = keys[i];
      size_t j = i;
      for (; j > 0 && precedes(moving, keys[j - 1]); j--) keys[j] = keys[j - 1];
      keys[j] = moving;
    }
    return;
  }
  const size_t half = count / 2;
  sort_keys(keys, spare, half);
  sort_keys(keys + half, spare, count - half);
  memcpy(spare, keys, half * sizeof *keys);
  const gx_row_key *left = spare, *right = keys + half;
  gx_row_key *out = keys;
  while (left < spare + half && right < keys + count) {
    const bool take_right = precedes(*right, *left);
    *out++ = *(take_right ? right : left);
    right += take_right;
    left += !take_right;
  }
  memcpy(out, left, (size_t)(spare + half - left) * sizeof *keys);
}

bool gx_flush_in_order(gx_row_buffer *buffer, gx_rows *ordered) {
  const size_t count = buffer->rows.count;
  buffer->rows.count = 0;
  if (buffer->out_of_memory || !GX_RESERVE(buffer->keys, count + count / 2) || !GX_RESERVE(*ordered, count))
    return false;
  if (!count) return true;
  gx_row_key *keys = buffer->keys.at;
  for (size_t i = 0; i < count; i++) keys[i] = (gx_row_key){buffer->rows.at[i].a.distance, &buffer->rows.at[i]};
  sort_keys(keys, keys + count, count);
  for (size_t i = 0; i < count; i++) ordered->at[ordered->count++] = *keys[i].row;
  return true;
}
