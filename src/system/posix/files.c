/* Files on POSIX systems. What POSIX lacks is done in Linux's or macOS's own way, and left out elsewhere. */
#include "system/files.h"

#include "system/clock.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <sys/acl.h>
#endif

/* Linux's own limits. */
enum { MAX_LINKS = 40, MAX_ACCESS_LIST = 1 << 16 };
static const double LOCK_PAUSE_SECONDS = 0.005;

static gx_file_facts facts_of(const struct stat *file) {
#ifdef __APPLE__
  const struct timespec changed = file->st_mtimespec;
#else
  const struct timespec changed = file->st_mtim;
#endif
  const gx_file_type type = S_ISREG(file->st_mode)    ? GX_PLAIN_FILE
                            : S_ISDIR(file->st_mode)  ? GX_FOLDER
                            : S_ISFIFO(file->st_mode) ? GX_PIPE
                                                      : GX_DEVICE;
  return (gx_file_facts){type, file->st_size, changed.tv_sec, changed.tv_nsec, type != GX_FOLDER && file->st_nlink > 1};
}

gx_file_facts gx_inspect_file(const char *path) {
  struct stat file;
  return stat(path, &file) == 0 ? facts_of(&file) : (gx_file_facts){0};
}

bool gx_name_is_taken(const char *path) {
  struct stat file;
  return lstat(path, &file) == 0;
}

static bool lists(const char *path, const char *name) {
  DIR *folder = opendir(path);
  if (!folder) return true; /* no sign that it does not */
  const struct dirent *entry = readdir(folder);
  while (entry && strcmp(entry->d_name, name) != 0) entry = readdir(folder);
  closedir(folder);
  return entry;
}

/* Whether each step of an absolute path is, letter for letter, in its folder's list. It cuts the path up. */
static bool is_spelt_as_listed(char *path) {
  for (char *slash; (slash = strrchr(path, '/'));) {
    *slash = 0;
    if (!lists(slash == path ? "/" : path, slash + 1)) return false;
  }
  return true;
}

static bool look_alike(gx_file_facts one, gx_file_facts other) {
  return one.size == other.size && one.seconds == other.seconds && one.nanoseconds == other.nanoseconds;
}

static bool is_other_spelling(const char *a, const char *b) {
  char one[PATH_MAX], other[PATH_MAX];
  return realpath(a, one) && realpath(b, other) && strcasecmp(one, other) == 0 &&
         !(is_spelt_as_listed(one) && is_spelt_as_listed(other));
}

bool gx_is_same_file(const char *a, const char *b) {
  struct stat one, other;
  if (stat(a, &one) != 0 || stat(b, &other) != 0 || one.st_dev != other.st_dev) return false;
  /* Some file systems that ignore letter case, such as exFAT through FUSE, number each spelling of a name apart. */
  return one.st_ino == other.st_ino || (look_alike(facts_of(&one), facts_of(&other)) && is_other_spelling(a, b));
}

bool gx_is_same_path(const char *a, const char *b) { return strcmp(a, b) == 0; }

bool gx_real_path(const char *path, char (*resolved)[PATH_MAX]) { return realpath(path, *resolved); }

bool gx_real_path_of_stream(FILE *stream, char (*resolved)[PATH_MAX]) {
#ifdef __APPLE__
  const bool is_named = fcntl(fileno(stream), F_GETPATH, *resolved) == 0;
#else
  char link[32];
  snprintf(link, sizeof link, "/dev/fd/%d", fileno(stream));
  const bool is_named = gx_real_path(link, resolved);
#endif
  return is_named && gx_inspect_file(*resolved).type == GX_PLAIN_FILE;
}

static bool copy_path(char *place, size_t room, const char *path) {
  const bool fits = (size_t)snprintf(place, room, "%s", path) < room;
  errno = ENAMETOOLONG;
  return fits;
}

bool gx_follow_links(const char *path, char (*resolved)[PATH_MAX]) {
  if (realpath(path, *resolved)) return true;
  if (!copy_path(*resolved, sizeof *resolved, path)) return false;
  for (int i = 0; i < MAX_LINKS; i++) {
    char target[PATH_MAX] = "";
    if (readlink(*resolved, target, sizeof target - 1) < 0) return true;
    char *slash = strrchr(*resolved, '/'), *place = slash && *target != '/' ? slash + 1 : *resolved;
    if (!copy_path(place, sizeof *resolved - (size_t)(place - *resolved), target)) return false;
  }
  errno = ELOOP;
  return false;
}

bool gx_may_read(const char *path) { return access(path, R_OK) == 0; }
bool gx_may_write(const char *path) { return access(path, W_OK) == 0; }
bool gx_may_add_to_folder(const char *path) { return access(path, W_OK | X_OK) == 0; }

bool gx_is_held_open(const char *path) {
  (void)path;
  return false;
}

/* With no `from`, it removes them. */
static void set_access_lists(const char *from, const char *to) {
#ifdef __linux__
  static const char *const KINDS[] = {"system.posix_acl_access", "system.posix_acl_default"};
  for (int i = 0; i < 2; i++) {
    char list[MAX_ACCESS_LIST];
    const ssize_t size = from ? getxattr(from, KINDS[i], list, sizeof list) : 0;
    if (!from) removexattr(to, KINDS[i]);
    if (size > 0) setxattr(to, KINDS[i], list, (size_t)size, 0);
  }
#elif defined(__APPLE__)
  acl_t list = from ? acl_get_file(from, ACL_TYPE_EXTENDED) : acl_init(0);
  if (!list) return;
  acl_set_file(to, ACL_TYPE_EXTENDED, list);
  acl_free(list);
#else
  (void)from;
  (void)to;
#endif
}

void gx_copy_access(const char *from, const char *to) {
  struct stat old;
  if (stat(from, &old) != 0) return;
  /* The lists that the new file took from its folder would let in users whom the old one kept out. */
  set_access_lists(NULL, to);
  const bool has_group = chown(to, old.st_uid, old.st_gid) == 0 || chown(to, (uid_t)-1, old.st_gid) == 0;
  /* If the group could not be kept, the new group gets only the rights that everyone had. */
  chmod(to, (mode_t)(has_group ? old.st_mode & 07777 : (old.st_mode & 0707) | (old.st_mode & 0007) << 3));
  set_access_lists(from, to);
}

FILE *gx_open_file(const char *path, char mode) { return fopen(path, (char[]){mode, 'e', 0}); }
bool gx_make_folder(const char *path) { return mkdir(path, 0777) == 0; }
bool gx_make_private_folder(char *pattern) { return mkdtemp(pattern); }
void gx_find_temporary_folder(char (*folder)[PATH_MAX]) { snprintf(*folder, sizeof *folder, "/tmp"); }

bool gx_replace_file(const char *from, const char *to) { return rename(from, to) == 0; }

bool gx_move_if_free(const char *from, const char *to) {
#ifdef RENAME_NOREPLACE
  if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) return true;
#elif defined(__APPLE__)
  if (renamex_np(from, to, RENAME_EXCL) == 0) return true;
#endif
  if (link(from, to) != 0) return false;
  unlink(from);
  return true;
}

bool gx_exchange_files(const char *a, const char *b) {
#ifdef RENAME_EXCHANGE
  return renameat2(AT_FDCWD, a, AT_FDCWD, b, RENAME_EXCHANGE) == 0;
#elif defined(__APPLE__)
  return renamex_np(a, b, RENAME_SWAP) == 0;
#else
  (void)a;
  (void)b;
  errno = ENOSYS;
  return false;
#endif
}

void gx_start_syncing(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return;
#ifdef SYNC_FILE_RANGE_WRITE
  sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
  close(file);
}

static bool sync_descriptor(int file) {
#ifdef F_FULLFSYNC
  /* macOS's fsync leaves the data in the drive's cache. Not every file system can do more. */
  if (fcntl(file, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(file) == 0 || errno == EINVAL;
}

/* A network file system may report a full disk only here. */
bool gx_sync_file(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  const bool synced = file >= 0 && sync_descriptor(file);
  if (file >= 0) close(file);
  return synced;
}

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

gx_folder_lock gx_lock_folder(const char *path, double seconds) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  for (long tries = (long)(seconds / LOCK_PAUSE_SECONDS);
       folder >= 0 && flock(folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK && tries > 0; tries--)
    gx_sleep(LOCK_PAUSE_SECONDS);
  return (gx_folder_lock){folder >= 0, folder};
}

bool gx_try_lock_folder(const char *path, gx_folder_lock *lock) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  *lock = (gx_folder_lock){folder >= 0, folder};
  if (folder >= 0 && flock(folder, LOCK_EX | LOCK_NB) != 0) gx_unlock_folder(lock);
  return lock->is_open;
}

void gx_unlock_folder(gx_folder_lock *lock) {
  if (lock->is_open) close((int)lock->handle);
  lock->is_open = false;
}
