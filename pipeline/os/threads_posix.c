// Threads and monitors on POSIX threads.
#include "pipeline/os/threads.h"

#include <pthread.h>
#include <stdlib.h>

struct os_thread {
    pthread_t handle;
    void (*body)(void *context);
    void *context;
};

static void *run_thread(void *argument) {
    const os_thread *thread = argument;
    thread->body(thread->context);
    return NULL;
}

os_thread *os_thread_start(void (*body)(void *context), void *context) {
    os_thread *thread = malloc(sizeof *thread);
    if (!thread) return NULL;
    *thread = (os_thread){.body = body, .context = context};
    if (pthread_create(&thread->handle, NULL, run_thread, thread) == 0) return thread;
    free(thread);
    return NULL;
}

void os_thread_join(os_thread *thread) {
    pthread_join(thread->handle, NULL);
    free(thread);
}

struct os_monitor {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
};

os_monitor *os_monitor_create(void) {
    os_monitor *monitor = malloc(sizeof *monitor);
    if (!monitor) return NULL;
    if (pthread_mutex_init(&monitor->mutex, NULL) == 0) {
        if (pthread_cond_init(&monitor->condition, NULL) == 0) return monitor;
        pthread_mutex_destroy(&monitor->mutex);
    }
    free(monitor);
    return NULL;
}

void os_monitor_destroy(os_monitor *monitor) {
    pthread_cond_destroy(&monitor->condition);
    pthread_mutex_destroy(&monitor->mutex);
    free(monitor);
}

void os_monitor_lock(os_monitor *monitor) { pthread_mutex_lock(&monitor->mutex); }

void os_monitor_unlock(os_monitor *monitor) { pthread_mutex_unlock(&monitor->mutex); }

void os_monitor_wait(os_monitor *monitor) {
    pthread_cond_wait(&monitor->condition, &monitor->mutex);
}

void os_monitor_wake_all(os_monitor *monitor) { pthread_cond_broadcast(&monitor->condition); }
