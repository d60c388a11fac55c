#include "pipeline/build/dispatch.h"

#include "pipeline/base/path.h"
#include "pipeline/build/cached_cook.h"
#include "pipeline/build/console.h"
#include "pipeline/build/worker_pool.h"

#include <stdlib.h>
#include <string.h>

typedef struct dispatcher {
    build_state *build;
    cook_session session;
    progress shown;
} dispatcher;

typedef struct attempt {
    dispatcher *d;
    const asset *item;
    build_result result;
} attempt;

static void produce_and_install(job *work, void *context) {
    attempt *a = context;
    const build_state *build = a->d->build;
    a->result = cached_cook_asset(work, &a->d->session, a->item);
    if (a->result.failed || build->settings->cache_only) return;
    // Backwards, so that whoever sees a new model also finds its textures.
    for (uint32_t i = a->result.artifacts.count; i-- > 0;)
        outputs_install(work, &build->out, &a->result.artifacts.items[i]);
}

static bytes perform(job *work, void *context, uint32_t task) {
    dispatcher *d = context;
    attempt a = {.d = d, .item = d->build->tasks.items[task].item};
    if (!job_run(work, produce_and_install, &a)) {
        // With no dependencies, since the fault is not the source's and may pass by itself.
        a.result = (build_result){.failed = true, .diagnostics = work->diagnostics};
        if (work->out_of_memory)
            result_fail(work->memory, &a.result, a.item->name, "out of memory");
    }
    serializer out = {.memory = work->memory};
    serialize_number(&out, d->session.store.saw_damage);
    serialize_number(&out, (uint64_t)d->session.store.write_error);
    result_write(&out, &a.result);
    return serializer_finish(&out);
}

static build_result read_reply(job *work, dispatcher *d, const asset *item,
                               const pool_outcome *outcome) {
    deserializer in = deserializer_begin(outcome->reply);
    bool saw_damage = deserialize_number(&in);
    int write_error = (int)deserialize_number(&in);
    build_result result = result_read(&in, work->memory);
    if (in.is_valid) {
        d->session.store.saw_damage |= saw_damage;
        if (write_error) d->session.store.write_error = write_error;
        return result;
    }
    result = (build_result){0};
    result_fail(work->memory, &result, item->name, "%s",
                outcome->loss ? outcome->loss : "the cooker's reply makes no sense");
    PUSH(work->memory, result.dependencies,
         dependency_query(&d->build->checker, DEPENDS_ON_CONTENT, item->name));
    return result;
}

static void finish(job *work, void *context, const pool_outcome *outcome) {
    dispatcher *d = context;
    build_task *done = &d->build->tasks.items[outcome->task];
    done->result = read_reply(work, d, done->item, outcome);
    done->status = done->result.failed                 ? TASK_FAILED
                   : done->result.run == d->build->run ? TASK_COOKED
                                                       : TASK_CACHED;
    if (done->shard == KILN_NONE) {
        done->worker = outcome->worker;
        done->start = outcome->start - d->build->start;
        done->seconds = outcome->seconds;
    }
    progress_add(work->memory, &d->shown, done);
}

typedef struct sized_task {
    uint64_t source_size;
    uint32_t index;
} sized_task;

static int compare_largest_first(const void *left, const void *right) {
    const sized_task *first = left, *second = right;
    if (first->source_size != second->source_size)
        return first->source_size > second->source_size ? -1 : 1;
    return first->index < second->index ? -1 : 1;
}

// The indices of the stale tasks. The largest come first, so that none is left to run alone.
static index_list order_stale_tasks(job *work, build_state *build) {
    LIST(sized_task) stale = {0};
    for (uint32_t i = 0; i < build->tasks.count; i++) {
        const asset *item = build->tasks.items[i].item;
        if (build->tasks.items[i].status != TASK_STALE) continue;
        uint64_t size = dependency_file_size(&build->checker, item->name);
        EACH(const char *, source, item->settings->further_sources) {
            size += dependency_file_size(&build->checker, *source);
        }
        PUSH(work->memory, stale, (sized_task){size, i});
    }
    if (stale.count) qsort(stale.items, stale.count, sizeof *stale.items, compare_largest_first);
    index_list order = {0};
    EACH(const sized_task, task, stale) {
        PUSH(work->memory, order, task->index);
    }
    arena_free(work->memory, stale.items);
    return order;
}

static void remark_on_cache(job *work, const cache *store) {
    if (store->saw_damage)
        job_warn(work, DIAG_CACHE_DAMAGED, in_file(store->folder),
                 "the cache had damaged entries, which were cooked again");
    if (store->write_error)
        job_warn(work, DIAG_CACHE_NOT_WRITABLE, in_file(store->folder),
                 "cannot write to the cache: %s", strerror(store->write_error));
}

void dispatch_stale_tasks(job *work, build_state *build) {
    const build_settings *settings = build->settings;
    index_list tasks = order_stale_tasks(work, build);
    if (tasks.count) file_make_folders(work->memory, path_join(work->memory, settings->cache, ""));
    // A new observer, since what the comparison saw may be out of date by now.
    dispatcher d = {build,
                    {&build->tree,
                     dependency_checker_make(work->memory, &build->tree),
                     {.folder = settings->cache},
                     build->cooker,
                     build->run},
                    progress_begin(work->memory, build, tasks.count)};
    pool_run(work,
             &(pool_options){settings->jobs, settings->time_limit,
                             (uint64_t)settings->memory_limit << 20, &d, perform, finish},
             tasks);
    progress_end(&d.shown);
    remark_on_cache(work, &d.session.store);
}
