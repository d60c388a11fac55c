// Prints a build's progress, diagnostics and summary.
#include "pipeline/build/console.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/build/http.h"
#include "pipeline/build/warning_groups.h"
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
    const char *no_color = getenv("NO_COLOR");
    if (!(no_color && *no_color) && is_terminal(stream)) fputs(color, stream);
}

diagnostic diagnostic_for_user(arena *memory, const build_state *build, diagnostic entry) {
    const char *source = build->settings->source;
    if (string_equal(entry.where.path, "."))
        entry.where.path = source;
    else if (!string_equal(source, ".") && !is_http_url(entry.where.path))
        entry.where.path = path_join(memory, source, entry.where.path);
    return entry;
}

static bool is_text(const build_state *build) {
    return build->settings->diagnostic_format == DIAGNOSTICS_TEXT;
}

static void print_diagnostic(arena *memory, const build_state *build, diagnostic entry) {
    entry = diagnostic_for_user(memory, build, entry);
    // Where both streams go to one log, they should come in order.
    fflush(stdout);
    if (is_text(build)) set_color(stderr, entry.severity == SEVERITY_ERROR ? RED : YELLOW);
    diagnostic_print(&entry, build->settings->diagnostic_format, stderr);
    if (is_text(build)) set_color(stderr, PLAIN);
}

static void print_diagnostics(arena *memory, const build_state *build, diagnostic_list all) {
    EACH(const diagnostic, entry, all) {
        print_diagnostic(memory, build, *entry);
    }
}

void console_diagnostics(arena *memory, const build_state *build, diagnostic_list all) {
    if (is_text(build) && all.count) {
        // Consecutive diagnostics about one file count as one file's.
        LIST(diagnostic_list) by_file = {0};
        EACH(diagnostic, entry, all) {
            if (entry == all.items || !string_equal(entry->where.path, entry[-1].where.path))
                PUSH(memory, by_file, (diagnostic_list){.items = entry});
            LAST(by_file).count++;
        }
        all = group_warnings(memory, by_file.items, by_file.count, "file");
    }
    print_diagnostics(memory, build, all);
}

static void print_task(const char *verb, const build_task *shown, bool with_reason) {
    printf("%s ", verb);
    string_print_safely(shown->item->name, stdout);
    if (with_reason && shown->reason) {
        fputs(": ", stdout);
        string_print_safely(shown->reason, stdout);
    }
    fputc('\n', stdout);
}

static void draw_bar(progress *shown, const char *name) {
    enum { BAR = 24, DEFAULT_COLUMNS = 80 };
    uint32_t columns = os_terminal_columns(stdout);
    if (!columns) columns = DEFAULT_COLUMNS;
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

static void erase_bar(progress *shown) {
    if (shown->is_bar_drawn) fputs("\r\x1b[K", stdout);
    shown->is_bar_drawn = false;
}

progress progress_begin(arena *memory, const build_state *build, uint32_t total) {
    EACH(const build_task, known, build->tasks) {
        if ((known->status == TASK_FAILED && known->reason) ||
            (known->status == TASK_SKIPPED && !is_text(build)))
            print_diagnostics(memory, build, known->result.diagnostics);
    }
    progress shown = {build, .total = total,
                      .has_bar = total && !build->settings->quiet && is_terminal(stdout)};
    if (shown.has_bar) draw_bar(&shown, "");
    fflush(stdout);
    return shown;
}

void progress_add(arena *memory, progress *shown, const build_task *done) {
    const double min_frame_seconds = 0.03;
    const build_settings *settings = shown->build->settings;
    shown->done++;
    bool has_line = settings->explain || !(shown->has_bar || settings->quiet);
    // In text, the warnings of the assets that succeed wait for progress_end, which groups them.
    bool has_diagnostics =
        done->result.diagnostics.count && (done->status == TASK_FAILED || !is_text(shown->build));
    if (has_line || has_diagnostics) erase_bar(shown);
    if (has_line) {
        printf("[%u/%u] ", shown->done, shown->total);
        print_task(task_status_name(done->status), done, settings->explain);
    }
    if (has_diagnostics) print_diagnostics(memory, shown->build, done->result.diagnostics);
    if (shown->has_bar &&
        (!shown->is_bar_drawn || os_clock() - shown->drawn_at > min_frame_seconds))
        draw_bar(shown, done->item->name);
    fflush(stdout);
}

void progress_end(arena *memory, progress *shown) {
    const build_state *build = shown->build;
    erase_bar(shown);
    if (!is_text(build)) return;
    LIST(diagnostic_list) by_asset = {0};
    EACH(const build_task, task, build->tasks) {
        if (task->status == TASK_COOKED || task->status == TASK_CACHED ||
            task->status == TASK_SKIPPED)
            PUSH(memory, by_asset, task->result.diagnostics);
    }
    print_diagnostics(memory, build,
                      group_warnings(memory, by_asset.items, by_asset.count, "asset"));
}

// Lists each failed asset with its first error, which has scrolled away in a long log.
static void list_failures(arena *memory, const build_state *build, uint32_t count) {
    fflush(stdout);
    fprintf(stderr, "\n%u %s failed:\n", count, count == 1 ? "asset" : "assets");
    EACH(const build_task, failed, build->tasks) {
        if (failed->status != TASK_FAILED) continue;
        fputs("  ", stderr);
        string_print_safely(failed->item->name, stderr);
        fputc('\n', stderr);
        EACH(const diagnostic, entry, failed->result.diagnostics) {
            if (entry->severity != SEVERITY_ERROR) continue;
            fputs("    ", stderr);
            print_diagnostic(memory, build, *entry);
            break;
        }
    }
}

void console_summary(arena *memory, const build_state *build) {
    const build_settings *settings = build->settings;
    EACH(const build_task, stale, build->tasks) {
        if (stale->status == TASK_STALE && !settings->quiet)
            print_task("would cook", stale, settings->explain);
    }
    for (uint32_t i = 0; !settings->quiet && i < build->removed.count; i++) {
        fputs(settings->dry_run ? "would remove " : "removed ", stdout);
        string_print_safely(build->removed.items[i], stdout);
        puts(KILN_BLOB_SUFFIX);
    }
    uint32_t failed = build_count(build, TASK_FAILED);
    if (failed && is_text(build)) list_failures(memory, build, failed);
    set_color(stdout, failed ? RED : GREEN);
    if (settings->dry_run)
        printf("%u to cook, %u unchanged, %u to remove", build_count(build, TASK_STALE),
               build_count(build, TASK_UNCHANGED), build->removed.count);
    else
        printf("%u cooked, %u cached, %u unchanged, %u failed, %u removed in %.2f s",
               build_count(build, TASK_COOKED), build_count(build, TASK_CACHED),
               build_count(build, TASK_UNCHANGED), failed, build->removed.count,
               os_clock() - build->start);
    set_color(stdout, PLAIN);
    fputc('\n', stdout);
    fflush(stdout);
}
