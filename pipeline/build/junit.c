#include "pipeline/build/junit.h"

#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/build/console.h"
#include "pipeline/os/system.h"

#include <string.h>

typedef struct writer {
    arena *memory;
    const build *b;
    byte_list text;
} writer;

static void put(writer *w, const char *markup) {
    APPEND(w->memory, w->text, markup, strlen(markup));
}

static void put_escaped(writer *w, const char *text) {
    for (const char *at = utf8_repair(w->memory, text); *at; at++) {
        // XML has no way to write most control characters, U+FFFE or U+FFFF.
        bool is_noncharacter =
            string_starts_with(at, "\xEF\xBF\xBE") || string_starts_with(at, "\xEF\xBF\xBF");
        if (strchr("&<>\"\n\t", *at))
            put(w, string_format(w->memory, "&#%d;", *at));
        else
            PUSH(w->memory, w->text, (uint8_t)*at < ' ' || is_noncharacter ? '?' : (uint8_t)*at);
        at += is_noncharacter ? 2 : 0;
    }
}

static const diagnostic *first_error(diagnostic_list all) {
    EACH(const diagnostic, said, all) {
        if (said->severity == SEVERITY_ERROR) return said;
    }
    return NULL;
}

static void put_diagnostics(writer *w, diagnostic_list all) {
    EACH(const diagnostic, each, all) {
        diagnostic said = diagnostic_for_user(w->memory, w->b, *each);
        put_escaped(w, said.where.path);
        if (said.where.line)
            put(w, string_format(w->memory, ":%u:%u", said.where.line, said.where.column));
        put(w, string_format(w->memory, ": %s: ", severity_name(said.severity)));
        if (said.where.has_offset)
            put(w, string_format(w->memory, "at byte %zu: ", said.where.offset));
        put_escaped(w, said.message);
        put(w, "\n");
    }
}

static void put_case(writer *w, const char *name, double seconds, bool is_skipped,
                     diagnostic_list said) {
    put(w, "    <testcase classname=\"kiln\" name=\"");
    put_escaped(w, name);
    put(w,
        string_format(w->memory, "\" time=\"%.3f\">%s", seconds, is_skipped ? "<skipped/>" : ""));
    const diagnostic *error = first_error(said);
    if (error) {
        put(w, "<failure message=\"");
        put_escaped(w, error->message);
        put(w, "\">");
    } else if (said.count) {
        put(w, "<system-err>");
    }
    put_diagnostics(w, said);
    put(w, error ? "</failure>" : said.count ? "</system-err>" : "");
    put(w, "</testcase>\n");
}

void write_junit(job *work, const build *b, const char *path) {
    writer w = {.memory = arena_begin(work->memory), .b = b};
    // A build that fails as a whole must not look like one with nothing to do.
    uint32_t broke = first_error(b->remarks) != NULL;
    put(&w,
        string_format(
            w.memory,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"kiln "
            "build\" tests=\"%u\" failures=\"%u\" errors=\"0\" skipped=\"%u\" time=\"%.3f\">\n",
            b->rows.count + broke, build_count(b, ROW_FAILED) + broke, build_count(b, ROW_STALE),
            os_clock() - b->start));
    if (broke) put_case(&w, "the build", 0, false, b->remarks);
    EACH(const row, done, b->rows) {
        put_case(&w, done->item->name, done->seconds, done->status == ROW_STALE,
                 done->made.diagnostics);
    }
    put(&w, "  </testsuite>\n</testsuites>\n");
    file_write(work, path, &(bytes){w.text.items, w.text.count}, 1);
    arena_end(w.memory);
}
