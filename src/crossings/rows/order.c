#include "crossings/rows/order.h"

#include "crossings/queries/near/near.h"
#include "crossings/scan/scan.h"

enum { INSERTION_LIMIT = 12 };

/* After the order of the contract come ties between stretches at one meeting, broken so that no path through the index
 * can change them. */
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

/* A near miss may be at any place on its line, so the first block answers for all. */
static void scan_whole_line(gx_worker *worker, size_t block) {
  const gx_edge_id start = gx_block_start(worker->search->a, block);
  if (block != start.line->first_block) return;
  for (size_t i = 0; i < gx_block_count(start.line); i++) gx_scan_block(worker, block + i);
  gx_near_finish_line(worker, start);
}

bool gx_rows_of_block(gx_worker *worker, size_t block, gx_rows *ordered) {
  worker->rows.count = 0;
  (gx_seeks_near(worker->search) ? scan_whole_line : gx_scan_block)(worker, block);
  const size_t count = worker->rows.count;
  if (worker->out_of_memory || gx_cache_has_failed(worker->cache) || !GX_RESERVE(worker->keys, count + count / 2) ||
      !GX_RESERVE(*ordered, count))
    return false;
  if (!count) return true;
  gx_row_key *keys = worker->keys.at;
  for (size_t i = 0; i < count; i++) keys[i] = (gx_row_key){worker->rows.at[i].a.distance, &worker->rows.at[i]};
  sort_keys(keys, keys + count, count);
  for (size_t i = 0; i < count; i++) ordered->at[ordered->count++] = *keys[i].row;
  return true;
}
