#include "pipeline/build/reports.h"

#include "pipeline/base/string.h"
#include "pipeline/build/junit.h"
#include "pipeline/os/system.h"
#include "pipeline/report/report.h"

#include <kiln/format/pack.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static json_t *describe_diagnostics(diagnostic_list all) {
    json_t *list = json_array();
    EACH(const diagnostic, said, all) {
        const source_location *at = &said->where;
        json_array_append_new(
            list,
            json_pack("{ss so so so so so}", "severity", severity_name(said->severity), "file",
                      report_text(at->path), "line", report_index(at->line ? at->line : KILN_NONE),
                      "column", report_index(at->line ? at->column : KILN_NONE), "offset",
                      at->has_offset ? json_integer((json_int_t)at->offset) : json_null(),
                      "message", report_text(said->message)));
    }
    return list;
}

static json_t *describe_output(const char *asset_name) {
    char file[KILN_MAX_NAME_LENGTH + sizeof KILN_BLOB_SUFFIX];
    snprintf(file, sizeof file, "%s" KILN_BLOB_SUFFIX, asset_name);
    return report_text(file);
}

static json_t *describe_row(const row *done) {
    json_t *files = json_array();
    for (uint32_t i = 0; !done->made.failed && i < done->made.artifacts.count; i++)
        json_array_append_new(files, describe_output(done->made.artifacts.items[i].name));
    return json_pack("{so ss so so so si sf sf so}", "source", report_text(done->item->name),
                     "status", row_status_name(done->status), "reason",
                     done->reason ? report_text(done->reason) : json_null(), "outputs", files,
                     "shard", report_index(done->shard), "worker", (int)done->worker, "start",
                     done->start, "seconds", done->seconds, "diagnostics",
                     describe_diagnostics(done->made.diagnostics));
}

static json_t *describe_cooker(const build *b) {
    return json_sprintf("%016" PRIx64 "%016" PRIx64, b->cooker.high, b->cooker.low);
}

static json_t *describe_build(const build *b) {
    json_t *report = json_object(), *rows = json_array(), *removed = json_array();
    json_object_set_new(report, "cooker", describe_cooker(b));
    for (row_status status = ROW_COOKED; status < ROW_STATUS_COUNT; status++)
        json_object_set_new(report, row_status_name(status), json_integer(build_count(b, status)));
    EACH(const row, done, b->rows) {
        json_array_append_new(rows, describe_row(done));
    }
    EACH(const char *, name, b->removed) {
        json_array_append_new(removed, describe_output(*name));
    }
    json_object_update_new(
        report, json_pack("{si sf so so so}", "stale", (int)build_count(b, ROW_STALE), "seconds",
                          os_clock() - b->start, "diagnostics", describe_diagnostics(b->remarks),
                          "removed", removed, "assets", rows));
    return report;
}

static json_t *describe_span(const char *name, const char *kind, uint32_t process, uint32_t lane,
                             double start, double seconds) {
    return json_pack("{so ss ss si si sI sI}", "name", report_text(name), "cat", kind, "ph", "X",
                     "pid", (int)process, "tid", (int)lane, "ts", (json_int_t)(start * 1e6), "dur",
                     (json_int_t)(seconds * 1e6));
}

// Process 0 is this one and the rest are shards. Lane 0 has the phases and the rest are workers.
static json_t *describe_trace(const build *b) {
    json_t *events = json_array();
    EACH(const phase, part, b->phases) {
        json_array_append_new(events,
                              describe_span(part->name, "phase", 0, 0, part->start, part->seconds));
    }
    EACH(const row, done, b->rows) {
        if (done->seconds > 0)
            json_array_append_new(events,
                                  describe_span(done->item->name, row_status_name(done->status),
                                                done->shard + 1, done->worker + 1, done->start,
                                                done->seconds));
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

void write_reports(job *work, const build *b) {
    const build_settings *settings = b->settings;
    if (settings->junit) write_junit(work, b, settings->junit);
    if (settings->trace) write_json(work, settings->trace, describe_trace(b));
    if (settings->report) write_json(work, settings->report, describe_build(b));
}

static const char *text_in(arena *memory, const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return string_copy(memory, text ? text : "");
}

static double number_in(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

static uint32_t count_in(const json_t *object, const char *key) {
    return (uint32_t)json_integer_value(json_object_get(object, key));
}

static void take_failure(arena *memory, row *failed, const json_t *diagnostics) {
    failed->status = ROW_FAILED;
    failed->made.failed = true;
    for (size_t i = 0; i < json_array_size(diagnostics); i++) {
        const json_t *said = json_array_get(diagnostics, i);
        source_location where = {
            text_in(memory, said, "file"), count_in(said, "line"), count_in(said, "column"),
            json_is_integer(json_object_get(said, "offset")), count_in(said, "offset")};
        diagnostic copy = {string_equal(text_in(memory, said, "severity"), "error")
                               ? SEVERITY_ERROR
                               : SEVERITY_WARNING,
                           DIAG_UNCLASSIFIED, where, text_in(memory, said, "message")};
        PUSH(memory, failed->made.diagnostics, copy);
    }
}

typedef struct merger {
    build *b;
    const json_t *rows;
    uint32_t shard;
    double start;
} merger;

static void merge_rows(job *work, void *context) {
    const merger *m = context;
    for (size_t i = 0; i < json_array_size(m->rows); i++) {
        const json_t *told = json_array_get(m->rows, i);
        // A build that submits shards is no shard itself, so it has a row for every asset.
        uint32_t index =
            hash_table_find_name(&m->b->tree.places, text_in(work->memory, told, "source"));
        row *done = index < m->b->rows.count ? &m->b->rows.items[index] : NULL;
        if (!done || done->status != ROW_STALE) continue;
        done->shard = m->shard;
        done->worker = count_in(told, "worker");
        done->start = m->start + number_in(told, "start");
        done->seconds = number_in(told, "seconds");
        if (string_equal(text_in(work->memory, told, "status"), row_status_name(ROW_FAILED)))
            take_failure(work->memory, done, json_object_get(told, "diagnostics"));
    }
}

bool merge_report(job *work, build *b, const char *path, uint32_t shard, double start) {
    json_t *report = json_load_file(path, 0, NULL);
    const json_t *rows = json_object_get(report, "assets");
    // A shard that could not do its work at all is as good as lost.
    bool is_whole = json_array_size(rows) > 0 && count_in(report, "stale") == 0;
    bool merged = !is_whole || job_run(work, merge_rows, &(merger){b, rows, shard, start});
    json_t *cooker = describe_cooker(b);
    bool is_alike = json_equal(cooker, json_object_get(report, "cooker"));
    json_decref(cooker);
    json_decref(report);
    if (!merged) job_abort(work);
    if (is_whole && !is_alike)
        job_warn(work, DIAG_COOKER_MISMATCH, in_file(path),
                 "the node of shard %u has other libraries than this machine, so its work is done "
                 "again here",
                 shard);
    return is_whole;
}
