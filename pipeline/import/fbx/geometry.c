// Reads the polygons and vertex attributes of a Geometry object.
#include "pipeline/import/fbx/layer_element.h"

#include "pipeline/base/string.h"

// Edges are listed by the corner that they start from, on one of their two faces.
static void read_edge_smoothing(fbx_mesh_builder *b, fbx_layer_element *e) {
    scene_mesh *mesh = b->mesh;
    fbx_numbers edges = fbx_read_array(b->file, b->scratch, fbx_child(b->polygons->node, "Edges"));
    uint32_t limit = b->polygons->file_corners[mesh->corner_count - 1] + 1;
    bool *hard = ALLOC(b->scratch, bool, limit);
    for (uint32_t i = 0; i < edges.count && i < e->values.count; i++)
        if (edges.items[i] >= 0 && edges.items[i] < limit)
            hard[(size_t)edges.items[i]] = e->values.items[i] == 0;
    mesh->hard_edges = ALLOC(b->file->work->memory, bool, mesh->corner_count);
    for (uint32_t i = 0; i < mesh->corner_count; i++)
        mesh->hard_edges[i] = hard[b->polygons->file_corners[i]];
}

static void read_smoothing(fbx_mesh_builder *b) {
    const fbx_node *node = fbx_child(b->polygons->node, "LayerElementSmoothing");
    fbx_layer_element e;
    if (!fbx_open_element(b, node, "Smoothing", NULL, 1, &e)) return;
    if (e.mapping == FBX_BY_EDGE)
        read_edge_smoothing(b, &e);
    else
        b->mesh->face_groups = (uint32_t *)fbx_read_face_values(
            b->reader, b->file->work->memory, b->mesh, b->polygons, node, "Smoothing");
}

// A tangent's sign is in TangentsW in recent files, and in the binormal in all that have one.
static void read_tangents(fbx_mesh_builder *b) {
    scene_mesh *mesh = b->mesh;
    arena *memory = b->file->work->memory;
    const fbx_node *node = fbx_child(b->polygons->node, "LayerElementTangent");
    kiln_vec3 *tangents = fbx_read_corner_attribute(b, node, "Tangents", "TangentsIndex", 3, 0);
    if (!tangents) return;
    float *signs = fbx_read_corner_attribute(b, node, "TangentsW", "TangentsIndex", 1, 1);
    kiln_vec3 *binormals =
        fbx_read_corner_attribute(b, fbx_child(b->polygons->node, "LayerElementBinormal"),
                                  "Binormals", "BinormalsIndex", 3, 0);
    bool has_frames = mesh->normals && (signs || binormals);
    if (has_frames) mesh->tangents = ALLOC(memory, kiln_vec4, mesh->corner_count);
    for (uint32_t i = 0; has_frames && i < mesh->corner_count; i++) {
        kiln_vec3 t = tangents[i];
        float handedness =
            binormals ? kiln_dot(kiln_cross(mesh->normals[i], t), binormals[i]) : signs[i];
        mesh->tangents[i] = (kiln_vec4){t.x, t.y, t.z, handedness < 0 ? -1.0f : 1.0f};
    }
    arena_free(memory, tangents);
    arena_free(memory, signs);
    arena_free(memory, binormals);
}

static void read_uvs(fbx_mesh_builder *b) {
    scene_mesh *mesh = b->mesh;
    fbx_uv_sets sets = fbx_find_uv_sets(b->file, b->polygons->node);
    for (uint32_t set = 0; set < sets.count; set++) {
        kiln_vec2 *uvs = mesh->uvs[set] =
            fbx_read_corner_attribute(b, sets.elements[set], "UV", "UVIndex", 2, 0);
        for (uint32_t i = 0; uvs && i < mesh->corner_count; i++) uvs[i].y = 1 - uvs[i].y;
    }
    if (sets.first_dropped)
        job_warn(b->file->work, DIAG_IGNORED_FEATURE, fbx_location(b->file, sets.first_dropped),
                 "set \"%s\" of \"%s\" is left out, with any later one: a mesh keeps %d UV sets",
                 fbx_string(b->file, fbx_child(sets.first_dropped, "Name"), 0), mesh->name,
                 KILN_MAX_UV_SETS);
}

static void read_points(fbx_mesh_builder *b) {
    scene_mesh *mesh = b->mesh;
    const fbx_node *node = fbx_child(b->polygons->node, "Vertices");
    fbx_numbers numbers = fbx_read_array(b->file, b->scratch, node);
    if (numbers.count % 3)
        job_fail(b->file->work, DIAG_INVALID_DATA, fbx_location(b->file, node),
                 "the vertices of \"%s\" are %u numbers, which is no multiple of 3", mesh->name,
                 numbers.count);
    mesh->point_count = numbers.count / 3;
    mesh->points = ALLOC(b->file->work->memory, kiln_vec3, mesh->point_count);
    for (size_t i = 0; i < mesh->point_count; i++)
        scene_mesh_set_point(
            b->file->work, mesh, (uint32_t)i,
            (vec3){numbers.items[3 * i], numbers.items[3 * i + 1], numbers.items[3 * i + 2]});
    arena_free(b->scratch, numbers.items);
}

// The last index of each polygon is stored with its bits inverted.
static void read_polygons(fbx_mesh_builder *b, fbx_polygons *polygons) {
    scene_mesh *mesh = b->mesh;
    job *work = b->file->work;
    const fbx_node *node = fbx_child(polygons->node, "PolygonVertexIndex");
    fbx_numbers indices = fbx_read_array(b->file, b->scratch, node);
    mesh->corner_count = indices.count;
    mesh->face_count = indices.count / 3;
    scene_mesh_allocate(work, mesh);
    polygons->file_corners = ALLOC(b->scratch, uint32_t, mesh->corner_count);
    polygons->file_faces = ALLOC(b->scratch, uint32_t, mesh->face_count);
    mesh->corner_count = mesh->face_count = 0;

    uint32_t file_face = 0;
    for (uint32_t i = 0; i < indices.count; i++) {
        double stored = indices.items[i], point = stored < 0 ? -stored - 1 : stored;
        if (!(point >= 0 && point < mesh->point_count))
            job_fail(work, DIAG_INVALID_DATA, fbx_location(b->file, node),
                     "polygon %u of \"%s\" has index %.0f, but the mesh has %u vertices", file_face,
                     mesh->name, point, mesh->point_count);
        polygons->file_corners[mesh->corner_count] = i;
        mesh->corners[mesh->corner_count++] = (uint32_t)point;
        if (stored >= 0 && i + 1 < indices.count) continue;
        if (mesh->corner_count - mesh->face_starts[mesh->face_count] >= 3) {
            polygons->file_faces[mesh->face_count] = file_face;
            mesh->face_starts[++mesh->face_count] = mesh->corner_count;
        }
        mesh->corner_count = mesh->face_starts[mesh->face_count];
        file_face++;
    }
    if (file_face > mesh->face_count)
        job_warn(work, DIAG_POINTS_AND_LINES, mesh->where,
                 "%u points and lines in \"%s\" are left out", file_face - mesh->face_count,
                 mesh->name);
    else if (file_face == 0 && mesh->point_count > 0)
        job_warn(work, DIAG_POINTS_AND_LINES, mesh->where,
                 "\"%s\" has %u vertices and no polygons, and is left out", mesh->name,
                 mesh->point_count);
    arena_free(b->scratch, indices.items);
}

scene_mesh fbx_read_geometry(fbx_reader *reader, arena *memory, const fbx_object *geometry,
                             const char *name, fbx_polygons *polygons) {
    const fbx_node *node = geometry->node;
    scene_mesh mesh = {.name = string_copy(reader->work->memory, name),
                       .where = fbx_location(reader->file, node)};
    *polygons = (fbx_polygons){.node = node};
    fbx_mesh_builder b = {reader, reader->file, memory, &mesh, polygons};
    read_points(&b);
    read_polygons(&b, polygons);
    if (mesh.face_count == 0) return mesh;

    mesh.normals = fbx_read_corner_attribute(&b, fbx_child(node, "LayerElementNormal"), "Normals",
                                             "NormalsIndex", 3, 0);
    read_smoothing(&b);
    read_tangents(&b);
    read_uvs(&b);
    fbx_read_colors_and_user_data(&b);
    // ZBrush writes these settings for every mesh, so they only count from programs that mean them.
    if ((reader->exporter == FBX_FROM_MAYA || reader->exporter == FBX_FROM_BLENDER) &&
        fbx_integer(fbx_child(node, "Smoothness"), 0, 0) > 0 &&
        fbx_integer(fbx_child(node, "PreviewDivisionLevels"), 0, 0) > 0)
        job_warn(
            reader->work, DIAG_APPROXIMATED_FEATURE, mesh.where,
            "\"%s\" is shown subdivided, and only its cage is in the file; export it without "
            "Smooth Mesh in Maya, or Export Subdivision Surface in Blender, to get what you saw",
            mesh.name);
    return mesh;
}
