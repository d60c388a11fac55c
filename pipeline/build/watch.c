// The tree is polled. Unlike notifications, that works on network and virtual-machine shares, has
// no limit on folders, and is not misled by an editor that saves by renaming.
#include "pipeline/build/watch.h"

#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/os/files.h"
#include "pipeline/os/system.h"

#include <math.h>

typedef struct snapshot {
    const build_settings *settings;
    build_state *last;     // the build that has just run, or NULL
    digest stamps;         // of the sources and definitions in the tree
    digest changed_inputs; // of what `last` depended on that has changed; zero if nothing has
} snapshot;

static digest add_file(digest so_far, const char *path) {
    os_file_info info = os_stat(*path ? path : ".");
    const uint64_t stamps[] = {stamp_of(info), stamp_if_stable(info)};
    return digest_add(digest_add_string(so_far, path), stamps, sizeof stamps);
}

// Other files, such as the build's own reports and log, matter only if a cook reads them.
static bool affects_asset_list(const char *name) {
    return match_source_name(name).role != SOURCE_NONE ||
           string_ends_with_ignore_case(name, SIDECAR_SUFFIX);
}

static void fill_snapshot(job *work, void *context) {
    snapshot *state = context;
    string_list files = build_scan(work, state->settings);
    EACH(const char *, name, files) {
        if (affects_asset_list(*name)) state->stamps = add_file(state->stamps, *name);
    }
    if (!state->last) return;
    dependency_checker checker = dependency_checker_make(work->memory, &state->last->tree);
    EACH(const build_task, task, state->last->tasks) {
        EACH(dependency, input, task->result.dependencies) {
            if (!dependency_is_current(&checker, input))
                state->changed_inputs = add_file(state->changed_inputs, input->path);
        }
    }
}

static snapshot take_snapshot(const build_settings *settings, build_state *last) {
    snapshot state = {.settings = settings, .last = last};
    job work;
    job_begin(&work, ".", 1);
    job_run(&work, fill_snapshot, &state);
    job_end(&work);
    return state;
}

static bool is_same(const snapshot *first, const snapshot *second) {
    return digest_equal(first->stamps, second->stamps) &&
           digest_equal(first->changed_inputs, second->changed_inputs);
}

// Returns what it saw last, once that differs from `built` and has stayed so for one interval.
static snapshot wait_for_change(const snapshot *built, build_state *last) {
    // Polling takes at most a fifth of a core.
    const double min_interval = 0.1, idle_ratio = 4;
    double interval = min_interval;
    for (snapshot before = *built;;) {
        os_sleep(interval);
        double start = os_clock();
        snapshot now = take_snapshot(built->settings, last);
        interval = fmax(min_interval, idle_ratio * (os_clock() - start));
        if (!is_same(&now, built) && is_same(&now, &before)) return now;
        before = now;
    }
}

void watch_and_build(build_settings settings) {
    settings.watching = true;
    // Each snapshot comes before its build, so that no change can fall between the two.
    for (snapshot seen = take_snapshot(&settings, NULL);; settings.skip_known_failures = true) {
        job work;
        build_state build;
        job_begin(&work, ".", 1);
        build_run(&work, &settings, &build);
        job_print_diagnostics(&work, stderr);
        puts("watching for changes; Ctrl-C stops");
        fflush(stdout);
        seen.changed_inputs = (digest){0};
        seen = wait_for_change(&seen, &build);
        job_end(&work);
    }
}
