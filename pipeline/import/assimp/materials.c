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
static float number(const builder *b, const char *key, uint32_t type, uint32_t index,
                    float fallback) {
    float value;
    bool found = aiGetMaterialFloatArray(b->from, key, type, index, &value, &(unsigned){1}) ==
                 aiReturn_SUCCESS;
    return found && isfinite(value) ? value : fallback;
}

static int integer(const builder *b, const char *key, uint32_t type, uint32_t index, int fallback) {
    int value = 0;
    return aiGetMaterialIntegerArray(b->from, key, type, index, &value, &(unsigned){1}) ==
                   aiReturn_SUCCESS
               ? value
               : fallback;
}

static kiln_vec3 color(const builder *b, const char *key, uint32_t type, uint32_t index,
                       float grey) {
    struct aiColor4D c;
    bool found = aiGetMaterialColor(b->from, key, type, index, &c) == aiReturn_SUCCESS;
    return found && isfinite(c.r + c.g + c.b) ? kiln_v3(c.r, c.g, c.b) : kiln_v3(grey, grey, grey);
}

static const char *string(const builder *b, const char *key, uint32_t type, uint32_t index) {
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
        bool meant = *image->name == '*' ? strtoul(image->name + 1, NULL, 10) == i
                                         : string_equal(image->name, name);
        // With a height of zero, the data is an image file of `mWidth` bytes.
        if (!meant || texture->mHeight != 0) continue;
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
    const char *name = string(b, AI_MATKEY_TEXTURE(type, 0));
    if (!*name || image->name) return;
    *image = (scene_texture){.name = name, .where = in_file(b->reader->source->path)};
    find_embedded(b, image);
    image->flags = wrap_flags(integer(b, AI_MATKEY_MAPPINGMODE_U(type, 0), aiTextureMapMode_Wrap),
                              KILN_TEXTURE_CLAMP_U, KILN_TEXTURE_MIRROR_U) |
                   wrap_flags(integer(b, AI_MATKEY_MAPPINGMODE_V(type, 0), aiTextureMapMode_Wrap),
                              KILN_TEXTURE_CLAMP_V, KILN_TEXTURE_MIRROR_V);
    int set = integer(b, AI_MATKEY_UVWSRC(type, 0), 0);
    if (set >= KILN_MAX_UV_SETS)
        job_warn(b->reader->work, DIAG_UNCLASSIFIED, image->where,
                 "texture \"%s\" is for UV set %d, which is not kept, so it uses the first",
                 image->name, set);
    map->uv_set = (uint8_t)(set > 0 && set < KILN_MAX_UV_SETS ? set : 0);

    float t[5] = {0, 0, 1, 1, 0}; // move, scale, turn
    aiGetMaterialFloatArray(b->from, AI_MATKEY_UVTRANSFORM(type, 0), t, &(unsigned){5});
    if (!isfinite(t[0] + t[1] + t[2] + t[3] + t[4])) return;
    // assimp turns about the middle of the scaled picture.
    scene_map_set_transform(map, (kiln_vec2){t[2], t[3]}, -t[4], (kiln_vec2){0, 0});
    kiln_map turned = *map;
    kiln_vec2 middle = {(turned.uv_transform[0][0] + turned.uv_transform[0][1]) / 2 +
                            turned.uv_transform[0][2],
                        1 - (turned.uv_transform[1][0] + turned.uv_transform[1][1]) / 2 -
                            turned.uv_transform[1][2]};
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

// The Pr and Pm of an .mtl file, and their maps. Returns whether it has any of them.
static bool read_metal_roughness(builder *b) {
    const scene_texture *images = b->material.images;
    kiln_material *values = &b->material.values;
    float metallic = images[KILN_SLOT_METALLIC].name ? 1 : number(b, AI_MATKEY_METALLIC_FACTOR, -1),
          roughness =
              images[KILN_SLOT_ROUGHNESS].name ? 1 : number(b, AI_MATKEY_ROUGHNESS_FACTOR, -1);
    if (metallic < 0 && roughness < 0) return false;
    values->shading = KILN_SHADING_METAL_ROUGHNESS;
    values->metallic = kiln_clamp(metallic, 0, 1);
    if (roughness >= 0) values->roughness = kiln_min(roughness, 1);
    values->specular = kiln_v3(1, 1, 1);
    values->reflection = 1;
    if (number(b, AI_MATKEY_SHEEN_COLOR_FACTOR, 0) > 0 ||
        number(b, AI_MATKEY_CLEARCOAT_FACTOR, 0) > 0 ||
        number(b, AI_MATKEY_ANISOTROPY_FACTOR, 0) != 0)
        job_warn(b->reader->work, DIAG_UNCLASSIFIED, in_file(b->reader->source->path),
                 "the sheen, clear coat or anisotropy of \"%s\" is left out", b->material.name);
    return true;
}

// A texture takes the place of its colour.
static kiln_vec3 tint(const builder *b, kiln_slot slot, kiln_vec3 stated) {
    return b->material.images[slot].name ? kiln_v3(1, 1, 1) : stated;
}

static void read_material(builder *b) {
    kiln_material *values = &b->material.values;
    read_images(b);
    kiln_vec3 diffuse = tint(b, KILN_SLOT_COLOR, color(b, AI_MATKEY_COLOR_DIFFUSE, 0.6f));
    values->color = (kiln_vec4){diffuse.x, diffuse.y, diffuse.z,
                                kiln_clamp(number(b, AI_MATKEY_OPACITY, 1), 0, 1)};
    values->emissive = tint(b, KILN_SLOT_EMISSIVE, color(b, AI_MATKEY_COLOR_EMISSIVE, 0));
    if (integer(b, AI_MATKEY_TWOSIDED, 0) & 0xFF) values->flags |= KILN_MATERIAL_TWO_SIDED;
    values->maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGB;
    if (string_equal(b->reader->model->format, "OBJ") && read_metal_roughness(b)) return;
    float shininess = number(b, AI_MATKEY_SHININESS, 0);
    if (shininess <= 0) return;
    values->shininess = kiln_clamp(shininess, 1, 2048);
    values->specular = tint(b, KILN_SLOT_SPECULAR, color(b, AI_MATKEY_COLOR_SPECULAR, 0));
}

void assimp_read_materials(assimp_reader *reader) {
    for (uint32_t i = 0; i < reader->imported->mNumMaterials; i++) {
        builder b = {reader, reader->imported->mMaterials[i], scene_material_make("")};
        b.material.name = string(&b, AI_MATKEY_NAME);
        if (!*b.material.name)
            b.material.name = string_format(reader->work->memory, "material%u", i);
        read_material(&b);
        PUSH(reader->work->memory, reader->model->materials, b.material);
    }
}
