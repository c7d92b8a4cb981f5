/* Ending on a signal without leaving files behind. */
#ifndef CMD_SIGNALS_H
#define CMD_SIGNALS_H

#include <stdbool.h>

void prepare_for_signals(void);
/* From now on an interrupt is only noted. Before this, it ends the program at once, as a second SIGINT always does. */
void defer_interrupts(void);
bool is_interrupted(void);
/* If there was one, dies by it, as a shell expects. */
void obey_interrupt(void);

#endif
