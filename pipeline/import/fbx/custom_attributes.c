// Reads a geometry's colour sets and user data layers.
#include "pipeline/import/fbx/layer_element.h"

#include "pipeline/base/little_endian.h"
#include "pipeline/base/string.h"

// Further layer elements are not consumed, and so are reported.
enum { MAX_ATTRIBUTES = 64 };

static bool has_attribute(const scene_mesh *mesh, const char *name) {
    EACH(const scene_attribute, attribute, mesh->attributes) {
        if (string_equal(attribute->name, name)) return true;
    }
    return false;
}

// An attribute whose name is empty or taken is named PREFIX_1, PREFIX_2 and so on.
static void add_attribute(fbx_mesh_builder *b, const char *prefix, scene_attribute attribute) {
    arena *memory = b->file->work->memory;
    for (uint32_t n = 1; !*attribute.name || has_attribute(b->mesh, attribute.name); n++)
        attribute.name = string_format(b->scratch, "%s_%u", prefix, n);
    attribute.name = string_copy(memory, attribute.name);
    PUSH(memory, b->mesh->attributes, attribute);
}

static void read_color_set(fbx_mesh_builder *b, const fbx_node *node) {
    void *colors = fbx_read_corner_attribute(b, fbx_consume(node), "Colors", "ColorIndex", 4, 1);
    const char *name = fbx_string(b->file, fbx_child(node, "Name"), 0);
    if (!b->mesh->colors)
        b->mesh->colors = colors;
    else if (colors)
        add_attribute(b, "COLOR", (scene_attribute){name, KILN_COMPONENT_FLOAT, 4, colors});
}

// Reads one UserDataArray of a layer element. It has one number for each item.
static void read_user_array(fbx_mesh_builder *b, const fbx_node *element, const fbx_node *array,
                            const char *name) {
    const fbx_node *type = fbx_child(array, "UserDataType");
    bool is_whole = fbx_string_is(type, 0, "Integer") || fbx_string_is(type, 0, "Bool");
    fbx_layer_element e;
    fbx_open_element(b, element, "UserData", "UserDataIndex", 1, &e);
    e.values = fbx_read_array(b->file, b->scratch, fbx_child(array, "UserData"));
    const scene_mesh *mesh = b->mesh;
    uint32_t *words = ALLOC(b->file->work->memory, uint32_t, mesh->corner_count);
    for (uint32_t face = 0; face < mesh->face_count; face++)
        for (uint32_t corner = mesh->face_starts[face]; corner < mesh->face_starts[face + 1];
             corner++) {
            const double *value = fbx_get_corner_value(b, &e, face, corner);
            if (!value || !(fabs(*value) < (is_whole ? 5e9 : 1e38))) continue;
            words[corner] =
                is_whole ? (uint32_t)(int64_t)*value : read_u32(&(float){(float)*value});
        }
    fbx_close_element(b, &e);
    add_attribute(
        b, "USER_DATA",
        (scene_attribute){name, is_whole ? KILN_COMPONENT_INT32 : KILN_COMPONENT_FLOAT, 1, words});
}

// An attribute is named after its layer element, and after its array too if there are several.
static void read_user_data(fbx_mesh_builder *b, const fbx_node *element) {
    uint32_t count = 0;
    EACH(const fbx_node, array, element->children) {
        count += fbx_node_is(array, "UserDataArray");
    }
    fbx_mapping mapping;
    if (count == 0 || b->mesh->attributes.count + count > MAX_ATTRIBUTES ||
        !fbx_read_mapping(element, &mapping) || mapping == FBX_BY_EDGE)
        return;
    const char *name = fbx_string(b->file, fbx_child(fbx_consume(element), "Name"), 0);
    EACH(const fbx_node, array, element->children) {
        if (!fbx_node_is(array, "UserDataArray")) continue;
        const char *part = fbx_string(b->file, fbx_child(array, "UserDataName"), 0);
        read_user_array(b, element, array,
                        count > 1 ? string_format(b->scratch, "%s.%s", name, part) : name);
    }
}

void fbx_read_colors_and_user_data(fbx_mesh_builder *b) {
    EACH(const fbx_node, node, b->polygons->node->children) {
        if (b->mesh->attributes.count == MAX_ATTRIBUTES) return;
        if (fbx_node_is(node, "LayerElementColor")) read_color_set(b, node);
        if (fbx_node_is(node, "LayerElementUserData")) read_user_data(b, node);
    }
}
