/* The hidden folder has new/, and during a commit of several files old/. Its owner holds a lock on it, so one that can
 * be locked was left by a killed run. */
#include "ogr/stage.h"

#include <cpl_string.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* A commit holds the folder's lock for microseconds. A longer holder is flock(1) round this very run, or the like. */
enum { LOCK_TRIES = 200, LOCK_PAUSE_MICROSECONDS = 5000, MAX_PREFIX_BYTES = 100 };
/* What the hidden folder adds to a path, at most. */
enum { PATH_ROOM = 2 * (NAME_MAX + 1) };

geox_status gx_write_failure(gx_context *context, const char *label) {
  return GX_REFUSE(context, errno == ENOMEM ? GEOX_ERROR_MEMORY : GEOX_ERROR_IO, "%s: cannot be written: %s", label,
                   strerror(errno ? errno : EIO));
}

static const char *join(const char *folder, const char *name) { return CPLSPrintf("%s/%s", folder, name); }

static bool exists(const char *path) {
  struct stat file;
  return lstat(path, &file) == 0;
}

static bool is_folder(const char *path) {
  struct stat file;
  return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

static bool is_standard_output(const char *path) {
  return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 || STARTS_WITH(path, "/vsistdout/");
}

bool gx_is_stream(const char *path) {
  struct stat file;
  return is_standard_output(path) || strcmp(path, "/dev/stderr") == 0 || STARTS_WITH(path, "/dev/fd/") ||
         (stat(path, &file) == 0 && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode));
}

geox_status gx_stage_locate(gx_context *context, const char *path, const char *extension, gx_stage *stage) {
  stage->label = is_standard_output(path) ? "standard output" : path;
  stage->is_stream = gx_is_stream(path);
  if (stage->is_stream) {
    if (is_standard_output(path) && !(stage->stream = context->job->stream))
      return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "an output is named '-', but the job has no stream");
    CPLStrlcpy(stage->folder, CPLGetConfigOption("TMPDIR", "/tmp"), sizeof stage->folder - PATH_ROOM);
    snprintf(stage->name, sizeof stage->name, "stream.%s", extension ? extension : "out");
    return GEOX_OK;
  }
  if (STARTS_WITH(path, "/vsi"))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "%s: a virtual file cannot be replaced safely; write a local one and copy it", path);
  char resolved[PATH_MAX];
  errno = ENAMETOOLONG;
  if (!realpath(path, resolved) && CPLStrlcpy(resolved, path, sizeof resolved) >= sizeof resolved)
    return gx_write_failure(context, path);
  if (gx_ends_with(resolved, "/")) resolved[strlen(resolved) - 1] = 0;
  char *slash = strrchr(resolved, '/');
  const char *name = slash ? slash + 1 : resolved;
  if (slash) *slash = 0;
  if (!realpath(!slash              ? "."
                : slash == resolved ? "/"
                                    : resolved,
                stage->folder) ||
      access(stage->folder, W_OK | X_OK) != 0)
    return gx_write_failure(context, path);
  errno = *name ? ENAMETOOLONG : EISDIR;
  if (!*name || CPLStrlcpy(stage->name, name, sizeof stage->name) >= sizeof stage->name ||
      strlen(stage->folder) + PATH_ROOM >= PATH_MAX)
    return gx_write_failure(context, path);
  return GEOX_OK;
}

const char *gx_stage_target(const gx_stage *stage) { return join(stage->folder, stage->name); }

/* The names that a commit takes over: the file's, those of its sidecars in either letter case, and any staged. */
static char **covered_names(const gx_stage *stage) {
  char **names = CSLAddString(NULL, stage->name), **endings = CSLTokenizeString(stage->sidecars ? stage->sidecars : "");
  const char *dot = strrchr(stage->name, '.');
  for (char **ending = endings; *ending; ending++)
    for (int upper = 0; upper < 2; upper++) {
      const int stem = **ending == '.' && dot ? (int)(dot - stage->name) : (int)strlen(stage->name);
      for (char *letter = *ending; upper && *letter; letter++) *letter = (char)toupper(*letter);
      names = CSLAddString(names, CPLSPrintf("%.*s%s", stem, stage->name, *ending));
    }
  char **staged = stage->work[0] ? VSIReadDir(join(stage->work, "new")) : NULL;
  for (char **name = staged; name && *name; name++)
    if (strcmp(*name, ".") != 0 && strcmp(*name, "..") != 0) names = CSLAddString(names, *name);
  CSLDestroy(staged);
  CSLDestroy(endings);
  return names;
}

bool gx_stage_covers(const gx_stage *stage, const char *path) {
  char resolved[PATH_MAX];
  if (stage->is_stream || !stage->name[0]) return false;
  if (!realpath(path, resolved)) CPLStrlcpy(resolved, path, sizeof resolved);
  char **names = covered_names(stage);
  bool covers = false;
  for (char **name = names; *name; name++)
    covers |= strcmp(join(strcmp(stage->folder, "/") ? stage->folder : "", *name), resolved) == 0;
  CSLDestroy(names);
  return covers;
}

geox_status gx_stage_check(gx_context *context, const gx_stage *stage) {
  if (stage->is_stream) return GEOX_OK;
  char **names = covered_names(stage);
  geox_status status = GEOX_OK;
  for (char **name = names; *name && status == GEOX_OK; name++) {
    const char *path = join(stage->folder, *name);
    const bool is_journal = STARTS_WITH(*name, stage->name) && (*name)[strlen(stage->name)] == '-';
    if (!exists(path) || is_journal) continue;
    if (is_folder(path) && !gx_ends_with(path, ".gdb"))
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: '%s' is a folder; name a file", stage->label, *name);
    else if (!stage->may_replace && gx_has_flag(context, GEOX_JOB_OVERWRITE))
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: another program made it meanwhile; run again", stage->label);
    else if (!stage->may_replace)
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: '%s' exists; replace it with --overwrite", stage->label, *name);
    else if (access(path, W_OK) != 0 && errno != ENOENT)
      status = gx_write_failure(context, stage->label);
  }
  CSLDestroy(names);
  return status;
}

/* Returns the folder's descriptor or -1. Where locks do not work, the caller goes on without. */
static int lock_folder(const char *path) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  for (int i = 0; i < LOCK_TRIES && flock(folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; i++)
    usleep(LOCK_PAUSE_MICROSECONDS);
  return folder;
}

static void remove_tree(const char *path) {
  char copy[PATH_MAX]; /* the path may be in a buffer that GDAL is about to reuse */
  CPLStrlcpy(copy, path, sizeof copy);
  VSIRmdirRecursive(copy);
}

/* One that was killed in mid-commit holds the only copy of the old files, until a new commit has been made. */
static void sweep(const gx_stage *stage, const char *prefix) {
  char **entries = VSIReadDir(stage->folder);
  for (char **entry = entries; entry && *entry; entry++) {
    if (!STARTS_WITH(*entry, prefix)) continue;
    const int left = open(join(stage->folder, *entry), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (left < 0) continue;
    if (flock(left, LOCK_EX | LOCK_NB) == 0 && (faccessat(left, "old", F_OK, 0) != 0 || exists(gx_stage_target(stage))))
      remove_tree(join(stage->folder, *entry));
    close(left);
  }
  CSLDestroy(entries);
}

geox_status gx_stage_begin(gx_context *context, gx_stage *stage) {
  char prefix[NAME_MAX + 1];
  snprintf(prefix, sizeof prefix, ".%.*s.geox-", (int)gx_whole_characters(stage->name, MAX_PREFIX_BYTES), stage->name);
  /* GDAL would take a folder with .xlsx or .ods inside its name for the archive that it is to write. */
  for (size_t i = 1; i < strlen(prefix) - strlen(".geox-"); i++)
    if (prefix[i] == '.') prefix[i] = '~';
  const int folder = lock_folder(stage->folder);
  sweep(stage, prefix);
  CPLStrlcpy(stage->work, CPLSPrintf("%s/%sXXXXXX", stage->folder, prefix), sizeof stage->work);
  if (!mkdtemp(stage->work)) stage->work[0] = 0;
  if (stage->work[0]) stage->work_lock = lock_folder(stage->work);
  const bool made = stage->work[0] && mkdir(join(stage->work, "new"), 0777) == 0;
  const geox_status status =
      made ? GEOX_OK : gx_write_failure(context, stage->is_stream ? stage->folder : stage->label);
  if (folder >= 0) close(folder);
  CPLStrlcpy(stage->path, CPLSPrintf("%s/new/%s", stage->work, stage->name), sizeof stage->path);
  return status;
}

geox_status gx_stage_open_stream(gx_context *context, gx_stage *stage) {
  if (!stage->stream) stage->stream = fopen(stage->label, "ae");
  return stage->stream ? GEOX_OK : gx_write_failure(context, stage->label);
}

geox_status gx_stage_write(gx_context *context, gx_stage *stage, const gx_text *contents) {
  if (contents->failed) return GX_OUT_OF_MEMORY(context);
  GX_TRY(gx_stage_begin(context, stage));
  FILE *file = fopen(stage->path, "we");
  if (!file) return gx_write_failure(context, stage->label);
  const bool written = fwrite(gx_text_string(contents), 1, contents->bytes.count, file) == contents->bytes.count;
  return fclose(file) == 0 && written ? GEOX_OK : gx_write_failure(context, stage->label);
}

/* A network file system may report a full disk only here. */
static bool sync_file(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  const bool synced = file >= 0 && (fsync(file) == 0 || errno == EINVAL);
  if (file >= 0) close(file);
  return synced;
}

/* Some drivers lose their last bytes without a word. If a file cannot grow by a block now, that may have happened. */
static bool has_room_to_grow(const char *path) {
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

geox_status gx_stage_prepare(gx_context *context, gx_stage *stage) {
  if (!stage->work[0]) return GEOX_OK;
  char made[PATH_MAX];
  CPLStrlcpy(made, join(stage->work, "new"), sizeof made);
  char **files = VSIReadDirRecursive(made);
  geox_status status = GEOX_OK;
  for (char **file = files; file && *file && status == GEOX_OK; file++) {
    struct stat old;
    if (!has_room_to_grow(join(made, *file))) status = gx_write_failure(context, stage->label);
    if (!stage->is_stream && stat(join(stage->folder, *file), &old) == 0) chmod(join(made, *file), old.st_mode & 0777);
    if (!stage->is_stream && !sync_file(join(made, *file))) status = gx_write_failure(context, stage->label);
    /* A driver may change the case of the extension. */
    if (EQUAL(*file, stage->name)) rename(join(made, *file), stage->path);
  }
  CSLDestroy(files);
  GX_TRY(status);
  if (!exists(stage->path))
    return GX_REFUSE(context, GEOX_ERROR_IO,
                     "%s: the driver wrote no file of that name; give it the format's usual extension", stage->label);
  return gx_stage_check(context, stage);
}

static geox_status copy_to_stream(gx_context *context, gx_stage *stage) {
  GX_TRY(gx_stage_open_stream(context, stage));
  FILE *file = stage->work[0] ? fopen(stage->path, "re") : NULL;
  bool copied = file || !stage->work[0];
  char buffer[BUFSIZ];
  for (size_t count; file && copied && (count = fread(buffer, 1, sizeof buffer, file));)
    copied = fwrite(buffer, 1, count, stage->stream) == count;
  copied = copied && !(file && ferror(file)) && fflush(stage->stream) == 0;
  const geox_status status = copied ? GEOX_OK : gx_write_failure(context, stage->label);
  if (file) fclose(file);
  return status;
}

/* Moves those that exist. The first name is the main file, without which no program opens the others, so it leaves
 * first and arrives last. */
static bool move_all(char **names, const char *from, const char *to, bool is_arriving) {
  const int count = CSLCount(names);
  for (int i = 0; i < count; i++) {
    const char *name = names[is_arriving ? count - 1 - i : i];
    if (rename(join(from, name), join(to, name)) != 0 && errno != ENOENT) return false;
  }
  return true;
}

static bool exchange(gx_stage *stage, char **names) {
  char made[PATH_MAX], old[PATH_MAX];
  CPLStrlcpy(made, join(stage->work, "new"), sizeof made);
  CPLStrlcpy(old, join(stage->work, "old"), sizeof old);
  bool has_company = false;
  for (char **name = names + 1; *name; name++)
    has_company |= strcmp(*name, stage->name) != 0 && exists(join(stage->folder, *name));
  if (!has_company && !is_folder(gx_stage_target(stage))) return move_all(names, made, stage->folder, true);
#ifdef RENAME_EXCHANGE
  if (!has_company && renameat2(AT_FDCWD, stage->path, AT_FDCWD, gx_stage_target(stage), RENAME_EXCHANGE) == 0)
    return true;
#endif
  if (mkdir(old, 0777) != 0) return false;
  const bool cleared = move_all(names, stage->folder, old, false);
  if (cleared && move_all(names, made, stage->folder, true)) return true;
  const int cause = errno;
  if (cleared) move_all(names, stage->folder, made, false);
  if (!move_all(names, old, stage->folder, true)) stage->work[0] = 0; /* keep the old files, where they are */
  errno = cause;
  return false;
}

geox_status gx_stage_commit(gx_context *context, gx_stage *stage) {
  if (stage->is_stream) return copy_to_stream(context, stage);
  if (!stage->work[0]) return GEOX_OK;
  const int folder = lock_folder(stage->folder);
  geox_status status = gx_stage_check(context, stage);
  char **names = covered_names(stage);
  for (int i = CSLCount(names) - 1; i > 0; i--)
    if (strcmp(names[i], stage->name) == 0) names = CSLRemoveStrings(names, i, 1, NULL);
  if (status == GEOX_OK && !exchange(stage, names)) status = gx_write_failure(context, stage->label);
  CSLDestroy(names);
  if (folder >= 0) close(folder);
  sync_file(stage->folder);
  return status;
}

void gx_stage_discard(gx_context *context, gx_stage *stage) {
  if (stage->work[0]) remove_tree(stage->work);
  if (stage->work_lock > 0) close(stage->work_lock);
  if (stage->stream && stage->stream != context->job->stream) fclose(stage->stream);
  stage->work[0] = 0;
  stage->work_lock = 0;
  stage->stream = NULL;
}
