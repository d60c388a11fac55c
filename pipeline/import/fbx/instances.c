// Attaches meshes to nodes. Models share a mesh unless their materials or skins differ.
#include "pipeline/import/fbx/reader.h"

#include "pipeline/base/string.h"

#include <string.h>

static bool is_identity(const affine *matrix) {
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++)
            if (matrix->m[r][c] != (r == c)) return false;
    return true;
}

static uint32_t add_mesh(fbx_reader *reader, const fbx_model *model, const fbx_object *geometry) {
    arena *scratch = arena_begin(reader->scratch);
    fbx_polygons polygons;
    const char *name = *geometry->name ? geometry->name : model->object->name;
    scene_mesh mesh = fbx_read_geometry(reader, scratch, geometry, name, &polygons);
    if (mesh.face_count > 0) {
        fbx_assign_materials(reader, scratch, model, &polygons, &mesh);
        fbx_read_deformers(reader, model, geometry, &mesh);
        fbx_consume(geometry->node);
        if (!fbx_object_is(geometry, "Model", NULL))
            fbx_read_user_properties(reader, geometry, &mesh.properties);
        PUSH(reader->work->memory, reader->model->meshes, mesh);
    }
    arena_end(scratch);
    return mesh.face_count > 0 ? reader->model->meshes.count - 1 : KILN_NONE;
}

static uint32_t find_or_add_mesh(fbx_reader *reader, hash_table *mesh_indices,
                                 const fbx_model *model, const fbx_object *geometry) {
    LIST(const fbx_object *) key = {0};
    PUSH(reader->scratch, key, geometry);
    if (fbx_first_source(geometry, "Deformer", "Skin")) PUSH(reader->scratch, key, model->object);
    EACH(const fbx_connection, link, model->object->sources) {
        if (fbx_follow(link, "Material", NULL) || fbx_follow(link, "Texture", NULL))
            PUSH(reader->scratch, key, link->object);
    }
    size_t size = key.count * sizeof *key.items;
    uint32_t mesh = hash_table_find(mesh_indices, key.items, size);
    return mesh != KILN_NONE
               ? mesh
               : hash_table_add(mesh_indices, key.items, size, add_mesh(reader, model, geometry));
}

// In 6.1 the first model to use a geometry holds it, and the others give its name.
static const fbx_object *find_geometry(fbx_reader *reader, const fbx_model *model,
                                       hash_table *owners) {
    const fbx_object *object = model->object;
    EACH(const fbx_connection, link, object->sources) {
        // Some exporters leave out the subclass.
        if (fbx_follow(link, "Geometry", "Mesh") || fbx_follow(link, "Geometry", ""))
            return link->object;
    }
    if (fbx_child(object->node, "Vertices")) return object;
    const char *name = fbx_string(reader->file, fbx_child(object->node, "NodeAttributeName"), 0);
    uint32_t owner = *name ? hash_table_find_name(owners, name) : KILN_NONE;
    if (owner != KILN_NONE) return reader->models.items[owner].object;
    if (*name && fbx_object_is(object, "Model", "Mesh"))
        job_warn(reader->work, DIAG_BROKEN_REFERENCE, fbx_location(reader->file, object->node),
                 "\"%s\" uses the geometry \"%s\", which is not in the file", object->name, name);
    return NULL;
}

void fbx_read_instances(fbx_reader *reader) {
    scene *result = reader->model;
    hash_table mesh_indices = {.memory = reader->scratch}, owners = mesh_indices;
    EACH(const fbx_model, model, reader->models) {
        const fbx_node *node = model->object->node;
        if (fbx_child(node, "Vertices"))
            hash_table_add_name(&owners,
                                fbx_string(reader->file, fbx_child(node, "NodeAttributeName"), 0),
                                model->object->index);
    }
    EACH(const fbx_model, model, reader->models) {
        const fbx_object *geometry = find_geometry(reader, model, &owners);
        uint32_t mesh =
            geometry ? find_or_add_mesh(reader, &mesh_indices, model, geometry) : KILN_NONE;
        if (mesh == KILN_NONE) continue;
        uint32_t node = model->scaled_node;
        if (result->meshes.items[mesh].bindings.count == 0 && !is_identity(&model->geometric)) {
            const char *name = string_format(reader->scratch, "%s$geometry", model->object->name);
            node = scene_add_node(reader->work, result, name, node,
                                  affine_approximate(&model->geometric));
            LAST(result->nodes).flags = KILN_NODE_HELPER;
        }
        PUSH(reader->work->memory, result->instances,
             (kiln_instance){
                 .node = node, .mesh = mesh, .flags = model->hidden ? KILN_INSTANCE_HIDDEN : 0});
    }
}
