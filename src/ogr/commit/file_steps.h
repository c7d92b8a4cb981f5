/* Single steps on files. Those that return false set errno. */
#ifndef GX_FILE_STEPS_H
#define GX_FILE_STEPS_H

#include <limits.h>
#include <stdbool.h>

/* Where a path leads through any links, whether or not a file is there. */
bool gx_follow_links(const char *path, char (*resolved)[PATH_MAX]);
/* By whatever names or links. */
bool gx_is_same_file(const char *a, const char *b);
/* Of a file or a folder. */
bool gx_copy_tree(const char *from, const char *to);
/* Renames a file in one step, unless something has the new name. */
bool gx_move_if_free(const char *from, const char *to);
/* Gives a file the mode, owner, group and access list of another, if there is one, as far as this user may. */
void gx_copy_access(const char *from, const char *to);
/* Only a hint, which waits for nothing. It drops this process's locks on the file. */
void gx_start_syncing(const char *path);
bool gx_sync_file(const char *path);
bool gx_has_room_to_grow(const char *path);

#endif
