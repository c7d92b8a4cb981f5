/* How this system writes a path. Every system takes a slash between folders. */
#ifndef GX_PATHS_H
#define GX_PATHS_H

#include <stdbool.h>
#include <string.h>

#ifdef _WIN32
#define GX_SEPARATORS "/\\"

/* The bytes of the drive that starts a path, such as C: or \\?\C:. */
static inline size_t gx_drive_length(const char *path) {
  const size_t mark = strspn(path, GX_SEPARATORS) == 2 && path[2] == '?' ? 3 + strspn(path + 3, GX_SEPARATORS) : 0;
  const int letter = path[mark] | ('a' - 'A');
  return letter >= 'a' && letter <= 'z' && path[mark + 1] == ':' ? mark + 2 : mark;
}

/* The bytes that cannot be looked up folder by folder: a drive, or the server of \\server\share. */
static inline size_t gx_root_length(const char *path) {
  if (gx_drive_length(path) || strspn(path, GX_SEPARATORS) != 2) return gx_drive_length(path);
  const size_t end = 2 + strcspn(path + 2, GX_SEPARATORS);
  return end + (path[end] != 0);
}
#else
#define GX_SEPARATORS "/"

static inline size_t gx_drive_length(const char *path) {
  (void)path;
  return 0;
}

static inline size_t gx_root_length(const char *path) { return gx_drive_length(path); }
#endif

static inline bool gx_ends_with_separator(const char *path) {
  return *path && strchr(GX_SEPARATORS, path[strlen(path) - 1]);
}

/* What to put between a folder and a name in it. */
static inline const char *gx_slash_after(const char *folder) { return gx_ends_with_separator(folder) ? "" : "/"; }

/* The first colon that is not a drive's, as in a connection or an address. NULL if there is none. */
static inline const char *gx_colon_past_drive(const char *path) { return strchr(path + gx_drive_length(path), ':'); }

#endif
