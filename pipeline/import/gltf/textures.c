// Reads glTF texture references, with their samplers, images and UV transforms.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

enum { FILTER_NEAREST = 9728, WRAP_REPEAT = 10497, WRAP_CLAMP = 33071, WRAP_MIRROR = 33648 };

static uint32_t read_wrap_mode(gltf_document *document, const json_t *sampler, const char *key,
                               uint32_t clamp, uint32_t mirror) {
    double mode = gltf_get_number(document, sampler, key, WRAP_REPEAT);
    if (mode != WRAP_REPEAT && mode != WRAP_CLAMP && mode != WRAP_MIRROR)
        gltf_warn(document, DIAG_IGNORED_FEATURE, sampler, key,
                  "is not a wrap mode, so the texture repeats");
    return mode == WRAP_CLAMP ? clamp : mode == WRAP_MIRROR ? mirror : 0;
}

static uint32_t read_sampler_flags(gltf_reader *reader, const json_t *texture) {
    gltf_document *document = reader->document;
    const json_t *sampler = gltf_follow(document, texture, "sampler", reader->samplers);
    // Kiln always minifies through mip levels.
    gltf_skip(document, sampler, "minFilter");
    gltf_skip(document, sampler, "extras");
    bool is_point = gltf_get_number(document, sampler, "magFilter", 0) == FILTER_NEAREST;
    uint32_t flags = is_point ? KILN_TEXTURE_POINT : 0;
    flags |=
        read_wrap_mode(document, sampler, "wrapS", KILN_TEXTURE_CLAMP_U, KILN_TEXTURE_MIRROR_U);
    return flags |
           read_wrap_mode(document, sampler, "wrapT", KILN_TEXTURE_CLAMP_V, KILN_TEXTURE_MIRROR_V);
}

// Returns the index of a texture's image, or KILN_NONE. Extensions offer one image in several
// formats, so the others need no warning once one is chosen.
static uint32_t choose_image(gltf_reader *reader, const json_t *texture) {
    static const char *const alternatives[] = {"MSFT_texture_dds", "KHR_texture_basisu",
                                               "EXT_texture_avif", "EXT_texture_astc"};
    gltf_document *document = reader->document;
    const json_t *owner = gltf_get_extension(document, texture, "EXT_texture_webp");
    if (!gltf_peek(owner, "source")) owner = texture;
    if (!gltf_peek(owner, "source")) owner = gltf_get_extension(document, texture, *alternatives);
    uint32_t image = gltf_get_index(document, owner, "source", reader->images);
    if (image == KILN_NONE) return KILN_NONE;
    gltf_skip(document, texture, "source");
    for (size_t i = 0; i < COUNT_OF(alternatives); i++)
        gltf_skip(document, gltf_peek(texture, "extensions"), alternatives[i]);
    return image;
}

static scene_texture read_image(gltf_reader *reader, uint32_t index) {
    gltf_document *document = reader->document;
    arena *memory = reader->work->memory;
    const json_t *json = gltf_visit(document, reader->images, index);
    // An image's format is recognized by its content.
    gltf_skip(document, json, "mimeType");
    gltf_skip(document, json, "extras");
    bytes *data = &reader->image_data[index];
    if (!data->data && gltf_peek(json, "bufferView")) {
        bytes view = gltf_load_view(reader, json, NULL);
        gltf_spend(reader, view.size);
        uint8_t *copy = ALLOC(memory, uint8_t, view.size + 1);
        *data = (bytes){memcpy(copy, view.data, view.size), view.size};
    } else if (!data->data) {
        *data = gltf_decode_data_uri(reader, memory, json);
    }
    const char *uri = gltf_get_string(document, json, "uri", "");
    if (data->data ? data->size == 0 : !*uri)
        gltf_fail(document, DIAG_INVALID_DATA, json, NULL, "has no data");
    const char *name = data->data ? gltf_get_name(document, json) : string_copy(memory, uri);
    return (scene_texture){.name = name ? name : string_format(memory, "image%u", index),
                           .embedded = *data,
                           .where = in_file(reader->model->path)};
}

// Reads the UV set of a texture reference, and its KHR_texture_transform.
static void read_uv_mapping(gltf_document *document, const json_t *reference, kiln_map *map) {
    const json_t *extension = gltf_get_extension(document, reference, "KHR_texture_transform");
    uint32_t set = gltf_get_uint(document, extension, "texCoord",
                                 gltf_get_uint(document, reference, "texCoord", 0));
    if (set >= KILN_MAX_UV_SETS)
        gltf_warn(document, DIAG_IGNORED_FEATURE, reference, NULL,
                  "is for UV set %u, which is not kept, so it uses the first", set);
    map->uv_set = (uint8_t)(set < KILN_MAX_UV_SETS ? set : 0);

    double offset[2] = {0, 0}, scale[2] = {1, 1};
    gltf_get_numbers(document, extension, "offset", offset, 2);
    gltf_get_numbers(document, extension, "scale", scale, 2);
    double angle = fmod(gltf_get_number(document, extension, "rotation", 0), 2 * PI);
    double sine = angle != 0 ? portable_sin(angle) : 0,
           cosine = angle != 0 ? portable_cos(angle) : 1;
    const double rows[2][3] = {{cosine * scale[0], sine * scale[1], offset[0]},
                               {-sine * scale[0], cosine * scale[1], offset[1]}};
    for (int r = 0; r < 2; r++)
        for (int c = 0; c < 3; c++) map->uv_transform[r][c] = (float)rows[r][c] + 0.0f;
}

const json_t *gltf_read_texture(gltf_reader *reader, const json_t *owner, const char *key,
                                scene_material *material, kiln_slot slot) {
    gltf_document *document = reader->document;
    const json_t *reference = gltf_get_object(document, owner, key);
    if (!reference) return NULL;
    const json_t *texture = gltf_require(document, reference, "index", reader->textures);
    gltf_skip(document, texture, "extras");
    uint32_t flags = read_sampler_flags(reader, texture), image = choose_image(reader, texture);
    read_uv_mapping(document, reference, &material->values.maps[slot]);
    if (image == KILN_NONE) {
        gltf_warn(document, DIAG_IGNORED_FEATURE, owner, key,
                  "of \"%s\" has no image that Kiln reads, and is left out", material->name);
        return reference;
    }
    material->images[slot] = read_image(reader, image);
    material->images[slot].flags = flags;
    return reference;
}
