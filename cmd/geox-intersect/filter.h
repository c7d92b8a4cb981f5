/* Lines in, answers out. */
#ifndef CMD_FILTER_H
#define CMD_FILTER_H

#include "geox-intersect/answer.h"

/* Answers every line, or prints an ERROR line in its place. True if none was bad. comment_mark may be empty. */
bool filter_lines(const settings *with, FILE *input, const char *comment_mark);

#endif
