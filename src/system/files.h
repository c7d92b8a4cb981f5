/* Files and folders, by paths in UTF-8. What returns false or NULL sets errno. */
#ifndef GX_FILES_H
#define GX_FILES_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifndef NAME_MAX
#define NAME_MAX 255
#endif

typedef enum { GX_NO_FILE, GX_PLAIN_FILE, GX_FOLDER, GX_PIPE, GX_DEVICE } gx_file_type;

typedef struct {
  gx_file_type type;
  int64_t size;
  int64_t seconds, nanoseconds; /* of its last change, since 1970 */
  bool has_hard_links;          /* it has more than one name */
} gx_file_facts;

/* Through any links. All zero if there is no file. */
gx_file_facts gx_inspect_file(const char *path);
static inline bool gx_file_exists(const char *path) { return gx_inspect_file(path).type != GX_NO_FILE; }
static inline bool gx_is_folder(const char *path) { return gx_inspect_file(path).type == GX_FOLDER; }
/* True also for a link that leads nowhere. */
bool gx_name_is_taken(const char *path);
/* By whatever names or links. */
bool gx_is_same_file(const char *a, const char *b);
/* By their letters alone, whose case Windows ignores. Neither need exist. */
bool gx_is_same_path(const char *a, const char *b);

/* These write slashes between folders, on any system. */
/* The absolute path of a file that exists, with no links in it. */
bool gx_real_path(const char *path, char (*resolved)[PATH_MAX]);
/* The same for the plain file that a stream is open on. False for a pipe or a terminal. */
bool gx_real_path_of_stream(FILE *stream, char (*resolved)[PATH_MAX]);
/* Where a path leads through any links, whether or not a file is there. */
bool gx_follow_links(const char *path, char (*resolved)[PATH_MAX]);

bool gx_may_read(const char *path);
bool gx_may_write(const char *path);
/* True, with errno set, if a program has it open on a system where it then cannot be replaced. */
bool gx_is_held_open(const char *path);
bool gx_may_add_to_folder(const char *path);
/* Gives a file the mode, owner, group and access list of another, if there is one, as far as this user may. */
void gx_copy_access(const char *from, const char *to);

/* mode is 'r', 'w' or 'a'. The file is binary, and child processes do not inherit it. */
FILE *gx_open_file(const char *path, char mode);
bool gx_make_folder(const char *path);
/* Makes a folder that only this user can enter, or on Windows a hidden one. Its name replaces the XXXXXX that ends the
 * pattern. */
bool gx_make_private_folder(char *pattern);
/* Where scratch files go if the user has not said. */
void gx_find_temporary_folder(char (*folder)[PATH_MAX]);

/* Each renames in one step. The first replaces any file that has the new name, and the second fails if one has. */
bool gx_replace_file(const char *from, const char *to);
bool gx_move_if_free(const char *from, const char *to);
/* Swaps two files or folders in one step. Not every system can. */
bool gx_exchange_files(const char *a, const char *b);

/* Only a hint, which waits for nothing. It drops this process's locks on the file. */
void gx_start_syncing(const char *path);
/* Waits until a file, or a folder's list of names, is on the disk. */
bool gx_sync_file(const char *path);
/* Whether the disk and the user's limits would let a file grow by a block. True for a folder. */
bool gx_has_room_to_grow(const char *path);

/* An advisory lock on a folder, which ends with its process. Zeroed, it holds nothing. */
typedef struct {
  bool is_open;
  intptr_t handle;
} gx_folder_lock;

/* Waits up to that long. After that, or where locks do not work, the caller goes on without one. */
gx_folder_lock gx_lock_folder(const char *path, double seconds);
/* Does not wait. False if another holds the lock, or the path is a link or no folder. */
bool gx_try_lock_folder(const char *path, gx_folder_lock *lock);
void gx_unlock_folder(gx_folder_lock *lock);

#endif
