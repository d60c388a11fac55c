// Joins the primitives of a glTF mesh into one scene mesh, and reads their vertex attributes.
#include "pipeline/import/gltf/primitive.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

enum { MAX_CUSTOM_ATTRIBUTES = 64 };

// Allocates a per-corner array of the mesh, unless an earlier primitive has.
#define ENSURE_ARRAY(reader, mesh, array)                                                          \
    ((array) = (array)                                                                             \
                   ? (array)                                                                       \
                   : arena_alloc((reader)->work->memory, (mesh)->corner_count, sizeof *(array)))

static void read_triangles(gltf_reader *reader, const gltf_primitive *primitive, scene_mesh *mesh) {
    gltf_array positions = gltf_read_attribute(reader, primitive, "POSITION", 3, 3);
    for (uint32_t point = 0; point < primitive->point_count; point++)
        mesh->points[primitive->first_point + point] =
            narrow(gltf_vec3(&positions, gltf_point_vertex(primitive, point)));
    for (uint32_t i = 0; i < primitive->corner_count; i++)
        mesh->corners[primitive->first_corner + i] = primitive->first_point + primitive->corners[i];
    uint32_t material = gltf_read_material(reader, primitive->json);
    for (uint32_t i = 0, face = primitive->first_corner / 3; i < primitive->corner_count; i += 3) {
        mesh->face_materials[face++] = material;
        mesh->face_starts[face] = 3 * face;
    }
}

static void compute_flat_normals(const gltf_primitive *primitive, scene_mesh *mesh) {
    uint32_t end = primitive->first_corner + primitive->corner_count;
    for (uint32_t i = primitive->first_corner; i < end; i += 3) {
        vec3 a = widen(mesh->points[mesh->corners[i]]);
        vec3 area = vec3_cross(vec3_subtract(widen(mesh->points[mesh->corners[i + 1]]), a),
                               vec3_subtract(widen(mesh->points[mesh->corners[i + 2]]), a));
        mesh->normals[i] = mesh->normals[i + 1] = mesh->normals[i + 2] =
            vec3_length(area) > 0 ? narrow(vec3_normalize(area)) : kiln_v3(0, 1, 0);
    }
}

static void read_normals_and_tangents(gltf_reader *reader, const gltf_primitive *primitive,
                                      scene_mesh *mesh) {
    ENSURE_ARRAY(reader, mesh, mesh->normals);
    gltf_array normals = gltf_read_attribute(reader, primitive, "NORMAL", 3, 3);
    if (!normals.data) {
        // The specification asks for flat normals, and says to ignore the tangents.
        compute_flat_normals(primitive, mesh);
        gltf_skip(reader->document, primitive->attributes, "TANGENT");
        return;
    }
    for (uint32_t i = 0; i < primitive->corner_count; i++)
        mesh->normals[primitive->first_corner + i] =
            narrow(gltf_vec3(&normals, gltf_corner_vertex(primitive, i)));

    gltf_array tangents = gltf_read_attribute(reader, primitive, "TANGENT", 3, 4);
    if (!tangents.data) return;
    ENSURE_ARRAY(reader, mesh, mesh->tangents);
    for (uint32_t i = 0; i < primitive->corner_count; i++) {
        uint32_t vertex = gltf_corner_vertex(primitive, i);
        kiln_vec3 t = narrow(gltf_vec3(&tangents, vertex));
        bool is_mirrored = tangents.component_count > 3 && gltf_component(&tangents, vertex, 3) < 0;
        mesh->tangents[primitive->first_corner + i] =
            (kiln_vec4){t.x, t.y, t.z, is_mirrored ? -1.0f : 1.0f};
    }
}

static void read_uvs(gltf_reader *reader, const gltf_primitive *primitive, scene_mesh *mesh) {
    for (uint32_t set = 0; set < KILN_MAX_UV_SETS; set++) {
        const char *name = string_format(primitive->memory, "TEXCOORD_%u", set);
        const float *uvs = gltf_read_morphed_attribute(reader, primitive, mesh, name, 2, 2);
        if (!uvs) continue;
        ENSURE_ARRAY(reader, mesh, mesh->uvs[set]);
        for (uint32_t i = 0; i < primitive->corner_count; i++) {
            const float *uv = uvs + 2 * (size_t)primitive->corners[i];
            mesh->uvs[set][primitive->first_corner + i] = (kiln_vec2){uv[0], uv[1]};
        }
    }
}

static void read_colors(gltf_reader *reader, const gltf_primitive *primitive, scene_mesh *mesh) {
    float *colors = gltf_read_morphed_attribute(reader, primitive, mesh, "COLOR_0", 3, 4);
    if (!colors) return;
    if (!mesh->colors) {
        ENSURE_ARRAY(reader, mesh, mesh->colors);
        for (uint32_t i = 0; i < mesh->corner_count; i++) mesh->colors[i] = (kiln_vec4){1, 1, 1, 1};
    }
    for (size_t i = 0; i < 4 * (size_t)primitive->point_count; i++) {
        float value = colors[i] > 0 ? kiln_min(colors[i], 1) : 0;
        colors[i] = i % 4 == 3 || value == 1 ? value : (float)linear_to_srgb(value);
    }
    for (uint32_t i = 0; i < primitive->corner_count; i++) {
        const float *c = colors + 4 * (size_t)primitive->corners[i];
        mesh->colors[primitive->first_corner + i] = (kiln_vec4){c[0], c[1], c[2], c[3]};
    }
}

// Returns the mesh's attribute with that name, which is added if it is new.
static scene_attribute *find_or_add_attribute(gltf_reader *reader, scene_mesh *mesh,
                                              scene_attribute wanted) {
    EACH(scene_attribute, attribute, mesh->attributes) {
        if (string_equal(attribute->name, wanted.name)) return attribute;
    }
    if (mesh->attributes.count == MAX_CUSTOM_ATTRIBUTES) return NULL;
    arena *memory = reader->work->memory;
    gltf_spend(reader, (uint64_t)mesh->point_count * wanted.component_count);
    wanted.name = string_copy(memory, wanted.name);
    wanted.words = ALLOC(memory, uint32_t, (size_t)mesh->corner_count * wanted.component_count);
    PUSH(memory, mesh->attributes, wanted);
    return &LAST(mesh->attributes);
}

static void read_custom_attribute(gltf_reader *reader, const gltf_primitive *primitive,
                                  const char *name, scene_mesh *mesh) {
    gltf_array array =
        gltf_read_attribute(reader, primitive, name, 1, KILN_MAX_ATTRIBUTE_COMPONENTS);
    if (!array.data) return;
    bool is_signed = array.type == GLTF_INT8 || array.type == GLTF_INT16;
    kiln_component_type type = array.type == GLTF_FLOAT || array.is_normalized
                                   ? KILN_COMPONENT_FLOAT
                               : is_signed ? KILN_COMPONENT_INT32
                                           : KILN_COMPONENT_UINT32;
    uint32_t width = array.component_count;
    scene_attribute *attribute = find_or_add_attribute(
        reader, mesh, (scene_attribute){.name = name, .type = type, .component_count = width});
    if (!attribute || attribute->type != type || attribute->component_count != width) {
        gltf_warn(reader->document, DIAG_IGNORED_FEATURE, primitive->attributes, name,
                  "of \"%s\" is left out, because %s", mesh->name,
                  attribute ? "it has another type in an earlier primitive"
                            : "the mesh has too many custom attributes");
        return;
    }
    uint32_t *word = attribute->words + (size_t)primitive->first_corner * width;
    for (uint32_t i = 0; i < primitive->corner_count; i++)
        for (uint32_t c = 0; c < width; c++, word++) {
            double value = gltf_component(&array, gltf_corner_vertex(primitive, i), c);
            *word = type == KILN_COMPONENT_FLOAT ? read_u32(&(float){(float)value})
                                                 : (uint32_t)(int64_t)value;
        }
}

static void read_primitive(gltf_reader *reader, const gltf_primitive *primitive, scene_mesh *mesh) {
    read_triangles(reader, primitive, mesh);
    read_normals_and_tangents(reader, primitive, mesh);
    read_uvs(reader, primitive, mesh);
    read_colors(reader, primitive, mesh);
    gltf_read_weights(reader, primitive, mesh);
    gltf_read_morph_offsets(reader, primitive, mesh);
    json_t *attributes = (json_t *)primitive->attributes;
    for (void *at = json_object_iter(attributes); at; at = json_object_iter_next(attributes, at))
        if (*json_object_iter_key(at) == '_')
            read_custom_attribute(reader, primitive, json_object_iter_key(at), mesh);
    gltf_read_extras(reader, primitive->json, "targetNames", &mesh->properties);
}

// In glTF, a mirrored node reverses the winding of its mesh, even if a skin places the vertices.
// Kiln goes by the skin's matrices, which are not mirrored where the exporter has baked the node's
// transform into the vertices, as Blender's does. Returns whether that is so.
static bool has_baked_mirror(job *work, const scene_mesh *mesh, uint32_t node, const affine *rest) {
    if (mesh->weights.count == 0 || affine_determinant(&rest[node]) >= 0) return false;
    const scene_binding *binding = &mesh->bindings.items[scene_mesh_main_binding(work, mesh)];
    affine skin = affine_multiply(rest[binding->node], binding->mesh_to_joint);
    return affine_determinant(&skin) > 0;
}

scene_mesh gltf_read_mesh(gltf_reader *reader, gltf_placement *placement, const affine *rest) {
    gltf_document *document = reader->document;
    const json_t *node = gltf_visit(document, reader->nodes, placement->index),
                 *json = gltf_require(document, node, "mesh", reader->meshes),
                 *skin = gltf_follow(document, node, "skin", reader->skins),
                 *primitives_json = gltf_get_array(document, json, "primitives");
    scene_mesh mesh = {.name = reader->model->nodes.items[placement->node].name,
                       .where = in_file(reader->model->path)};
    arena *memory = arena_begin(reader->scratch);
    LIST(gltf_primitive) primitives = {0};
    gltf_spend(reader, 16 * (uint64_t)json_array_size(primitives_json));
    for (size_t i = 0; i < json_array_size(primitives_json); i++) {
        gltf_primitive primitive =
            gltf_open_primitive(reader, memory, gltf_visit(document, primitives_json, i));
        if (primitive.corner_count == 0) continue;
        primitive.first_point = mesh.point_count;
        primitive.first_corner = mesh.corner_count;
        if (primitive.corner_count >= KILN_NONE - mesh.corner_count)
            gltf_fail(document, DIAG_LIMIT_EXCEEDED, json, NULL, "has too many triangles");
        mesh.point_count += primitive.point_count;
        mesh.corner_count += primitive.corner_count;
        PUSH(memory, primitives, primitive);
    }
    mesh.face_count = mesh.corner_count / 3;
    scene_mesh_allocate(reader->work, &mesh);

    placement->first_morph = reader->model->morphs.count;
    gltf_add_morphs(reader, node, json, &mesh);
    placement->morph_count = mesh.morph_targets.count;
    if (skin) gltf_read_bindings(reader, skin, &mesh);
    gltf_read_extras(reader, json, "targetNames", &mesh.properties);
    EACH(const gltf_primitive, primitive, primitives) {
        read_primitive(reader, primitive, &mesh);
    }
    scene_mesh_complete_skin(reader->work, &mesh, placement->node, AFFINE_IDENTITY);
    if (has_baked_mirror(reader->work, &mesh, placement->node, rest)) {
        scene_mesh_flip_winding(&mesh);
        EACH(const gltf_primitive, primitive, primitives) {
            if (!gltf_peek(primitive->attributes, "NORMAL")) compute_flat_normals(primitive, &mesh);
        }
    }
    arena_end(memory);
    return mesh;
}
