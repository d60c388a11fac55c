// Builds the debug lines that are drawn over an asset: the grid, the skeleton, collision shapes and
// gizmos.
#include "view/overlays.h"

#include "view/source_rig.h"

static const uint32_t AXIS_COLORS[3] = {0xFF4848, 0x48E048, 0x5088FF}, SELECTED_COLOR = 0xFFA030;
static const float FULL_TURN = 360 * RADIANS_PER_DEGREE;

// Adds the 12 edges between 8 corners. Bit n of a corner's index selects its side on axis n.
template <class corner_function>
static void add_cuboid(line_list &lines, corner_function corner_at, uint32_t color) {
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

// Adds an elliptical arc of `turns` revolutions. `start` and `quarter` are the offsets from the
// centre at 0 and 90 degrees.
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

// Adds a grid on the plane Y = 0 around the camera's target, with the X and Z axes coloured.
static void add_grid(line_list &lines, const orbit_camera &camera) {
    const int half_lines = 12;
    float step = grid_step(camera);
    float x = roundf(camera.target.x / step), z = roundf(camera.target.z / step);
    auto add = [&](float x0, float z0, float x1, float z1, uint32_t color) {
        lines.push_back({{x0 * step, 0, z0 * step}, {x1 * step, 0, z1 * step}, color, true});
    };
    for (int i = -half_lines; i <= half_lines; i++) {
        float row = z + float(i), column = x + float(i);
        add(x - half_lines, row, x + half_lines, row, row == 0 ? 0xB05050 : 0x70757C);
        add(column, z - half_lines, column, z + half_lines, column == 0 ? 0x5070C0 : 0x70757C);
    }
}

kiln_bounds person_bounds(kiln_bounds asset) {
    float z = kiln_bounds_centre(asset).z;
    return {{asset.max.x + 0.15f, 0, z - 0.35f}, {asset.max.x + 0.85f, 1.8f, z + 0.35f}};
}

// Adds the outline of a person that faces the camera.
static void add_person(line_list &lines, kiln_bounds bounds, const orbit_camera &camera) {
    static const kiln_vec2 half_outline[] = {
        {0.05f, 1.58f}, {0.06f, 1.51f}, {0.22f, 1.46f}, {0.31f, 0.82f}, {0.24f, 0.8f},
        {0.17f, 1.27f}, {0.16f, 0.9f},  {0.17f, 0},     {0.06f, 0},     {0, 0.84f}};
    const uint32_t color = 0xFFE060;
    kiln_vec3 right = kiln_quat_rotate(camera.rotation, {1, 0, 0});
    kiln_vec3 across = kiln_normalize({right.x, 0, right.z});
    kiln_vec3 centre = kiln_bounds_centre(bounds);
    auto to_world = [&](kiln_vec2 point, float side) {
        return kiln_add_scaled({centre.x, point.y, centre.z}, across, side * point.x);
    };
    for (float side : {-1.0f, 1.0f})
        for (size_t i = 1; i < std::size(half_outline); i++)
            lines.push_back(
                {to_world(half_outline[i - 1], side), to_world(half_outline[i], side), color});
    add_arc(lines, to_world({0, 1.68f}, 0), kiln_scale(across, 0.09f), {0, 0.12f, 0}, 1, color);
}

vector<uint32_t> skeleton_nodes(const document &doc) {
    uint32_t required_flags = 0;
    for (const kiln_node &node : as_span(doc.asset.nodes))
        required_flags |= node.flags & KILN_NODE_JOINT;
    vector<uint32_t> nodes;
    for (uint32_t i = 0; i < doc.asset.nodes.count; i++)
        if ((doc.asset.nodes.items[i].flags & (required_flags | KILN_NODE_HELPER)) ==
            required_flags)
            nodes.push_back(i);
    return nodes;
}

// Adds an octahedral bone from a parent joint to its child.
static void add_bone(line_list &lines, kiln_vec3 parent, kiln_vec3 child, float max_width,
                     uint32_t color) {
    kiln_vec3 along = kiln_subtract(child, parent), waist = kiln_add_scaled(parent, along, 0.15f);
    kiln_quat rotation = kiln_quat_look_rotation(along, {0, 1, 0});
    float width = kiln_min(kiln_length(along) / 10, max_width);
    const kiln_vec3 square[] = {{width, 0, 0}, {0, width, 0}, {-width, 0, 0}, {0, -width, 0}};
    auto corner_at = [&](int i) {
        return kiln_add(waist, kiln_quat_rotate(rotation, square[i % 4]));
    };
    for (int i = 0; i < 4; i++)
        for (kiln_vec3 end : {parent, child, corner_at(i + 1)})
            lines.push_back({corner_at(i), end, color});
}

void add_skeleton(line_list &lines, const document &doc, const kiln_affine &world,
                  uint32_t selected, const orbit_camera &camera) {
    vector<bool> is_drawn(doc.asset.nodes.count);
    for (uint32_t node : skeleton_nodes(doc)) {
        is_drawn[node] = true;
        uint32_t parent = doc.asset.nodes.items[node].parent;
        while (parent != KILN_NONE && !is_drawn[parent])
            parent = doc.asset.nodes.items[parent].parent;
        kiln_affine in_model = doc.world_transform(node),
                    joint = kiln_affine_multiply(&world, &in_model);
        if (parent != KILN_NONE)
            add_bone(lines, kiln_affine_point(&world, doc.world_position(parent)),
                     kiln_affine_column(&joint, 3), camera.height() / 100,
                     parent == selected ? SELECTED_COLOR : 0xFFFFFF);
        add_axes(lines, joint, camera.height() / 70);
    }
}

// Adds each vertex's normal, and optionally its tangent and bitangent. A dense model is subsampled,
// because more lines would merge into a solid colour.
static void add_vertex_vectors(line_list &lines, const document &doc,
                               const overlay_options &options) {
    const uint64_t max_vertices = 100000;
    const kiln_asset &model = doc.asset;
    auto visible_vertex_count = [&](size_t i) {
        const kiln_mesh *mesh = &model.meshes.items[model.instances.items[i].mesh];
        return doc.hidden_instances[i] ? 0 : kiln_mesh_lod_vertex_count(&model, mesh, 0);
    };
    uint64_t total = 0;
    for (size_t i = 0; i < model.instances.count; i++) total += visible_vertex_count(i);
    float length = options.vector_length * bounds_diagonal(doc.rest_bounds()) / 100;
    for (size_t i = 0; i < model.instances.count; i++)
        for (uint64_t index = 0; index < visible_vertex_count(i);
             index += 1 + total / max_vertices) {
            kiln_vertex vertex =
                kiln_posed_vertex(&model, &model.instances.items[i], &doc.pose, uint32_t(index));
            kiln_vec3 tangent = {vertex.tangent.x, vertex.tangent.y, vertex.tangent.z};
            kiln_vec3 frame[3] = {tangent,
                                  kiln_scale(kiln_cross(vertex.normal, tangent), vertex.tangent.w),
                                  vertex.normal};
            for (int axis = options.tangents ? 0 : 2; axis < 3; axis++)
                lines.push_back({vertex.position,
                                 kiln_add_scaled(vertex.position, frame[axis], length),
                                 AXIS_COLORS[axis], true});
        }
}

// Returns the index of the first cell at each depth of the collision BVH, followed by the cell
// count.
vector<uint32_t> octree_levels(const kiln_asset &model) {
    vector<uint32_t> starts = {0};
    while (starts.back() < model.cells.count)
        starts.push_back(model.cells.items[starts.back()].first_cell);
    return starts;
}

// Adds the child boxes of the octree cells at one depth, counted from 1.
static void add_octree(line_list &lines, const kiln_asset &model, uint32_t depth) {
    vector<uint32_t> starts = octree_levels(model);
    if (starts.size() < 2) return;
    size_t level = std::min<size_t>(depth, starts.size() - 1);
    for (const kiln_cell &cell :
         as_span(model.cells).subspan(starts[level - 1], starts[level] - starts[level - 1]))
        for (int child = 0; child < 8; child++) {
            if (cell.children[child] == KILN_CHILD_EMPTY) continue;
            auto dequantize = [&](const uint8_t(&steps)[3][8]) {
                auto along = [&](int axis) {
                    return cell.origin[axis] + cell.step[axis] * float(steps[axis][child]);
                };
                return kiln_v3(along(0), along(1), along(2));
            };
            add_box(lines, {dequantize(cell.low), dequantize(cell.high)},
                    cell.children[child] == KILN_CHILD_CELL ? 0xFFD040 : 0xFF50C0);
        }
}

// Adds a wireframe hit capsule, whose node has the transform `world`.
static void add_capsule(line_list &lines, const kiln_hit_capsule &capsule,
                        const kiln_affine &world) {
    const uint32_t color = 0xC080FF;
    kiln_quat rotation = kiln_quat_look_rotation(kiln_subtract(capsule.b, capsule.a), {0, 1, 0});
    auto spoke = [&](float x, float y, float z) {
        return kiln_affine_vector(
            &world, kiln_scale(kiln_quat_rotate(rotation, {x, y, z}), capsule.radius));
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

// Adds the enabled collision overlays: mesh, octree, convex hulls and hit capsules.
static void add_collision(line_list &lines, const document &doc, const overlay_options &options) {
    const kiln_asset &model = doc.asset;
    if (options.collision)
        for (const kiln_triangle &triangle : as_span(model.triangles))
            add_triangle(lines, model.points.items, triangle.points, 0x30E0B0);
    if (options.octree) add_octree(lines, model, options.octree_depth);
    if (options.hulls)
        for (const kiln_hull &hull : as_span(model.hulls))
            for (const kiln_hull_face &face :
                 as_span(model.hull_faces).subspan(hull.first_face, hull.face_count))
                add_triangle(lines, model.hull_points.items + hull.first_point, face.points,
                             0x40D0FF);
    if (options.capsules)
        for (const kiln_hit_capsule &capsule : as_span(model.hit_capsules))
            add_capsule(lines, capsule, doc.world_transform(capsule.node));
}

void add_overlays(line_list &lines, const document &doc, const view_state &state) {
    const overlay_options &options = state.overlays;
    if (options.grid) add_grid(lines, state.camera);
    if (options.person) add_person(lines, person_bounds(doc.rest_bounds()), state.camera);
    if (options.skeleton || (state.shows_source_rig && find_bone_map(doc, state.clips.first)))
        add_skeleton(lines, doc, kiln_affine_identity(), state.selected.node, state.camera);
    if (options.normals || options.tangents) add_vertex_vectors(lines, doc, options);
    add_collision(lines, doc, options);
    if (state.selected.node == KILN_NONE) return;
    if (kiln_bounds bounds = doc.posed_bounds(state.selected.node); !is_empty(bounds))
        add_box(lines, bounds, SELECTED_COLOR);
    add_axes(lines, doc.world_transform(state.selected.node), state.camera.height() / 12);
}

void add_light_gizmo(line_list &lines, const kiln_light_desc &light, kiln_bounds subject) {
    const uint32_t color = 0xFFF080;
    float size = bounds_diagonal(subject) / 30;
    kiln_quat rotation = kiln_quat_look_rotation(light.direction, {0, 1, 0});
    kiln_vec3 x = kiln_quat_rotate(rotation, {size, 0, 0}),
              y = kiln_quat_rotate(rotation, {0, size, 0}),
              z = kiln_quat_rotate(rotation, {0, 0, size});
    kiln_vec3 position = light.type == KILN_LIGHT_DIRECTIONAL
                             ? kiln_add_scaled(kiln_bounds_centre(subject), z, -14)
                             : light.position;
    add_arc(lines, position, x, y, 1, color);
    if (light.type == KILN_LIGHT_POINT) {
        add_arc(lines, position, x, z, 1, color);
        add_arc(lines, position, y, z, 1, color);
        return;
    }
    float angle = light.type == KILN_LIGHT_SPOT ? light.outer_angle : 0;
    for (kiln_vec3 side : {x, y, kiln_scale(x, -1), kiln_scale(y, -1)}) {
        kiln_vec3 start = kiln_add(position, side);
        lines.push_back(
            {start,
             kiln_add_scaled(kiln_add_scaled(start, z, 4 * cosf(angle)), side, 4 * sinf(angle)),
             color});
    }
}

// The near plane is recovered from the renderer's projection matrix, so that its default shows too.
void add_frustum(line_list &lines, const orbit_camera &camera, float aspect) {
    kiln_view view = camera.view();
    kiln_view_matrices matrices = kiln_get_view_matrices(&view, aspect);
    const float *m = matrices.to_clip;
    float near = camera.is_orthographic ? (m[14] + 1) / m[10] : m[14] / (m[10] - 1);
    float far = camera.far_plane > near ? camera.far_plane : 1.6f * camera.distance;
    auto corner_at = [&](int corner) {
        float depth = corner & 4 ? far : near, spread = camera.is_orthographic ? 1 : depth;
        kiln_vec3 in_view = {(corner & 1 ? spread : -spread) / m[0],
                             (corner & 2 ? spread : -spread) / m[5], -depth};
        return kiln_add(view.eye, kiln_quat_rotate(camera.rotation, in_view));
    };
    add_cuboid(lines, corner_at, 0xFFFFFF);
    lines.push_back({view.eye, view.target, SELECTED_COLOR});
}
