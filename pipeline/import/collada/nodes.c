// Builds the node hierarchy of a <visual_scene>, with a copy for each <instance_node>.
#include "pipeline/import/collada/reader.h"

#include "pipeline/base/string.h"

// What a node takes from its ancestors.
typedef struct node_context {
    uint32_t parent, scope, depth;
    bool is_hidden;
} node_context;

// Returns the <node> that a child of a node stands for, or NULL.
static xml_element *resolve_child(collada_reader *reader, xml_element *child) {
    if (xml_has_tag(child, "node")) return xml_consume(child);
    if (!xml_has_tag(child, "instance_node")) return NULL;
    // Some exporters refer to a node by its name, or instance a whole scene.
    const char *url = xml_attribute(xml_consume(child), "url");
    xml_element *node = collada_find(reader, url, "node");
    if (!node) node = collada_find(reader, url, "visual_scene");
    if (!node)
        node = collada_find_within(reader, reader->root, "name", url + (*url == '#'), "node");
    return node ? xml_consume(node) : collada_follow(reader, child, "url", "node");
}

static void check_depth(collada_reader *reader, const xml_element *node, uint32_t depth) {
    if (depth > MAX_NODE_DEPTH)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, collada_location(reader, node),
                 "this node contains itself, or is over %d levels deep", MAX_NODE_DEPTH);
}

// Checks the number of nodes before any is made. `counts` has each element's result, once known.
static uint32_t count_nodes(collada_reader *reader, xml_element *node, uint32_t depth,
                            uint32_t *counts) {
    if (counts[node - reader->root]) return counts[node - reader->root];
    check_depth(reader, node, depth);
    uint32_t count = 1;
    XML_EACH_CHILD(child, node) {
        xml_element *inner = resolve_child(reader, child);
        if (inner) count += count_nodes(reader, inner, depth + 1, counts);
        if (count > MAX_REFERENCED_NODES)
            job_fail(reader->work, DIAG_LIMIT_EXCEEDED, collada_location(reader, child),
                     "with this, the scene has over %d nodes", MAX_REFERENCED_NODES);
    }
    return counts[node - reader->root] = count;
}

// 3ds Max's user-defined properties are free text, which becomes one custom property.
static void read_user_properties(collada_reader *reader, xml_element *element, scene_node *node) {
    const char *text = xml_text(collada_find_extra(element, "user_properties"));
    if (!*text) return;
    arena *memory = reader->work->memory;
    collada_charge(reader, element, string_length_within(text, SIZE_MAX));
    PUSH(memory, node->properties,
         (scene_property){.name = "user_properties",
                          .type = KILN_VALUE_STRING,
                          .text = string_copy(memory, text)});
}

static uint32_t add_scene_node(collada_reader *reader, xml_element *element,
                               const node_context *context) {
    collada_node *node = collada_read_node(reader, element);
    const char *name = collada_name(element);
    if (xml_has_tag(element, "visual_scene") && !*xml_attribute(element, "name")) name = "Scene";
    source_location where = collada_location(reader, element);
    source_tree_add(reader->source, context->depth, "node", name, where);

    transform rest;
    affine matrix;
    uint32_t index = collada_compose(node->transforms.items, node->transforms.count, &rest, &matrix)
                         ? scene_add_node(reader->work, reader->model, name, context->parent, rest)
                         : scene_add_matrix_node(reader->work, reader->model, where, name,
                                                 context->parent, &matrix, node->is_animated);
    scene_node *added = &reader->model->nodes.items[index];
    if (string_equal(xml_attribute(element, "type"), "JOINT")) added->flags |= KILN_NODE_JOINT;
    read_user_properties(reader, element, added);
    PUSH(reader->scratch, node->scene_nodes, index);
    const uint32_t key[2] = {(uint32_t)(element - reader->root), context->scope};
    hash_table_add(&reader->scene_nodes, key, sizeof key, index);
    return index;
}

static void add_subtree(collada_reader *reader, xml_element *element, node_context context) {
    check_depth(reader, element, context.depth);
    context.parent = add_scene_node(reader, element, &context);
    context.depth++;
    context.is_hidden |= collada_number(reader, collada_find_extra(element, "visibility"), 1) == 0;
    XML_EACH_CHILD(child, element) {
        collada_charge(reader, child, 1);
        if (xml_has_tag(child, "instance_geometry") || xml_has_tag(child, "instance_controller"))
            PUSH(reader->scratch, reader->instances,
                 (collada_instance){xml_consume(child), context.parent, context.scope,
                                    context.is_hidden});
        if (xml_has_tag(child, "instance_camera"))
            collada_read_camera(reader, xml_consume(child), context.parent);
        if (xml_has_tag(child, "instance_light"))
            collada_read_light(reader, xml_consume(child), context.parent);
        xml_element *inner = resolve_child(reader, child);
        if (!inner) continue;
        node_context inner_context = context;
        if (inner != child) {
            inner_context.scope = reader->scope_parents.count;
            PUSH(reader->scratch, reader->scope_parents, context.scope);
        }
        add_subtree(reader, inner, inner_context);
    }
}

void collada_read_nodes(collada_reader *reader, xml_element *visual_scene) {
    count_nodes(reader, visual_scene, 0,
                ALLOC(reader->scratch, uint32_t, reader->document.elements.count));
    PUSH(reader->scratch, reader->scope_parents, KILN_NONE);
    add_subtree(reader, visual_scene, (node_context){.parent = KILN_NONE});
}

uint32_t collada_scene_node(collada_reader *reader, const xml_element *node, uint32_t scope) {
    for (; scope != KILN_NONE; scope = reader->scope_parents.items[scope]) {
        const uint32_t key[2] = {(uint32_t)(node - reader->root), scope};
        uint32_t index = hash_table_find(&reader->scene_nodes, key, sizeof key);
        if (index != KILN_NONE) return index;
    }
    const collada_node *parsed = node->cache;
    return parsed && parsed->scene_nodes.count ? parsed->scene_nodes.items[0] : KILN_NONE;
}
