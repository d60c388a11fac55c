// `kiln build`: turns the command line into build settings, and runs the build.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/http.h"
#include "pipeline/build/watch.h"
#include "pipeline/build/worker.h"
#include "pipeline/cli/output_guard.h"
#include "pipeline/cook/options.h"
#include "pipeline/os/files.h"
#include "pipeline/os/processes.h"
#include "pipeline/os/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SHARDS = 100000 };

// With the links followed in as much of it as exists. NULL stays NULL.
static const char *absolute_path(job *work, const char *path) {
    char resolved[OS_PATH_SIZE];
    if (!path) return NULL;
    int error = os_real_path(*path ? path : ".", resolved);
    if (!error) return string_copy(work->memory, resolved);
    const char *folder = path_folder(work->memory, path);
    if (string_equal(folder, path))
        job_fail(work, DIAG_CANNOT_READ, in_file("."), "cannot find the working folder: %s",
                 strerror(error));
    return path_simplify(work->memory,
                         path_join(work->memory, absolute_path(work, folder), path_name(path)));
}

// A device such as /dev/stdout must keep its name, so only the folder is resolved.
static const char *report_path(job *work, const arguments *given, const char *flag_name) {
    const char *path = flag_value(given, flag_name);
    if (!path) return NULL;
    file_check_output(work, path);
    return path_join(work->memory, absolute_path(work, path_folder(work->memory, path)),
                     path_name(path));
}

static void read_shard(job *work, arguments *given, build_settings *settings) {
    const char *text = flag_value(given, "shard");
    if (!text) return;
    char *slash, *end = NULL;
    unsigned long shard = strtoul(text, &slash, 10), count = 0;
    if (ascii_is_digit(*text) && *slash == '/' && ascii_is_digit(slash[1]))
        count = strtoul(slash + 1, &end, 10);
    if (!end || *end || shard >= count || count > MAX_SHARDS)
        usage_error(work, given, "--shard takes I/N, with I from 0 to N - 1, not \"%s\"", text);
    settings->shard = (uint32_t)shard;
    settings->shard_count = (uint32_t)count;
}

static uint64_t read_run(job *work, arguments *given) {
    const char *text = flag_value(given, "run");
    char *end = NULL;
    uint64_t run = text ? strtoull(text, &end, 16) : 0;
    if (text && (*end || !run))
        usage_error(work, given, "--run takes a hexadecimal number above 0");
    return run;
}

static void reject_together(job *work, arguments *given, const char *first, const char *second) {
    if (flag_value(given, first) && flag_value(given, second))
        usage_error(work, given, "--%s and --%s cannot be used together", first, second);
}

// Forking is faster where the system has it. KILN_WORKERS overrides that choice.
static bool should_spawn_workers(job *work, arguments *given) {
    const char *mode = getenv("KILN_WORKERS");
    if (!mode || !*mode || string_equal(mode, "fork")) return !OS_CAN_FORK;
    if (!string_equal(mode, "spawn"))
        usage_error(work, given, "KILN_WORKERS must be fork or spawn, not \"%s\"", mode);
    return true;
}

static cache_server read_cache_server(job *work, arguments *given, const char *url) {
    const char *token = getenv("KILN_CACHE_TOKEN");
    if (!url && flag_value(given, "cache-read-only"))
        usage_error(work, given, "--cache-read-only needs a cache that is a URL");
    if (url && strpbrk(url, "?#"))
        usage_error(work, given, "the cache's URL cannot have a query or a fragment");
    for (const char *at = token; url && at && *at; at++)
        if (*at < ' ' || *at > '~')
            usage_error(work, given, "KILN_CACHE_TOKEN may only have printable ASCII characters");
    return (cache_server){url, token && *token ? token : NULL,
                          flag_number(work, given, "cache-timeout", 0.01, 1e6, 10),
                          flag_value(given, "cache-read-only")};
}

static build_settings read_settings(job *work, arguments *given, const char *root) {
    reject_together(work, given, "slurm", "shard");
    reject_together(work, given, "slurm", "watch");
    reject_together(work, given, "dry-run", "watch");
    const char *output = absolute_path(work, required_flag(work, given, "output"));
    // If one of the flag and the variable is a URL and the other a folder, both are used.
    const char *caches[] = {getenv("KILN_CACHE"), flag_value(given, "cache")
                                                      ? required_flag(work, given, "cache")
                                                      : NULL},
               *cache_path = NULL, *url = NULL;
    for (size_t i = 0; i < COUNT_OF(caches); i++)
        if (caches[i]) *(is_http_url(caches[i]) ? &url : &cache_path) = caches[i];
    build_settings settings = {
        .source = given->operands.items[0],
        .output = output,
        .cache = cache_path && *cache_path ? absolute_path(work, cache_path)
                                           : path_join(work->memory, output, BUILD_FOLDER "/cache"),
        .report = report_path(work, given, "report"),
        .junit = report_path(work, given, "junit"),
        .trace = report_path(work, given, "trace"),
        .report_guard = work->output_guard,
        .server = read_cache_server(work, given, url),
        .profile = flag_value(given, "profile"),
        .overrides = given->settings,
        .diagnostic_format = work->diagnostic_format,
        .spawn_workers = should_spawn_workers(work, given),
        .jobs = flag_integer(work, given, "jobs", 1, 1024, os_core_count()),
        .limits = flag_limits(work, given, (cook_limits){600, 8192}),
        .shard_count = 1,
        .slurm_shards = flag_integer(work, given, "slurm", 1, MAX_SHARDS, 0),
        .slurm_cores = flag_integer(work, given, "jobs", 1, 1024, 0),
        .run = read_run(work, given),
        .dry_run = flag_value(given, "dry-run"),
        .explain = flag_value(given, "explain"),
        .cache_only = flag_value(given, "cache-only"),
        .force = flag_value(given, "force"),
        .always_poll = flag_value(given, "poll"),
        .quiet = flag_value(given, "quiet")};
    read_shard(work, given, &settings);
    if (string_equal(output, root) || string_equal(settings.cache, root))
        usage_error(work, given,
                    "the source folder cannot be the output or the cache, but may hold them");
    EACH(option_setting, setting, settings.overrides) {
        if (!option_is_path(setting->row)) continue;
        const char *path = absolute_path(work, setting->value), *inside = path_within(root, path);
        setting->value = !inside ? path : *inside ? inside : ".";
    }
    return settings;
}

static void run(job *work, arguments *given) {
    if (flag_value(given, "worker")) {
        if (worker_main(work)) return;
        usage_error(work, given, "--worker is only for the processes that a build starts");
    }
    const char *source = given->operands.items[0];
    guard_outputs(work, given);
    build_settings settings = read_settings(work, given, absolute_path(work, source));
    work->output_guard = NULL; // the build's own files need none
    int error = os_change_folder(source);
    if (error)
        job_fail(work, error == ENOENT ? DIAG_FILE_NOT_FOUND : DIAG_CANNOT_READ, in_file(source),
                 "%s",
                 error == ENOTDIR
                     ? "this is a file; `kiln build` takes a folder, and `kiln cook` a file"
                     : string_format(work->memory, "cannot open the folder: %s", strerror(error)));
    work->path = ".";
    if (flag_value(given, "watch")) watch_and_build(settings);
    build_state done;
    if (!build_run(work, &settings, &done)) given->status = EXIT_ASSET_FAILED;
}

const command BUILD_COMMAND = {
    .name = "build",
    .operands = "SOURCE_DIR -o OUT_DIR [options]",
    .summary =
        "Cook every source in a tree, or as many as have changed.\n"
        "a/hero.fbx becomes OUT_DIR/a/hero.fbx.kiln. Options come from SOURCE_DIR/kiln.yaml, then\n"
        "from a/hero.fbx.yaml, and then from here.",
    .examples =
        "  kiln build art -o cooked\n"
        "  kiln build art -o cooked --profile dev --watch\n"
        "  kiln build art -o cooked --dry-run --explain\n"
        "  kiln build art -o cooked --cache /shared/cache --slurm 40 -j 8 --junit assets.xml\n",
    .flags =
        (const flag[]){
            {"output", 'o', "OUT_DIR", "where the blobs go"},
            {"profile", 0, "NAME", "which of kiln.yaml's profiles to use"},
            {"jobs", 'j', "N", "worker processes (one for each core)"},
            {"cache", 0, "DIR|URL", "a cache to share ($KILN_CACHE, or one inside OUT_DIR)"},
            {"cache-read-only", 0, NULL, "upload nothing to the cache server"},
            {"cache-timeout", 0, "SECONDS", "give up on a cache server that stalls (10)"},
            {"watch", 0, NULL, "build again whenever a source changes"},
            {"poll", 0, NULL, "with --watch, poll the tree and do not wait for notifications"},
            {"force", 0, NULL, "let a report replace a source, and accept an emptied share"},
            {"dry-run", 'n', NULL, "say what is stale, and change nothing"},
            {"explain", 0, NULL, "say why each asset is cooked"},
            {"quiet", 'q', NULL, "print only diagnostics and the summary"},
            {"time-limit", 0, "SECONDS", "fail an asset that takes longer (600)"},
            {"memory-limit", 0, "MIB", "fail an asset that takes more (8192)"},
            {"report", 0, "FILE.json", "write what happened to each asset"},
            {"junit", 0, "FILE.xml", "the same, for a CI server"},
            {"trace", 0, "FILE.json", "write where the time went, for chrome://tracing"},
            {"shard", 0, "I/N", "build only part I of N, counting from 0"},
            {"slurm", 0, "N", "cook as N shards in a Slurm job array, with -j cores each"},
            {"cache-only", 0, NULL, "cook into the cache, and leave OUT_DIR as it is"},
            {"run", 0, "HEX", "count what other builds with this number cooked as cooked"},
            {"worker", 0, NULL, "internal: run as a worker process of another build"},
            {0}},
    .option_groups = cook_option_groups,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
