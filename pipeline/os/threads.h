// Threads, and the lock and condition variable that coordinate them.
#ifndef PIPELINE_OS_THREADS_H
#define PIPELINE_OS_THREADS_H

typedef struct os_thread os_thread;

// Returns NULL if the system cannot start another thread.
os_thread *os_thread_start(void (*body)(void *context), void *context);
void os_thread_join(os_thread *thread); // also frees it

// A monitor is a mutex with one condition variable.
typedef struct os_monitor os_monitor;

os_monitor *os_monitor_create(void); // NULL if there is no memory
void os_monitor_destroy(os_monitor *monitor);
void os_monitor_lock(os_monitor *monitor);
void os_monitor_unlock(os_monitor *monitor);

// Releases the lock while it waits for os_monitor_wake_all. It may also return spuriously.
void os_monitor_wait(os_monitor *monitor);
void os_monitor_wake_all(os_monitor *monitor);

#endif
