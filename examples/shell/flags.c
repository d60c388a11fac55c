// Parses the command line that all the games share.
#include "app.h"

#include <stdlib.h>
#include <string.h>

static const char OPTIONS[] =
    "  --effects low|medium|high     override the quality setting\n"
    "  --level NAME                  play this scene of the pack instead of its start scene\n"
    "  --seed N                      random seed (default: the clock, or 1 if headless, recorded "
    "or replayed)\n"
    "  --play                        skip the title\n"
    "  --autoplay                    skip the title, and let a bot play\n"
    "  --rounds                      start a new round whenever one ends\n"
    "  --draw-every N                with no display, draw every Nth frame and not only the last\n"
    "  --time-frames                 draw every frame, or every Nth, and print how long they took\n"
    "  --report                      print the final state\n";

// Looks for the game's pack beside the program, in the output folder of scripts/demo, and in the
// install location.
static void find_pack(const char *program, const game_desc *game, game_flags *flags) {
    static const char *const folders[] = {"", "../../build_assets/", "../share/kiln/"};
    const char *slash = strrchr(program, '/');
    for (size_t i = 0; slash && i < sizeof folders / sizeof *folders; i++) {
        snprintf(flags->pack, sizeof flags->pack, "%.*s%s%s.kpak", (int)(slash + 1 - program),
                 program, folders[i], game->name);
        FILE *file = fopen(flags->pack, "rb");
        if (file && fclose(file) == 0) return;
    }
    snprintf(flags->pack, sizeof flags->pack, "build_assets/%s.kpak", game->name);
}

// Parses a decimal number of up to nine digits. Returns false for anything else.
static bool parse_uint(const char *text, uint32_t *count) {
    size_t digits = strspn(text, "0123456789");
    *count = (uint32_t)strtoul(text, NULL, 10);
    return digits > 0 && digits < 10 && !text[digits];
}

#define IS(name) (strcmp(arg, name) == 0)

// Parses one argument; `value` is the next one. Returns how many it consumed, or 0 if it is
// invalid.
static int parse_flag(const char *arg, const char *value, game_flags *flags) {
    bool *toggle = IS("--play")          ? &flags->skip_title
                   : IS("--autoplay")    ? &flags->autoplay
                   : IS("--rounds")      ? &flags->loop_rounds
                   : IS("--report")      ? &flags->print_report
                   : IS("--time-frames") ? &flags->time_frames
                                         : NULL;
    if (toggle) return *toggle = true;
    if (IS("--level")) return *(flags->level = value) ? 2 : 0;
    if (IS("--seed")) return (flags->has_seed = parse_uint(value, &flags->seed)) ? 2 : 0;
    if (IS("--draw-every")) return parse_uint(value, &flags->draw_every) ? 2 : 0;
    if (IS("--effects")) {
        flags->quality = strcmp(value, "low") == 0      ? 1
                         : strcmp(value, "medium") == 0 ? 2
                         : strcmp(value, "high") == 0   ? 3
                                                        : 0;
        return flags->quality ? 2 : 0;
    }
    if (*arg == '-' || *flags->pack) return 0;
    return snprintf(flags->pack, sizeof flags->pack, "%s", arg) > 0;
}

// Returns an exit status after --help, --version or an error, or -1 if the game should run.
int parse_game_flags(int argc, char **argv, const game_desc *game, game_flags *flags) {
    *flags = (game_flags){
        .shared.window = {.title = game->title, .no_quit_on_escape = true, .input = game->input}};
    kiln_error error;
    bool ok = kiln_parse_flags(&argc, argv, &flags->shared, &error);
    for (int i = 1, consumed = 1; ok && i < argc; i += consumed) {
        const char *arg = argv[i];
        if (IS("--version")) return printf("kiln-%s " KILN_VERSION "\n", game->name) < 0;
        if (IS("--help") || IS("-h"))
            return printf("usage: kiln-%s [PACK] [options]\n\n%s\n\n%s%s", game->name, game->title,
                          OPTIONS, kiln_flags_help()) < 0;
        ok = (consumed = parse_flag(arg, i + 1 < argc ? argv[i + 1] : "", flags));
        if (!ok)
            snprintf(error.message, sizeof error.message,
                     "%.200s is not an option, or has an invalid value", arg);
    }
    if (ok && !*flags->pack) find_pack(argv[0], game, flags);
    if (!ok)
        fprintf(stderr, "kiln-%s: error: %s; see `kiln-%s --help`\n", game->name, error.message,
                game->name);
    return ok ? -1 : 2;
}
