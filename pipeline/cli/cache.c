// `kiln cache`: shows the size of a cache, or trims it.
#include "pipeline/cli/arguments.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/build/cache.h"
#include "pipeline/build/http.h"
#include "pipeline/build/outputs.h"
#include "pipeline/os/files.h"
#include "pipeline/report/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_folder(const char *path) { return os_stat(path).kind == OS_FOLDER; }

static uint64_t read_size(job *work, arguments *given) {
    static const char *const UNITS[] = {"|b", "k|kb|kib", "m|mb|mib", "g|gb|gib", "t|tb|tib"};
    const char *text = flag_value(given, "trim");
    if (!text) return UINT64_MAX;
    double size = 0;
    const char *unit = text_read_number(text, &size);
    for (size_t i = 0; unit && i < COUNT_OF(UNITS) && size >= 0 && size < 1e19; i++, size *= 1024)
        if (parse_choice(unit + (*unit == ' '), UNITS[i]) != KILN_NONE) return (uint64_t)size;
    usage_error(work, given, "--trim takes a size, such as 500M or 20G, not \"%s\"", text);
}

static void print_usage(const char *label, cache_usage usage) {
    printf("%s%.1f MiB in %llu blobs and %llu results\n", label, (double)usage.bytes / (1 << 20),
           (unsigned long long)usage.blobs, (unsigned long long)usage.results);
}

static void run(job *work, arguments *given) {
    const double day = 24 * 60 * 60;
    const char *folder = given->operands.count ? given->operands.items[0] : getenv("KILN_CACHE");
    if (!folder || !*folder) usage_error(work, given, "name a cache, or set KILN_CACHE");
    if (is_http_url(folder))
        usage_error(work, given,
                    "only a folder can be measured or trimmed, and not a cache server");
    uint64_t max_bytes = read_size(work, given);
    double max_seconds = day * flag_number(work, given, "older-than", 0, 1e6, INFINITY);
    if (!is_folder(folder))
        job_fail(work, DIAG_FILE_NOT_FOUND, in_file(folder), "there is no such folder");
    if (is_folder(path_join(work->memory, folder, BUILD_FOLDER)))
        folder = path_join(work->memory, folder, BUILD_FOLDER "/cache");

    cache_usage removed = {0}, kept = cache_trim(work, folder, max_bytes, max_seconds, &removed);
    if (flag_value(given, "json")) {
        json_t *report = json_pack("{sI sI sI sI}", "bytes", (json_int_t)kept.bytes, "blobs",
                                   (json_int_t)kept.blobs, "results", (json_int_t)kept.results,
                                   "removed_bytes", (json_int_t)removed.bytes);
        report_print_json(report, stdout);
        json_decref(report);
        return;
    }
    if (removed.bytes) print_usage("removed ", removed);
    print_usage("", kept);
}

const command CACHE_COMMAND = {
    .name = "cache",
    .operands = "[CACHE_DIR|OUT_DIR] [--trim SIZE] [--older-than DAYS]",
    .summary = "Show the size of a cache, or trim it.\n"
               "The default is $KILN_CACHE. Builds may go on using it meanwhile.",
    .examples = "  kiln cache cooked\n"
                "  kiln cache /shared/cache --trim 200G --older-than 30\n",
    .flags = (const flag[]){{"trim", 0, "SIZE", "delete what was used longest ago, down to this"},
                            {"older-than", 0, "DAYS", "delete what has gone unused for so long"},
                            {"json", 0, NULL, "print JSON"},
                            {0}},
    .max_operands = 1,
    .run = run,
};
