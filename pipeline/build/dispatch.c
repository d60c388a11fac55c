#include "pipeline/build/dispatch.h"

#include "pipeline/base/path.h"
#include "pipeline/build/console.h"
#include "pipeline/build/pool.h"
#include "pipeline/build/produce.h"

#include <stdlib.h>
#include <string.h>

typedef struct dispatcher {
    build *b;
    workshop shop;
    progress shown;
} dispatcher;

typedef struct attempt {
    dispatcher *d;
    const asset *item;
    result made;
} attempt;

static void produce_and_install(job *work, void *context) {
    attempt *a = context;
    const build *b = a->d->b;
    a->made = produce_asset(work, &a->d->shop, a->item);
    if (a->made.failed || b->settings->cache_only) return;
    // Backwards, so that whoever sees a new model also finds its textures.
    for (uint32_t i = a->made.artifacts.count; i-- > 0;)
        outputs_install(work, &b->out, &a->made.artifacts.items[i]);
}

static bytes perform(job *work, void *context, uint32_t task) {
    dispatcher *d = context;
    attempt a = {.d = d, .item = d->b->rows.items[task].item};
    if (!job_run(work, produce_and_install, &a)) {
        // With no dependencies, since the fault is not the source's and may pass by itself.
        a.made = (result){.failed = true, .diagnostics = work->diagnostics};
        if (work->out_of_memory) result_fail(work->memory, &a.made, a.item->name, "out of memory");
    }
    wire_writer out = {.memory = work->memory};
    wire_put_number(&out, d->shop.store.saw_damage);
    wire_put_number(&out, (uint64_t)d->shop.store.write_problem);
    result_write(&out, &a.made);
    return wire_seal(&out);
}

static result read_reply(job *work, dispatcher *d, const asset *item, const pool_outcome *outcome) {
    wire_reader in = wire_open(outcome->reply);
    bool saw_damage = wire_get_number(&in);
    int write_problem = (int)wire_get_number(&in);
    result made = result_read(&in, work->memory);
    if (in.is_sound) {
        d->shop.store.saw_damage |= saw_damage;
        if (write_problem) d->shop.store.write_problem = write_problem;
        return made;
    }
    made = (result){0};
    result_fail(work->memory, &made, item->name, "%s",
                outcome->loss ? outcome->loss : "the cooker's reply makes no sense");
    PUSH(work->memory, made.dependencies, observe(&d->b->eyes, DEPENDS_ON_CONTENT, item->name));
    return made;
}

static void finish(job *work, void *context, const pool_outcome *outcome) {
    dispatcher *d = context;
    row *done = &d->b->rows.items[outcome->task];
    done->made = read_reply(work, d, done->item, outcome);
    done->status = done->made.failed             ? ROW_FAILED
                   : done->made.run == d->b->run ? ROW_COOKED
                                                 : ROW_CACHED;
    if (done->shard == KILN_NONE) {
        done->worker = outcome->worker;
        done->start = outcome->start - d->b->start;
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
static index_list order_stale_rows(job *work, build *b) {
    LIST(sized_task) stale = {0};
    for (uint32_t i = 0; i < b->rows.count; i++) {
        const asset *item = b->rows.items[i].item;
        if (b->rows.items[i].status != ROW_STALE) continue;
        uint64_t size = observe_size(&b->eyes, item->name);
        EACH(const char *, source, item->how->further_sources) {
            size += observe_size(&b->eyes, *source);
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
    if (store->write_problem)
        job_warn(work, DIAG_CACHE_NOT_WRITABLE, in_file(store->folder),
                 "cannot write to the cache: %s", strerror(store->write_problem));
}

void dispatch_stale_rows(job *work, build *b) {
    const build_settings *settings = b->settings;
    index_list tasks = order_stale_rows(work, b);
    if (tasks.count) file_make_folders(work->memory, path_join(work->memory, settings->cache, ""));
    // A new observer, since what the comparison saw may be out of date by now.
    dispatcher d = {b,
                    {&b->tree,
                     observer_make(work->memory, &b->tree),
                     {.folder = settings->cache},
                     b->cooker,
                     b->run},
                    progress_begin(work->memory, b, tasks.count)};
    pool_run(work,
             &(pool_options){settings->jobs, settings->time_limit,
                             (uint64_t)settings->memory_limit << 20, &d, perform, finish},
             tasks);
    progress_end(&d.shown);
    remark_on_cache(work, &d.shop.store);
}
