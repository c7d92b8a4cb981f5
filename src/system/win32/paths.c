/* Paths on Windows: between UTF-8 and UTF-16, and where they lead. */
#include "system/paths.h"

#include "system/files.h"
#include "system/win32/win32.h"

#include <io.h>
#include <wchar.h>

bool gx_widen_path(const char *path, gx_wide_path *wide) {
  return gx_win32_check(MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide->text, PATH_MAX));
}

bool gx_narrow_path(const wchar_t *wide, char (*path)[PATH_MAX]) {
  if (!gx_win32_check(WideCharToMultiByte(CP_UTF8, 0, wide, -1, *path, PATH_MAX, NULL, NULL))) return false;
  for (char *at = *path; (at = strchr(at, '\\'));) *at = '/';
  return true;
}

HANDLE gx_win32_open_sharing(const char *path, DWORD access, DWORD sharing, DWORD flags) {
  gx_wide_path wide;
  if (!gx_widen_path(path, &wide)) return NULL;
  HANDLE file = CreateFileW(wide.text, access, sharing, NULL, OPEN_EXISTING, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
  return gx_win32_check(file != INVALID_HANDLE_VALUE) ? file : NULL;
}

/* \\?\C:\a becomes C:\a, and \\?\UNC\server\a becomes \\server\a, since the marked forms take no slashes. */
static const wchar_t *unmarked(wchar_t *path) {
  if (wcsncmp(path, L"\\\\?\\UNC\\", 8) != 0) return wcsncmp(path, L"\\\\?\\", 4) == 0 ? path + 4 : path;
  path[6] = L'\\';
  return path + 6;
}

static bool absolute_path(const char *path, char (*resolved)[PATH_MAX]) {
  gx_wide_path wide, full;
  if (!gx_widen_path(path, &wide)) return false;
  const DWORD length = GetFullPathNameW(wide.text, PATH_MAX, full.text, NULL);
  errno = ENAMETOOLONG;
  return gx_win32_check(length) && length < PATH_MAX && gx_narrow_path(unmarked(full.text), resolved);
}

bool gx_real_path(const char *path, char (*resolved)[PATH_MAX]) {
  HANDLE file = gx_win32_open(path, 0, 0);
  if (!file) return false;
  gx_wide_path final;
  const DWORD length = GetFinalPathNameByHandleW(file, final.text, PATH_MAX, FILE_NAME_NORMALIZED);
  CloseHandle(file);
  /* Some virtual drives cannot say. */
  return length && length < PATH_MAX ? gx_narrow_path(unmarked(final.text), resolved) : absolute_path(path, resolved);
}

bool gx_real_path_of_stream(FILE *stream, char (*resolved)[PATH_MAX]) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
  HANDLE file = _fileno(stream) < 0 ? NULL : (HANDLE)_get_osfhandle(_fileno(stream));
  if (GetFileType(file) != FILE_TYPE_DISK) return false;
  gx_wide_path final;
  const DWORD length = GetFinalPathNameByHandleW(file, final.text, PATH_MAX, FILE_NAME_NORMALIZED);
  return length && length < PATH_MAX && gx_narrow_path(unmarked(final.text), resolved);
}

/* A link that leads nowhere is taken for the place itself. */
bool gx_follow_links(const char *path, char (*resolved)[PATH_MAX]) {
  if (gx_real_path(path, resolved)) return true;
  /* After a colon comes the name of a hidden stream within a file. */
  errno = EINVAL;
  return !strpbrk(path + gx_drive_length(path), ":*?\"<>|") && absolute_path(path, resolved);
}

bool gx_is_same_path(const char *a, const char *b) {
  gx_wide_path one, other;
  return gx_widen_path(a, &one) && gx_widen_path(b, &other) &&
         CompareStringOrdinal(one.text, -1, other.text, -1, TRUE) == CSTR_EQUAL;
}

void gx_find_temporary_folder(char (*folder)[PATH_MAX]) {
  gx_wide_path wide;
  const DWORD length = GetTempPathW(PATH_MAX, wide.text);
  if (!length || length >= PATH_MAX || !gx_narrow_path(wide.text, folder)) snprintf(*folder, sizeof *folder, ".");
}
