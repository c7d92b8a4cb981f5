/* Ending on a signal without leaving files behind. This changes the whole process, so only programs may call it. */
#ifndef GX_SIGNALS_H
#define GX_SIGNALS_H

#include <stdbool.h>

/* A closed pipe or a limit on file size then shows as a failed write. */
void gx_ignore_write_signals(void);
/* An abort for want of memory then prints this and exits with that status. The message must last. */
void gx_explain_memory_aborts(const char *message, int status);

/* From now on an interrupt is only noted. Before this, it ends the program at once, as a second SIGINT always does. */
void gx_defer_signals(void);
bool gx_has_deferred_signal(void);
/* If there was one, dies by it, as a shell expects. */
void gx_obey_deferred_signal(void);

#endif
