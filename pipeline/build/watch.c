// The tree is polled. Unlike notifications, that works on network and virtual-machine shares, has
// no limit on folders, and is not misled by an editor that saves by renaming.
#include "pipeline/build/watch.h"

#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/import/import.h"
#include "pipeline/os/files.h"
#include "pipeline/os/system.h"

#include <math.h>

typedef struct survey {
    const build_settings *settings;
    build *last;      // the build that has just run, or NULL
    digest stamps;    // of the sources and definitions in the tree
    digest departure; // of what `last` depended on that no longer holds; zero if all does
} survey;

static digest add_file(digest so_far, const char *path) {
    os_file_info facts = os_stat(*path ? path : ".");
    const uint64_t stamps[] = {stamp_of(facts), stamp_if_stable(facts)};
    return digest_add(digest_add_string(so_far, path), stamps, sizeof stamps);
}

// Other files, such as the build's own reports and log, matter only if a cook reads them.
static bool shapes_project(const char *name) {
    return import_knows_extension(name) || texture_is_image((image_file){.path = name}) ||
           string_ends_with_ignore_case(name, SIDECAR_SUFFIX);
}

static void take_survey(job *work, void *context) {
    survey *s = context;
    string_list files = build_scan(work, s->settings);
    EACH(const char *, name, files) {
        if (shapes_project(*name)) s->stamps = add_file(s->stamps, *name);
    }
    if (!s->last) return;
    observer eyes = observer_make(work->memory, &s->last->tree);
    EACH(const row, done, s->last->rows) {
        EACH(dependency, needed, done->made.dependencies) {
            if (!still_holds(&eyes, needed)) s->departure = add_file(s->departure, needed->path);
        }
    }
}

static survey look(const build_settings *settings, build *last) {
    survey s = {.settings = settings, .last = last};
    job work;
    job_begin(&work, ".", 1);
    job_run(&work, take_survey, &s);
    job_end(&work);
    return s;
}

static bool is_same(const survey *a, const survey *b) {
    return digest_equal(a->stamps, b->stamps) && digest_equal(a->departure, b->departure);
}

// Returns what it saw last, once that differs from `built` and has stayed so for one interval.
static survey wait_for_change(const survey *built, build *last) {
    // Looking takes at most a fifth of a core.
    const double shortest_interval = 0.1, rest_for_work = 4;
    double interval = shortest_interval;
    for (survey before = *built;;) {
        os_sleep(interval);
        double start = os_clock();
        survey now = look(built->settings, last);
        interval = fmax(shortest_interval, rest_for_work * (os_clock() - start));
        if (!is_same(&now, built) && is_same(&now, &before)) return now;
        before = now;
    }
}

void watch_and_build(build_settings settings) {
    settings.watching = true;
    // Each survey comes before its build, so that no change can fall between the two.
    for (survey seen = look(&settings, NULL);; settings.trust_faults = true) {
        job work;
        build b;
        job_begin(&work, ".", 1);
        build_run(&work, &settings, &b);
        job_print_diagnostics(&work, stderr);
        puts("watching for changes; Ctrl-C stops");
        fflush(stdout);
        seen.departure = (digest){0};
        seen = wait_for_change(&seen, &b);
        job_end(&work);
    }
}
