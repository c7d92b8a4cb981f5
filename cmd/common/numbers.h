/* Numbers as people type them. Each function takes the whole text or returns false. */
#ifndef CMD_NUMBERS_H
#define CMD_NUMBERS_H

#include <stdbool.h>

/* A finite decimal number. */
bool parse_number(const char *text, double *value);
/* A number, or two with a slash between them. */
bool parse_fraction(const char *text, double *value);
bool parse_integer(const char *text, int least, int most, int *value);
/* Copies what stands before the separator to head, and returns what follows it; NULL if there is none or no room. */
const char *split_at(const char *text, char separator, char (*head)[64]);

#endif
