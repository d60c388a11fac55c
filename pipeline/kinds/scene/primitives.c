// Plain models for blocking out a level. Each is 1 m across, about its origin.
#include "pipeline/kinds/scene/scene_cooker.h"

enum { BOX, SPHERE, CYLINDER, PLANE, AROUND = 32 };

typedef struct corner {
    vec3 position, normal;
    kiln_vec2 uv;
} corner;

typedef LIST(corner) corner_list;

// Counter-clockwise. Where two corners meet, as at a pole, the triangle between them is left out.
static void add_quad(arena *memory, corner_list *list, const corner quad[4]) {
    for (int second = 1; second < 3; second++) {
        const corner three[3] = {quad[0], quad[second], quad[second + 1]};
        vec3 area = vec3_cross(vec3_subtract(three[1].position, three[0].position),
                               vec3_subtract(three[2].position, three[0].position));
        if (vec3_length(area) > 1e-9) APPEND(memory, *list, three, 3);
    }
}

static const kiln_vec2 SQUARE[4] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};

static void add_square(arena *memory, corner_list *list, vec3 normal, vec3 up, double distance) {
    vec3 right = vec3_cross(up, normal);
    corner quad[4];
    for (int i = 0; i < 4; i++) {
        vec3 across =
            vec3_add(vec3_scale(right, SQUARE[i].x - 0.5), vec3_scale(up, 0.5 - SQUARE[i].y));
        quad[i] = (corner){vec3_add(vec3_scale(normal, distance), across), normal, SQUARE[i]};
    }
    add_quad(memory, list, quad);
}

// A band about Y. Each edge is given as it lies towards +Z.
static void add_band(arena *memory, corner_list *list, corner top, corner bottom) {
    for (int step = 0; step < AROUND; step++) {
        corner quad[4];
        for (int i = 0; i < 4; i++) {
            int column = step + (int)SQUARE[i].x;
            corner edge = SQUARE[i].y > 0 ? bottom : top;
            quat turn = quat_from_axis((vec3){0, 1, 0}, 2 * PI * (column % AROUND) / AROUND);
            quad[i] = (corner){quat_rotate(turn, edge.position),
                               quat_rotate(turn, edge.normal),
                               {(float)column / AROUND, edge.uv.y}};
        }
        add_quad(memory, list, quad);
    }
}

static corner on_sphere(int row) {
    double part = 2.0 * row / AROUND;
    vec3 normal = {0, portable_cos(PI * part), row % (AROUND / 2) ? portable_sin(PI * part) : 0};
    return (corner){vec3_scale(normal, 0.5), normal, {0, (float)part}};
}

static corner_list make_corners(arena *memory, uint32_t which) {
    const vec3 up = {0, 1, 0}, down = {0, -1, 0}, front = {0, 0, 1}, back = {0, 0, -1};
    const vec3 sides[6] = {{1, 0, 0}, {-1, 0, 0}, front, back, up, down};
    corner_list list = {0};
    if (which == PLANE) add_square(memory, &list, up, back, 0);
    for (int i = 0; which == BOX && i < 6; i++)
        add_square(memory, &list, sides[i], i < 4 ? up : back, 0.5);
    for (int row = 0; which == SPHERE && row < AROUND / 2; row++)
        add_band(memory, &list, on_sphere(row), on_sphere(row + 1));
    if (which != CYLINDER) return list;
    const vec3 rim = {0, 0.5, 0.5}, foot = {0, -0.5, 0.5};
    add_band(memory, &list, (corner){{0, 0.5, 0}, up, {0, 0}}, (corner){rim, up, {0, 1}});
    add_band(memory, &list, (corner){rim, front, {0, 0}}, (corner){foot, front, {0, 1}});
    add_band(memory, &list, (corner){foot, down, {0, 0}}, (corner){{0, -0.5, 0}, down, {0, 1}});
    return list;
}

scene create_primitive(job *work, uint32_t which, const char *name) {
    corner_list list = make_corners(work->memory, which);
    scene model = scene_make(name);
    scene_mesh mesh = {.name = name,
                       .where = in_file(name),
                       .point_count = list.count,
                       .corner_count = list.count,
                       .face_count = list.count / 3};
    scene_mesh_allocate(work, &mesh);
    mesh.normals = ALLOC(work->memory, kiln_vec3, list.count);
    mesh.uvs[0] = ALLOC(work->memory, kiln_vec2, list.count);
    for (uint32_t i = 0; i < list.count; i++) {
        mesh.points[i] = narrow(list.items[i].position);
        mesh.normals[i] = narrow(list.items[i].normal);
        mesh.uvs[0][i] = list.items[i].uv;
        mesh.corners[i] = i;
        mesh.face_starts[i / 3 + 1] = i + 1;
    }
    PUSH(work->memory, model.meshes, mesh);
    PUSH(
        work->memory, model.instances,
        (kiln_instance){.node = scene_add_node(work, &model, name, KILN_NONE, TRANSFORM_IDENTITY)});
    return model;
}
