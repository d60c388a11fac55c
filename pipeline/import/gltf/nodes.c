// Reads the node hierarchy of a glTF file's default scene, and places meshes on it.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/string.h"

typedef struct hierarchy {
    gltf_reader *reader;
    uint32_t *parents;      // of each glTF node, or KILN_NONE
    bool *is_ancestor;      // of the node that is being added
    uint32_t *rigid_meshes; // the scene's mesh for each glTF mesh that nodes share, or KILN_NONE
    const affine *rest;     // of each node in model space, once the hierarchy is complete
} hierarchy;

static uint32_t *make_empty_indices(arena *memory, size_t count) {
    uint32_t *indices = ALLOC(memory, uint32_t, count);
    for (size_t i = 0; i < count; i++) indices[i] = KILN_NONE;
    return indices;
}

void gltf_check_node_count(gltf_reader *reader, const json_t *json, size_t added) {
    size_t limit = json_array_size(reader->nodes) + MAX_REFERENCED_NODES;
    if (reader->model->nodes.count + added > limit)
        gltf_fail(reader->document, DIAG_LIMIT_EXCEEDED, json, NULL,
                  "makes the scene's instances exceed %d nodes", MAX_REFERENCED_NODES);
}

static uint32_t add_transform_node(gltf_reader *reader, const json_t *json, const char *name,
                                   uint32_t parent) {
    gltf_document *document = reader->document;
    double matrix[16], t[3] = {0}, r[4] = {0, 0, 0, 1}, s[3] = {1, 1, 1};
    if (gltf_get_numbers(document, json, "matrix", matrix, 16)) {
        affine local = affine_from_numbers(matrix);
        return scene_add_matrix_node(reader->work, reader->model, in_file(reader->model->path),
                                     name, parent, &local, false);
    }
    gltf_get_numbers(document, json, "translation", t, 3);
    gltf_get_numbers(document, json, "rotation", r, 4);
    gltf_get_numbers(document, json, "scale", s, 3);
    transform rest = {
        {t[0], t[1], t[2]}, quat_normalize((quat){r[0], r[1], r[2], r[3]}), {s[0], s[1], s[2]}};
    return scene_add_node(reader->work, reader->model, name, parent, rest);
}

// Reads the materials of a node's mesh. Games may refer to a material by its index, so the order
// is fixed: a node's materials follow those of its descendants.
static void read_mesh_materials(gltf_reader *reader, const json_t *node) {
    const json_t *primitives =
        gltf_peek(gltf_follow(reader->document, node, "mesh", reader->meshes), "primitives");
    gltf_spend(reader, json_array_size(primitives));
    for (size_t i = 0; i < json_array_size(primitives); i++)
        if (gltf_peek(json_array_get(primitives, i), "material"))
            gltf_read_material(reader, json_array_get(primitives, i));
}

// Adds a node and its descendants. `placement` has the node's index and the flags that it inherits.
static void add_subtree(hierarchy *tree, gltf_placement placement, uint32_t parent,
                        uint32_t depth) {
    gltf_reader *reader = tree->reader;
    gltf_document *document = reader->document;
    uint32_t index = placement.index;
    const json_t *json = gltf_visit(document, reader->nodes, index);
    if (tree->is_ancestor[index])
        gltf_fail(document, DIAG_INVALID_DATA, json, NULL, "is its own ancestor");
    if (depth > MAX_NODE_DEPTH)
        gltf_fail(document, DIAG_LIMIT_EXCEEDED, json, NULL, "is over %d levels deep",
                  MAX_NODE_DEPTH);
    gltf_check_node_count(reader, json, 1);
    const char *name = gltf_get_string(document, json, "name", "");
    if (!*name) name = string_format(reader->scratch, "nodes[%u]", index);
    gltf_spend(reader, strlen(name) / 4);
    source_tree_add(document->source, depth, "node", name, in_file(reader->model->path));

    placement.node = add_transform_node(reader, json, name, parent);
    gltf_read_extras(reader, json, NULL, &reader->model->nodes.items[placement.node].properties);
    placement.is_hidden |= !gltf_get_bool(
        document, gltf_get_extension(document, json, "KHR_node_visibility"), "visible", true);
    uint32_t *link = &reader->first_placements[index];
    if (*link != KILN_NONE) link = &reader->placements.items[*link].next;
    placement.next = *link;
    *link = reader->placements.count;
    PUSH(reader->scratch, reader->placements, placement);

    index_list children = gltf_get_indices(document, json, "children", reader->nodes);
    tree->is_ancestor[index] = true;
    EACH(const uint32_t, child, children) {
        gltf_placement inherited = {
            .index = *child, .is_drawn = placement.is_drawn, .is_hidden = placement.is_hidden};
        add_subtree(tree, inherited, placement.node, depth + 1);
    }
    tree->is_ancestor[index] = false;
    arena_free(reader->scratch, children.items);
    if (placement.is_drawn) read_mesh_materials(reader, json);
}

static void find_parents(hierarchy *tree) {
    gltf_reader *reader = tree->reader;
    for (uint32_t i = 0; i < json_array_size(reader->nodes); i++) {
        index_list children = gltf_get_indices(reader->document, json_array_get(reader->nodes, i),
                                               "children", reader->nodes);
        EACH(const uint32_t, child, children) {
            tree->parents[*child] = i;
        }
        arena_free(reader->scratch, children.items);
    }
}

// Returns the root nodes of the default scene, or of the whole file if it has no scenes.
static index_list find_roots(hierarchy *tree) {
    gltf_reader *reader = tree->reader;
    gltf_document *document = reader->document;
    index_list roots = {0};
    if (json_array_size(reader->scenes) == 0) {
        gltf_skip(document, document->root, "scene");
        for (uint32_t i = 0; i < json_array_size(reader->nodes); i++)
            if (tree->parents[i] == KILN_NONE) PUSH(reader->scratch, roots, i);
        return roots;
    }
    uint32_t chosen = gltf_get_index(document, document->root, "scene", reader->scenes);
    if (chosen == KILN_NONE) chosen = 0;
    for (size_t i = 0; i < json_array_size(reader->scenes); i++) {
        const json_t *other = json_array_get(reader->scenes, i);
        const char *name = json_string_value(gltf_peek(other, "name"));
        if (i != chosen && json_array_size(gltf_peek(other, "nodes")))
            gltf_warn(document, DIAG_IGNORED_FEATURE, other, NULL,
                      "%sis not the default scene, and is left out",
                      name ? string_format(reader->scratch, "(\"%s\") ", name) : "");
    }
    const json_t *json = gltf_visit(document, reader->scenes, chosen);
    gltf_read_extras(reader, json, NULL, &reader->model->properties);
    return gltf_get_indices(document, json, "nodes", reader->nodes);
}

// Adds the hierarchy of a joint that is outside the scene, which some exporters write.
static void add_missing_joint(hierarchy *tree, uint32_t joint) {
    uint32_t root = joint;
    for (uint32_t depth = 0; tree->parents[root] != KILN_NONE && depth <= MAX_NODE_DEPTH; depth++)
        root = tree->parents[root];
    add_subtree(tree, (gltf_placement){.index = root}, KILN_NONE, 0);
}

// Flags the joints of every skin, also in a file of clips whose skin has no mesh.
static void mark_joints(hierarchy *tree) {
    gltf_reader *reader = tree->reader;
    gltf_document *document = reader->document;
    bool *is_used = ALLOC(reader->scratch, bool, json_array_size(reader->skins));
    EACH(const gltf_placement, placement, reader->placements) {
        const json_t *json = json_array_get(reader->nodes, placement->index);
        uint32_t skin = gltf_get_index(document, json, "skin", reader->skins);
        if (skin != KILN_NONE) is_used[skin] = true;
    }
    for (size_t i = 0; i < json_array_size(reader->skins); i++) {
        index_list joints =
            gltf_get_indices(document, json_array_get(reader->skins, i), "joints", reader->nodes);
        EACH(const uint32_t, joint, joints) {
            const uint32_t *first = &reader->first_placements[*joint];
            if (*first == KILN_NONE && is_used[i]) add_missing_joint(tree, *joint);
            if (*first == KILN_NONE) continue;
            uint32_t node = reader->placements.items[*first].node;
            reader->model->nodes.items[node].flags |= KILN_NODE_JOINT;
        }
    }
}

// Returns the scene's mesh for a placement, or KILN_NONE if it has no triangles. A skinned or
// morphed mesh is read for each node, because it holds that node's joints and morphs.
static uint32_t add_mesh(hierarchy *tree, gltf_placement *placement, const json_t *json) {
    gltf_reader *reader = tree->reader;
    uint32_t index = gltf_get_index(reader->document, json, "mesh", reader->meshes);
    if (index == KILN_NONE) return KILN_NONE;
    bool has_skin = gltf_peek(json, "skin");
    if (!has_skin && tree->rigid_meshes[index] != KILN_NONE) return tree->rigid_meshes[index];
    scene_mesh mesh = gltf_read_mesh(reader, placement, tree->rest);
    if (mesh.face_count == 0) return KILN_NONE;
    if (!has_skin && !mesh.morph_targets.count)
        tree->rigid_meshes[index] = reader->model->meshes.count;
    PUSH(reader->work->memory, reader->model->meshes, mesh);
    return reader->model->meshes.count - 1;
}

static void add_instances(hierarchy *tree, gltf_placement *placement) {
    gltf_reader *reader = tree->reader;
    const json_t *json = json_array_get(reader->nodes, placement->index);
    if (!placement->is_drawn) return;
    kiln_instance instance = {.node = placement->node,
                              .mesh = add_mesh(tree, placement, json),
                              .flags = placement->is_hidden ? KILN_INSTANCE_HIDDEN : 0};
    if (instance.mesh != KILN_NONE && !gltf_add_gpu_instances(reader, json, instance))
        PUSH(reader->work->memory, reader->model->instances, instance);
}

void gltf_read_nodes(gltf_reader *reader) {
    size_t count = json_array_size(reader->nodes);
    hierarchy tree = {reader, make_empty_indices(reader->scratch, count),
                      ALLOC(reader->scratch, bool, count),
                      make_empty_indices(reader->scratch, json_array_size(reader->meshes)), NULL};
    reader->first_placements = make_empty_indices(reader->scratch, count);
    find_parents(&tree);
    index_list roots = find_roots(&tree);
    uint32_t parent = KILN_NONE;
    if (roots.count != 1) {
        source_tree_add(reader->document->source, 0, "node", "ROOT", in_file(reader->model->path));
        parent = scene_add_node(reader->work, reader->model, "ROOT", KILN_NONE, TRANSFORM_IDENTITY);
    }
    EACH(const uint32_t, root, roots) {
        add_subtree(&tree, (gltf_placement){.index = *root, .is_drawn = true}, parent,
                    parent != KILN_NONE);
    }
    mark_joints(&tree);
    tree.rest = scene_rest_matrices(reader->scratch, reader->model);
    EACH(gltf_placement, placement, reader->placements) {
        add_instances(&tree, placement);
    }
    for (size_t i = 0; i < count; i++)
        for (uint32_t p = reader->first_placements[i]; p != KILN_NONE;
             p = reader->placements.items[p].next)
            if (reader->placements.items[p].is_drawn)
                gltf_read_camera_and_light(reader, &reader->placements.items[p]);
}
