// Sends the stale assets to the worker pool, and records the replies.
#include "pipeline/build/dispatch.h"

#include "pipeline/base/path.h"
#include "pipeline/build/console.h"
#include "pipeline/build/optional_assets.h"
#include "pipeline/build/worker.h"
#include "pipeline/build/worker_pool.h"

#include <stdlib.h>
#include <string.h>

typedef struct dispatcher {
    build_state *build;
    uint32_t *task_of_asset; // workers know assets, and not this shard's list of tasks
    cache store;             // collects the cache errors of all workers
    progress shown;
} dispatcher;

static build_result read_reply(job *work, dispatcher *self, const project_asset *item,
                               const task_outcome *outcome) {
    deserializer in = deserializer_begin(outcome->reply);
    bool saw_damage = deserialize_number(&in);
    int write_error = (int)deserialize_number(&in);
    build_result result = result_read(&in, work->memory);
    if (in.is_valid) {
        self->store.saw_damage |= saw_damage;
        if (write_error) self->store.write_error = write_error;
        return result;
    }
    result = (build_result){0};
    if (outcome->error)
        result_fail(work->memory, &result, outcome->error_code, item->name, outcome->error);
    else
        result_fail(work->memory, &result, DIAG_INTERNAL_ERROR, item->name,
                    "the worker's reply is invalid");
    if (outcome->error_output)
        PUSH(work->memory, result.diagnostics,
             (diagnostic){SEVERITY_NOTE, DIAG_PROGRAM_OUTPUT, in_file(item->name),
                          outcome->error_output});
    PUSH(work->memory, result.dependencies,
         dependency_query(&self->build->checker, DEPENDS_ON_CONTENT, item->name));
    return result;
}

static void finish_task(job *work, void *context, const task_outcome *outcome) {
    dispatcher *self = context;
    build_task *done = &self->build->tasks.items[self->task_of_asset[outcome->task]];
    done->result = read_reply(work, self, done->item, outcome);
    done->status = done->result.run == self->build->run ? TASK_COOKED : TASK_CACHED;
    if (done->result.failed) fail_or_skip_task(work->memory, self->build, done);
    if (done->shard == KILN_NONE) {
        done->worker = outcome->worker;
        done->start = outcome->start - self->build->start;
        done->seconds = outcome->seconds;
    }
    progress_add(work->memory, &self->shown, done);
    job_report_progress(work, self->shown.done, self->shown.total);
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

// The asset indices of the stale tasks. The largest come first, so that none is left to run alone.
static index_list order_stale_tasks(job *work, build_state *build) {
    LIST(sized_task) stale = {0};
    for (uint32_t i = 0; i < build->tasks.count; i++) {
        const project_asset *item = build->tasks.items[i].item;
        if (build->tasks.items[i].status != TASK_STALE) continue;
        uint64_t size = dependency_file_size(&build->checker, item->name);
        EACH(const char *, source, item->settings->further_sources) {
            size += dependency_file_size(&build->checker, *source);
        }
        PUSH(work->memory, stale, (sized_task){size, (uint32_t)(item - build->tree.assets.items)});
    }
    if (stale.count) qsort(stale.items, stale.count, sizeof *stale.items, compare_largest_first);
    index_list order = {0};
    EACH(const sized_task, task, stale) {
        PUSH(work->memory, order, task->index);
    }
    arena_free(work->memory, stale.items);
    return order;
}

static void warn_of_cache_errors(job *work, const cache *store) {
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
    dispatcher self = {build,
                       ALLOC(work->memory, uint32_t, build->tree.assets.count),
                       {.folder = settings->cache},
                       progress_begin(work->memory, build, tasks.count)};
    cache_delete_stale_temporaries(work->memory, &self.store);
    for (uint32_t i = 0; i < build->tasks.count; i++)
        self.task_of_asset[build->tasks.items[i].item - build->tree.assets.items] = i;
    // Workers get a new checker, since what the comparison saw may be out of date by now.
    worker_state forked = {{&build->tree, dependency_checker_make(work->memory, &build->tree),
                            self.store, build->cooker, build->run},
                           settings->cache_only ? NULL : &build->out};
    worker_pool_options options = {.worker_count = settings->jobs,
                                   .limits = settings->limits,
                                   .run_task = worker_build_asset,
                                   .worker_context = &forked,
                                   .on_task_done = finish_task,
                                   .context = &self};
    static char *const SPAWN_ARGUMENTS[] = {"kiln", "build", ".", "--worker", NULL};
    if (settings->spawn_workers && tasks.count) {
        options.spawn_arguments = SPAWN_ARGUMENTS;
        options.setup = worker_write_setup(work, build);
    }
    worker_pool_run(work, &options, tasks);
    progress_end(work->memory, &self.shown);
    warn_of_cache_errors(work, &self.store);
}
