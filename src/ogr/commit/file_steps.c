#include "ogr/commit/file_steps.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* Linux's own limit on links. */
enum { MAX_LINKS = 40, COPY_STEP = 1 << 30, MAX_ACCESS_LIST = 1 << 12 };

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

/* In the kernel, where some file systems share the blocks and copy none. */
static bool clone_file(const char *from, const char *to) {
  const int source = open(from, O_RDONLY | O_CLOEXEC);
  struct stat file;
  const bool is_file = source >= 0 && fstat(source, &file) == 0 && S_ISREG(file.st_mode);
  const int copy = is_file ? open(to, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600) : -1;
  off_t left = is_file ? file.st_size : 1;
  for (ssize_t step; copy >= 0 && (step = copy_file_range(source, NULL, copy, NULL, COPY_STEP, 0)) > 0;) left -= step;
  if (source >= 0) close(source);
  if (copy >= 0 && close(copy) == 0 && !left) return true;
  unlink(to);
  errno = 0;
  return false;
}

bool gx_copy_tree(const char *from, const char *to) { return clone_file(from, to) || CPLCopyTree(to, from) == 0; }

void gx_copy_access(const char *from, const char *to) {
  static const char ACCESS_LIST[] = "system.posix_acl_access";
  struct stat old;
  if (stat(from, &old) != 0) return;
  const bool has_group = chown(to, old.st_uid, old.st_gid) == 0 || chown(to, (uid_t)-1, old.st_gid) == 0;
  /* The old group's rights are not for another. */
  chmod(to, has_group ? old.st_mode & 07777 : (old.st_mode & 0707) | (old.st_mode & 0007) << 3);
  char list[MAX_ACCESS_LIST];
  const ssize_t size = getxattr(from, ACCESS_LIST, list, sizeof list);
  if (size > 0) setxattr(to, ACCESS_LIST, list, (size_t)size, 0);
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
