#include "pipeline/build/console.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/os/system.h"

#include <kiln/format/pack.h>

#include <stdlib.h>
#include <string.h>

static const char RED[] = "\x1b[31m", GREEN[] = "\x1b[32m", YELLOW[] = "\x1b[33m",
                  PLAIN[] = "\x1b[0m";

static bool is_terminal(FILE *stream) {
    const char *kind = getenv("TERM");
    return os_is_terminal(stream) && !(kind && string_equal(kind, "dumb"));
}

static void set_color(FILE *stream, const char *color) {
    const char *refusal = getenv("NO_COLOR");
    if (!(refusal && *refusal) && is_terminal(stream)) fputs(color, stream);
}

diagnostic diagnostic_for_user(arena *memory, const build *b, diagnostic said) {
    const char *source = b->settings->source;
    if (string_equal(said.where.path, "."))
        said.where.path = source;
    else if (!string_equal(source, "."))
        said.where.path = path_join(memory, source, said.where.path);
    return said;
}

static void print_diagnostic(arena *memory, const build *b, diagnostic said) {
    said = diagnostic_for_user(memory, b, said);
    // Where both streams go to one log, they should come in order.
    fflush(stdout);
    set_color(stderr, said.severity == SEVERITY_ERROR ? RED : YELLOW);
    diagnostic_print(&said, DIAGNOSTICS_TEXT, stderr);
    set_color(stderr, PLAIN);
}

void console_diagnostics(arena *memory, const build *b, diagnostic_list all) {
    EACH(const diagnostic, said, all) {
        print_diagnostic(memory, b, *said);
    }
}

static void print_row(const char *verb, const row *shown, bool with_reason) {
    printf("%s ", verb);
    string_print_safely(shown->item->name, stdout);
    if (with_reason && shown->reason) {
        fputs(": ", stdout);
        string_print_safely(shown->reason, stdout);
    }
    fputc('\n', stdout);
}

static void draw_bar(progress *shown, const char *name) {
    enum { BAR = 24, USUAL_COLUMNS = 80 };
    uint32_t columns = os_terminal_columns(stdout);
    if (!columns) columns = USUAL_COLUMNS;
    char bar[BAR + 1] = "", line[512];
    memset(bar, '-', BAR);
    memset(bar, '#', (uint64_t)BAR * shown->done / shown->total);
    snprintf(line, sizeof line, "[%s] %u/%u %s", bar, shown->done, shown->total, name);
    // A line that wrapped could not be drawn over. No character is wider than it has bytes.
    size_t length = string_length_within(line, columns - 1);
    while (length && ((uint8_t)line[length] & 0xC0) == 0x80) length--;
    line[length] = '\0';
    fputs("\r\x1b[K", stdout);
    string_print_safely(line, stdout);
    shown->is_bar_drawn = true;
    shown->drawn_at = os_clock();
}

progress progress_begin(arena *memory, const build *b, uint32_t total) {
    EACH(const row, known, b->rows) {
        if (known->status == ROW_FAILED && known->reason)
            console_diagnostics(memory, b, known->made.diagnostics);
    }
    progress shown = {b, .total = total,
                      .has_bar = total && !b->settings->quiet && is_terminal(stdout)};
    if (shown.has_bar) draw_bar(&shown, "");
    fflush(stdout);
    return shown;
}

void progress_add(arena *memory, progress *shown, const row *done) {
    const double shortest_frame = 0.03;
    const build_settings *settings = shown->b->settings;
    shown->done++;
    bool has_line = settings->explain || !(shown->has_bar || settings->quiet);
    if (has_line || done->made.diagnostics.count) progress_end(shown);
    if (has_line) {
        printf("[%u/%u] ", shown->done, shown->total);
        print_row(row_status_name(done->status), done, settings->explain);
    }
    console_diagnostics(memory, shown->b, done->made.diagnostics);
    if (shown->has_bar && (!shown->is_bar_drawn || os_clock() - shown->drawn_at > shortest_frame))
        draw_bar(shown, done->item->name);
    fflush(stdout);
}

void progress_end(progress *shown) {
    if (shown->is_bar_drawn) fputs("\r\x1b[K", stdout);
    shown->is_bar_drawn = false;
}

// Each with its first error, which a long log has scrolled away by now.
static void list_failures(arena *memory, const build *b, uint32_t count) {
    fflush(stdout);
    fprintf(stderr, "\n%u %s failed:\n", count, count == 1 ? "asset" : "assets");
    EACH(const row, failed, b->rows) {
        if (failed->status != ROW_FAILED) continue;
        fputs("  ", stderr);
        string_print_safely(failed->item->name, stderr);
        fputc('\n', stderr);
        EACH(const diagnostic, said, failed->made.diagnostics) {
            if (said->severity != SEVERITY_ERROR) continue;
            fputs("    ", stderr);
            print_diagnostic(memory, b, *said);
            break;
        }
    }
}

void console_summary(arena *memory, const build *b) {
    const build_settings *settings = b->settings;
    EACH(const row, stale, b->rows) {
        if (stale->status == ROW_STALE && !settings->quiet)
            print_row("would cook", stale, settings->explain);
    }
    for (uint32_t i = 0; !settings->quiet && i < b->removed.count; i++) {
        fputs(settings->dry_run ? "would remove " : "removed ", stdout);
        string_print_safely(b->removed.items[i], stdout);
        puts(KILN_BLOB_SUFFIX);
    }
    uint32_t failed = build_count(b, ROW_FAILED);
    if (failed) list_failures(memory, b, failed);
    set_color(stdout, failed ? RED : GREEN);
    if (settings->dry_run)
        printf("%u to cook, %u unchanged, %u to remove", build_count(b, ROW_STALE),
               build_count(b, ROW_UNCHANGED), b->removed.count);
    else
        printf("%u cooked, %u cached, %u unchanged, %u failed, %u removed in %.2f s",
               build_count(b, ROW_COOKED), build_count(b, ROW_CACHED),
               build_count(b, ROW_UNCHANGED), failed, b->removed.count, os_clock() - b->start);
    set_color(stdout, PLAIN);
    fputc('\n', stdout);
    fflush(stdout);
}
