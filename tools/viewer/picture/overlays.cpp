#include "picture/overlays.h"

static const uint32_t AXIS_COLORS[3] = {0xFF4848, 0x48E048, 0x5088FF}, SELECTED_COLOR = 0xFFA030;
static const float FULL_TURN = 360 * RADIANS_PER_DEGREE;

// Bit n of a corner's index says which side it is on along axis n.
template <class placer> static void add_cuboid(line_list &lines, placer corner_at, uint32_t color) {
    for (int corner = 0; corner < 8; corner++)
        for (int bit = 1; bit <= corner; bit *= 2)
            if (corner & bit) lines.push_back({corner_at(corner ^ bit), corner_at(corner), color});
}

static void add_box(line_list &lines, kiln_bounds box, uint32_t color) {
    auto corner_at = [box](int corner) {
        return kiln_v3((corner & 1 ? box.max : box.min).x, (corner & 2 ? box.max : box.min).y,
                       (corner & 4 ? box.max : box.min).z);
    };
    add_cuboid(lines, corner_at, color);
}

static void add_arc(line_list &lines, kiln_vec3 centre, kiln_vec3 start, kiln_vec3 quarter,
                    float turns, uint32_t color) {
    const int steps = 16;
    auto point_at = [&](int step) {
        float angle = turns * FULL_TURN * float(step) / steps;
        return kiln_add_scaled(kiln_add_scaled(centre, start, cosf(angle)), quarter, sinf(angle));
    };
    for (int step = 0; step < steps; step++)
        lines.push_back({point_at(step), point_at(step + 1), color});
}

static void add_axes(line_list &lines, const kiln_affine &world, float length) {
    kiln_vec3 origin = kiln_affine_column(&world, 3);
    for (int axis = 0; axis < 3; axis++)
        lines.push_back(
            {origin,
             kiln_add_scaled(origin, kiln_normalize(kiln_affine_column(&world, axis)), length),
             AXIS_COLORS[axis]});
}

static void add_triangle(line_list &lines, const kiln_vec3 *points, const uint32_t (&corners)[3],
                         uint32_t color) {
    for (int i = 0; i < 3; i++)
        lines.push_back({points[corners[i]], points[corners[(i + 1) % 3]], color});
}

float grid_step(const orbit_camera &camera) {
    return powf(10, floorf(log10f(camera.height() / 2.5f)));
}

static void add_grid(line_list &lines, const orbit_camera &camera) {
    const int reach = 12;
    float step = grid_step(camera);
    float x = roundf(camera.target.x / step), z = roundf(camera.target.z / step);
    auto add = [&](float x0, float z0, float x1, float z1, uint32_t color) {
        lines.push_back({{x0 * step, 0, z0 * step}, {x1 * step, 0, z1 * step}, color, true});
    };
    for (int i = -reach; i <= reach; i++) {
        float row = z + float(i), column = x + float(i);
        add(x - reach, row, x + reach, row, row == 0 ? 0xB05050 : 0x70757C);
        add(column, z - reach, column, z + reach, column == 0 ? 0x5070C0 : 0x70757C);
    }
}

kiln_bounds person_beside(kiln_bounds asset) {
    float z = kiln_bounds_centre(asset).z;
    return {{asset.max.x + 0.15f, 0, z - 0.35f}, {asset.max.x + 0.85f, 1.8f, z + 0.35f}};
}

// It faces the eye.
static void add_person(line_list &lines, kiln_bounds room, const orbit_camera &camera) {
    static const kiln_vec2 half_outline[] = {
        {0.05f, 1.58f}, {0.06f, 1.51f}, {0.22f, 1.46f}, {0.31f, 0.82f}, {0.24f, 0.8f},
        {0.17f, 1.27f}, {0.16f, 0.9f},  {0.17f, 0},     {0.06f, 0},     {0, 0.84f}};
    const uint32_t color = 0xFFE060;
    kiln_vec3 right = kiln_quat_rotate(camera.turn, {1, 0, 0});
    kiln_vec3 across = kiln_normalize({right.x, 0, right.z});
    kiln_vec3 centre = kiln_bounds_centre(room);
    auto place = [&](kiln_vec2 point, float side) {
        return kiln_add_scaled({centre.x, point.y, centre.z}, across, side * point.x);
    };
    for (float side : {-1.0f, 1.0f})
        for (size_t i = 1; i < std::size(half_outline); i++)
            lines.push_back(
                {place(half_outline[i - 1], side), place(half_outline[i], side), color});
    add_arc(lines, place({0, 1.68f}, 0), kiln_scale(across, 0.09f), {0, 0.12f, 0}, 1, color);
}

vector<uint32_t> skeleton_nodes(const document &shown) {
    uint32_t wanted = 0;
    for (const kiln_node &node : each(shown.asset.nodes)) wanted |= node.flags & KILN_NODE_JOINT;
    vector<uint32_t> nodes;
    for (uint32_t i = 0; i < shown.asset.nodes.count; i++)
        if ((shown.asset.nodes.items[i].flags & (wanted | KILN_NODE_HELPER)) == wanted)
            nodes.push_back(i);
    return nodes;
}

// Two pyramids on one square, which is near the parent.
static void add_bone(line_list &lines, kiln_vec3 parent, kiln_vec3 child, float most_width,
                     uint32_t color) {
    kiln_vec3 along = kiln_subtract(child, parent), waist = kiln_add_scaled(parent, along, 0.15f);
    kiln_quat turn = kiln_quat_look_rotation(along, {0, 1, 0});
    float width = kiln_min(kiln_length(along) / 10, most_width);
    const kiln_vec3 square[] = {{width, 0, 0}, {0, width, 0}, {-width, 0, 0}, {0, -width, 0}};
    auto corner_at = [&](int i) { return kiln_add(waist, kiln_quat_rotate(turn, square[i % 4])); };
    for (int i = 0; i < 4; i++)
        for (kiln_vec3 end : {parent, child, corner_at(i + 1)})
            lines.push_back({corner_at(i), end, color});
}

static void add_skeleton(line_list &lines, const document &shown, const setup &chosen) {
    vector<bool> is_drawn(shown.asset.nodes.count);
    for (uint32_t node : skeleton_nodes(shown)) {
        is_drawn[node] = true;
        uint32_t parent = shown.asset.nodes.items[node].parent;
        while (parent != KILN_NONE && !is_drawn[parent])
            parent = shown.asset.nodes.items[parent].parent;
        if (parent != KILN_NONE)
            add_bone(lines, shown.position_of(parent), shown.position_of(node),
                     chosen.camera.height() / 100,
                     parent == chosen.selected.node ? SELECTED_COLOR : 0xFFFFFF);
        add_axes(lines, shown.world_of(node), chosen.camera.height() / 70);
    }
}

// A dense model shows an even sample of its vertices: more would only be a solid colour.
static void add_vertex_frames(line_list &lines, const document &shown,
                              const overlay_choices &wanted) {
    const uint64_t most_vertices = 100000;
    const kiln_asset &model = shown.asset;
    auto count_of = [&](size_t i) {
        return shown.hidden_instances[i]
                   ? 0
                   : model.meshes.items[model.instances.items[i].mesh].vertex_count;
    };
    uint64_t total = 0;
    for (size_t i = 0; i < model.instances.count; i++) total += count_of(i);
    float length = wanted.vector_length * diagonal_of(shown.rest_bounds()) / 100;
    for (size_t i = 0; i < model.instances.count; i++)
        for (uint64_t index = 0; index < count_of(i); index += 1 + total / most_vertices) {
            kiln_vertex vertex =
                kiln_posed_vertex(&model, &model.instances.items[i], &shown.pose, uint32_t(index));
            kiln_vec3 tangent = {vertex.tangent.x, vertex.tangent.y, vertex.tangent.z};
            kiln_vec3 frame[3] = {tangent,
                                  kiln_scale(kiln_cross(vertex.normal, tangent), vertex.tangent.w),
                                  vertex.normal};
            for (int axis = wanted.tangents ? 0 : 2; axis < 3; axis++)
                lines.push_back({vertex.position,
                                 kiln_add_scaled(vertex.position, frame[axis], length),
                                 AXIS_COLORS[axis], true});
        }
}

vector<uint32_t> octree_levels(const kiln_asset &model) {
    vector<uint32_t> starts = {0};
    while (starts.back() < model.cells.count)
        starts.push_back(model.cells.items[starts.back()].first_cell);
    return starts;
}

static void add_octree(line_list &lines, const kiln_asset &model, uint32_t depth) {
    vector<uint32_t> starts = octree_levels(model);
    if (starts.size() < 2) return;
    size_t level = std::min<size_t>(depth, starts.size() - 1);
    for (const kiln_cell &cell :
         each(model.cells).subspan(starts[level - 1], starts[level] - starts[level - 1]))
        for (int child = 0; child < 8; child++) {
            if (cell.children[child] == KILN_CHILD_EMPTY) continue;
            auto corner_of = [&](const uint8_t(&steps)[3][8]) {
                auto along = [&](int axis) {
                    return cell.origin[axis] + cell.step[axis] * float(steps[axis][child]);
                };
                return kiln_v3(along(0), along(1), along(2));
            };
            add_box(lines, {corner_of(cell.low), corner_of(cell.high)},
                    cell.children[child] == KILN_CHILD_CELL ? 0xFFD040 : 0xFF50C0);
        }
}

static void add_capsule(line_list &lines, const kiln_hit_capsule &capsule,
                        const kiln_affine &world) {
    const uint32_t color = 0xC080FF;
    kiln_quat turn = kiln_quat_look_rotation(kiln_subtract(capsule.b, capsule.a), {0, 1, 0});
    auto spoke = [&](float x, float y, float z) {
        return kiln_affine_vector(&world,
                                  kiln_scale(kiln_quat_rotate(turn, {x, y, z}), capsule.radius));
    };
    kiln_vec3 a = kiln_affine_point(&world, capsule.a), b = kiln_affine_point(&world, capsule.b);
    for (kiln_vec3 end : {a, b}) add_arc(lines, end, spoke(1, 0, 0), spoke(0, 1, 0), 1, color);
    for (kiln_vec3 side : {spoke(1, 0, 0), spoke(0, 1, 0)}) {
        add_arc(lines, a, side, spoke(0, 0, -1), 0.5f, color);
        add_arc(lines, b, side, spoke(0, 0, 1), 0.5f, color);
        for (float sign : {-1.0f, 1.0f})
            lines.push_back(
                {kiln_add_scaled(a, side, sign), kiln_add_scaled(b, side, sign), color});
    }
}

static void add_collision(line_list &lines, const document &shown, const overlay_choices &wanted) {
    const kiln_asset &model = shown.asset;
    if (wanted.collision)
        for (const kiln_triangle &triangle : each(model.triangles))
            add_triangle(lines, model.points.items, triangle.points, 0x30E0B0);
    if (wanted.octree) add_octree(lines, model, wanted.octree_depth);
    if (wanted.hulls)
        for (const kiln_hull &hull : each(model.hulls))
            for (const kiln_hull_face &face :
                 each(model.hull_faces).subspan(hull.first_face, hull.face_count))
                add_triangle(lines, model.hull_points.items + hull.first_point, face.points,
                             0x40D0FF);
    if (wanted.capsules)
        for (const kiln_hit_capsule &capsule : each(model.hit_capsules))
            add_capsule(lines, capsule, shown.world_of(capsule.node));
}

void add_overlays(line_list &lines, const document &shown, const setup &chosen) {
    const overlay_choices &wanted = chosen.overlays;
    if (wanted.grid) add_grid(lines, chosen.camera);
    if (wanted.person) add_person(lines, person_beside(shown.rest_bounds()), chosen.camera);
    if (wanted.skeleton) add_skeleton(lines, shown, chosen);
    if (wanted.normals || wanted.tangents) add_vertex_frames(lines, shown, wanted);
    add_collision(lines, shown, wanted);
    if (chosen.selected.node == KILN_NONE) return;
    if (kiln_bounds bounds = shown.bounds_of(chosen.selected.node); !is_empty(bounds))
        add_box(lines, bounds, SELECTED_COLOR);
    add_axes(lines, shown.world_of(chosen.selected.node), chosen.camera.height() / 12);
}

void add_lamp_marker(line_list &lines, const kiln_light_desc &lamp, kiln_bounds subject) {
    const uint32_t color = 0xFFF080;
    float size = diagonal_of(subject) / 30;
    kiln_quat turn = kiln_quat_look_rotation(lamp.direction, {0, 1, 0});
    kiln_vec3 x = kiln_quat_rotate(turn, {size, 0, 0}), y = kiln_quat_rotate(turn, {0, size, 0}),
              z = kiln_quat_rotate(turn, {0, 0, size});
    kiln_vec3 place = lamp.type == KILN_LIGHT_DIRECTIONAL
                          ? kiln_add_scaled(kiln_bounds_centre(subject), z, -14)
                          : lamp.position;
    add_arc(lines, place, x, y, 1, color);
    if (lamp.type == KILN_LIGHT_POINT) {
        add_arc(lines, place, x, z, 1, color);
        add_arc(lines, place, y, z, 1, color);
        return;
    }
    float angle = lamp.type == KILN_LIGHT_SPOT ? lamp.outer_angle : 0;
    for (kiln_vec3 side : {x, y, kiln_scale(x, -1), kiln_scale(y, -1)}) {
        kiln_vec3 start = kiln_add(place, side);
        lines.push_back(
            {start,
             kiln_add_scaled(kiln_add_scaled(start, z, 4 * cosf(angle)), side, 4 * sinf(angle)),
             color});
    }
}

// The planes are read back from the renderer's own matrix, so its defaults show too.
void add_frustum(line_list &lines, const orbit_camera &camera, float aspect) {
    kiln_view view = camera.view();
    kiln_view_matrices matrices = kiln_get_view_matrices(&view, aspect);
    const float *m = matrices.to_clip;
    float near = camera.is_orthographic ? (m[14] + 1) / m[10] : m[14] / (m[10] - 1);
    float far = camera.far_plane > near ? camera.far_plane : 1.6f * camera.distance;
    auto corner_at = [&](int corner) {
        float depth = corner & 4 ? far : near, spread = camera.is_orthographic ? 1 : depth;
        kiln_vec3 seen = {(corner & 1 ? spread : -spread) / m[0],
                          (corner & 2 ? spread : -spread) / m[5], -depth};
        return kiln_add(view.eye, kiln_quat_rotate(camera.turn, seen));
    };
    add_cuboid(lines, corner_at, 0xFFFFFF);
    lines.push_back({view.eye, view.target, SELECTED_COLOR});
}
