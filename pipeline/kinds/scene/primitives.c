// Generates the box, sphere, cylinder and plane that are used to block out a scene. Each is 1 m
// across and centred on its origin.
#include "pipeline/kinds/scene/scene_cooker.h"

enum { BOX, SPHERE, CYLINDER, PLANE, SEGMENTS = 32 };

typedef struct corner {
    vec3 position, normal;
    kiln_vec2 uv;
} corner;

typedef LIST(corner) corner_list;

// Adds a counter-clockwise quad as two triangles. A degenerate one, as at a pole, is left out.
static void add_quad(arena *memory, corner_list *list, const corner quad[4]) {
    for (int second = 1; second < 3; second++) {
        const corner triangle[3] = {quad[0], quad[second], quad[second + 1]};
        vec3 area = vec3_cross(vec3_subtract(triangle[1].position, triangle[0].position),
                               vec3_subtract(triangle[2].position, triangle[0].position));
        if (vec3_length(area) > 1e-9) APPEND(memory, *list, triangle, 3);
    }
}

static const kiln_vec2 QUAD_UVS[4] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};

// Adds a unit square that faces along `normal`, at `distance` from the origin.
static void add_square(arena *memory, corner_list *list, vec3 normal, vec3 up, double distance) {
    vec3 right = vec3_cross(up, normal);
    corner quad[4];
    for (int i = 0; i < 4; i++) {
        vec3 offset =
            vec3_add(vec3_scale(right, QUAD_UVS[i].x - 0.5), vec3_scale(up, 0.5 - QUAD_UVS[i].y));
        quad[i] = (corner){vec3_add(vec3_scale(normal, distance), offset), normal, QUAD_UVS[i]};
    }
    add_quad(memory, list, quad);
}

// Adds the ring of quads made by revolving the edge from `top` to `bottom` about the Y axis. The
// edge is given on the +Z side.
static void add_band(arena *memory, corner_list *list, corner top, corner bottom) {
    for (int step = 0; step < SEGMENTS; step++) {
        corner quad[4];
        for (int i = 0; i < 4; i++) {
            int column = step + (int)QUAD_UVS[i].x;
            corner edge = QUAD_UVS[i].y > 0 ? bottom : top;
            quat rotation =
                quat_from_axis((vec3){0, 1, 0}, 2 * PI * (column % SEGMENTS) / SEGMENTS);
            quad[i] = (corner){quat_rotate(rotation, edge.position),
                               quat_rotate(rotation, edge.normal),
                               {(float)column / SEGMENTS, edge.uv.y}};
        }
        add_quad(memory, list, quad);
    }
}

// Returns a vertex of the sphere's +Z meridian. Row 0 is the top pole.
static corner sphere_profile(int row) {
    double fraction = 2.0 * row / SEGMENTS;
    vec3 normal = {0, portable_cos(PI * fraction),
                   row % (SEGMENTS / 2) ? portable_sin(PI * fraction) : 0};
    return (corner){vec3_scale(normal, 0.5), normal, {0, (float)fraction}};
}

static corner_list generate_triangles(arena *memory, uint32_t primitive) {
    const vec3 up = {0, 1, 0}, down = {0, -1, 0}, front = {0, 0, 1}, back = {0, 0, -1};
    const vec3 sides[6] = {{1, 0, 0}, {-1, 0, 0}, front, back, up, down};
    corner_list list = {0};
    if (primitive == PLANE) add_square(memory, &list, up, back, 0);
    for (int i = 0; primitive == BOX && i < 6; i++)
        add_square(memory, &list, sides[i], i < 4 ? up : back, 0.5);
    for (int row = 0; primitive == SPHERE && row < SEGMENTS / 2; row++)
        add_band(memory, &list, sphere_profile(row), sphere_profile(row + 1));
    if (primitive != CYLINDER) return list;
    const vec3 top_rim = {0, 0.5, 0.5}, bottom_rim = {0, -0.5, 0.5};
    add_band(memory, &list, (corner){{0, 0.5, 0}, up, {0, 0}}, (corner){top_rim, up, {0, 1}});
    add_band(memory, &list, (corner){top_rim, front, {0, 0}}, (corner){bottom_rim, front, {0, 1}});
    add_band(memory, &list, (corner){bottom_rim, down, {0, 0}},
             (corner){{0, -0.5, 0}, down, {0, 1}});
    return list;
}

scene create_primitive(job *work, uint32_t primitive, const char *name) {
    corner_list list = generate_triangles(work->memory, primitive);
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
