#include "player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: kiln-play FILE [ASSET] [options]\n"
    "\n"
    "Show anything that Kiln cooked. FILE is a blob, or else a pack or a built folder, in which\n"
    "ASSET names what to show (the pack's start, or its first scene). F1 lists the keys.\n"
    "\n"
    "  --camera EX,EY,EZ,TX,TY,TZ    the eye and its target (a scene's camera, or framing it)\n"
    "  --time SECONDS                where in the clip or the scene to start (0)\n"
    "  --quality low|medium|high     (high, but low for a scene in a window with no GPU)\n"
    "  --shading pixel|gouraud|flat  in place of the quality's\n"
    "  --sky FILE                    a cubemap's blob or asset name, in place of the asset's own\n"
    "  --no-shadows                  leave them out\n"
    "  --show skeleton|collision|octree|wireframe   start with an overlay (repeatable)\n"
    "  --mount PACK|FOLDER           lay a patch over FILE (repeatable)\n"
    "  --watch                       reload whatever changes on the disk\n"
    "  --shaders FOLDER              take Kiln's own shaders from here, and reload them\n"
    "  --decode-textures             as for a driver with no block formats\n"
    "For a scene:\n"
    "  --view NAME                   the camera to look through (the first)\n"
    "  --walk                        start on foot\n"
    "For a model:\n"
    "  --clip NAME                   the clip to play (the first)\n"
    "  --rest                        show the rest pose instead\n"
    "  --lod N                       force a level of detail\n"
    "  --sun X,Y,Z                   the direction towards the sun\n"
    "  --no-ground                   leave it out\n"
    "For the window:\n";

static const char EXAMPLES[] = "\nExamples:\n"
                               "  kiln-play hero.fbx.kiln --clip walk\n"
                               "  kiln-play game.kpak\n"
                               "  kiln-play cooked props/crate.fbx --screenshot crate.png\n";

static bool read_numbers(const char *text, float *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        numbers[i] = strtof(text, &end);
        if (end == text || !isfinite(numbers[i]) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

// 1 + its place among the words, which are separated by `|`, or 0.
static uint32_t read_choice(const char *word, const char *choices) {
    for (uint32_t number = 1; *choices; number++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(word) && strncmp(word, choices, length) == 0) return number;
        choices += length + (choices[length] != '\0');
    }
    return 0;
}

#define IS(name) (strcmp(flag, name) == 0)

static bool read_switch(const char *flag, settings *s) {
    bool *field = IS("--rest")              ? &s->at_rest
                  : IS("--watch")           ? &s->watch
                  : IS("--walk")            ? &s->walk
                  : IS("--no-ground")       ? &s->no_ground
                  : IS("--no-shadows")      ? &s->no_shadows
                  : IS("--decode-textures") ? &s->shared.window.renderer.decompress_textures
                                            : NULL;
    if (field) *field = true;
    return field;
}

// Returns NULL, or what is wrong, which is "" if there is no such flag.
static const char *read_value(const char *flag, const char *value, settings *s) {
    const char **name = IS("--clip")      ? &s->clip
                        : IS("--view")    ? &s->view
                        : IS("--shaders") ? &s->shaders
                        : IS("--sky")     ? &s->sky
                                          : NULL;
    if (name) return *(*name = value) ? NULL : "needs a value";
    if (IS("--mount") && s->mount_count == MAX_MOUNTS) return "is given too many times";
    if (IS("--mount")) return *(s->mounts[s->mount_count++] = value) ? NULL : "needs a value";
    if (IS("--time")) return read_numbers(value, &s->time, 1) ? NULL : "takes a number of seconds";
    if (IS("--camera"))
        return (s->has_camera = read_numbers(value, s->camera, 6)) ? NULL
                                                                   : "takes EX,EY,EZ,TX,TY,TZ";
    if (IS("--sun")) return (s->has_sun = read_numbers(value, s->sun, 3)) ? NULL : "takes X,Y,Z";
    if (IS("--quality"))
        return (s->quality = read_choice(value, "low|medium|high")) ? NULL
                                                                    : "takes low, medium or high";
    if (IS("--shading"))
        return (s->shading = read_choice(value, "pixel|gouraud|flat"))
                   ? NULL
                   : "takes pixel, gouraud or flat";
    if (IS("--lod")) {
        size_t digits = strspn(value, "0123456789");
        s->lod = 1 + (uint32_t)strtoul(value, NULL, 10);
        return digits > 0 && digits < 4 && !value[digits] ? NULL : "takes a level from 0";
    }
    if (IS("--show")) {
        uint32_t overlay = read_choice(value, "skeleton|collision|octree|wireframe");
        s->overlays |= 1u << overlay >> 1;
        return overlay ? NULL : "takes skeleton, collision, octree or wireframe";
    }
    return "";
}

static int refuse(const char *word, const char *problem) {
    say(stderr, "kiln-play: error: %s%s%s; see `kiln-play --help`", word, *problem ? " " : "",
        problem);
    return EXIT_WRONG_USAGE;
}

int read_settings(int count, char **words, settings *chosen) {
    *chosen = (settings){0};
    kiln_error error;
    if (!kiln_parse_flags(&count, words, &chosen->shared, &error)) return refuse(error.message, "");
    for (int i = 1; i < count; i++) {
        char *flag = words[i], *equals = strchr(flag, '=');
        if (IS("--help") || IS("-h"))
            return printf("%s%s%s", USAGE, kiln_flags_help(), EXAMPLES) < 0;
        if (IS("--version")) return puts("kiln-play " KILN_VERSION) < 0;
        if (*flag != '-' && chosen->asset)
            return refuse(flag, "is one name too many, after a file and an asset");
        if (*flag != '-') *(chosen->path ? &chosen->asset : &chosen->path) = flag;
        if (*flag != '-' || read_switch(flag, chosen)) continue;
        if (equals) *equals = '\0';
        const char *problem = read_value(flag,
                                         equals          ? equals + 1
                                         : i + 1 < count ? words[++i]
                                                         : "",
                                         chosen);
        if (!problem) continue;
        if (*problem) return refuse(flag, problem);
        kiln_unknown_flag_error(flag, USAGE, &error);
        return refuse(error.message, "");
    }

    return chosen->path ? -1 : refuse("a file", "is needed");
}
