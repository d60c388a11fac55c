// The thread pool. One lock guards the list of running loops, and an atomic counter in each loop
// distributes its iterations.
#include "pipeline/base/thread_pool.h"

#include "pipeline/os/threads.h"

#include <stdlib.h>

struct thread_pool {
    os_monitor *monitor;
    pool_loop *loops; // newest first
    bool is_stopping;
    uint32_t thread_count, max_threads;
    os_thread *threads[MAX_POOL_THREADS];
};

thread_pool *thread_pool_create(uint32_t max_threads) {
    thread_pool *pool = calloc(1, sizeof *pool);
    if (!pool) return NULL;
    pool->max_threads = max_threads < MAX_POOL_THREADS ? max_threads : MAX_POOL_THREADS;
    pool->monitor = os_monitor_create();
    if (pool->monitor) return pool;
    free(pool);
    return NULL;
}

void thread_pool_destroy(thread_pool *pool) {
    if (!pool) return;
    os_monitor_lock(pool->monitor);
    pool->is_stopping = true;
    os_monitor_wake_all(pool->monitor);
    os_monitor_unlock(pool->monitor);
    for (uint32_t i = 0; i < pool->thread_count; i++) os_thread_join(pool->threads[i]);
    os_monitor_destroy(pool->monitor);
    free(pool);
}

static void run_iterations(pool_loop *loop) {
    for (size_t index; (index = atomic_fetch_add(&loop->next_index, 1)) < loop->count;)
        if (!loop->body(loop->context, index)) atomic_store(&loop->next_index, loop->count);
}

static bool is_nested_in(const pool_loop *loop, const pool_loop *ancestor) {
    while (loop && loop != ancestor) loop = loop->parent;
    return loop == ancestor;
}

// Finds the oldest loop that can use another thread, since outer loops have the largest pieces of
// work. If `ancestor` is not NULL, only the loops nested in it count.
static pool_loop *find_loop(const thread_pool *pool, const pool_loop *ancestor) {
    pool_loop *found = NULL;
    for (pool_loop *loop = pool->loops; loop; loop = loop->next)
        if (loop->helper_count + 1 < loop->max_threads &&
            atomic_load(&loop->next_index) < loop->count && is_nested_in(loop, ancestor))
            found = loop;
    return found;
}

// Runs iterations of another thread's loop, or sleeps if there are none. The caller holds the lock.
static void help_or_wait(thread_pool *pool, const pool_loop *ancestor) {
    pool_loop *loop = find_loop(pool, ancestor);
    if (!loop) {
        os_monitor_wait(pool->monitor);
        return;
    }
    loop->helper_count++;
    os_monitor_unlock(pool->monitor);
    run_iterations(loop);
    os_monitor_lock(pool->monitor);
    if (--loop->helper_count == 0) os_monitor_wake_all(pool->monitor);
}

static void run_pool_thread(void *context) {
    thread_pool *pool = context;
    os_monitor_lock(pool->monitor);
    while (!pool->is_stopping) help_or_wait(pool, NULL);
    os_monitor_unlock(pool->monitor);
}

// Starts as many threads as the running loops could use together, within the limit of `loop`.
static void start_threads(thread_pool *pool, const pool_loop *loop) {
    size_t wanted = 0;
    for (const pool_loop *running = pool->loops; running; running = running->next)
        wanted += running->count - 1;
    while (pool->thread_count < wanted && pool->thread_count + 1 < loop->max_threads &&
           pool->thread_count < pool->max_threads) {
        os_thread *thread = os_thread_start(run_pool_thread, pool);
        if (!thread) return; // the other threads do its share
        pool->threads[pool->thread_count++] = thread;
    }
}

void thread_pool_run(thread_pool *pool, pool_loop *loop) {
    if (!pool || loop->count < 2 || loop->max_threads < 2) {
        run_iterations(loop);
        return;
    }
    os_monitor_lock(pool->monitor);
    loop->next = pool->loops;
    pool->loops = loop;
    start_threads(pool, loop);
    os_monitor_wake_all(pool->monitor);
    os_monitor_unlock(pool->monitor);

    run_iterations(loop);

    // While other threads finish their iterations, this one helps with the loops nested in them.
    // Unrelated work could keep it busy long after its own loop is done.
    os_monitor_lock(pool->monitor);
    while (loop->helper_count) help_or_wait(pool, loop);
    pool_loop **link = &pool->loops;
    while (*link != loop) link = &(*link)->next;
    *link = loop->next;
    os_monitor_unlock(pool->monitor);
}
