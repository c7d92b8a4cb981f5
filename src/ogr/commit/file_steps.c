#include "ogr/commit/file_steps.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* Linux's own limit on links. */
enum { MAX_LINKS = 40, MAX_ACCESS_LIST = 1 << 16 };

bool gx_follow_links(const char *path, char (*resolved)[PATH_MAX]) {
  if (realpath(path, *resolved)) return true;
  errno = ENAMETOOLONG;
  if (CPLStrlcpy(*resolved, path, sizeof *resolved) >= sizeof *resolved) return false;
  for (int i = 0; i < MAX_LINKS; i++) {
    char target[PATH_MAX] = "";
    if (readlink(*resolved, target, sizeof target - 1) < 0) return true;
    char *slash = strrchr(*resolved, '/'), *place = slash && *target != '/' ? slash + 1 : *resolved;
    const size_t room = sizeof *resolved - (size_t)(place - *resolved);
    errno = ENAMETOOLONG;
    if (CPLStrlcpy(place, target, room) >= room) return false;
  }
  errno = ELOOP;
  return false;
}

bool gx_is_same_file(const char *a, const char *b) {
  struct stat one, other;
  return stat(a, &one) == 0 && stat(b, &other) == 0 && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

bool gx_copy_tree(const char *from, const char *to) {
  if (CPLCopyTree(to, from) != 0) return false;
  /* Now, so that the files that are added take their access lists from the copy, and not from its parent. */
  const int cause = errno;
  gx_copy_access(from, to);
  errno = cause;
  return true;
}

bool gx_move_if_free(const char *from, const char *to) {
#ifdef RENAME_NOREPLACE
  if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) return true;
#endif
  if (link(from, to) != 0) return false;
  unlink(from);
  return true;
}

static void copy_access_list(const char *from, const char *to, const char *kind) {
  char list[MAX_ACCESS_LIST];
  const ssize_t size = getxattr(from, kind, list, sizeof list);
  if (size > 0) setxattr(to, kind, list, (size_t)size, 0);
}

void gx_copy_access(const char *from, const char *to) {
  static const char ACCESS_LIST[] = "system.posix_acl_access", DEFAULT_LIST[] = "system.posix_acl_default";
  struct stat old;
  if (stat(from, &old) != 0) return;
  /* Those that the new file took from its folder would let in users whom the old one kept out. */
  removexattr(to, ACCESS_LIST);
  removexattr(to, DEFAULT_LIST);
  const bool has_group = chown(to, old.st_uid, old.st_gid) == 0 || chown(to, (uid_t)-1, old.st_gid) == 0;
  /* The old group's rights are not for another. */
  chmod(to, has_group ? old.st_mode & 07777 : (old.st_mode & 0707) | (old.st_mode & 0007) << 3);
  copy_access_list(from, to, ACCESS_LIST);
  copy_access_list(from, to, DEFAULT_LIST);
}

void gx_start_syncing(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return;
  sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
  close(file);
}

/* A network file system may report a full disk only here. */
bool gx_sync_file(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  const bool synced = file >= 0 && (fsync(file) == 0 || errno == EINVAL);
  if (file >= 0) close(file);
  return synced;
}

/* Some drivers lose their last bytes without a word. If a file cannot grow by a block now, that may have happened. */
bool gx_has_room_to_grow(const char *path) {
  static const char BLOCK[4096];
  const int file = open(path, O_WRONLY | O_CLOEXEC);
  if (file < 0) return errno == EISDIR;
  const off_t size = lseek(file, 0, SEEK_END);
  ssize_t grown = 0;
  while (grown < (ssize_t)sizeof BLOCK) {
    const ssize_t step = write(file, BLOCK, sizeof BLOCK - (size_t)grown);
    if (step <= 0) break;
    grown += step;
  }
  const bool has_room = grown == sizeof BLOCK && ftruncate(file, size) == 0;
  close(file);
  return has_room;
}
