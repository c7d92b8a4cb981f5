/* Measuring and passing time. */
#ifndef GX_CLOCK_H
#define GX_CLOCK_H

#include <stdint.h>

/* Seconds since some fixed moment. It never goes back, even if the date is set. */
double gx_clock_seconds(void);

/* Seconds since 1970 in UTC, by the system's date. */
double gx_utc_seconds(void);

typedef struct {
  int year, month, day, hour, minute, second; /* months and days count from 1 */
} gx_utc_time;

gx_utc_time gx_utc_time_of(int64_t seconds);

/* A signal may cut it short. */
void gx_sleep(double seconds);

#endif
