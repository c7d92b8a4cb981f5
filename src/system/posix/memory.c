/* Memory on Linux and other POSIX systems. */
#include "system/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* Two huge pages, so that a block holds at least one whole. Bytes. */
enum { LARGE_BLOCK = 4 << 20 };

/* The advice covers every page that the block touches, since a mapping that was split could no longer grow in place. */
void *gx_in_large_pages(void *block, size_t bytes) {
  if (!block || bytes < LARGE_BLOCK) return block;
#ifdef MADV_HUGEPAGE
  const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
  madvise((char *)block - lead, lead + bytes + sizeof(size_t), MADV_HUGEPAGE);
#endif
  return block;
}

void *gx_aligned_alloc(size_t alignment, size_t bytes) { return aligned_alloc(alignment, bytes); }

void gx_aligned_free(void *block) { free(block); }
