/* Memory that is aligned, or in large pages. */
#ifndef GX_MEMORY_H
#define GX_MEMORY_H

#include <stddef.h>

/* Asks for large pages under a large block, since faulting in 4 KB at a time can cost more than filling them. Returns
 * the block, which may be NULL. */
void *gx_in_large_pages(void *block, size_t bytes);

/* bytes must be a multiple of the alignment. NULL if out of memory. Free it with gx_aligned_free alone. */
void *gx_aligned_alloc(size_t alignment, size_t bytes);
void gx_aligned_free(void *block);

#endif
