// A pool of threads that run parallel loops. Any number of jobs may share one pool at the same
// time. Most code uses it through parallel.h.
#ifndef PIPELINE_THREAD_POOL_H
#define PIPELINE_THREAD_POOL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_POOL_THREADS = 256 };

typedef struct thread_pool thread_pool;

// The pool starts threads as loops need them, up to `max_threads`, and keeps them until it is
// destroyed. Returns NULL if there is no memory.
thread_pool *thread_pool_create(uint32_t max_threads);

// No loop may be running. Accepts NULL.
void thread_pool_destroy(thread_pool *pool);

typedef struct pool_loop {
    size_t count;         // of iterations
    uint32_t max_threads; // that may run this loop at once, including the caller
    // Runs one iteration. It returns false to skip those that have not started.
    bool (*body)(void *context, size_t index);
    void *context;
    const struct pool_loop *parent; // the loop whose body runs this one, or NULL

    // The rest belongs to the pool, and starts as zero.
    atomic_size_t next_index;
    uint32_t helper_count;
    struct pool_loop *next;
} pool_loop;

// Runs the loop on the calling thread and on idle threads of the pool, and returns when it is done.
// Loops may nest to any depth without deadlock, because the caller can always run its own loop
// alone. It does so if `pool` is NULL.
void thread_pool_run(thread_pool *pool, pool_loop *loop);

#endif
