/* Files on Windows, where a file that a program has open cannot as a rule be renamed or removed. */
#include "system/files.h"

#include "system/clock.h"
#include "system/paths.h"
#include "system/win32/win32.h"

#include <aclapi.h>

/* Virus scanners and indexers hold a file for a moment after it is written. */
static const double HOLDER_SECONDS = 1, PAUSE_SECONDS = 0.02;

/* Opening a pipe to ask would take its one connection. */
static bool is_pipe_name(const char *path) {
  return strspn(path, GX_SEPARATORS) == 2 &&
         (_strnicmp(path + 2, ".\\pipe\\", 7) == 0 || _strnicmp(path + 2, "./pipe/", 7) == 0);
}

static gx_file_type inspect(const char *path, BY_HANDLE_FILE_INFORMATION *facts) {
  *facts = (BY_HANDLE_FILE_INFORMATION){0};
  if (is_pipe_name(path)) return GX_PIPE;
  HANDLE file = gx_win32_open(path, 0, 0);
  if (!file) return GX_NO_FILE;
  const DWORD type = GetFileType(file);
  if (type == FILE_TYPE_DISK) GetFileInformationByHandle(file, facts);
  CloseHandle(file);
  if (type != FILE_TYPE_DISK) return type == FILE_TYPE_PIPE ? GX_PIPE : GX_DEVICE;
  return facts->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? GX_FOLDER : GX_PLAIN_FILE;
}

static int64_t joined(DWORD high, DWORD low) { return (int64_t)((uint64_t)high << 32 | low); }

gx_file_facts gx_inspect_file(const char *path) {
  BY_HANDLE_FILE_INFORMATION facts;
  const gx_file_type type = inspect(path, &facts);
  if (type != GX_PLAIN_FILE && type != GX_FOLDER) return (gx_file_facts){.type = type};
  const int64_t ticks = joined(facts.ftLastWriteTime.dwHighDateTime, facts.ftLastWriteTime.dwLowDateTime);
  /* As elsewhere, a folder's size is not zero. */
  return (gx_file_facts){type, type == GX_FOLDER ? 1 : joined(facts.nFileSizeHigh, facts.nFileSizeLow),
                         ticks / GX_TICKS_PER_SECOND - GX_SECONDS_BEFORE_1970, ticks % GX_TICKS_PER_SECOND * 100,
                         type != GX_FOLDER && facts.nNumberOfLinks > 1};
}

static DWORD attributes_of(const char *path) {
  gx_wide_path wide;
  return gx_widen_path(path, &wide) ? GetFileAttributesW(wide.text) : INVALID_FILE_ATTRIBUTES;
}

bool gx_name_is_taken(const char *path) { return attributes_of(path) != INVALID_FILE_ATTRIBUTES; }

bool gx_is_same_file(const char *a, const char *b) {
  BY_HANDLE_FILE_INFORMATION one, other;
  if (inspect(a, &one) == GX_NO_FILE || inspect(b, &other) == GX_NO_FILE) return false;
  const int64_t index = joined(one.nFileIndexHigh, one.nFileIndexLow);
  if (index != 0 && index != -1)
    return one.dwVolumeSerialNumber == other.dwVolumeSerialNumber &&
           index == joined(other.nFileIndexHigh, other.nFileIndexLow);
  /* Some network drives do not number their files. */
  char first[PATH_MAX], second[PATH_MAX];
  return gx_real_path(a, &first) && gx_real_path(b, &second) && gx_is_same_path(first, second);
}

static bool may_open_sharing(const char *path, DWORD access, DWORD sharing) {
  const double deadline = gx_clock_seconds() + HOLDER_SECONDS;
  HANDLE file = NULL;
  while (!(file = gx_win32_open_sharing(path, access, sharing, 0)) && errno == EBUSY && gx_clock_seconds() < deadline)
    gx_sleep(PAUSE_SECONDS);
  return file && CloseHandle(file);
}

static bool may_open(const char *path, DWORD access) { return may_open_sharing(path, access, GX_SHARE_ALL); }

bool gx_may_read(const char *path) { return may_open(path, FILE_READ_DATA); }

/* On a folder the read-only mark means something else. */
bool gx_may_write(const char *path) {
  const bool is_marked =
      (attributes_of(path) & (FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_DIRECTORY)) == FILE_ATTRIBUTE_READONLY;
  errno = EACCES;
  return !is_marked && may_open(path, FILE_WRITE_DATA);
}

/* Nothing can be renamed onto an open file, even if its holder would let it be removed. A folder may be open only to be
 * watched, which is no obstacle. */
bool gx_is_held_open(const char *path) {
  return !may_open_sharing(path, DELETE, gx_is_folder(path) ? GX_SHARE_ALL : 0) && errno == EBUSY;
}

bool gx_may_add_to_folder(const char *path) {
  const bool is_folder = gx_is_folder(path);
  errno = ENOTDIR;
  return is_folder && may_open(path, FILE_ADD_SUBDIRECTORY);
}

/* Only the access list: to give a file away takes an administrator. */
void gx_copy_access(const char *from, const char *to) {
  gx_wide_path old, made;
  PACL list = NULL;
  PSECURITY_DESCRIPTOR descriptor = NULL;
  if (!gx_widen_path(from, &old) || !gx_widen_path(to, &made) ||
      GetNamedSecurityInfoW(old.text, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL, NULL, &list, NULL, &descriptor))
    return;
  SECURITY_DESCRIPTOR_CONTROL control = 0;
  DWORD revision = 0;
  GetSecurityDescriptorControl(descriptor, &control, &revision);
  const SECURITY_INFORMATION inheritance =
      control & SE_DACL_PROTECTED ? PROTECTED_DACL_SECURITY_INFORMATION : UNPROTECTED_DACL_SECURITY_INFORMATION;
  if (list)
    SetNamedSecurityInfoW(made.text, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION | inheritance, NULL, NULL, list, NULL);
  LocalFree(descriptor);
}

FILE *gx_open_file(const char *path, char mode) {
  gx_wide_path wide;
  if (!gx_widen_path(path, &wide)) return NULL;
  FILE *file = _wfopen(wide.text, (wchar_t[]){(wchar_t)mode, L'b', L'N', 0});
  if (!file && errno == EACCES && _doserrno == ERROR_SHARING_VIOLATION) errno = EBUSY;
  return file;
}

bool gx_make_folder(const char *path) {
  gx_wide_path wide;
  return gx_widen_path(path, &wide) && gx_win32_check(CreateDirectoryW(wide.text, NULL));
}

/* It is hidden, and takes its parent's access list: a file keeps the list of the folder that it was made in, so an
 * output from a closed folder would stay closed to everyone else. */
bool gx_make_private_folder(char *pattern) {
  enum { DIGITS = 6, MAX_TRIES = 1000 };
  char *digits = pattern + strlen(pattern) - DIGITS;
  const uint64_t first = (uint64_t)(gx_clock_seconds() * 1e6) + GetCurrentThreadId();
  for (uint64_t number = first; number < first + MAX_TRIES; number++) {
    snprintf(digits, DIGITS + 1, "%06x", (unsigned)(number & 0xFFFFFF));
    gx_wide_path wide;
    if (gx_make_folder(pattern)) {
      if (gx_widen_path(pattern, &wide)) SetFileAttributesW(wide.text, FILE_ATTRIBUTE_HIDDEN);
      return true;
    }
    if (errno != EEXIST) break;
  }
  return false;
}

static bool move(const char *from, const char *to, DWORD flags) {
  gx_wide_path source, target;
  if (!gx_widen_path(from, &source) || !gx_widen_path(to, &target)) return false;
  const double deadline = gx_clock_seconds() + HOLDER_SECONDS;
  while (!gx_win32_check(MoveFileExW(source.text, target.text, flags | MOVEFILE_WRITE_THROUGH))) {
    if (errno != EACCES && errno != EBUSY) return false;
    if (gx_clock_seconds() >= deadline) {
      /* Access is also "denied" if the target is open, or a file within a folder that is to move. */
      const bool is_held = errno == EBUSY || may_open(gx_name_is_taken(to) ? to : from, FILE_WRITE_DATA | DELETE);
      if (is_held) errno = EBUSY;
      return false;
    }
    gx_sleep(PAUSE_SECONDS);
  }
  return true;
}

bool gx_replace_file(const char *from, const char *to) { return move(from, to, MOVEFILE_REPLACE_EXISTING); }
bool gx_move_if_free(const char *from, const char *to) { return move(from, to, 0); }

bool gx_exchange_files(const char *a, const char *b) {
  (void)a;
  (void)b;
  errno = ENOSYS;
  return false;
}

void gx_start_syncing(const char *path) { (void)path; }

/* A folder's names are written through as they change. */
bool gx_sync_file(const char *path) {
  if (gx_is_folder(path)) return true;
  HANDLE file = may_open(path, GENERIC_WRITE) ? gx_win32_open(path, GENERIC_WRITE, 0) : NULL;
  const bool synced = file && gx_win32_check(FlushFileBuffers(file) || GetLastError() == ERROR_INVALID_FUNCTION);
  if (file) CloseHandle(file);
  return synced;
}

bool gx_has_room_to_grow(const char *path) {
  static const char BLOCK[4096];
  if (gx_is_folder(path)) return true;
  HANDLE file = may_open(path, GENERIC_WRITE) ? gx_win32_open(path, GENERIC_WRITE, 0) : NULL;
  if (!file) return false;
  LARGE_INTEGER size;
  DWORD written = 0;
  const bool has_room = gx_win32_check(SetFilePointerEx(file, (LARGE_INTEGER){.QuadPart = 0}, &size, FILE_END) &&
                                       WriteFile(file, BLOCK, sizeof BLOCK, &written, NULL) &&
                                       SetFilePointerEx(file, size, NULL, FILE_BEGIN) && SetEndOfFile(file));
  CloseHandle(file);
  return has_room;
}
