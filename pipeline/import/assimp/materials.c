// Converts assimp's materials and their textures.
#include "pipeline/import/assimp/reader.h"

#include "pipeline/base/string.h"

#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

typedef struct builder {
    assimp_reader *reader;
    const struct aiMaterial *from;
    scene_material material;
} builder;

// A key is assimp's triple of name, texture type and index.
static float get_number(const builder *b, const char *key, uint32_t type, uint32_t index,
                        float fallback) {
    float value;
    bool found = aiGetMaterialFloatArray(b->from, key, type, index, &value, &(unsigned){1}) ==
                 aiReturn_SUCCESS;
    return found && isfinite(value) ? value : fallback;
}

static int get_integer(const builder *b, const char *key, uint32_t type, uint32_t index,
                       int fallback) {
    int value = 0;
    return aiGetMaterialIntegerArray(b->from, key, type, index, &value, &(unsigned){1}) ==
                   aiReturn_SUCCESS
               ? value
               : fallback;
}

static kiln_vec3 get_color(const builder *b, const char *key, uint32_t type, uint32_t index,
                           float grey) {
    struct aiColor4D c;
    bool found = aiGetMaterialColor(b->from, key, type, index, &c) == aiReturn_SUCCESS;
    return found && isfinite(c.r + c.g + c.b) ? kiln_v3(c.r, c.g, c.b) : kiln_v3(grey, grey, grey);
}

static const char *get_string(const builder *b, const char *key, uint32_t type, uint32_t index) {
    struct aiString value;
    return aiGetMaterialString(b->from, key, type, index, &value) == aiReturn_SUCCESS
               ? assimp_name(b->reader, &value)
               : "";
}

static void find_embedded(const builder *b, scene_texture *image) {
    assimp_reader *reader = b->reader;
    for (uint32_t i = 0; i < reader->imported->mNumTextures; i++) {
        const struct aiTexture *texture = reader->imported->mTextures[i];
        const char *name = assimp_name(reader, &texture->mFilename);
        bool matches = *image->name == '*' ? strtoul(image->name + 1, NULL, 10) == i
                                           : string_equal(image->name, name);
        // With a height of zero, the data is an image file of `mWidth` bytes.
        if (!matches || texture->mHeight != 0) continue;
        uint8_t *data = ALLOC(reader->work->memory, uint8_t, (size_t)texture->mWidth + 1);
        image->embedded = (bytes){memcpy(data, texture->pcData, texture->mWidth), texture->mWidth};
        image->name = *name ? name : string_format(reader->work->memory, "image%u", i);
        return;
    }
}

static uint32_t wrap_flags(int mode, uint32_t clamp, uint32_t mirror) {
    return mode == aiTextureMapMode_Wrap ? 0 : mode == aiTextureMapMode_Mirror ? mirror : clamp;
}

// Does nothing if `image` has been filled already.
static void read_image(builder *b, enum aiTextureType type, scene_texture *image, kiln_map *map) {
    const char *name = get_string(b, AI_MATKEY_TEXTURE(type, 0));
    if (!*name || image->name) return;
    // assimp invents these names where a file has no texture.
    if (string_equal(name, "$texture_dummy.bmp") || string_equal(name, "dummy_texture.bmp") ||
        string_equal(name, "$texture.png"))
        return;
    if (aiGetMaterialTextureCount(b->from, type) > 1)
        job_warn(b->reader->work, DIAG_IGNORED_FEATURE, in_file(b->reader->source->path),
                 "the texture layers over \"%s\" are left out", name);
    *image = (scene_texture){.name = name, .where = in_file(b->reader->source->path)};
    find_embedded(b, image);
    image->flags =
        wrap_flags(get_integer(b, AI_MATKEY_MAPPINGMODE_U(type, 0), aiTextureMapMode_Wrap),
                   KILN_TEXTURE_CLAMP_U, KILN_TEXTURE_MIRROR_U) |
        wrap_flags(get_integer(b, AI_MATKEY_MAPPINGMODE_V(type, 0), aiTextureMapMode_Wrap),
                   KILN_TEXTURE_CLAMP_V, KILN_TEXTURE_MIRROR_V);
    int set = get_integer(b, AI_MATKEY_UVWSRC(type, 0), 0);
    if (set >= KILN_MAX_UV_SETS)
        job_warn(b->reader->work, DIAG_IGNORED_FEATURE, image->where,
                 "texture \"%s\" is for UV set %d, which is not kept, so it uses the first",
                 image->name, set);
    map->uv_set = (uint8_t)(set > 0 && set < KILN_MAX_UV_SETS ? set : 0);

    float t[5] = {0, 0, 1, 1, 0}; // offset, scale, rotation
    aiGetMaterialFloatArray(b->from, AI_MATKEY_UVTRANSFORM(type, 0), t, &(unsigned){5});
    if (!isfinite(t[0] + t[1] + t[2] + t[3] + t[4])) return;
    // assimp rotates about the middle of the scaled image.
    scene_map_set_transform(map, (kiln_vec2){t[2], t[3]}, -t[4], (kiln_vec2){0, 0});
    kiln_map rotated = *map;
    kiln_vec2 middle = {(rotated.uv_transform[0][0] + rotated.uv_transform[0][1]) / 2 +
                            rotated.uv_transform[0][2],
                        1 - (rotated.uv_transform[1][0] + rotated.uv_transform[1][1]) / 2 -
                            rotated.uv_transform[1][2]};
    scene_map_set_transform(map, (kiln_vec2){t[2], t[3]}, -t[4],
                            (kiln_vec2){t[0] + t[2] / 2 - middle.x, t[1] + t[3] / 2 - middle.y});
}

static void read_images(builder *b) {
    static const struct {
        enum aiTextureType type;
        kiln_slot slot;
    } slots[] = {{aiTextureType_BASE_COLOR, KILN_SLOT_COLOR},
                 {aiTextureType_DIFFUSE, KILN_SLOT_COLOR},
                 {aiTextureType_NORMALS, KILN_SLOT_NORMAL},
                 {aiTextureType_NORMAL_CAMERA, KILN_SLOT_NORMAL},
                 {aiTextureType_SPECULAR, KILN_SLOT_SPECULAR},
                 {aiTextureType_EMISSIVE, KILN_SLOT_EMISSIVE},
                 {aiTextureType_EMISSION_COLOR, KILN_SLOT_EMISSIVE},
                 {aiTextureType_METALNESS, KILN_SLOT_METALLIC},
                 {aiTextureType_DIFFUSE_ROUGHNESS, KILN_SLOT_ROUGHNESS},
                 {aiTextureType_AMBIENT_OCCLUSION, KILN_SLOT_OCCLUSION},
                 {aiTextureType_LIGHTMAP, KILN_SLOT_OCCLUSION},
                 {aiTextureType_OPACITY, KILN_SLOT_OPACITY},
                 {aiTextureType_DISPLACEMENT, KILN_SLOT_DISPLACEMENT}};
    scene_material *material = &b->material;
    for (size_t i = 0; i < COUNT_OF(slots); i++)
        read_image(b, slots[i].type, &material->images[slots[i].slot],
                   &material->values.maps[slots[i].slot]);
    read_image(b, aiTextureType_HEIGHT, &material->bump, &material->values.maps[KILN_SLOT_NORMAL]);
    material->images[KILN_SLOT_OPACITY].prefer_alpha = true;
}

// A texture replaces the colour that it belongs to.
static kiln_vec3 white_if_textured(const builder *b, kiln_slot slot, kiln_vec3 value) {
    return b->material.images[slot].name ? kiln_v3(1, 1, 1) : value;
}

static void read_material(builder *b) {
    kiln_material *values = &b->material.values;
    read_images(b);
    kiln_vec3 diffuse =
        white_if_textured(b, KILN_SLOT_COLOR, get_color(b, AI_MATKEY_COLOR_DIFFUSE, 0.6f));
    values->color = (kiln_vec4){diffuse.x, diffuse.y, diffuse.z,
                                kiln_clamp(get_number(b, AI_MATKEY_OPACITY, 1), 0, 1)};
    values->emissive =
        white_if_textured(b, KILN_SLOT_EMISSIVE, get_color(b, AI_MATKEY_COLOR_EMISSIVE, 0));
    if (get_integer(b, AI_MATKEY_TWOSIDED, 0) & 0xFF) values->flags |= KILN_MATERIAL_TWO_SIDED;
    values->maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGB;

    float shininess = get_number(b, AI_MATKEY_SHININESS, 0);
    if (shininess <= 0) return;
    values->shininess = kiln_clamp(shininess, 1, 2048);
    values->specular =
        white_if_textured(b, KILN_SLOT_SPECULAR, get_color(b, AI_MATKEY_COLOR_SPECULAR, 0));
}

void assimp_read_materials(assimp_reader *reader) {
    for (uint32_t i = 0; i < reader->imported->mNumMaterials; i++) {
        builder b = {reader, reader->imported->mMaterials[i], scene_material_make("")};
        b.material.name = get_string(&b, AI_MATKEY_NAME);
        if (!*b.material.name)
            b.material.name = string_format(reader->work->memory, "material%u", i);
        read_material(&b);
        if (reader->format->has_no_materials && !b.material.images[KILN_SLOT_COLOR].name) continue;
        if (reader->format->has_no_materials)
            b.material.values.flags &= ~(uint32_t)KILN_MATERIAL_TWO_SIDED;
        PUSH(reader->work->memory, reader->model->materials, b.material);
    }
}
