/* Large blocks in large pages. Faulting in 4 KB at a time can cost more than filling them. */
#ifndef GX_PAGES_H
#define GX_PAGES_H

#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

/* Two huge pages, so that a block holds at least one whole. Bytes. */
enum { GX_LARGE_BLOCK = 4 << 20 };

/* Returns the block, which may be NULL. The advice covers every page that it touches, since a mapping that was split
 * could no longer grow in place. */
static inline void *gx_in_large_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (block && bytes >= GX_LARGE_BLOCK) {
    const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - lead, lead + bytes + sizeof(size_t), MADV_HUGEPAGE);
  }
#endif
  return block;
}

#endif
