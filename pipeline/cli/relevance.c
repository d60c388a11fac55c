#include "pipeline/cli/relevance.h"

#include "pipeline/base/string.h"

enum {
    MODELS = 1 << SOURCE_MODEL,
    IMAGES = 1 << SOURCE_IMAGE,
    FONTS = 1 << SOURCE_FONT,
    SOUNDS = 1 << SOURCE_SOUND,
    DEFINITIONS = 1 << SOURCE_DEFINITION,
    ALL_SOURCES = (1 << SOURCE_COOKED) - 1,
};

// Whether `names`, which are separated by `|`, hold an option's name or its heading in the help.
static bool covers(const char *names, const option *which) {
    const option *first = which;
    while (!first->group) first--;
    return parse_choice(which->name, names) != KILN_NONE ||
           parse_choice(first->group, names) != KILN_NONE;
}

static uint32_t kinds_that_heed(const option *which) {
    // The first row that covers an option decides.
    static const struct {
        const char *names;
        uint32_t kinds;
    } rows[] = {
        {"strict|allow|quality", ALL_SOURCES},
        {"as|red-from|green-from|blue-from|alpha-from", IMAGES},
        {"size|height", MODELS | IMAGES},
        {"no-textures|embed-textures", MODELS | DEFINITIONS},
        {"Textures", MODELS | IMAGES | DEFINITIONS},
        {"Fonts", FONTS},
        {"Sounds", SOUNDS},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (covers(rows[i].names, which)) return rows[i].kinds;
    return MODELS;
}

// What the other options must change for this one to count, or NULL.
static const char *find_obstacle(const option *which, const cook_options *o, source_kind kind) {
    const texture_settings *texture = &o->image.settings;
    const struct {
        const char *names;
        bool is_in_the_way;
        const char *obstacle;
    } rows[] = {
        {"Clips", o->no_clips, "with no-clips"},
        {"Collision", o->no_collision, "with no-collision"},
        {"hull-vertices", o->no_hulls, "with no-hulls"},
        {"shadow-budget", o->no_shadow, "with no-shadow"},
        {"texture-path|normal-map", o->no_textures, "with no-textures"},
        {"smallest-mip", texture->no_mips, "with no-mips"},
        {"root-joint", !o->clips.root_motion.count, "without --root-motion"},
        {"size", kind == SOURCE_MODEL && !o->environment, "without --env"},
        {"size", kind == SOURCE_IMAGE && texture->role && texture->role != KILN_ROLE_CUBEMAP + 1,
         "to an image that is no cubemap; use --max-size"},
    };
    // Leaving out what is left out already is no mistake.
    if (string_starts_with(which->name, "no-")) return NULL;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (rows[i].is_in_the_way && covers(rows[i].names, which)) return rows[i].obstacle;
    return NULL;
}

void refuse_idle_options(job *work, arguments *given, source_kind kind) {
    static const char *const kind_names[] = {"a model", "an image",     "a font",        "a sound",
                                             "a scene", "a definition", "cooked already"};
    EACH(const option_setting, setting, given->settings) {
        const char *name = setting->which->name;
        uint32_t kinds = kind == SOURCE_SCENE ? MODELS | FONTS | SOUNDS : 1u << kind;
        if (!(kinds_that_heed(setting->which) & kinds))
            usage_error(work, given, "--%s does not apply to %s, which is %s", name,
                        given->operands.items[0], kind_names[kind]);
        const char *obstacle = find_obstacle(setting->which, &given->options, kind);
        if (obstacle) usage_error(work, given, "--%s does nothing %s", name, obstacle);
    }
}
