// Reads a Mesh object and its children: normals, UVs, colours, materials and skin weights.
#include "pipeline/import/x/reader.h"

#include "pipeline/base/string.h"

typedef struct builder {
    x_reader *reader;
    job *work;
    arena *scratch;
    scene_mesh mesh;
    // The file's faces include points and lines, which the mesh leaves out.
    uint32_t file_face_count;
    uint32_t *face_remap; // from a face's index in the file to its index in the mesh, or KILN_NONE
    string_list missing_joints;
} builder;

static kiln_vec3 read_vector(x_cursor *cursor, double (*read)(x_cursor *cursor)) {
    double x = read(cursor), y = read(cursor), z = read(cursor);
    return kiln_v3((float)x, (float)y, (float)z);
}

static void read_faces(builder *b, x_cursor *cursor) {
    scene_mesh *mesh = &b->mesh;
    cursor->part = "faces";
    b->file_face_count = x_read_count(cursor, 1);
    b->face_remap = ALLOC(b->scratch, uint32_t, b->file_face_count);
    mesh->face_count = b->file_face_count;
    mesh->corner_count = cursor->object->values.count - cursor->next;
    scene_mesh_allocate(b->work, mesh);
    mesh->face_count = mesh->corner_count = 0;
    for (uint32_t face = 0; face < b->file_face_count; face++) {
        uint32_t size = x_read_count(cursor, 1);
        for (uint32_t i = 0; i < size; i++)
            mesh->corners[mesh->corner_count + i] =
                x_read_index(cursor, mesh->point_count, "vertices");
        b->face_remap[face] = size >= 3 ? mesh->face_count : KILN_NONE;
        if (size < 3) continue;
        mesh->corner_count += size;
        mesh->face_starts[++mesh->face_count] = mesh->corner_count;
    }
    if (mesh->face_count < b->file_face_count)
        job_warn(b->work, DIAG_POINTS_AND_LINES, mesh->where,
                 "%u points and lines in \"%s\" are left out",
                 b->file_face_count - mesh->face_count, mesh->name);
    if (cursor->next < cursor->object->values.count) {
        cursor->next++;
        job_fail(b->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
                 "there are more values after the %u faces of \"%s\"; is a count wrong?",
                 b->file_face_count, mesh->name);
    }
}

// Assigns `normals` to the corners by the object's own index list. Returns false if that list does
// not match the faces.
static bool read_normal_faces(builder *b, x_cursor *cursor, const kiln_vec3 *normals,
                              uint32_t count) {
    scene_mesh *mesh = &b->mesh;
    bool has_list = cursor->next < cursor->object->values.count || cursor->object->is_truncated;
    uint32_t faces = has_list ? x_read_count(cursor, 1) : 0;
    if (faces == 0 && count == mesh->point_count) {
        for (uint32_t i = 0; i < mesh->corner_count; i++)
            mesh->normals[i] = normals[mesh->corners[i]];
        return true;
    }
    if (faces != b->file_face_count) return false;
    for (uint32_t face = 0; face < faces; face++) {
        uint32_t size = x_read_count(cursor, 1), kept = b->face_remap[face];
        if (kept != KILN_NONE && size != mesh->face_starts[kept + 1] - mesh->face_starts[kept])
            return false;
        for (uint32_t i = 0; i < size; i++) {
            kiln_vec3 normal = normals[x_read_index(cursor, count, "normals")];
            if (kept != KILN_NONE) mesh->normals[mesh->face_starts[kept] + i] = normal;
        }
    }
    return true;
}

static void read_normals(builder *b, x_cursor *cursor) {
    uint32_t count = x_read_count(cursor, 3);
    kiln_vec3 *normals = ALLOC(b->scratch, kiln_vec3, count);
    for (uint32_t i = 0; i < count; i++) normals[i] = read_vector(cursor, x_read_any_number);
    b->mesh.normals = ALLOC(b->work->memory, kiln_vec3, b->mesh.corner_count);
    if (read_normal_faces(b, cursor, normals, count)) return;
    job_warn(b->work, DIAG_INVALID_NORMALS, x_cursor_location(cursor),
             "the normals of \"%s\" do not match its faces, so they are regenerated", b->mesh.name);
    x_mark_reported(cursor->document, cursor->object);
    b->mesh.normals = NULL;
}

kiln_vec2 *x_add_uv_set(x_cursor *cursor, scene_mesh *mesh) {
    job *work = cursor->document->work;
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        if (!mesh->uvs[set])
            return mesh->uvs[set] = ALLOC(work->memory, kiln_vec2, mesh->corner_count);
    job_warn(work, DIAG_IGNORED_FEATURE, mesh->where,
             "\"%s\" has over %d UV sets, and the rest are left out", mesh->name, KILN_MAX_UV_SETS);
    return NULL;
}

static void read_uvs(builder *b, x_cursor *cursor) {
    scene_mesh *mesh = &b->mesh;
    uint32_t count = x_read_count(cursor, 2);
    if (count == 0) {
        x_mark_reported(cursor->document, cursor->object); // it may hold one entry of zero
        return;
    }
    if (count != mesh->point_count)
        job_warn(b->work, DIAG_INVALID_DATA, x_cursor_location(cursor),
                 "\"%s\" has %u texture coordinates for %u vertices", mesh->name, count,
                 mesh->point_count);
    kiln_vec2 *by_point = ALLOC(b->scratch, kiln_vec2, (size_t)count + mesh->point_count);
    for (uint32_t i = 0; i < count; i++) {
        by_point[i].x = (float)x_read_any_number(cursor);
        by_point[i].y = (float)x_read_any_number(cursor);
    }
    kiln_vec2 *uvs = x_add_uv_set(cursor, mesh);
    for (uint32_t i = 0; uvs && i < mesh->corner_count; i++) uvs[i] = by_point[mesh->corners[i]];
}

static void read_colors(builder *b, x_cursor *cursor) {
    scene_mesh *mesh = &b->mesh;
    uint32_t count = x_read_count(cursor, 5);
    kiln_vec4 *by_point = ALLOC(b->scratch, kiln_vec4, mesh->point_count);
    for (uint32_t i = 0; i < mesh->point_count; i++) by_point[i] = (kiln_vec4){1, 1, 1, 1};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t point = x_read_index(cursor, mesh->point_count, "vertices");
        kiln_vec3 rgb = read_vector(cursor, x_read_any_number);
        by_point[point] = (kiln_vec4){rgb.x, rgb.y, rgb.z, (float)x_read_any_number(cursor)};
    }
    mesh->colors = ALLOC(b->work->memory, kiln_vec4, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++) mesh->colors[i] = by_point[mesh->corners[i]];
}

static void read_material_list(builder *b, x_cursor *cursor) {
    x_document *document = cursor->document;
    index_list materials = {0};
    EACH(const x_object, child, cursor->object->children) {
        const x_object *material = x_resolve(document, child, "Material");
        if (!material && child->type) continue;
        if (!material)
            job_warn(b->work, DIAG_BROKEN_REFERENCE, x_location(document, child->offset),
                     "no material is named \"%s\", so its faces get the default", child->name);
        PUSH(b->scratch, materials, material ? x_read_material(b->reader, material) : KILN_NONE);
    }
    uint32_t declared = x_read_integer(cursor), listed = x_read_count(cursor, 1), index = 0;
    if (declared > materials.count && !cursor->object->is_truncated)
        job_warn(b->work, DIAG_INVALID_DATA, x_location(document, cursor->object->offset),
                 "\"%s\" counts %u materials and has %u; the rest are the default", b->mesh.name,
                 declared, materials.count);
    for (uint32_t i = listed; i > 0 && !declared && !materials.count; i--) x_read_integer(cursor);
    // A list that is shorter than the faces repeats its last entry.
    for (uint32_t face = 0; face < b->file_face_count; face++) {
        if (face < listed && (declared || materials.count))
            index = x_read_index(cursor, declared > materials.count ? declared : materials.count,
                                 "materials");
        if (b->face_remap[face] != KILN_NONE && index < materials.count)
            b->mesh.face_materials[b->face_remap[face]] = materials.items[index];
    }
}

static void read_skin_weights(builder *b, x_cursor *cursor) {
    scene_mesh *mesh = &b->mesh;
    const char *joint = x_read_string(cursor);
    uint32_t count = x_read_count(cursor, 2);
    // An empty list is sometimes written as one entry of zero.
    if (count == 0 && cursor->object->values.count == 2 + 2 + 16) cursor->next += 2;
    uint32_t first = APPEND(b->work->memory, mesh->weights, NULL, count);
    scene_weight *weights = mesh->weights.items + first;
    for (uint32_t i = 0; i < count; i++)
        weights[i] = (scene_weight){x_read_index(cursor, mesh->point_count, "vertices"),
                                    mesh->bindings.count, 0};
    for (uint32_t i = 0; i < count; i++) weights[i].weight = (float)x_read_number(cursor);
    scene_binding binding = {x_find_frame(b->reader, joint), x_read_matrix(cursor)};
    if (binding.node == KILN_NONE) {
        PUSH(b->scratch, b->missing_joints, string_format(b->scratch, "\"%s\"", joint));
        mesh->weights.count = first;
        return;
    }
    b->reader->model->nodes.items[binding.node].flags |= KILN_NODE_JOINT;
    PUSH(b->work->memory, mesh->bindings, binding);
}

static void read_declared_data(builder *b, x_cursor *cursor) {
    x_read_declared_data(cursor, &b->mesh);
}
static void read_fvf_data(builder *b, x_cursor *cursor) { x_read_fvf_data(cursor, &b->mesh); }

static void read_children(builder *b, const x_object *object) {
    static const struct {
        const char *type, *part;
        void (*read)(builder *b, x_cursor *cursor);
    } parts[] = {
        {"MeshNormals", "normals", read_normals},
        {"MeshTextureCoords", "texture coordinates", read_uvs},
        {"MeshVertexColors", "vertex colours", read_colors},
        {"MeshMaterialList", "material list", read_material_list},
        {"SkinWeights", "skin weights", read_skin_weights},
        {"DeclData", "declared data", read_declared_data},
        {"FVFData", "FVF data", read_fvf_data},
    };
    x_document *document = b->reader->document;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        EACH(const x_object, child, object->children) {
            const x_object *found = x_resolve(document, child, parts[i].type);
            if (found)
                parts[i].read(b, &(x_cursor){document, found, parts[i].part, b->mesh.name, 0});
        }
    }
}

scene_mesh x_read_mesh(x_reader *reader, const x_object *object, uint32_t node) {
    builder b = {
        .reader = reader, .work = reader->work, .scratch = arena_begin(reader->document->scratch)};
    scene_mesh *mesh = &b.mesh;
    const char *name = *object->name ? object->name : reader->model->nodes.items[node].name;
    mesh->name = string_copy(b.work->memory, name);
    mesh->where = x_location(reader->document, object->offset);

    x_cursor cursor = {reader->document, object, "vertices", mesh->name, 0};
    mesh->point_count = x_read_count(&cursor, 3);
    mesh->points = ALLOC(b.work->memory, kiln_vec3, mesh->point_count);
    for (uint32_t i = 0; i < mesh->point_count; i++) {
        double x = x_read_number(&cursor), y = x_read_number(&cursor), z = x_read_number(&cursor);
        scene_mesh_set_point(b.work, mesh, i, (vec3){x, y, z});
    }
    read_faces(&b, &cursor);
    read_children(&b, object);

    if (b.missing_joints.count)
        job_warn(b.work, DIAG_BROKEN_REFERENCE, mesh->where,
                 "these joints of \"%s\" have no frame, and move nothing: %s", mesh->name,
                 string_join(b.scratch, b.missing_joints.items, b.missing_joints.count, ", "));
    scene_mesh_complete_skin(b.work, mesh, node, AFFINE_IDENTITY);
    arena_end(b.scratch);
    return *mesh;
}
