// Writes the JUnit XML report.
#include "pipeline/build/junit.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/build/console.h"
#include "pipeline/os/system.h"

#include <string.h>

typedef struct xml_writer {
    arena *memory;
    const build_state *build;
    byte_list text;
} xml_writer;

static void append_markup(xml_writer *xml, const char *markup) {
    APPEND(xml->memory, xml->text, markup, strlen(markup));
}

static void append_escaped(xml_writer *xml, const char *text) {
    for (const char *at = utf8_repair(xml->memory, text); *at; at++) {
        // XML has no way to write most control characters, U+FFFE or U+FFFF.
        bool is_noncharacter =
            string_starts_with(at, "\xEF\xBF\xBE") || string_starts_with(at, "\xEF\xBF\xBF");
        if (strchr("&<>\"\n\t", *at))
            append_markup(xml, string_format(xml->memory, "&#%d;", *at));
        else
            PUSH(xml->memory, xml->text,
                 (uint8_t)*at < ' ' || is_noncharacter ? '?' : (uint8_t)*at);
        at += is_noncharacter ? 2 : 0;
    }
}

static const diagnostic *first_error(diagnostic_list all) {
    EACH(const diagnostic, entry, all) {
        if (entry->severity == SEVERITY_ERROR) return entry;
    }
    return NULL;
}

static void append_diagnostics(xml_writer *xml, diagnostic_list all) {
    EACH(const diagnostic, original, all) {
        diagnostic entry = diagnostic_for_user(xml->memory, xml->build, *original);
        append_escaped(xml, entry.where.path);
        if (entry.where.line)
            append_markup(
                xml, string_format(xml->memory, ":%u:%u", entry.where.line, entry.where.column));
        append_markup(xml, string_format(xml->memory, ": %s: ", severity_name(entry.severity)));
        if (entry.where.has_offset)
            append_markup(xml, string_format(xml->memory, "at byte %zu: ", entry.where.offset));
        append_escaped(xml, entry.message);
        append_markup(xml, "\n");
    }
}

static void append_test_case(xml_writer *xml, const char *name, double seconds, bool is_skipped,
                             diagnostic_list entry) {
    append_markup(xml, "    <testcase classname=\"kiln\" name=\"");
    append_escaped(xml, name);
    append_markup(xml, string_format(xml->memory, "\" time=\"%.3f\">%s", seconds,
                                     is_skipped ? "<skipped/>" : ""));
    const diagnostic *error = first_error(entry);
    if (error) {
        append_markup(xml, "<failure message=\"");
        append_escaped(xml, error->message);
        append_markup(xml, "\">");
    } else if (entry.count) {
        append_markup(xml, "<system-err>");
    }
    append_diagnostics(xml, entry);
    append_markup(xml, error ? "</failure>" : entry.count ? "</system-err>" : "");
    append_markup(xml, "</testcase>\n");
}

void write_junit(job *work, const build_state *build, const char *path) {
    xml_writer xml = {.memory = arena_begin(work->memory), .build = build};
    // A build that fails as a whole must not look like one with nothing to do.
    uint32_t build_failed = first_error(build->diagnostics) != NULL;
    append_markup(
        &xml,
        string_format(
            xml.memory,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"kiln "
            "build\" tests=\"%u\" failures=\"%u\" errors=\"0\" skipped=\"%u\" time=\"%.3f\">\n",
            build->tasks.count + build_failed, build_count(build, TASK_FAILED) + build_failed,
            build_count(build, TASK_STALE) + build_count(build, TASK_SKIPPED),
            os_clock() - build->start));
    if (build_failed) append_test_case(&xml, "the build", 0, false, build->diagnostics);
    EACH(const build_task, task, build->tasks) {
        append_test_case(&xml, task->item->name, task->seconds,
                         task->status == TASK_STALE || task->status == TASK_SKIPPED,
                         task->result.diagnostics);
    }
    append_markup(&xml, "  </testsuite>\n</testsuites>\n");
    file_write(work, path, &(bytes){xml.text.items, xml.text.count}, 1);
    arena_end(xml.memory);
}
