// Compares each asset with its history entry, to find out whether it is stale.
#include "pipeline/build/plan.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
#include "pipeline/build/optional_assets.h"
#include "pipeline/os/files.h"

#include <kiln/format/pack.h>

#include <string.h>

// Adds each line of `text` that `other` lacks.
static void add_differences(arena *memory, const char *text, const char *other, const char *prefix,
                            string_list *differences) {
    const char *lines = string_format(memory, "\n%s", other);
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        if (!strstr(lines, string_format(memory, "\n%.*s\n", (int)length, text)))
            PUSH(memory, *differences, string_format(memory, "%s%.*s", prefix, (int)length, text));
    }
}

static const char *describe_new_options(arena *memory, const char *before, const char *now) {
    string_list differences = {0};
    add_differences(memory, now, before, "now ", &differences);
    add_differences(memory, before, now, "no longer ", &differences);
    return string_format(memory, "its options changed: %s",
                         differences.count
                             ? string_join(memory, differences.items, differences.count, ", ")
                             : "they come in another order");
}

static const char *check_artifact(job *work, build_state *build, artifact *blob) {
    char *path = (char *)outputs_blob_path(work->memory, &build->out, blob->name);
    dependency file = {DEPENDS_ON_CONTENT, true, path, NULL, blob->content, blob->stamp};
    const char *reason = NULL;
    if (!dependency_is_current(&build->checker, &file))
        reason = string_format(work->memory, "the output %s" KILN_BLOB_SUFFIX " %s", blob->name,
                               dependency_query(&build->checker, DEPENDS_ON_PRESENCE, path).found
                                   ? "was altered"
                                   : "is missing");
    blob->stamp = file.stamp;
    arena_free(work->memory, path);
    return reason;
}

// Whether the stamps of an asset's source and outputs match. Most `stat` calls are for these, and
// they are independent of other assets, so they run in parallel.
typedef struct stamp_matches {
    bool source, outputs;
} stamp_matches;

typedef struct stamp_check {
    const build_state *build;
    stamp_matches *found; // for each history entry
} stamp_check;

static bool has_stamp(const char *path, uint64_t stamp) {
    return stamp != NO_STAMP && stamp_if_stable(os_stat(path)) == stamp;
}

static const dependency *source_of(const history_entry *entry) {
    const dependency *first = entry->result.dependencies.items;
    return entry->result.dependencies.count && string_equal(first->path, entry->name) ? first
                                                                                      : NULL;
}

static void check_stamps(void *context, size_t first, size_t end) {
    const stamp_check *check = context;
    for (size_t i = first; i < end; i++) {
        const history_entry *entry = &check->build->history.items[i];
        const build_settings *settings = check->build->settings;
        if (shard_of(entry->name, settings->shard_count) != settings->shard) continue;
        const dependency *source = source_of(entry);
        stamp_matches found = {source && has_stamp(source->path, source->stamp), true};
        EACH(const artifact, blob, entry->result.artifacts) {
            char path[OS_PATH_SIZE];
            int length = snprintf(path, sizeof path, "%s/%s" KILN_BLOB_SUFFIX,
                                  check->build->out.folder, blob->name);
            found.outputs &= length < OS_PATH_SIZE && has_stamp(path, blob->stamp);
        }
        check->found[i] = found;
    }
}

// Returns why the asset is stale, or NULL if it is up to date.
static const char *find_stale_reason(job *work, build_state *build, const project_asset *item,
                                     history_entry *previous, stamp_matches known) {
    if (!digest_equal(previous->cooker, build->cooker))
        return "the cooker or one of its libraries changed";
    bool was_skipped = result_is_skipped(&previous->result);
    const char *settings_text =
        was_skipped ? describe_skipped_settings(work->memory, build, item) : item->settings->text;
    if (!string_equal(previous->settings_text, settings_text))
        return describe_new_options(work->memory, previous->settings_text, settings_text);
    EACH(dependency, input, previous->result.dependencies) {
        if (known.source && input == previous->result.dependencies.items) continue;
        if (!dependency_is_current(&build->checker, input))
            return dependency_describe_change(&build->checker, input);
    }
    if (previous->result.failed)
        return (was_skipped || build->settings->skip_known_failures) &&
                       previous->result.dependencies.count
                   ? NULL
                   : "it failed last time";
    if (known.outputs) return NULL;
    EACH(artifact, blob, previous->result.artifacts) {
        const char *reason = check_artifact(work, build, blob);
        if (reason) return reason;
    }
    return NULL;
}

void plan_tasks(job *work, build_state *build) {
    const build_settings *settings = build->settings;
    stamp_check check = {build, ALLOC(work->memory, stamp_matches, build->history.count)};
    parallel_for(work, build->history.count, 256, check_stamps, &check);
    uint32_t next = 0;
    EACH(const project_asset, item, build->tree.assets) {
        if (shard_of(item->name, settings->shard_count) != settings->shard) continue;
        while (next < build->history.count &&
               strcmp(build->history.items[next].name, item->name) < 0)
            next++;
        history_entry *previous =
            next < build->history.count && string_equal(build->history.items[next].name, item->name)
                ? &build->history.items[next]
                : NULL;
        build_task task = {item, previous, .shard = KILN_NONE};
        if (!item->settings) {
            task.reason = "its sidecar is faulty";
            task.result = (build_result){.failed = true, .diagnostics = item->errors};
            fail_or_skip_task(work->memory, build, &task);
        } else if (!previous) {
            task.reason = "it is new";
        } else if (!(task.reason =
                         find_stale_reason(work, build, item, previous, check.found[next]))) {
            task.result = previous->result;
            task.status = result_is_skipped(&task.result) ? TASK_SKIPPED
                          : task.result.failed            ? TASK_FAILED
                                                          : TASK_UNCHANGED;
        }
        PUSH(work->memory, build->tasks, task);
    }
}
