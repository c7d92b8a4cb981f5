/* Measuring and passing time. */
#ifndef GX_CLOCK_H
#define GX_CLOCK_H

/* Seconds since some fixed moment. It never goes back, even if the date is set. */
double gx_clock_seconds(void);

/* A signal may cut it short. */
void gx_sleep(double seconds);

#endif
