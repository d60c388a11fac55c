// Assigns a material to each face. In 7.x textures are connected to materials. In 6.1 they may be
// assigned to faces separately, so each combination of a material and textures becomes a material.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static const struct {
    const char *channel, *property;
} TEXTURE_LAYERS[] = {
    {"", "DiffuseColor"},
    {"Emissive", "EmissiveColor"},
    {"Ambient", "AmbientColor"},
    {"Specular", "SpecularColor"},
    {"SpecularFactor", "SpecularFactor"},
    {"Shininess", "ShininessExponent"},
    {"NormalMap", "NormalMap"},
    {"Bump", "Bump"},
    {"Transparent", "TransparentColor"},
    {"TransparencyFactor", "TransparencyFactor"},
    {"Reflection", "ReflectionColor"},
    {"Displacement", "DisplacementColor"},
};

enum { LAYER_COUNT = COUNT_OF(TEXTURE_LAYERS) };

typedef struct material_key {
    const fbx_object *material, *textures[LAYER_COUNT];
    const fbx_node *geometry; // only where it has several UV sets for textures to choose from
} material_key;

typedef LIST(const fbx_object *) object_list;

static object_list sources_of_class(arena *memory, const fbx_object *object, const char *name) {
    object_list found = {0};
    EACH(const fbx_connection, link, object->sources) {
        if (fbx_object_is(link->object, name, NULL)) PUSH(memory, found, link->object);
    }
    return found;
}

static const fbx_object *get_or_null(object_list objects, int32_t index) {
    return index >= 0 && (uint32_t)index < objects.count ? objects.items[index] : NULL;
}

static uint32_t find_or_add_material(fbx_reader *reader, const material_key *key) {
    scene *model = reader->model;
    uint32_t index = hash_table_find(&reader->materials, key, sizeof *key);
    if (index != KILN_NONE) return index;

    LIST(fbx_texture_use) uses = {0};
    for (uint32_t i = 0; key->material && i < key->material->sources.count; i++) {
        const fbx_connection *link = &key->material->sources.items[i];
        if (fbx_follow(link, "Texture", NULL) || fbx_follow(link, "LayeredTexture", NULL))
            PUSH(reader->scratch, uses,
                 (fbx_texture_use){*link->property ? link->property : "DiffuseColor", link->object,
                                   NULL});
    }
    for (size_t i = 0; i < LAYER_COUNT; i++)
        if (key->textures[i])
            PUSH(reader->scratch, uses,
                 (fbx_texture_use){TEXTURE_LAYERS[i].property, key->textures[i],
                                   TEXTURE_LAYERS[i].channel});
    if (!key->material && uses.count == 0) return KILN_NONE;
    PUSH(reader->work->memory, model->materials,
         fbx_read_material(reader, key->material, key->geometry, uses.items, uses.count));
    return hash_table_add(&reader->materials, key, sizeof *key, model->materials.count - 1);
}

// The SDK spells some of these with an underscore, and some without.
static const fbx_node *find_texture_element(arena *memory, const fbx_node *geometry,
                                            const char *channel) {
    if (!*channel) return fbx_child(geometry, "LayerElementTexture");
    const fbx_node *found =
        fbx_child(geometry, string_format(memory, "LayerElement%sTextures", channel));
    return found ? found
                 : fbx_child(geometry, string_format(memory, "LayerElement%s_Textures", channel));
}

void fbx_assign_materials(fbx_reader *reader, arena *memory, const fbx_model *model,
                          const fbx_polygons *polygons, scene_mesh *mesh) {
    object_list materials = sources_of_class(memory, model->object, "Material");
    object_list textures = sources_of_class(memory, model->object, "Texture");
    const int32_t *slots =
        fbx_read_face_values(reader, memory, mesh, polygons,
                             fbx_child(polygons->node, "LayerElementMaterial"), "Materials");
    const int32_t *layers[LAYER_COUNT] = {0};
    for (size_t i = 0; i < LAYER_COUNT; i++) {
        const fbx_node *element =
            find_texture_element(memory, polygons->node, TEXTURE_LAYERS[i].channel);
        if (element && textures.count)
            layers[i] = fbx_read_face_values(reader, memory, mesh, polygons, element, "TextureId");
    }

    material_key previous = {0};
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        material_key key = {.material = get_or_null(materials, slots[face]),
                            .geometry = mesh->uvs[1] ? polygons->node : NULL};
        if (!key.material) key.material = get_or_null(materials, 0);
        for (size_t i = 0; textures.count && i < LAYER_COUNT; i++)
            if (layers[i]) key.textures[i] = get_or_null(textures, layers[i][face]);
        bool same = face > 0 && memcmp(&key, &previous, sizeof key) == 0;
        mesh->face_materials[face] =
            same ? mesh->face_materials[face - 1] : find_or_add_material(reader, &key);
        previous = key;
    }
}
