/* Asking one question of each point on all threads, and handing the answers to the caller in the points' order. */
#ifndef GX_POINT_BATCHES_H
#define GX_POINT_BATCHES_H

#include "crossings/index/walk.h"
#include "crossings/queries/points/point_search.h"

typedef GX_ARRAY(char) gx_answer_bytes;

/* What each thread keeps to itself. */
typedef struct {
  const gx_point_query *query;
  gx_cache *cache;
  gx_walk walk;
  gx_approaches approaches;
  void *state; /* the question's, which starts zeroed */
  gx_answer_bytes *answers;
  bool out_of_memory;
} gx_point_worker;

typedef struct {
  size_t answer_size, state_size;
  /* On any thread, for points in an order that keeps neighbours together. */
  void (*ask)(gx_point_worker *worker, const void *context, uint32_t point);
  void (*finish)(gx_point_worker *worker); /* frees what the state holds; may be NULL */
  /* On the calling thread, for every point in order. Any status but GEOX_OK ends the work. */
  geox_status (*deliver)(void *context, uint32_t point, void *answers, size_t count);
} gx_point_question;

/* Adds one answer, of the question's size, for the point in hand. */
static inline void gx_add_answer(gx_point_worker *worker, const void *answer, size_t size) {
  worker->out_of_memory |= !GX_APPEND(*worker->answers, answer, size);
}

/* Returns GEOX_OK, GEOX_STOPPED or GEOX_ERROR_MEMORY. */
geox_status gx_ask_each_point(gx_point_query *query, const gx_point_question *question, void *context);

#endif
