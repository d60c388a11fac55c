// Finds a geometry's UV sets. Besides LayerElementUV there may be one for each
// channel of textures, such as LayerElementNormalMapUV. Those often repeat a set under its name.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static const char *element_name(fbx_file *file, const fbx_node *element) {
    return fbx_string(file, fbx_child(element, "Name"), 0);
}

static bool is_channel_uv_element(const fbx_node *node) {
    static const char prefix[] = "LayerElement", suffix[] = "UV";
    return node->name_length > strlen(prefix) + strlen(suffix) &&
           memcmp(node->name, prefix, strlen(prefix)) == 0 &&
           memcmp(node->name + node->name_length - strlen(suffix), suffix, strlen(suffix)) == 0;
}

static uint32_t find_set(fbx_file *file, const fbx_uv_sets *sets, const char *name) {
    for (uint32_t set = 0; *name && set < sets->count; set++)
        if (string_equal(element_name(file, sets->elements[set]), name)) return set;
    return KILN_NONE;
}

static void add_set(fbx_uv_sets *sets, const fbx_node *element) {
    if (sets->count < KILN_MAX_UV_SETS)
        sets->elements[sets->count++] = element;
    else if (!sets->first_dropped)
        sets->first_dropped = element;
}

fbx_uv_sets fbx_find_uv_sets(fbx_file *file, const fbx_node *geometry) {
    fbx_uv_sets sets = {0};
    EACH(const fbx_node, node, geometry->children) {
        if (fbx_node_is(node, "LayerElementUV")) add_set(&sets, fbx_consume(node));
    }
    EACH(const fbx_node, node, geometry->children) {
        if (!is_channel_uv_element(node)) continue;
        fbx_consume(node);
        if (find_set(file, &sets, element_name(file, node)) == KILN_NONE) add_set(&sets, node);
    }
    return sets;
}

uint8_t fbx_choose_uv_set(fbx_file *file, const fbx_node *geometry, const fbx_object *texture,
                          const char *channel) {
    if (!geometry) return 0;
    fbx_uv_sets sets = fbx_find_uv_sets(file, geometry);
    uint32_t set = find_set(file, &sets, fbx_property_string(file, texture, "UVSet"));
    if (set != KILN_NONE) return (uint8_t)set;
    if (!channel) return 0;
    const fbx_node *channel_element =
        fbx_child(geometry, string_format(file->scratch, "LayerElement%sUV", channel));
    for (set = 0; set < sets.count; set++)
        if (sets.elements[set] == channel_element) return (uint8_t)set;
    set = find_set(file, &sets, element_name(file, channel_element));
    return set == KILN_NONE ? 0 : (uint8_t)set;
}
