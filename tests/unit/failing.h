/* Failing the libraries' own allocations. The linker sends them here; LeakSanitizer finds the leaks. */
#ifndef TESTS_FAILING_H
#define TESTS_FAILING_H

#include "unit/check.h"

typedef geox_status (*task)(void *user, geox_error *error);

/* Fails each in turn. after_failure may be NULL. Returns how many allocations the task makes. */
long fail_each(task run, void (*after_failure)(void *user), void *user);

#endif
