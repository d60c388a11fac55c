#include "pipeline/build/plan.h"

#include "pipeline/base/parallel.h"
#include "pipeline/base/stamp.h"
#include "pipeline/base/string.h"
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

static const char *check_artifact(job *work, build *b, artifact *blob) {
    char *path = (char *)outputs_blob_path(work->memory, &b->out, blob->name);
    dependency file = {DEPENDS_ON_CONTENT, true, path, NULL, blob->content, blob->stamp};
    const char *fault = NULL;
    if (!still_holds(&b->eyes, &file))
        fault = string_format(work->memory, "the output %s" KILN_BLOB_SUFFIX " %s", blob->name,
                              observe(&b->eyes, DEPENDS_ON_PRESENCE, path).found ? "was altered"
                                                                                 : "is missing");
    blob->stamp = file.stamp;
    arena_free(work->memory, path);
    return fault;
}

// What the stamps of an asset's own files say. Most `stat` calls are for these, and since no other
// asset needs their answers, threads can share them out.
typedef struct untouched {
    bool source, outputs;
} untouched;

typedef struct inspection {
    const build *b;
    untouched *found; // for each record
} inspection;

static bool has_stamp(const char *path, uint64_t stamp) {
    return stamp != NO_STAMP && stamp_if_stable(os_stat(path)) == stamp;
}

static const dependency *source_of(const record *kept) {
    const dependency *first = kept->made.dependencies.items;
    return kept->made.dependencies.count && string_equal(first->path, kept->name) ? first : NULL;
}

static void inspect_records(void *context, size_t first, size_t end) {
    const inspection *task = context;
    for (size_t i = first; i < end; i++) {
        const record *kept = &task->b->history.items[i];
        const build_settings *settings = task->b->settings;
        if (shard_of(kept->name, settings->shard_count) != settings->shard) continue;
        const dependency *source = source_of(kept);
        untouched found = {source && has_stamp(source->path, source->stamp), true};
        EACH(const artifact, blob, kept->made.artifacts) {
            char path[OS_PATH_SIZE];
            int length = snprintf(path, sizeof path, "%s/%s" KILN_BLOB_SUFFIX, task->b->out.folder,
                                  blob->name);
            found.outputs &= length < OS_PATH_SIZE && has_stamp(path, blob->stamp);
        }
        task->found[i] = found;
    }
}

// NULL if the earlier result stands.
static const char *why_stale(job *work, build *b, const asset *item, record *earlier,
                             untouched known) {
    if (!digest_equal(earlier->cooker, b->cooker))
        return "the cooker or one of its libraries changed";
    if (!string_equal(earlier->recipe_text, item->how->text))
        return describe_new_options(work->memory, earlier->recipe_text, item->how->text);
    EACH(dependency, needed, earlier->made.dependencies) {
        if (known.source && needed == earlier->made.dependencies.items) continue;
        if (!still_holds(&b->eyes, needed)) return describe_change(&b->eyes, needed);
    }
    if (earlier->made.failed)
        return b->settings->trust_faults && earlier->made.dependencies.count
                   ? NULL
                   : "it failed last time";
    if (known.outputs) return NULL;
    EACH(artifact, blob, earlier->made.artifacts) {
        const char *fault = check_artifact(work, b, blob);
        if (fault) return fault;
    }
    return NULL;
}

void plan_rows(job *work, build *b) {
    const build_settings *settings = b->settings;
    inspection task = {b, ALLOC(work->memory, untouched, b->history.count)};
    parallel_for(work, b->history.count, 256, inspect_records, &task);
    uint32_t next = 0;
    EACH(const asset, item, b->tree.assets) {
        if (shard_of(item->name, settings->shard_count) != settings->shard) continue;
        while (next < b->history.count && strcmp(b->history.items[next].name, item->name) < 0)
            next++;
        record *earlier =
            next < b->history.count && string_equal(b->history.items[next].name, item->name)
                ? &b->history.items[next]
                : NULL;
        row added = {item, earlier, .shard = KILN_NONE};
        if (!item->how) {
            added.status = ROW_FAILED;
            added.reason = "its sidecar is faulty";
            added.made = (result){.failed = true, .diagnostics = item->faults};
        } else if (!earlier) {
            added.reason = "it is new";
        } else if (!(added.reason = why_stale(work, b, item, earlier, task.found[next]))) {
            added.made = earlier->made;
            added.status = added.made.failed ? ROW_FAILED : ROW_UNCHANGED;
        }
        PUSH(work->memory, b->rows, added);
    }
}
