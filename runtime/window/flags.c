#include <kiln/flags.h>

#include "runtime/core/nearest.h"
#include "runtime/platform/words.h"

#include <stdio.h>
#include <string.h>

const char *kiln_flags_help(void) {
    return "  --size WxH                    of the window or the picture (1280x720)\n"
           "  --fullscreen                  fill the display, as F11 does\n"
           "  --frames N                    stop after N frames, each 1/60 s after the last\n"
           "  --replay FILE                 take input from a replay\n"
           "  --record FILE                 write the input as a replay\n"
           "  --screenshot OUT.png          write the last frame; needs no display and no GPU\n"
           "  --headless                    run as for --screenshot, and write no picture\n"
           "  --settings FOLDER             keep settings here\n"
           "  --no-ui                       draw no text or overlays\n"
           "  --stats                       show frame time, draw calls and triangles, as F3 does\n"
           "  --mute                        open no audio device\n";
}

static bool read_size(const char *text, kiln_window_options *window) {
    enum { LARGEST = 16384 };
    char width[16] = "";
    size_t length = strcspn(text, "xX");
    return text[length] && length < sizeof width &&
           kiln_read_count(memcpy(width, text, length), &window->width) &&
           kiln_read_count(text + length + 1, &window->height) && window->width - 1 < LARGEST &&
           window->height - 1 < LARGEST;
}

static bool is_flag(const char *word, const char *name) {
    size_t length = strcspn(word, "=");
    return length == strlen(name) && strncmp(word, name, length) == 0;
}

// How many words it takes: 0 for one that is the program's, and -1 after an error.
static int take_flag(const char *word, const char *next, kiln_flags *flags, kiln_error *error) {
    kiln_window_options *window = &flags->window;
    const struct {
        const char *name;
        bool *on;
        const char **path;
    } plain[] = {{"--fullscreen", .on = &window->fullscreen},
                 {"--headless", .on = &window->headless},
                 {"--stats", .on = &window->stats},
                 {"--mute", .on = &window->mute},
                 {"--no-ui", .on = &flags->no_ui},
                 {"--replay", .path = &window->replay},
                 {"--record", .path = &window->record},
                 {"--screenshot", .path = &flags->screenshot},
                 {"--settings", .path = &flags->settings_folder}};
    size_t index = 0, count = sizeof plain / sizeof *plain;
    while (index < count && !is_flag(word, plain[index].name)) index++;
    const char *equals = strchr(word, '='), *value = equals ? equals + 1 : next, *problem = NULL;
    if (is_flag(word, "--size")) {
        if (!read_size(value, window)) problem = "takes WxH, such as 1280x720";
    } else if (is_flag(word, "--frames")) {
        if (!kiln_read_count(value, &window->frames) || !window->frames)
            problem = "takes a count from 1";
    } else if (index == count) {
        return 0;
    } else if (plain[index].path) {
        *plain[index].path = value;
        if (!*value || (!equals && strncmp(value, "--", 2) == 0)) problem = "needs a value";
    } else if (equals) {
        problem = "takes no value";
    } else {
        *plain[index].on = true;
        return 1;
    }
    if (!problem) return equals ? 1 : 2;
    kiln_fail(error, KILN_ERROR_ARGUMENT, "%.*s %s", (int)strcspn(word, "="), word, problem);
    return -1;
}

bool kiln_parse_flags(int *count, char **words, kiln_flags *flags, kiln_error *error) {
    int kept = *count > 0;
    bool ended = false;
    for (int i = 1; i < *count;) {
        ended |= strcmp(words[i], "--") == 0;
        int taken =
            ended ? 0 : take_flag(words[i], i + 1 < *count ? words[i + 1] : "", flags, error);
        if (taken < 0) return false;
        if (!taken) words[kept++] = words[i++];
        i += taken;
    }
    if (kept < *count) words[kept] = NULL;
    *count = kept;
    if (flags->screenshot) flags->window.headless = true;
    return true;
}

bool kiln_unknown_flag_error(const char *word, const char *help, kiln_error *error) {
    enum { LONGEST = 64 };
    char wanted[LONGEST], name[LONGEST], best[LONGEST] = "";
    snprintf(wanted, sizeof wanted, "%.*s", (int)strcspn(word, "="), word);
    const char *const texts[] = {help, kiln_flags_help(), "--help --version"};
    kiln_nearest nearest = {.wanted = wanted};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        for (const char *at = texts[i]; (at = strstr(at, "--")); at += strlen(name)) {
            snprintf(name, sizeof name, "%.*s", (int)strspn(at, "-abcdefghijklmnopqrstuvwxyz"), at);
            kiln_nearest_offer(&nearest, name);
            // `name` is about to be written over.
            if (nearest.names[0] == name) nearest.names[0] = memcpy(best, name, sizeof best);
        }
    if (strcmp(wanted, best) == 0)
        return kiln_fail(error, KILN_ERROR_ARGUMENT, "%s has a wrong value, or none", wanted);
    return kiln_fail(error, KILN_ERROR_ARGUMENT, "unknown option %s; the nearest is \"%s\"", wanted,
                     best);
}

kiln_settings_options kiln_flags_settings(const kiln_flags *flags, const char *game,
                                          uint32_t version) {
    bool is_scripted = flags->window.headless || flags->window.replay;
    return (kiln_settings_options){.game = is_scripted ? NULL : game,
                                   .folder = flags->settings_folder,
                                   .version = version,
                                   .allocator = flags->window.renderer.allocator};
}
