// Which of a geometry's elements are its UV sets. Besides LayerElementUV there may be one for each
// channel of textures, such as LayerElementNormalMapUV. Those often repeat a set under its name.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static const char *name_of(fbx_file *file, const fbx_node *element) {
    return fbx_string(file, fbx_child(element, "Name"), 0);
}

static bool is_for_a_channel(const fbx_node *node) {
    static const char head[] = "LayerElement", tail[] = "UV";
    return node->name_length > strlen(head) + strlen(tail) &&
           memcmp(node->name, head, strlen(head)) == 0 &&
           memcmp(node->name + node->name_length - strlen(tail), tail, strlen(tail)) == 0;
}

static uint32_t set_named(fbx_file *file, const fbx_uv_sets *sets, const char *name) {
    for (uint32_t set = 0; *name && set < sets->count; set++)
        if (string_equal(name_of(file, sets->elements[set]), name)) return set;
    return KILN_NONE;
}

static void add(fbx_uv_sets *sets, const fbx_node *element) {
    if (sets->count < KILN_MAX_UV_SETS)
        sets->elements[sets->count++] = element;
    else if (!sets->first_left_out)
        sets->first_left_out = element;
}

fbx_uv_sets fbx_find_uv_sets(fbx_file *file, const fbx_node *geometry) {
    fbx_uv_sets sets = {0};
    EACH(const fbx_node, node, geometry->children) {
        if (fbx_is(node, "LayerElementUV")) add(&sets, node);
    }
    EACH(const fbx_node, node, geometry->children) {
        if (is_for_a_channel(node) && set_named(file, &sets, name_of(file, node)) == KILN_NONE)
            add(&sets, node);
    }
    return sets;
}

uint8_t fbx_uv_set_for(fbx_file *file, const fbx_node *geometry, const fbx_object *texture,
                       const char *channel) {
    if (!geometry) return 0;
    fbx_uv_sets sets = fbx_find_uv_sets(file, geometry);
    uint32_t set = set_named(file, &sets, fbx_property_string(file, texture, "UVSet"));
    if (set != KILN_NONE) return (uint8_t)set;
    if (!channel) return 0;
    const fbx_node *own =
        fbx_child(geometry, string_format(file->scratch, "LayerElement%sUV", channel));
    for (set = 0; set < sets.count; set++)
        if (sets.elements[set] == own) return (uint8_t)set;
    set = set_named(file, &sets, name_of(file, own));
    return set == KILN_NONE ? 0 : (uint8_t)set;
}
