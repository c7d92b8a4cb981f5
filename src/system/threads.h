/* Threads, and the locks between them. The structs hold the system's own objects, and must not move while in use. */
#ifndef GX_THREADS_H
#define GX_THREADS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The processors that this process may use: its affinity, within its control group's quota. At least 1. */
int gx_available_processors(void);

typedef struct {
  void (*body)(void *argument);
  void *argument;
  void *handle[2];
} gx_thread;

/* False if the system has no thread to give. */
bool gx_thread_start(gx_thread *thread, void (*body)(void *argument), void *argument);
void gx_thread_join(gx_thread *thread);
void gx_thread_yield(void);
/* Differs between any two running threads. */
uintptr_t gx_thread_id(void);

typedef struct {
  _Alignas(max_align_t) unsigned char storage[64];
} gx_mutex;

void gx_mutex_init(gx_mutex *mutex);
void gx_mutex_destroy(gx_mutex *mutex);
void gx_mutex_lock(gx_mutex *mutex);
void gx_mutex_unlock(gx_mutex *mutex);

/* One lock for the whole library, for setting up other libraries' global state. */
void gx_setup_lock(void);
void gx_setup_unlock(void);

typedef struct {
  _Alignas(max_align_t) unsigned char storage[64];
} gx_condition;

void gx_condition_init(gx_condition *condition);
void gx_condition_destroy(gx_condition *condition);
/* Both may return early, so the caller checks again what it waits for. */
void gx_condition_wait(gx_condition *condition, gx_mutex *mutex);
void gx_condition_wait_for(gx_condition *condition, gx_mutex *mutex, double seconds);
void gx_condition_broadcast(gx_condition *condition);

#endif
