#include "player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char HELP[] =
    "usage: kiln-play FILE [ASSET] [options]\n"
    "\n"
    "Shows a model, a texture or a cubemap that Kiln cooked. FILE is a blob, or else a pack or\n"
    "a built folder, in which ASSET names what to show (the pack's start, or its first model).\n"
    "\n"
    "  --clip NAME                   the clip to play (the first)\n"
    "  --rest                        show the rest pose instead\n"
    "  --time SECONDS                where in the clip to start (0)\n"
    "  --camera EX,EY,EZ,TX,TY,TZ    the eye and its target (framing the asset)\n"
    "  --sun X,Y,Z                   the direction towards the sun\n"
    "  --sky FILE                    a cubemap's blob or asset name, in place of the model's own\n"
    "  --mount PACK|FOLDER           lay a patch over FILE (repeatable)\n"
    "  --watch                       reload whatever changes on the disk\n"
    "  --lod N                       force a level of detail\n"
    "  --show skeleton|collision|octree   start with an overlay (repeatable)\n"
    "  --no-ground, --no-shadows     leave those out\n"
    "  --no-ui                       draw no overlays\n"
    "  --decode-textures             as for a driver with no block formats\n"
    "  --size WxH                    of the window or the picture (1280x720)\n"
    "  --frames N                    stop after N steps of 1/60 s\n"
    "  --screenshot OUT.png          write the last frame; needs no display and no GPU\n"
    "\n"
    "Drag to orbit, right-drag to pan, scroll to zoom, and click to report what is there.\n"
    "  Left, Right   another clip          Space   pause        , .   step a frame\n"
    "  Up, Down      faster, slower        R       reverse      M     loop, once, ping-pong\n"
    "  S   skeleton      C   collision mesh      O   octree     [ ]   octree depth\n"
    "  L   level of detail       F   frame the model            Esc   quit\n";

static bool read_numbers(const char *text, char separator, float *numbers, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        // Base 10 only, or the "0x72" of "1280x720" could start a number.
        char digits[64] = "";
        size_t length = strspn(text, "0123456789+-.eE ");
        if (length >= sizeof digits) return false;
        numbers[i] = strtof(memcpy(digits, text, length), &end);
        if (end == digits || *end || !isfinite(numbers[i]) ||
            text[length] != (i + 1 < count ? separator : '\0'))
            return false;
        text += length + 1;
    }
    return true;
}

static bool read_counts(const char *text, uint32_t least, uint32_t most, uint32_t *first,
                        uint32_t *second) {
    float numbers[2] = {0, 0};
    if (!read_numbers(text, 'x', numbers, second ? 2 : 1)) return false;
    for (int i = 0; i < (second ? 2 : 1); i++) {
        if (numbers[i] != floorf(numbers[i]) || numbers[i] < (float)least ||
            numbers[i] > (float)most)
            return false;
        *(i ? second : first) = (uint32_t)numbers[i];
    }
    return true;
}

static bool read_overlay(const char *name, uint32_t *overlays) {
    static const char *const names[] = {"skeleton", "collision", "octree"};
    for (uint32_t bit = 0; bit < 3; bit++)
        if (strcmp(name, names[bit]) == 0) return *overlays |= 1u << bit;
    return false;
}

#define IS(name) (strcmp(flag, name) == 0)

static bool read_switch(const char *flag, settings *s) {
    bool *field = IS("--rest")              ? &s->at_rest
                  : IS("--watch")           ? &s->watch
                  : IS("--no-ui")           ? &s->no_ui
                  : IS("--no-ground")       ? &s->no_ground
                  : IS("--no-shadows")      ? &s->no_shadows
                  : IS("--decode-textures") ? &s->window.renderer.decode_blocks
                                            : NULL;
    if (field) *field = true;
    return field;
}

// Returns NULL, or what is wrong.
static const char *read_value(const char *flag, const char *value, settings *s) {
    const char **name = IS("--clip")         ? &s->clip
                        : IS("--screenshot") ? &s->screenshot
                        : IS("--sky")        ? &s->sky
                                             : NULL;
    if (name) return *(*name = value) ? NULL : "needs a value";
    if (IS("--mount") && s->mount_count == MOST_MOUNTS) return "is given too many times";
    if (IS("--mount")) return *(s->mounts[s->mount_count++] = value) ? NULL : "needs a value";
    if (IS("--time"))
        return read_numbers(value, 0, &s->time, 1) ? NULL : "takes a number of seconds";
    if (IS("--camera"))
        return (s->has_camera = read_numbers(value, ',', s->camera, 6)) ? NULL
                                                                        : "takes EX,EY,EZ,TX,TY,TZ";
    if (IS("--sun"))
        return (s->has_sun = read_numbers(value, ',', s->sun, 3)) ? NULL : "takes X,Y,Z";
    if (IS("--size"))
        return read_counts(value, 1, 16384, &s->window.width, &s->window.height)
                   ? NULL
                   : "takes WxH, such as 1280x720";
    if (IS("--frames"))
        return read_counts(value, 1, 10000000, &s->window.frames, NULL) ? NULL
                                                                        : "takes a count from 1";
    if (IS("--lod"))
        return read_counts(value, 0, 100, &s->lod, NULL) && ++s->lod ? NULL
                                                                     : "takes a level from 0";
    if (IS("--show"))
        return read_overlay(value, &s->overlays) ? NULL : "takes skeleton, collision or octree";
    return "is no option";
}

static int refuse(const char *word, const char *problem) {
    fprintf(stderr, "kiln-play: error: %s %s; see `kiln-play --help`\n", word, problem);
    return EXIT_WRONG_USAGE;
}

int read_settings(int count, char **words, settings *chosen) {
    *chosen = (settings){0};
    for (int i = 1; i < count; i++) {
        char *flag = words[i], *equals = strchr(flag, '=');
        if (IS("--help") || IS("-h")) return fputs(HELP, stdout) < 0;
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
        if (problem) return refuse(flag, problem);
    }
    chosen->window.headless = chosen->screenshot != NULL;
    return chosen->path ? -1 : refuse("a file", "is needed");
}
