// Reads an .md5mesh file. All of its `mesh` blocks become one mesh, so that normals and shadow
// volumes are continuous across them.
#include "pipeline/import/md5/md5.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

enum { MAX_WEIGHTS = 256 }; // of one vertex

typedef struct md5_vertex {
    kiln_vec2 uv;
    int64_t first_weight, weight_count;
    const char *token; // NULL until it has been read
} md5_vertex;

typedef struct md5_weight {
    uint32_t joint;
    double bias;
    vec3 position; // in model space, in the bind pose
    bool read;
} md5_weight;

typedef struct mesh_builder {
    md5_reader *reader;
    scene *model;
    scene_mesh mesh;
    const affine *joints;
    uint32_t joint_count;
    LIST(kiln_vec3) points;
    LIST(kiln_vec2) point_uvs;
    index_list corners, face_materials;
    double max_weight_error; // the largest distance between a weight's position and its vertex
} mesh_builder;

static void read_joints(mesh_builder *b) {
    md5_reader *reader = b->reader;
    md5_expect(reader, "joints");
    source_tree_add(reader->source, 0, "joints", "", md5_location(reader));
    md5_expect(reader, "{");
    reader->block = "the joints";
    transform *absolute = ALLOC(reader->source->scratch, transform, b->joint_count);
    for (uint32_t i = 0; i < b->joint_count; i++) {
        scene_node *node = md5_read_joint(reader, b->model, b->joint_count);
        absolute[i] = TRANSFORM_IDENTITY;
        absolute[i].translation = md5_read_vector(reader);
        absolute[i].rotation = md5_rotation_from_xyz(md5_read_vector(reader));
        node->rest = absolute[i];
        if (node->parent == KILN_NONE) continue;
        const transform *parent = &absolute[node->parent];
        quat to_parent = quat_inverse(parent->rotation);
        node->rest.rotation = quat_multiply(to_parent, absolute[i].rotation);
        node->rest.translation =
            quat_rotate(to_parent, vec3_subtract(absolute[i].translation, parent->translation));
    }
    md5_expect(reader, "}");

    b->joints = scene_rest_matrices(reader->source->scratch, b->model);
    for (uint32_t i = 0; i < b->joint_count; i++) {
        scene_binding binding = {.node = i};
        affine_invert(&b->joints[i], &binding.mesh_to_joint);
        PUSH(reader->work->memory, b->mesh.bindings, binding);
    }
}

static uint32_t read_index(md5_reader *reader, const char *singular, const char *plural,
                           uint32_t count) {
    int64_t index = md5_read_integer(reader);
    if (index < 0 || index >= count)
        job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                 "%s refers to %s %lld, but there are %u %s", reader->block, singular,
                 (long long)index, count, plural);
    return (uint32_t)index;
}

static md5_vertex *read_vertices(md5_reader *reader, uint32_t count) {
    md5_vertex *vertices = ALLOC(reader->source->scratch, md5_vertex, count);
    for (uint32_t i = 0; i < count; i++) {
        md5_expect_more(reader, "vertices", i, count);
        md5_expect(reader, "vert");
        uint32_t index = read_index(reader, "vertex", "vertices", count);
        md5_vertex *vertex = &vertices[index];
        if (vertex->token)
            job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                     "vertex %u is defined twice", index);
        vertex->token = reader->token;
        md5_expect(reader, "(");
        vertex->uv.x = (float)md5_read_number(reader);
        vertex->uv.y = (float)md5_read_number(reader);
        md5_expect(reader, ")");
        vertex->first_weight = md5_read_integer(reader);
        vertex->weight_count = md5_read_integer(reader);
    }
    return vertices;
}

static void read_triangles(mesh_builder *b, uint32_t vertex_count) {
    md5_reader *reader = b->reader;
    md5_expect(reader, "numtris");
    uint32_t count = md5_read_count(reader, "triangles", 10);
    for (uint32_t i = 0; i < count; i++) {
        md5_expect_more(reader, "triangles", i, count);
        md5_expect(reader, "tri");
        md5_read_integer(reader);
        for (int corner = 0; corner < 3; corner++)
            PUSH(reader->work->memory, b->corners,
                 b->points.count + read_index(reader, "vertex", "vertices", vertex_count));
        PUSH(reader->work->memory, b->face_materials, b->model->materials.count - 1);
    }
}

static md5_weight *read_weights(mesh_builder *b, uint32_t count) {
    md5_reader *reader = b->reader;
    md5_weight *weights = ALLOC(reader->source->scratch, md5_weight, count);
    for (uint32_t i = 0; i < count; i++) {
        md5_expect_more(reader, "weights", i, count);
        md5_expect(reader, "weight");
        uint32_t index = read_index(reader, "weight", "weights", count);
        md5_weight *weight = &weights[index];
        if (weight->read)
            job_fail(reader->work, DIAG_INVALID_DATA, md5_location(reader),
                     "weight %u is defined twice", index);
        weight->read = true;
        weight->joint = read_index(reader, "joint", "joints", b->joint_count);
        weight->bias = md5_read_number(reader);
        weight->position = affine_point(&b->joints[weight->joint], md5_read_vector(reader));
    }
    return weights;
}

// Computes the bind-pose position of a vertex from its weights, and appends both to the mesh.
static void add_point(mesh_builder *b, const md5_vertex *vertex, const md5_weight *weights,
                      uint32_t weight_count) {
    job *work = b->reader->work;
    if (vertex->first_weight < 0 || vertex->weight_count < 0 ||
        vertex->first_weight + vertex->weight_count > weight_count)
        job_fail(work, DIAG_INVALID_DATA, text_location(&b->reader->input, vertex->token),
                 "the vertex has %lld weights from number %lld, but there are %u weights",
                 (long long)vertex->weight_count, (long long)vertex->first_weight, weight_count);
    if (vertex->weight_count > MAX_WEIGHTS)
        job_fail(work, DIAG_LIMIT_EXCEEDED, text_location(&b->reader->input, vertex->token),
                 "the vertex has %lld weights, and the limit is %d",
                 (long long)vertex->weight_count, MAX_WEIGHTS);
    weights += vertex->first_weight;
    vec3 position = {0};
    for (int64_t i = 0; i < vertex->weight_count; i++) {
        position = vec3_add_scaled(position, weights[i].position, weights[i].bias);
        PUSH(work->memory, b->mesh.weights,
             (scene_weight){b->points.count, weights[i].joint, (float)weights[i].bias});
    }
    for (int64_t i = 0; i < vertex->weight_count; i++)
        b->max_weight_error =
            fmax(b->max_weight_error,
                 fabs(weights[i].bias) * vec3_distance(weights[i].position, position));
    PUSH(work->memory, b->points, narrow(position));
    PUSH(b->reader->source->scratch, b->point_uvs, vertex->uv);
}

static void read_mesh_block(mesh_builder *b, uint32_t index) {
    md5_reader *reader = b->reader;
    reader->block = string_format(reader->source->scratch, "mesh %u", index);
    source_location where = md5_location(reader);
    md5_expect(reader, "{");
    if (md5_accept(reader, "name")) md5_read_string(reader);
    const char *shader = md5_accept(reader, "shader") ? md5_read_string(reader) : "";
    scene_material material = scene_material_make(*shader ? shader : "default");
    material.shader = *shader ? shader : NULL;
    if (*shader) material.values.color = (kiln_vec4){1, 1, 1, 1};
    material.images[KILN_SLOT_COLOR].where = md5_location(reader);
    PUSH(reader->work->memory, b->model->materials, material);

    md5_expect(reader, "numverts");
    uint32_t vertex_count = md5_read_count(reader, "vertices", 12);
    const md5_vertex *vertices = read_vertices(reader, vertex_count);
    uint32_t faces_before = b->face_materials.count;
    read_triangles(b, vertex_count);
    md5_expect(reader, "numweights");
    uint32_t weight_count = md5_read_count(reader, "weights", 16);
    const md5_weight *weights = read_weights(b, weight_count);
    md5_expect(reader, "}");
    for (uint32_t i = 0; i < vertex_count; i++) add_point(b, &vertices[i], weights, weight_count);
    source_tree_add(reader->source, 0, "mesh",
                    string_format(reader->source->scratch, "\"%s\", %u vertices, %u triangles",
                                  shader, vertex_count, b->face_materials.count - faces_before),
                    where);
}

static void finish_mesh(mesh_builder *b) {
    job *work = b->reader->work;
    scene_mesh *mesh = &b->mesh;
    mesh->point_count = b->points.count;
    mesh->points = b->points.items;
    mesh->corner_count = b->corners.count;
    mesh->face_count = b->face_materials.count;
    scene_mesh_allocate(work, mesh);
    mesh->uvs[0] = ALLOC(work->memory, kiln_vec2, mesh->corner_count);
    kiln_bounds bounds = kiln_bounds_empty();
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        mesh->corners[i] = b->corners.items[i];
        mesh->uvs[0][i] = b->point_uvs.items[mesh->corners[i]];
        mesh->face_starts[i / 3 + 1] = i + 1;
        mesh->face_materials[i / 3] = b->face_materials.items[i / 3];
        bounds = kiln_bounds_include(bounds, mesh->points[mesh->corners[i]]);
    }
    scene_mesh_flip_winding(mesh);
    if (b->max_weight_error > 1e-3 * kiln_distance(bounds.min, bounds.max))
        job_warn(work, DIAG_INVALID_WEIGHTS, mesh->where,
                 "the weights of a vertex of \"%s\" do not sum to 1, or disagree by %.3g units on "
                 "where it is in the bind pose, so it may be off by as much when animated",
                 mesh->name, b->max_weight_error);

    uint32_t node = scene_add_node(work, b->model, mesh->name, KILN_NONE, TRANSFORM_IDENTITY);
    LAST(b->model->nodes).flags = KILN_NODE_HELPER;
    scene_mesh_complete_skin(work, mesh, node, AFFINE_IDENTITY);
    PUSH(work->memory, b->model->meshes, *mesh);
    PUSH(work->memory, b->model->instances, (kiln_instance){.node = node});
}

void md5_read_mesh(md5_reader *reader, scene *model) {
    arena *memory = reader->work->memory;
    model->format = "md5mesh 10";
    mesh_builder b = {.reader = reader,
                      .model = model,
                      .mesh = {.name = utf8_repair(memory, path_stem(memory, model->path)),
                               .where = in_file(model->path),
                               .all_smooth = true}};
    md5_expect(reader, "numJoints");
    b.joint_count = md5_read_count(reader, "joints", 16);
    md5_expect(reader, "numMeshes");
    uint32_t declared = md5_read_count(reader, "meshes", 1), found = 0;
    source_location declared_at = md5_location(reader);
    read_joints(&b);
    for (; md5_accept(reader, "mesh"); found++) read_mesh_block(&b, found);
    reader->block = NULL;
    if (found < declared)
        md5_fail_expecting(reader, string_format(memory, "mesh %u of %u", found + 1, declared));
    if (found > declared)
        job_warn(reader->work, DIAG_INVALID_DATA, declared_at,
                 "numMeshes is %u, but there are %u; all are cooked", declared, found);
    if (b.corners.count) finish_mesh(&b);
}
