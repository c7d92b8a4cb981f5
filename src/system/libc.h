/* What some C libraries offer beyond the standard, under names that every system has. */
#ifndef GX_LIBC_H
#define GX_LIBC_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

bool gx_contains_bytes(const void *bytes, size_t count, const void *wanted, size_t wanted_count);
bool gx_contains_in_any_case(const char *text, const char *wanted);

/* As qsort, with a pointer for the comparison. */
void gx_sort_with(void *items, size_t count, size_t size, int (*compare)(const void *, const void *, void *user),
                  void *user);

/* Each as KEY=VALUE, and then NULL. */
const char *const *gx_environment(void);

/* The word whose bytes in memory are those of this value, the highest first. */
static inline uint32_t gx_big_endian(uint32_t value) {
  const uint8_t bytes[] = {(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value};
  memcpy(&value, bytes, sizeof value);
  return value;
}

#endif
