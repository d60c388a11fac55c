#include "pipeline/kinds/texture_options.h"

#include "pipeline/base/string.h"

#include <string.h>

#define AT(field) offsetof(texture_options, field)
#define SETTING(field) AT(settings.field)

// texture_request_digest hashes the names of these rows in this order, so add new ones at the end.
// clang-format off
const option_group TEXTURE_OPTIONS = {
    .size = sizeof(texture_options),
    .options = (const option[]){
        {"as", OPTION_CHOICE, SETTING(role), "auto|color|data|normal|height|cubemap",
         "what an image is", .heading = "Textures"},
        {"format", OPTION_CHOICE, SETTING(format), TEXEL_FORMAT_CHOICES, .help = "the texel format"},
        {"quality", OPTION_CHOICE, SETTING(quality), "normal|fast|best",
         "the quality of block compression", .is_universal = true},
        {"no-compression", OPTION_FLAG, SETTING(no_compression), .help = "store uncompressed texels"},
        {"size", OPTION_INTEGER, SETTING(face_size), "TEXELS", "the width of a cubemap's face",
         .min = 1, .max = KILN_MAX_TEXTURE_SIDE},
        {"max-size", OPTION_INTEGER, SETTING(max_size), "TEXELS", "scale larger images down to this",
         .min = 1, .max = KILN_MAX_TEXTURE_SIDE},
        {"no-mips", OPTION_FLAG, SETTING(no_mips), .help = "don't generate mipmaps"},
        {"smallest-mip", OPTION_INTEGER, SETTING(smallest_mip), "TEXELS",
         "end the mip chain at this size", .min = 1, .max = KILN_MAX_TEXTURE_SIDE, .unless = "no-mips"},
        {"point", OPTION_FLAG, SETTING(point), .help = "use point (nearest) filtering"},
        {"clamp-u", OPTION_FLAG, SETTING(clamp_u), .help = "clamp horizontally, and don't repeat"},
        {"clamp-v", OPTION_FLAG, SETTING(clamp_v), .help = "clamp vertically, and don't repeat"},
        {"alpha", OPTION_CHOICE, SETTING(alpha), "auto|none|1|8|specular",
         .help = "the bits of opacity in alpha, or that it holds specular strength"},
        {"alpha-cutoff", OPTION_REAL, SETTING(alpha_cutoff), "ALPHA",
         "the alpha test threshold whose coverage mips preserve (0.5)", .min = 0.001, .max = 1},
        {"flip-green", OPTION_FLAG, SETTING(flip_green),
         .help = "normal maps have green down, as for DirectX"},
        {"bump-strength", OPTION_REAL, SETTING(bump_strength), "FACTOR",
         "multiply the slopes of height maps (1)", .min = -1e3, .max = 1e3},
        {"height", OPTION_PATH, AT(height), "IMAGE", .help = "add a height map to a normal map"},
        {"red-from", OPTION_PATH, AT(packed[0]), "IMAGE[:r|g|b|a]",
         .help = "take the red channel from another image"},
        {"green-from", OPTION_PATH, AT(packed[1]), "IMAGE[:r|g|b|a]", .help = "the same for green"},
        {"blue-from", OPTION_PATH, AT(packed[2]), "IMAGE[:r|g|b|a]", .help = "the same for blue"},
        {"alpha-from", OPTION_PATH, AT(packed[3]), "IMAGE[:r|g|b|a]", .help = "the same for alpha"},
        {0}}};

const option_group TEXTURE_STORAGE_OPTIONS = {
    .size = sizeof(texture_storage_options),
    .options = (const option[]){
        {"no-textures", OPTION_FLAG, offsetof(texture_storage_options, no_textures),
         .help = "leave out textures"},
        {"embed-textures", OPTION_FLAG, offsetof(texture_storage_options, embed_textures),
         .help = "in a build, keep textures inside the model, as `kiln cook` does"},
        {0}}};
// clang-format on

texture_options options_for_slot(const texture_options *options, kiln_slot slot) {
    texture_options result = {.settings = options->settings};
    texture_settings *settings = &result.settings;
    settings->role = settings->face_size = 0;
    if (slot != KILN_SLOT_COLOR) settings->alpha = ALPHA_AUTOMATIC;
    if (slot == KILN_SLOT_NORMAL) result.height = options->height;
    if (settings->format && !format_suits_slot(settings->format - 1, slot)) settings->format = 0;
    return result;
}

image_file load_image_file(job *work, const char *path) {
    return (image_file){path, file_read(work, work->memory, path)};
}

// Loads IMAGE or IMAGE:CHANNEL.
static packed_channel load_channel(job *work, const char *argument) {
    const char *colon = strrchr(argument, ':');
    uint32_t channel = colon ? parse_choice(colon + 1, "r|g|b|a") : KILN_NONE;
    if (channel == KILN_NONE)
        return (packed_channel){load_image_file(work, argument), KILN_CHANNEL_RGB};
    const char *path = string_copy_part(work->memory, argument, (size_t)(colon - argument));
    return (packed_channel){load_image_file(work, path), channel};
}

texture_request make_texture_request(job *work, const texture_options *options) {
    texture_request request = {.settings = options->settings};
    if (options->height) request.height = load_image_file(work, options->height);
    for (int i = 0; i < 4; i++)
        if (options->packed[i]) request.packed[i] = load_channel(work, options->packed[i]);
    return request;
}

digest texture_request_digest(arena *memory, const texture_request *request) {
    const texture_options options = {.settings = request->settings};
    kiln_slot slot = request->slot - 1;
    // The colour, normal and opacity slots each cook in their own way. The other slots fall into
    // two classes: colours and data.
    bool is_color = slot == KILN_SLOT_SPECULAR || slot == KILN_SLOT_EMISSIVE;
    uint32_t slot_class = slot <= KILN_SLOT_NORMAL || slot == KILN_SLOT_OPACITY
                              ? slot
                              : KILN_SLOT_COUNT + (uint32_t)is_color;
    digest key = digest_add_string(
        (digest){0}, string_format(memory, "%u %d%d %s", slot_class, options.settings.mirror_u,
                                   options.settings.mirror_v,
                                   options_describe(memory, &TEXTURE_OPTIONS, &options)));
    key = digest_add(key, request->images[0].content.data, request->images[0].content.size);
    key = digest_add(key, request->height.content.data, request->height.content.size);
    for (int i = 0; i < 4; i++) {
        const packed_channel *packed = &request->packed[i];
        key = digest_add(key, packed->image.content.data, packed->image.content.size);
        key = digest_add(key, &packed->channel, sizeof packed->channel);
    }
    return key;
}
