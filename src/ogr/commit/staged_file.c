/* The hidden folder has new/, and during a commit of several files old/. Its owner holds a lock on it, so one that can
 * be locked was left by a killed run. */
#include "ogr/commit/staged_file.h"

#include "ogr/text/file_pattern.h"
#include "system/errors.h"
#include "system/files.h"
#include "system/paths.h"

#include <cpl_string.h>
#include <ctype.h>
#include <errno.h>

/* A commit holds the folder's lock for microseconds. A longer holder is flock(1) round this very run, or the like. */
static const double LOCK_SECONDS = 1;
enum { MAX_PREFIX_BYTES = 100 };
/* What the hidden folder adds to a path, at most. */
enum { PATH_ROOM = 2 * (NAME_MAX + 1) };

geox_status gx_write_failure(gx_context *context, const char *label) {
  return GX_REFUSE(context, errno == ENOMEM ? GEOX_ERROR_MEMORY : GEOX_ERROR_IO, "%s: cannot be written: %s", label,
                   gx_error_text(errno ? errno : EIO));
}

static const char *join(const char *folder, const char *name) {
  return CPLSPrintf("%s%s%s", folder, gx_slash_after(folder), name);
}

static bool is_standard_output(const char *path) {
  return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 || STARTS_WITH(path, "/vsistdout/");
}

bool gx_is_stream(const char *path) {
  const gx_file_type type = gx_inspect_file(path).type;
  return is_standard_output(path) || strcmp(path, "/dev/stderr") == 0 || STARTS_WITH(path, "/dev/fd/") ||
         type == GX_PIPE || type == GX_DEVICE;
}

geox_status gx_staged_locate(gx_context *context, const char *path, const char *extension, gx_staged_file *staged) {
  staged->label = is_standard_output(path) ? "standard output" : path;
  staged->is_stream = gx_is_stream(path);
  if (staged->is_stream) {
    if (is_standard_output(path) && !(staged->stream = context->settings->stream))
      return GX_REFUSE(context, GEOX_ERROR_ARGUMENT, "an output is named '-', but the job has no stream");
    char temporary[PATH_MAX];
    gx_find_temporary_folder(&temporary);
    CPLStrlcpy(staged->folder, CPLGetConfigOption("TMPDIR", temporary), sizeof staged->folder - PATH_ROOM);
    snprintf(staged->name, sizeof staged->name, "stream.%s", extension ? extension : "out");
    CPLStrlcpy(staged->place, join(staged->folder, staged->name), sizeof staged->place);
    return GEOX_OK;
  }
  if (STARTS_WITH(path, "/vsi"))
    return GX_REFUSE(context, GEOX_ERROR_ARGUMENT,
                     "%s: a virtual file cannot be replaced safely; write a local one and copy it", path);
  char resolved[PATH_MAX];
  if (!gx_follow_links(path, &resolved)) return gx_write_failure(context, path);
  if (gx_ends_with(resolved, "/")) resolved[strlen(resolved) - 1] = 0;
  char *slash = strrchr(resolved, '/');
  const char *name = slash ? slash + 1 : resolved;
  /* A root keeps its slash. */
  const bool is_in_root = slash == resolved + gx_drive_length(resolved);
  const char *folder = slash ? CPLSPrintf("%.*s", (int)(slash - resolved) + is_in_root, resolved) : ".";
  if (!gx_real_path(folder, &staged->folder) || !gx_may_add_to_folder(staged->folder))
    return gx_write_failure(context, path);
  errno = *name ? ENAMETOOLONG : EISDIR;
  if (!*name || CPLStrlcpy(staged->name, name, sizeof staged->name) >= sizeof staged->name ||
      strlen(staged->folder) + PATH_ROOM >= PATH_MAX)
    return gx_write_failure(context, path);
  CPLStrlcpy(staged->place, join(staged->folder, staged->name), sizeof staged->place);
  return GEOX_OK;
}

bool gx_staged_has_shapefile_beside(const gx_staged_file *staged) {
  return !gx_ends_with(staged->name, ".shp") && (gx_name_is_taken(CPLResetExtension(staged->place, "shp")) ||
                                                 gx_name_is_taken(CPLResetExtension(staged->place, "SHP")));
}

/* The names that a commit takes over: the file's, those of its sidecars in either letter case, and any staged. */
static char **covered_names(const gx_staged_file *staged) {
  char **names = CSLAddString(NULL, staged->name),
       **endings = CSLTokenizeString(staged->sidecars ? staged->sidecars : "");
  const char *dot = strrchr(staged->name, '.');
  for (char **ending = endings; *ending; ending++)
    for (int upper = 0; upper < 2; upper++) {
      const int stem = **ending == '.' && dot ? (int)(dot - staged->name) : (int)strlen(staged->name);
      for (char *letter = *ending; upper && *letter; letter++) *letter = (char)toupper(*letter);
      names = CSLAddString(names, CPLSPrintf("%.*s%s", stem, staged->name, *ending));
    }
  char **written = staged->work[0] ? VSIReadDir(join(staged->work, "new")) : NULL;
  for (char **name = written; name && *name; name++)
    if (strcmp(*name, ".") != 0 && strcmp(*name, "..") != 0) names = CSLAddString(names, *name);
  for (int i = CSLCount(names) - 1; i > 0; i--)
    if (gx_ends_with(names[i], ".prj") && (staged->spares_prj || gx_staged_has_shapefile_beside(staged)))
      names = CSLRemoveStrings(names, i, 1, NULL);
  CSLDestroy(written);
  CSLDestroy(endings);
  return names;
}

/* Whether replacing `name` would destroy the file at `path`. One file has several paths where a folder is mounted twice
 * or ignores letter case. A link of either kind is only another name, and can be replaced by itself. */
static bool is_only_name_of(const char *name, const char *path) {
  char resolved[PATH_MAX];
  return gx_is_same_file(name, path) && !gx_inspect_file(name).has_hard_links && gx_real_path(name, &resolved) &&
         gx_is_same_path(name, resolved);
}

bool gx_staged_covers(const gx_staged_file *staged, const char *path) {
  char resolved[PATH_MAX];
  if (staged->is_stream || !staged->name[0]) return false;
  if (!gx_real_path(path, &resolved)) CPLStrlcpy(resolved, path, sizeof resolved);
  const bool is_beside = gx_is_same_file(staged->folder, CPLGetDirname(resolved));
  char **names = covered_names(staged);
  bool covers = false;
  for (char **name = names; *name; name++)
    covers |= (is_beside && gx_is_same_path(*name, CPLGetFilename(resolved))) ||
              is_only_name_of(join(staged->folder, *name), resolved);
  CSLDestroy(names);
  return covers;
}

geox_status gx_staged_check(gx_context *context, const gx_staged_file *staged) {
  if (staged->is_stream) return GEOX_OK;
  char **names = covered_names(staged);
  geox_status status = GEOX_OK;
  for (char **name = names; *name && status == GEOX_OK; name++) {
    const char *path = join(staged->folder, *name);
    const bool is_journal = STARTS_WITH(*name, staged->name) && (*name)[strlen(staged->name)] == '-';
    if (!gx_name_is_taken(path) || is_journal) continue;
    if (gx_is_folder(path) && !gx_ends_with(path, ".gdb"))
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: '%s' is a folder; name a file", staged->label, *name);
    else if (!staged->may_replace && gx_has_flag(context, GEOX_JOB_OVERWRITE))
      status = GX_REFUSE(context, GEOX_ERROR_IO, "%s: another program made it meanwhile; run again", staged->label);
    else if (!staged->may_replace)
      status = GX_REFUSE(context, GEOX_ERROR_IO,
                         "%s: '%s' exists; replace it with " GX_OPTION("overwrite"), staged->label, *name);
    else if ((!gx_may_write(path) && errno != ENOENT) || (!staged->is_database && gx_is_held_open(path)))
      status = gx_write_failure(context, staged->label);
  }
  CSLDestroy(names);
  return status;
}

static void remove_tree(const char *path) {
  char copy[PATH_MAX]; /* the path may be in a buffer that GDAL is about to reuse */
  CPLStrlcpy(copy, path, sizeof copy);
  VSIRmdirRecursive(copy);
}

/* Removes the hidden folders of killed runs. A run that was killed in mid-commit left the only copy of the old files in
 * its old/, so that folder stays until the output exists again. */
static void sweep(const gx_staged_file *staged, const char *prefix) {
  char **entries = VSIReadDir(staged->folder);
  for (char **entry = entries; entry && *entry; entry++) {
    if (!STARTS_WITH(*entry, prefix)) continue;
    gx_folder_lock left;
    if (!gx_try_lock_folder(join(staged->folder, *entry), &left)) continue;
    gx_unlock_folder(&left); /* no run returns to it, and on Windows the lock would keep it from being removed */
    if (!gx_file_exists(join(join(staged->folder, *entry), "old")) || gx_name_is_taken(staged->place))
      remove_tree(join(staged->folder, *entry));
  }
  CSLDestroy(entries);
}

geox_status gx_staged_begin(gx_context *context, gx_staged_file *staged) {
  char prefix[NAME_MAX + 1];
  snprintf(prefix, sizeof prefix, ".%.*s.geox-", (int)gx_whole_characters(staged->name, MAX_PREFIX_BYTES),
           staged->name);
  /* GDAL would take a folder with .xlsx or .ods inside its name for the archive that it is to write. */
  for (size_t i = 1; i < strlen(prefix) - strlen(".geox-"); i++)
    if (prefix[i] == '.') prefix[i] = '~';
  gx_folder_lock lock = gx_lock_folder(staged->folder, LOCK_SECONDS);
  sweep(staged, prefix);
  CPLStrlcpy(staged->work, CPLSPrintf("%sXXXXXX", join(staged->folder, prefix)), sizeof staged->work);
  if (!gx_make_private_folder(staged->work)) staged->work[0] = 0;
  if (staged->work[0]) staged->work_lock = gx_lock_folder(staged->work, LOCK_SECONDS);
  const bool made = staged->work[0] && gx_make_folder(join(staged->work, "new"));
  const geox_status status =
      made ? GEOX_OK : gx_write_failure(context, staged->is_stream ? staged->folder : staged->label);
  gx_unlock_folder(&lock);
  CPLStrlcpy(staged->path, CPLSPrintf("%s/new/%s", staged->work, staged->name), sizeof staged->path);
  return status;
}

geox_status gx_staged_open_stream(gx_context *context, gx_staged_file *staged) {
  if (!staged->stream) staged->stream = gx_open_file(staged->label, 'a');
  return staged->stream ? GEOX_OK : gx_write_failure(context, staged->label);
}

geox_status gx_staged_write(gx_context *context, gx_staged_file *staged, const gx_text *contents) {
  if (contents->failed) return GX_OUT_OF_MEMORY(context);
  GX_TRY(gx_staged_begin(context, staged));
  FILE *file = gx_open_file(staged->path, 'w');
  if (!file) return gx_write_failure(context, staged->label);
  const bool written = fwrite(gx_text_string(contents), 1, contents->bytes.count, file) == contents->bytes.count;
  return fclose(file) == 0 && written ? GEOX_OK : gx_write_failure(context, staged->label);
}

void gx_staged_hasten(const gx_staged_file *staged) {
  if (staged->work[0] && !staged->is_stream) gx_start_syncing(staged->path);
}

geox_status gx_staged_prepare(gx_context *context, gx_staged_file *staged) {
  if (!staged->work[0]) return GEOX_OK;
  char made[PATH_MAX];
  CPLStrlcpy(made, join(staged->work, "new"), sizeof made);
  char **files = gx_files_under(made);
  geox_status status = GEOX_OK;
  for (char **file = files; file && *file && status == GEOX_OK; file++) {
    /* Some drivers lose their last bytes without a word. If a file cannot grow now, that may have happened. */
    if (!gx_has_room_to_grow(join(made, *file))) status = gx_write_failure(context, staged->label);
    /* A sidecar that is new takes after the main file. */
    const bool is_new = !gx_name_is_taken(join(staged->folder, *file)) && !strchr(*file, '/');
    if (!staged->is_stream) gx_copy_access(join(staged->folder, is_new ? staged->name : *file), join(made, *file));
    if (!staged->is_stream && !gx_sync_file(join(made, *file))) status = gx_write_failure(context, staged->label);
    /* A driver may change the case of the extension. */
    if (EQUAL(*file, staged->name)) gx_replace_file(join(made, *file), staged->path);
  }
  CSLDestroy(files);
  GX_TRY(status);
  if (!gx_name_is_taken(staged->path))
    return GX_REFUSE(context, GEOX_ERROR_IO,
                     "%s: the driver wrote no file of that name; give it the format's usual extension", staged->label);
  return gx_staged_check(context, staged);
}

static geox_status copy_to_stream(gx_context *context, gx_staged_file *staged) {
  GX_TRY(gx_staged_open_stream(context, staged));
  FILE *file = staged->work[0] ? gx_open_file(staged->path, 'r') : NULL;
  bool copied = file || !staged->work[0];
  char buffer[BUFSIZ];
  for (size_t count; file && copied && (count = fread(buffer, 1, sizeof buffer, file));)
    copied = fwrite(buffer, 1, count, staged->stream) == count;
  copied = copied && !(file && ferror(file)) && fflush(staged->stream) == 0;
  const geox_status status = copied ? GEOX_OK : gx_write_failure(context, staged->label);
  if (file) fclose(file);
  return status;
}

/* The place of the first that is the same name, or -1. */
static int find_name(char **names, const char *name) {
  for (int i = 0; names[i]; i++)
    if (gx_is_same_path(names[i], name)) return i;
  return -1;
}

/* Moves those that exist. The first name is the main file, without which no program opens the others, so it leaves
 * first and arrives last. A file arrives only under its own spelling, though its folder may answer to others. */
static bool move_all(char **names, const char *from, const char *to, bool is_arriving) {
  const int count = CSLCount(names);
  char **present = is_arriving ? VSIReadDir(from) : NULL;
  bool is_moved = true;
  for (int i = 0; i < count && is_moved; i++) {
    const char *name = names[is_arriving ? count - 1 - i : i];
    if (present && find_name(present, name) < 0) continue;
    is_moved = gx_replace_file(join(from, name), join(to, name)) || errno == ENOENT;
  }
  const int cause = errno;
  CSLDestroy(present);
  errno = cause;
  return is_moved;
}

static bool exchange(gx_staged_file *staged, char **names) {
  char made[PATH_MAX], old[PATH_MAX];
  CPLStrlcpy(made, join(staged->work, "new"), sizeof made);
  CPLStrlcpy(old, join(staged->work, "old"), sizeof old);
  bool has_company = false;
  for (char **name = names + 1; *name; name++) has_company |= gx_name_is_taken(join(staged->folder, *name));
  if (!has_company && !gx_is_folder(staged->place)) return move_all(names, made, staged->folder, true);
  if (!has_company && gx_exchange_files(staged->path, staged->place)) return true;
  if (!gx_make_folder(old)) return false;
  const bool cleared = move_all(names, staged->folder, old, false);
  if (cleared && move_all(names, made, staged->folder, true)) return true;
  const int cause = errno;
  if (cleared) move_all(names, staged->folder, made, false);
  if (!move_all(names, old, staged->folder, true)) staged->work[0] = 0; /* keep the old files, where they are */
  errno = cause;
  return false;
}

static char **without_repeats(char **names) {
  for (int i = CSLCount(names) - 1; i > 0; i--) {
    const int first = find_name(names, names[i]);
    if (first >= 0 && first < i) names = CSLRemoveStrings(names, i, 1, NULL);
  }
  return names;
}

geox_status gx_staged_commit(gx_context *context, gx_staged_file *staged) {
  if (staged->is_stream) return copy_to_stream(context, staged);
  if (!staged->work[0]) return GEOX_OK;
  gx_folder_lock lock = gx_lock_folder(staged->folder, LOCK_SECONDS);
  geox_status status = gx_staged_check(context, staged);
  char **names = without_repeats(covered_names(staged));
  if (status == GEOX_OK && !exchange(staged, names)) status = gx_write_failure(context, staged->label);
  CSLDestroy(names);
  gx_unlock_folder(&lock);
  gx_sync_file(staged->folder);
  return status;
}

void gx_staged_discard(gx_context *context, gx_staged_file *staged) {
  gx_unlock_folder(&staged->work_lock);
  if (staged->work[0]) remove_tree(staged->work);
  if (staged->stream && staged->stream != context->settings->stream) fclose(staged->stream);
  staged->work[0] = 0;
  staged->stream = NULL;
}
