#include "session.h"

#include <stdlib.h>
#include <string.h>

static const char OPTIONS[] =
    "  --effects low|medium|high     in place of the setting\n"
    "  --level NAME                  a scene of the pack, in place of its start\n"
    "  --seed N                      for the first round (by the clock, or 1 if it is recorded or "
    "replayed)\n"
    "  --play                        skip the title\n"
    "  --autoplay                    skip it, and let the game play itself\n"
    "  --rounds                      start a new round whenever one ends\n"
    "  --draw-every N                with no display, draw every Nth frame and not only the last\n"
    "  --time-frames                 draw every frame, or every Nth, and print how long they took\n"
    "  --report                      print the final state\n";

// Beside the program, or where scripts/demo puts it.
static void find_pack(const char *program, const game *which, game_flags *flags) {
    static const char *const folders[] = {"", "../../build_assets/", "../share/kiln/"};
    const char *slash = strrchr(program, '/');
    for (size_t i = 0; slash && i < sizeof folders / sizeof *folders; i++) {
        snprintf(flags->pack, sizeof flags->pack, "%.*s%s%s.kpak", (int)(slash + 1 - program),
                 program, folders[i], which->name);
        FILE *file = fopen(flags->pack, "rb");
        if (file && fclose(file) == 0) return;
    }
    snprintf(flags->pack, sizeof flags->pack, "build_assets/%s.kpak", which->name);
}

static bool read_count(const char *text, uint32_t *count) {
    size_t digits = strspn(text, "0123456789");
    *count = (uint32_t)strtoul(text, NULL, 10);
    return digits > 0 && digits < 10 && !text[digits];
}

#define IS(name) (strcmp(word, name) == 0)

// How many words it takes, or 0 if they are wrong.
static int take_flag(const char *word, const char *value, game_flags *flags) {
    bool *on = IS("--play")          ? &flags->plays
               : IS("--autoplay")    ? &flags->autoplays
               : IS("--rounds")      ? &flags->goes_on
               : IS("--report")      ? &flags->reports
               : IS("--time-frames") ? &flags->times
                                     : NULL;
    if (on) return *on = true;
    if (IS("--level")) return *(flags->level = value) ? 2 : 0;
    if (IS("--seed")) return (flags->has_seed = read_count(value, &flags->seed)) ? 2 : 0;
    if (IS("--draw-every")) return read_count(value, &flags->draw_every) ? 2 : 0;
    if (IS("--effects")) {
        flags->effects = strcmp(value, "low") == 0      ? 1
                         : strcmp(value, "medium") == 0 ? 2
                         : strcmp(value, "high") == 0   ? 3
                                                        : 0;
        return flags->effects ? 2 : 0;
    }
    if (*word == '-' || *flags->pack) return 0;
    return snprintf(flags->pack, sizeof flags->pack, "%s", word) > 0;
}

int read_game_flags(int count, char **words, const game *which, game_flags *flags) {
    *flags = (game_flags){
        .shared.window = {.title = which->title, .no_quit_on_escape = true, .input = which->input}};
    kiln_error error;
    bool is_right = kiln_parse_flags(&count, words, &flags->shared, &error);
    for (int i = 1, taken = 1; is_right && i < count; i += taken) {
        const char *word = words[i];
        if (IS("--version")) return printf("kiln-%s " KILN_VERSION "\n", which->name) < 0;
        if (IS("--help") || IS("-h"))
            return printf("usage: kiln-%s [PACK] [options]\n\n%s\n\n%s%s", which->name,
                          which->title, OPTIONS, kiln_flags_help()) < 0;
        is_right = (taken = take_flag(word, i + 1 < count ? words[i + 1] : "", flags));
        if (!is_right)
            snprintf(error.message, sizeof error.message,
                     "%.200s is no option, or has a wrong value", word);
    }
    if (is_right && !*flags->pack) find_pack(words[0], which, flags);
    if (!is_right)
        fprintf(stderr, "kiln-%s: error: %s; see `kiln-%s --help`\n", which->name, error.message,
                which->name);
    return is_right ? -1 : 2;
}
