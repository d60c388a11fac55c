// Writes the JSON report and the trace, and merges the reports of Slurm shards.
#include "pipeline/build/reports.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/junit.h"
#include "pipeline/build/optional_assets.h"
#include "pipeline/os/system.h"
#include "pipeline/report/report.h"

#include <kiln/format/pack.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static json_t *describe_diagnostics(diagnostic_list all) {
    json_t *list = json_array();
    EACH(const diagnostic, entry, all) {
        const source_location *at = &entry->where;
        json_array_append_new(
            list,
            json_pack("{ss ss so so so so so}", "severity", severity_name(entry->severity), "code",
                      diagnostic_code_name(entry->code), "file", report_text(at->path), "line",
                      report_index(at->line ? at->line : KILN_NONE), "column",
                      report_index(at->line ? at->column : KILN_NONE), "offset",
                      at->has_offset ? json_integer((json_int_t)at->offset) : json_null(),
                      "message", report_text(entry->message)));
    }
    return list;
}

static json_t *describe_output(const char *asset_name) {
    char file[KILN_MAX_NAME_LENGTH + sizeof KILN_BLOB_SUFFIX];
    snprintf(file, sizeof file, "%s" KILN_BLOB_SUFFIX, asset_name);
    return report_text(file);
}

static json_t *describe_task(const build_task *task) {
    json_t *files = json_array();
    for (uint32_t i = 0; !task->result.failed && i < task->result.artifacts.count; i++)
        json_array_append_new(files, describe_output(task->result.artifacts.items[i].name));
    return json_pack("{so ss so so so si sf sf so}", "source", report_text(task->item->name),
                     "status", task_status_name(task->status), "reason",
                     task->reason ? report_text(task->reason) : json_null(), "outputs", files,
                     "shard", report_index(task->shard), "worker", (int)task->worker, "start",
                     task->start, "seconds", task->seconds, "diagnostics",
                     describe_diagnostics(task->result.diagnostics));
}

static json_t *describe_cooker(const build_state *build) {
    return json_sprintf("%016" PRIx64 "%016" PRIx64, build->cooker.high, build->cooker.low);
}

static json_t *describe_build(const build_state *build) {
    json_t *report = json_object(), *tasks = json_array(), *removed = json_array();
    json_object_set_new(report, "cooker", describe_cooker(build));
    for (task_status status = TASK_COOKED; status < TASK_STATUS_COUNT; status++)
        json_object_set_new(report, task_status_name(status),
                            json_integer(build_count(build, status)));
    EACH(const build_task, task, build->tasks) {
        json_array_append_new(tasks, describe_task(task));
    }
    EACH(const char *, name, build->removed) {
        json_array_append_new(removed, describe_output(*name));
    }
    json_object_update_new(report, json_pack("{si sf so so so}", "stale",
                                             (int)build_count(build, TASK_STALE), "seconds",
                                             os_clock() - build->start, "diagnostics",
                                             describe_diagnostics(build->diagnostics), "removed",
                                             removed, "assets", tasks));
    return report;
}

static json_t *describe_span(const char *name, const char *kind, uint32_t process, uint32_t lane,
                             double start, double seconds) {
    return json_pack("{so ss ss si si sI sI}", "name", report_text(name), "cat", kind, "ph", "X",
                     "pid", (int)process, "tid", (int)lane, "ts", (json_int_t)(start * 1e6), "dur",
                     (json_int_t)(seconds * 1e6));
}

// Process 0 is this one and the rest are shards. Lane 0 has the phases and the rest are workers.
static json_t *describe_trace(const build_state *build) {
    json_t *events = json_array();
    EACH(const phase, part, build->phases) {
        json_array_append_new(events,
                              describe_span(part->name, "phase", 0, 0, part->start, part->seconds));
    }
    EACH(const build_task, task, build->tasks) {
        if (task->seconds > 0)
            json_array_append_new(events,
                                  describe_span(task->item->name, task_status_name(task->status),
                                                task->shard + 1, task->worker + 1, task->start,
                                                task->seconds));
    }
    return json_pack("{so ss}", "traceEvents", events, "displayTimeUnit", "ms");
}

static void write_json(job *work, const char *path, json_t *value) {
    char *text = json_dumps(value, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
    json_decref(value);
    if (!text) job_fail(work, DIAG_OUT_OF_MEMORY, in_file(path), "out of memory");
    const char *kept = string_format(work->memory, "%s\n", text);
    free(text);
    file_write(work, path, &(bytes){(const uint8_t *)kept, strlen(kept)}, 1);
}

// Tells the output guard of each file that a cook read, and that has the name of `report`.
static void note_inputs_named_like(job *work, const build_state *build, const char *report) {
    if (!report) return;
    EACH(const build_task, task, build->tasks) {
        EACH(const dependency, input, task->result.dependencies) {
            if (input->kind == DEPENDS_ON_CONTENT && input->found &&
                string_equal(path_name(input->path), path_name(report)))
                file_note_input(work, input->path);
        }
    }
}

void write_reports(job *work, const build_state *build) {
    const build_settings *settings = build->settings;
    work->output_guard = settings->report_guard;
    const char *paths[] = {settings->junit, settings->trace, settings->report};
    for (size_t i = 0; i < COUNT_OF(paths); i++) note_inputs_named_like(work, build, paths[i]);
    if (settings->junit) write_junit(work, build, settings->junit);
    if (settings->trace) write_json(work, settings->trace, describe_trace(build));
    if (settings->report) write_json(work, settings->report, describe_build(build));
}

static const char *get_text(arena *memory, const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return string_copy(memory, text ? text : "");
}

static double get_number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

static uint32_t get_count(const json_t *object, const char *key) {
    return (uint32_t)json_integer_value(json_object_get(object, key));
}

static build_result read_failure(arena *memory, const json_t *diagnostics) {
    build_result failure = {.failed = true};
    for (size_t i = 0; i < json_array_size(diagnostics); i++) {
        const json_t *entry = json_array_get(diagnostics, i);
        source_location where = {
            get_text(memory, entry, "file"), get_count(entry, "line"), get_count(entry, "column"),
            json_is_integer(json_object_get(entry, "offset")), get_count(entry, "offset")};
        diagnostic copy = {SEVERITY_NOTE, diagnostic_code_find(get_text(memory, entry, "code")),
                           where, get_text(memory, entry, "message")};
        const char *severity = get_text(memory, entry, "severity");
        while (copy.severity < SEVERITY_ERROR &&
               !string_equal(severity, severity_name(copy.severity)))
            copy.severity++;
        if (copy.code == DIAG_CODE_COUNT) copy.code = DIAG_COOKER_MISMATCH;
        PUSH(memory, failure.diagnostics, copy);
    }
    return failure;
}

typedef struct report_merge {
    build_state *build;
    const json_t *tasks;
    uint32_t shard;
    double start;
} report_merge;

static void merge_tasks(job *work, void *context) {
    const report_merge *merge = context;
    for (size_t i = 0; i < json_array_size(merge->tasks); i++) {
        const json_t *shard_task = json_array_get(merge->tasks, i);
        // A build that submits shards is no shard itself, so it has a task for every asset.
        uint32_t index = hash_table_find_name(&merge->build->tree.index_by_name,
                                              get_text(work->memory, shard_task, "source"));
        build_task *task =
            index < merge->build->tasks.count ? &merge->build->tasks.items[index] : NULL;
        if (!task || task->status != TASK_STALE) continue;
        task->shard = merge->shard;
        task->worker = get_count(shard_task, "worker");
        task->start = merge->start + get_number(shard_task, "start");
        task->seconds = get_number(shard_task, "seconds");
        const char *status = get_text(work->memory, shard_task, "status");
        bool is_skipped = string_equal(status, task_status_name(TASK_SKIPPED));
        if (!is_skipped && !string_equal(status, task_status_name(TASK_FAILED))) continue;
        build_result failure =
            read_failure(work->memory, json_object_get(shard_task, "diagnostics"));
        // A report does not say what a skipped asset depends on. Cooking it here finds that out,
        // and is cheap unless it exceeds a limit.
        if (is_skipped && !result_has_code(&failure, DIAG_TIME_LIMIT) &&
            !result_has_code(&failure, DIAG_MEMORY_LIMIT))
            continue;
        task->result = failure;
        fail_or_skip_task(work->memory, merge->build, task);
    }
}

bool merge_report(job *work, build_state *build, const char *path, uint32_t shard, double start) {
    json_t *report = json_load_file(path, 0, NULL);
    const json_t *tasks = json_object_get(report, "assets");
    // A shard that could not do its work at all is as good as lost.
    bool is_complete = json_array_size(tasks) > 0 && get_count(report, "stale") == 0;
    bool merged =
        !is_complete || job_run(work, merge_tasks, &(report_merge){build, tasks, shard, start});
    json_t *cooker = describe_cooker(build);
    bool is_same_cooker = json_equal(cooker, json_object_get(report, "cooker"));
    json_decref(cooker);
    json_decref(report);
    if (!merged) job_abort(work);
    if (is_complete && !is_same_cooker)
        job_warn(work, DIAG_COOKER_MISMATCH, in_file(path),
                 "the node of shard %u has other libraries than this machine, so its work is done "
                 "again here",
                 shard);
    return is_complete;
}
