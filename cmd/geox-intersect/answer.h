/* Solving one request and printing the result. */
#ifndef CMD_ANSWER_H
#define CMD_ANSWER_H

#include "geox-intersect/request.h"

#include <stdio.h>

typedef struct {
  const geox_ellipsoid *ellipsoid;
  mode kind;
  bool list_all, check, longitude_first;
  double radius; /* with list_all */
  int decimals;
  FILE *output;
} settings;

/* comment, if not NULL, is copied to the end of each line printed. */
geox_status answer_request(const settings *with, const request *asked, const char *comment, geox_error *error);

#endif
