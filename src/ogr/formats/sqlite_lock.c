#include "ogr/formats/sqlite_lock.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* From SQLite's file format: the bytes that it locks, and the one that gives the kind of journal. */
enum { RESERVED_BYTE = 0x40000001, SHARED_FIRST = 0x40000002, SHARED_BYTES = 510, JOURNAL_AT = 18, WAL = 2 };
/* Five seconds, as GDAL waits. */
enum { TRIES = 500, PAUSE_MICROSECONDS = 10000 };

/* Where locks do not work, SQLite has none either. */
static bool take(int file, short type, off_t start, off_t bytes) {
  struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = bytes};
  return fcntl(file, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

/* Another run may have put its copy there meanwhile. */
static bool is_still_at(int file, const char *path) {
  struct stat held, named;
  return fstat(file, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

bool gx_lock_sqlite(const char *path, int *descriptor) {
  *descriptor = -1;
  for (int i = 0; i < TRIES; i++) {
    const int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0) return false;
    const bool is_held = take(file, F_RDLCK, SHARED_FIRST, SHARED_BYTES) && take(file, F_WRLCK, RESERVED_BYTE, 1) &&
                         is_still_at(file, path);
    unsigned char journal = 0;
    const bool has_wal = pread(file, &journal, 1, JOURNAL_AT) == 1 && journal == WAL;
    if (is_held && !has_wal)
      *descriptor = file;
    else
      close(file);
    if (is_held || has_wal) return true;
    usleep(PAUSE_MICROSECONDS);
  }
  errno = EBUSY;
  return false;
}
