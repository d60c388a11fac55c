// Parses the player's command line.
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
    "  --camera EX,EY,EZ,TX,TY,TZ    camera position and target (default: automatic)\n"
    "  --time SECONDS                start time in the clip or the scene (default: 0)\n"
    "  --quality low|medium|high     default: high, or low for a scene in a window with no GPU\n"
    "  --shading pixel|gouraud|flat  override the shading of the quality preset\n"
    "  --sky FILE                    use this cubemap (a blob or an asset name) as the sky\n"
    "  --no-shadows                  turn shadows off\n"
    "  --show skeleton|collision|octree|wireframe   start with an overlay (repeatable)\n"
    "  --mount PACK|FOLDER           mount a patch over FILE (repeatable)\n"
    "  --watch                       hot reload assets when their files change\n"
    "  --shaders FOLDER              load Kiln's shaders from here, and hot reload them\n"
    "  --decode-textures             decompress block-compressed textures on the CPU\n"
    "For a scene:\n"
    "  --view NAME                   the camera to look through (default: the first)\n"
    "  --walk                        start in walk mode, with collision\n"
    "For a model:\n"
    "  --clip NAME                   the clip to play (default: the first)\n"
    "  --bind FILE                   add shared clips (a blob or an asset name; repeatable)\n"
    "  --rest                        show the rest pose instead\n"
    "  --lod N                       force this LOD\n"
    "  --sun X,Y,Z                   the direction towards the sun\n"
    "  --no-ground                   hide the ground plane\n"
    "For the window:\n";

static const char EXAMPLES[] = "\nExamples:\n"
                               "  kiln-play hero.fbx.kiln --clip walk\n"
                               "  kiln-play game.kpak\n"
                               "  kiln-play cooked props/crate.fbx --screenshot crate.png\n";

static bool parse_numbers(const char *text, float *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        numbers[i] = strtof(text, &end);
        if (end == text || !isfinite(numbers[i]) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

// Returns 1 + the index of `arg` in the |-separated `choices`, or 0 if it is not there.
static uint32_t parse_choice(const char *arg, const char *choices) {
    for (uint32_t number = 1; *choices; number++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(arg) && strncmp(arg, choices, length) == 0) return number;
        choices += length + (choices[length] != '\0');
    }
    return 0;
}

#define IS(name) (strcmp(flag, name) == 0)

static bool parse_switch(const char *flag, player_options *s) {
    bool *field = IS("--rest")              ? &s->rest_pose
                  : IS("--watch")           ? &s->watch
                  : IS("--walk")            ? &s->walk
                  : IS("--no-ground")       ? &s->no_ground
                  : IS("--no-shadows")      ? &s->no_shadows
                  : IS("--decode-textures") ? &s->flags.window.renderer.decompress_textures
                                            : NULL;
    if (field) *field = true;
    return field;
}

// Returns NULL on success, "" for an unknown flag, or else a description of the error.
static const char *parse_value(const char *flag, const char *value, player_options *s) {
    const char **name = IS("--clip")      ? &s->clip
                        : IS("--view")    ? &s->view
                        : IS("--shaders") ? &s->shaders
                        : IS("--sky")     ? &s->sky
                                          : NULL;
    if (name) return *(*name = value) ? NULL : "needs a value";
    if (IS("--mount") && s->mount_count == MAX_MOUNTS) return "is given too many times";
    if (IS("--mount")) return *(s->mounts[s->mount_count++] = value) ? NULL : "needs a value";
    if (IS("--bind") && s->clip_blob_count == MAX_CLIP_BLOBS) return "is given too many times";
    if (IS("--bind"))
        return *(s->clip_blobs[s->clip_blob_count++] = value) ? NULL : "needs a value";
    if (IS("--time")) return parse_numbers(value, &s->time, 1) ? NULL : "takes a number of seconds";
    if (IS("--camera"))
        return (s->has_camera = parse_numbers(value, s->camera, 6)) ? NULL
                                                                    : "takes EX,EY,EZ,TX,TY,TZ";
    if (IS("--sun")) return (s->has_sun = parse_numbers(value, s->sun, 3)) ? NULL : "takes X,Y,Z";
    if (IS("--quality"))
        return (s->quality = parse_choice(value, "low|medium|high")) ? NULL
                                                                     : "takes low, medium or high";
    if (IS("--shading"))
        return (s->shading = parse_choice(value, "pixel|gouraud|flat"))
                   ? NULL
                   : "takes pixel, gouraud or flat";
    if (IS("--lod")) {
        size_t digits = strspn(value, "0123456789");
        s->lod = 1 + (uint32_t)strtoul(value, NULL, 10);
        return digits > 0 && digits < 4 && !value[digits] ? NULL : "takes a LOD index from 0";
    }
    if (IS("--show")) {
        uint32_t overlay = parse_choice(value, "skeleton|collision|octree|wireframe");
        s->overlays |= 1u << overlay >> 1;
        return overlay ? NULL : "takes skeleton, collision, octree or wireframe";
    }
    return "";
}

static int usage_error(const char *arg, const char *problem) {
    print_line(stderr, "kiln-play: error: %s%s%s; see `kiln-play --help`", arg, *problem ? " " : "",
               problem);
    return EXIT_WRONG_USAGE;
}

int parse_options(int count, char **args, player_options *options) {
    *options = (player_options){0};
    kiln_error error;
    if (!kiln_parse_flags(&count, args, &options->flags, &error))
        return usage_error(error.message, "");
    for (int i = 1; i < count; i++) {
        char *flag = args[i], *equals = strchr(flag, '=');
        if (IS("--help") || IS("-h"))
            return printf("%s%s%s", USAGE, kiln_flags_help(), EXAMPLES) < 0;
        if (IS("--version")) return puts("kiln-play " KILN_VERSION) < 0;
        if (*flag != '-' && options->asset)
            return usage_error(flag, "is an extra argument after the file and the asset");
        if (*flag != '-') *(options->path ? &options->asset : &options->path) = flag;
        if (*flag != '-' || parse_switch(flag, options)) continue;
        if (equals) *equals = '\0';
        const char *problem = parse_value(flag,
                                          equals          ? equals + 1
                                          : i + 1 < count ? args[++i]
                                                          : "",
                                          options);
        if (!problem) continue;
        if (*problem) return usage_error(flag, problem);
        kiln_unknown_flag_error(flag, USAGE, &error);
        return usage_error(error.message, "");
    }

    return options->path ? -1 : usage_error("a file", "is needed");
}
