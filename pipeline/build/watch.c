// Compares snapshots of the tree to find out when to build. A file notification only says when to
// take the next snapshot, so an editor that saves by renaming, or a lost event, misleads nothing.
// Where there are no notifications, as on a network share, snapshots are taken all the time.
#include "pipeline/build/watch.h"

#include "pipeline/base/path.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/cook/kinds.h"
#include "pipeline/os/files.h"
#include "pipeline/os/notifications.h"
#include "pipeline/os/system.h"

#include <math.h>

typedef struct snapshot {
    const build_settings *settings;
    os_notifier *notifier; // NULL when polling
    bool is_watched;       // any change after this snapshot will cause a notification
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

// Watches a folder, or the nearest one above it that exists. `seen` has the folders done already.
static void watch_folder(snapshot *state, hash_table *seen, const char *path) {
    while (hash_table_find_name(seen, path) == KILN_NONE) {
        hash_table_add_name(seen, path, 0);
        os_watch_status status = os_watch_folder(state->notifier, *path ? path : ".");
        if (status != OS_WATCH_MISSING) {
            state->is_watched &= status == OS_WATCH_KNOWN;
            return;
        }
        path = path_folder(seen->memory, path);
    }
}

// A change to a file is reported in the folder that really holds it, and not in that of a link.
static void watch_link_target(snapshot *state, hash_table *seen, const char *path) {
    char target[OS_PATH_SIZE];
    if (os_lstat(OS_CWD, path).kind == OS_LINK && os_real_path(path, target) == 0)
        watch_folder(state, seen, path_folder(seen->memory, target));
}

// Watches every folder of the tree, and those of the dependencies, which may lie outside it.
static void watch_folders(job *work, snapshot *state, const tree_scan *scan) {
    hash_table seen = {.memory = work->memory};
    // What a dead link or a failed build waits for, such as a mount, causes no notification.
    state->is_watched = state->last->is_finished && !scan->dead_links.count;
    EACH(const scanned_folder, folder, scan->folders) {
        watch_folder(state, &seen, folder->path);
    }
    EACH(const build_task, task, state->last->tasks) {
        EACH(const dependency, input, task->result.dependencies) {
            bool is_folder = input->kind == DEPENDS_ON_SEARCH;
            watch_folder(state, &seen,
                         is_folder ? input->path : path_folder(work->memory, input->path));
            if (input->kind == DEPENDS_ON_CONTENT) watch_link_target(state, &seen, input->path);
        }
    }
    EACH(const char *, name, scan->files) {
        if (string_ends_with_ignore_case(*name, SIDECAR_SUFFIX))
            watch_link_target(state, &seen, *name);
    }
}

static void fill_snapshot(job *work, void *context) {
    snapshot *state = context;
    tree_scan scan = build_scan(work, state->settings);
    if (state->notifier) watch_folders(work, state, &scan);
    EACH(const char *, name, scan.files) {
        if (affects_asset_list(*name)) state->stamps = add_file(state->stamps, *name);
    }
    EACH(const char *, name, scan.dead_links) {
        state->stamps = digest_add_string(state->stamps, *name);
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

static snapshot take_snapshot(const build_settings *settings, build_state *last,
                              os_notifier *notifier) {
    snapshot state = {.settings = settings, .notifier = notifier, .last = last};
    job work;
    job_begin(&work, ".", 1);
    if (!job_run(&work, fill_snapshot, &state)) state.is_watched = false;
    job_end(&work);
    return state;
}

static bool is_same(const snapshot *first, const snapshot *second) {
    return digest_equal(first->stamps, second->stamps) &&
           digest_equal(first->changed_inputs, second->changed_inputs);
}

// Returns what it saw last, once that differs from `built` and has stayed so for one interval.
static snapshot wait_for_change(const snapshot *built, build_state *last, os_notifier *notifier) {
    // Polling takes at most a fifth of a core.
    const double min_interval = 0.1, idle_ratio = 4;
    double interval = min_interval;
    for (snapshot before = *built;;) {
        os_sleep(interval);
        double start = os_clock();
        snapshot now = take_snapshot(built->settings, last, notifier);
        interval = fmax(min_interval, idle_ratio * (os_clock() - start));
        if (!is_same(&now, built) && is_same(&now, &before)) return now;
        if (now.is_watched && is_same(&now, built)) os_wait_for_notification(notifier);
        before = now;
    }
}

void watch_and_build(build_settings settings) {
    settings.watching = true;
    os_notifier notifier =
        settings.always_poll ? (os_notifier){.events = -1} : os_notifier_create();
    // Each snapshot comes before its build, so that no change can fall between the two.
    for (snapshot seen = take_snapshot(&settings, NULL, NULL);;
         settings.skip_known_failures = true) {
        job work;
        build_state build;
        job_begin(&work, ".", 1);
        build_run(&work, &settings, &build);
        job_print_diagnostics(&work, stderr);
        puts("watching for changes; Ctrl-C stops");
        fflush(stdout);
        seen.changed_inputs = (digest){0};
        seen = wait_for_change(&seen, &build, notifier.events < 0 ? NULL : &notifier);
        job_end(&work);
    }
}
