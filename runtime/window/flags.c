// Parses the command-line flags that the player and the games share.
#include <kiln/flags.h>

#include "runtime/core/nearest.h"
#include "runtime/platform/tokenizer.h"

#include <stdio.h>
#include <string.h>

const char *kiln_flags_help(void) {
    return "  --size WxH                    window or screenshot size (default: 1280x720)\n"
           "  --fullscreen                  fill the display, as F11 does\n"
           "  --frames N                    stop after N frames, each 1/60 s after the last\n"
           "  --replay FILE                 take input from a replay\n"
           "  --record FILE                 write the input as a replay\n"
           "  --screenshot OUT.png          write the last frame; needs no display and no GPU\n"
           "  --headless                    run as for --screenshot, and write no image\n"
           "  --settings FOLDER             store settings in this folder\n"
           "  --no-ui                       draw no text or overlays\n"
           "  --stats                       show frame time, draw calls and triangles, as F3 does\n"
           "  --mute                        open no audio device\n";
}

static bool parse_size(const char *text, kiln_window_options *window) {
    enum { MAX_SIZE = 16384 };
    char width[16] = "";
    size_t length = strcspn(text, "xX");
    return text[length] && length < sizeof width &&
           kiln_parse_count(memcpy(width, text, length), &window->width) &&
           kiln_parse_count(text + length + 1, &window->height) && window->width - 1 < MAX_SIZE &&
           window->height - 1 < MAX_SIZE;
}

static bool is_flag(const char *arg, const char *name) {
    size_t length = strcspn(arg, "=");
    return length == strlen(name) && strncmp(arg, name, length) == 0;
}

// Returns the number of arguments consumed: 0 if this is not a shared flag, or -1 on error.
static int parse_flag(const char *arg, const char *next, kiln_flags *flags, kiln_error *error) {
    kiln_window_options *window = &flags->window;
    const struct {
        const char *name;
        bool *on;
        const char **path;
    } simple_flags[] = {{"--fullscreen", .on = &window->fullscreen},
                        {"--headless", .on = &window->headless},
                        {"--stats", .on = &window->stats},
                        {"--mute", .on = &window->mute},
                        {"--no-ui", .on = &flags->no_ui},
                        {"--replay", .path = &window->replay},
                        {"--record", .path = &window->record},
                        {"--screenshot", .path = &flags->screenshot},
                        {"--settings", .path = &flags->settings_folder}};
    size_t index = 0, count = sizeof simple_flags / sizeof *simple_flags;
    while (index < count && !is_flag(arg, simple_flags[index].name)) index++;
    const char *equals = strchr(arg, '='), *value = equals ? equals + 1 : next, *problem = NULL;
    if (is_flag(arg, "--size")) {
        if (!parse_size(value, window)) problem = "takes WxH, such as 1280x720";
    } else if (is_flag(arg, "--frames")) {
        if (!kiln_parse_count(value, &window->frames) || !window->frames)
            problem = "takes a count from 1";
    } else if (index == count) {
        return 0;
    } else if (simple_flags[index].path) {
        *simple_flags[index].path = value;
        if (!*value || (!equals && strncmp(value, "--", 2) == 0)) problem = "needs a value";
    } else if (equals) {
        problem = "takes no value";
    } else {
        *simple_flags[index].on = true;
        return 1;
    }
    if (!problem) return equals ? 1 : 2;
    kiln_fail(error, KILN_ERROR_ARGUMENT, "%.*s %s", (int)strcspn(arg, "="), arg, problem);
    return -1;
}

bool kiln_parse_flags(int *count, char **args, kiln_flags *flags, kiln_error *error) {
    int kept = *count > 0;
    bool ended = false;
    for (int i = 1; i < *count;) {
        ended |= strcmp(args[i], "--") == 0;
        int taken =
            ended ? 0 : parse_flag(args[i], i + 1 < *count ? args[i + 1] : "", flags, error);
        if (taken < 0) return false;
        if (!taken) args[kept++] = args[i++];
        i += taken;
    }
    if (kept < *count) args[kept] = NULL;
    *count = kept;
    if (flags->screenshot) flags->window.headless = true;
    return true;
}

bool kiln_unknown_flag_error(const char *arg, const char *help, kiln_error *error) {
    enum { NAME_SIZE = 64 };
    char wanted[NAME_SIZE], name[NAME_SIZE], best[NAME_SIZE] = "";
    snprintf(wanted, sizeof wanted, "%.*s", (int)strcspn(arg, "="), arg);
    const char *const texts[] = {help, kiln_flags_help(), "--help --version"};
    kiln_nearest nearest = {.wanted = wanted};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        for (const char *at = texts[i]; (at = strstr(at, "--")); at += strlen(name)) {
            snprintf(name, sizeof name, "%.*s", (int)strspn(at, "-abcdefghijklmnopqrstuvwxyz"), at);
            kiln_nearest_offer(&nearest, name);
            // Copy the best match, because the next iteration overwrites `name`.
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
