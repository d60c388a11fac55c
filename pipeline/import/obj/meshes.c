// Builds the scene's meshes from the groups of an OBJ file.
#include "pipeline/import/obj/reader.h"

typedef struct mesh_builder {
    const import_source *source;
    const obj_vertices *vertices;

    uint32_t *latest; // for each position, the last point made of it plus 1; zero between meshes
} mesh_builder;

// A mesh has 32 smoothing groups, and a file any number. So each group gets points of its own.
typedef struct point {
    uint32_t position, smoothing;
    uint32_t previous; // the last point made of the same position, plus 1
} point;

static void build_points(const mesh_builder *b, const obj_group *group, scene_mesh *mesh) {
    arena *scratch = b->source->scratch;
    LIST(point) points = {0};
    RESERVE(scratch, points, 3);
    for (uint32_t f = 0, c = 0; f < group->faces.count; f++) {
        uint32_t smoothing = group->has_indices[OBJ_NORMALS] ? 0 : group->faces.items[f].smoothing;
        for (; c < group->faces.items[f].end; c++) {
            uint32_t position = group->corners.items[c].indices[OBJ_POSITIONS];
            uint32_t found = b->latest[position];
            while (found && points.items[found - 1].smoothing != smoothing)
                found = points.items[found - 1].previous;
            if (!found) {
                PUSH(scratch, points, (point){position, smoothing, b->latest[position]});
                found = b->latest[position] = points.count;
            }
            mesh->corners[c] = found - 1;
        }
    }
    mesh->point_count = points.count;
    mesh->points = ALLOC(b->source->work->memory, kiln_vec3, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        uint32_t position = points.items[i].position;
        scene_mesh_set_point(b->source->work, mesh, i,
                             b->vertices->lists[OBJ_POSITIONS].items[position]);
        b->latest[position] = 0;
    }
    arena_free(scratch, points.items);
}

static void build_attributes(const mesh_builder *b, const obj_group *group, scene_mesh *mesh) {
    arena *memory = b->source->work->memory;
    const obj_vertices *vertices = b->vertices;
    uint32_t count = mesh->corner_count;
    if (group->has_indices[OBJ_UVS]) mesh->uvs[0] = ALLOC(memory, kiln_vec2, count);
    if (group->has_indices[OBJ_NORMALS]) mesh->normals = ALLOC(memory, kiln_vec3, count);
    if (vertices->colors.count) mesh->colors = ALLOC(memory, kiln_vec4, count);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *index = group->corners.items[i].indices;
        if (mesh->uvs[0] && index[OBJ_UVS] != KILN_NONE) {
            kiln_vec3 uv = narrow(vertices->lists[OBJ_UVS].items[index[OBJ_UVS]]);
            mesh->uvs[0][i] = (kiln_vec2){uv.x, 1 - uv.y};
        }
        if (mesh->normals && index[OBJ_NORMALS] != KILN_NONE)
            mesh->normals[i] = narrow(vertices->lists[OBJ_NORMALS].items[index[OBJ_NORMALS]]);
        if (mesh->colors)
            mesh->colors[i] = index[OBJ_POSITIONS] < vertices->colors.count
                                  ? vertices->colors.items[index[OBJ_POSITIONS]]
                                  : (kiln_vec4){1, 1, 1, 1};
    }
}

static scene_mesh build_mesh(const mesh_builder *b, const obj_group *group, const char *name) {
    job *work = b->source->work;
    scene_mesh mesh = {.name = name,
                       .where = group->where,
                       .corner_count = group->corners.count,
                       .face_count = group->faces.count};
    scene_mesh_allocate(work, &mesh);
    build_points(b, group, &mesh);
    if (group->has_smoothing && !group->has_indices[OBJ_NORMALS])
        mesh.face_groups = ALLOC(work->memory, uint32_t, mesh.face_count);
    for (uint32_t i = 0; i < mesh.face_count; i++) {
        obj_face face = group->faces.items[i];
        mesh.face_starts[i + 1] = face.end;
        mesh.face_materials[i] = face.material;
        if (mesh.face_groups)
            mesh.face_groups[i] = face.smoothing != 0 && face.smoothing != KILN_NONE;
    }
    build_attributes(b, group, &mesh);
    return mesh;
}

void obj_build_meshes(const import_source *source, scene *model, const obj_vertices *vertices,
                      obj_group_list groups) {
    const mesh_builder b = {source, vertices,
                            ALLOC(source->scratch, uint32_t, vertices->lists[OBJ_POSITIONS].count)};

    EACH(const obj_group, group, groups) {
        if (!group->faces.count) continue;
        PUSH(source->work->memory, model->instances,
             (kiln_instance){.node = group->node, .mesh = model->meshes.count});
        PUSH(source->work->memory, model->meshes,
             build_mesh(&b, group, model->nodes.items[group->node].name));
    }
}
