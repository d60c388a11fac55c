// Reads the options and the file name of an MTL map statement, such as `map_Kd -s 2 2 wood.png`.
#include "pipeline/import/obj/reader.h"

#include "pipeline/base/string.h"

#include <float.h>
#include <string.h>

typedef enum map_option {
    OPTION_OFFSET,
    OPTION_SCALE,
    OPTION_TURBULENCE,
    OPTION_RANGE,
    OPTION_BUMP_SCALE,
    OPTION_BOOST,
    OPTION_RESOLUTION,
    OPTION_CLAMP,
    OPTION_CHANNEL,
    OPTION_TYPE,
    OPTION_BLEND_U,
    OPTION_BLEND_V,
    OPTION_COLOR_CORRECTION,
    OPTION_COLOR_SPACE,
    OPTION_COUNT
} map_option;

// An option takes from one to `max_numbers` numbers, or one word if that is 0.
static const struct {
    const char *name;
    uint32_t max_numbers;
    double defaults[3];
} OPTIONS[OPTION_COUNT] = {
    {"-o", 3, {0}},       {"-s", 3, {1, 1, 1}},    {"-t", 3, {0}},      {"-mm", 2, {0, 1}},
    {"-bm", 1, {1}},      {"-boost", 1, {0}},      {"-texres", 1, {0}}, {"-clamp", 0, {0}},
    {"-imfchan", 0, {0}}, {"-type", 0, {0}},       {"-blendu", 0, {0}}, {"-blendv", 0, {0}},
    {"-cc", 0, {0}},      {"-colorspace", 0, {0}},
};

typedef struct map_arguments {
    double numbers[OPTION_COUNT][3];
    const char *words[OPTION_COUNT]; // not terminated; NULL for an option that is absent
    const char *name, *name_end;
    const char *unknown_option;
} map_arguments;

static map_option find_option(const char *at) {
    map_option option = 0;
    while (option < OPTION_COUNT && !string_part_is(at, obj_word_length(at), OPTIONS[option].name))
        option++;
    return option;
}

static bool is_end(const char *at) { return !*at || *at == '\n'; }

static const char *next_word(const char *at) {
    size_t length = obj_word_length(at);
    return obj_skip_blanks(at + (length || is_end(at) ? length : 1));
}

// Reads an option's values, and returns what follows. The last word is left for the file name.
static const char *read_option(map_arguments *arguments, map_option option, const char *at) {
    arguments->words[option] = at;
    if (OPTIONS[option].max_numbers == 0) return next_word(at);
    for (uint32_t i = 0; i < OPTIONS[option].max_numbers; i++) {
        double value;
        const char *next = obj_read_number(at, &value);
        if (!next || !(fabs(value) <= FLT_MAX) || (is_end(next) && !arguments->name)) break;
        arguments->numbers[option][i] = value;
        at = next;
    }
    return at;
}

// A name may have spaces, and options may come before or after it.
static map_arguments parse_arguments(const char *at) {
    map_arguments arguments = {0};
    for (map_option option = 0; option < OPTION_COUNT; option++)
        memcpy(arguments.numbers[option], OPTIONS[option].defaults,
               sizeof OPTIONS[option].defaults);
    bool is_name_complete = false;
    while (!is_end(at) && !(*at == '#' && (is_name_complete || obj_word_length(at) == 1))) {
        map_option option = find_option(at);
        const char *quote = *at == '"' ? at + 1 + strcspn(at + 1, "\"\n") : NULL;
        if (option < OPTION_COUNT) {
            at = read_option(&arguments, option, next_word(at));
            is_name_complete = arguments.name != NULL;
        } else if (is_name_complete || (*at == '-' && !arguments.name && !is_end(next_word(at)))) {
            if (!arguments.unknown_option) arguments.unknown_option = at;
            at = next_word(at);
            for (double value; obj_read_number(at, &value) && !is_end(next_word(at));)
                at = next_word(at);
        } else if (quote && *quote == '"' && !arguments.name) {
            arguments.name = at + 1, arguments.name_end = quote;
            at = obj_skip_blanks(quote + 1);
            is_name_complete = true;
        } else {
            if (!arguments.name) arguments.name = at;
            arguments.name_end = at + obj_word_length(at);
            at = next_word(at);
        }
    }
    return arguments;
}

static void ignore_option(obj_materials *materials, const source_text *text,
                          const obj_statement *statement, const char *option) {
    arena *scratch = materials->source->scratch;
    ignored_add_in_text(
        materials->ignored, text, statement->keyword,
        string_format(scratch, "the map option %s", obj_quote_word(scratch, option)));
}

bool obj_read_map(obj_materials *materials, const source_text *text, const obj_statement *statement,
                  scene_texture *image, kiln_map *map, float *bump_scale) {
    map_arguments a = parse_arguments(statement->arguments);
    if (!a.name || a.name == a.name_end) return false;
    if (a.unknown_option) ignore_option(materials, text, statement, a.unknown_option);
    const double *range = a.numbers[OPTION_RANGE], *turbulence = a.numbers[OPTION_TURBULENCE];
    if (range[0] != 0 || range[1] != 1) ignore_option(materials, text, statement, "-mm");
    if (turbulence[0] != 0 || turbulence[1] != 0) ignore_option(materials, text, statement, "-t");
    if (a.words[OPTION_TYPE]) {
        ignored_add_in_text(materials->ignored, text, statement->keyword,
                            "a spherical or cubic reflection map");
        return false;
    }
    // Only a map of one value has a channel to choose. "m" is the matte, and "l" the luminance.
    static const char channels[] = "rgbm";
    const char *clamp = a.words[OPTION_CLAMP], *channel = a.words[OPTION_CHANNEL];
    if (channel && !is_end(channel) && ascii_lower(*channel) != 'l') {
        const char *found = strchr(channels, ascii_lower(*channel));
        if (found && map->channel < KILN_CHANNEL_RGB)
            map->channel = (uint8_t)(found - channels);
        else
            ignore_option(materials, text, statement, "-imfchan");
    }
    *image = (scene_texture){
        .name = string_copy_part(materials->source->work->memory, a.name,
                                 (size_t)(a.name_end - a.name)),
        .where = text_location_from(text, statement->keyword, &materials->ignored->mark)};
    if (clamp && string_part_is(clamp, obj_word_length(clamp), "on"))
        image->flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V;
    const double *scale = a.numbers[OPTION_SCALE], *offset = a.numbers[OPTION_OFFSET];
    scene_map_set_transform(map, (kiln_vec2){(float)scale[0], (float)scale[1]}, 0,
                            (kiln_vec2){(float)offset[0], (float)offset[1]});
    *bump_scale = (float)a.numbers[OPTION_BUMP_SCALE][0];
    return true;
}
