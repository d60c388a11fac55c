// Measures the distance between two posed LODs at a grid of places on each, by a small BVH.
#include "view/lod_comparison.h"

#include <algorithm>

namespace {

using posed_triangle = std::array<kiln_vec3, 3>;

// Finds the distance from a point to the nearest of a set of triangles.
class triangle_tree {
  public:
    explicit triangle_tree(vector<posed_triangle> all) : triangles(std::move(all)) {
        if (!triangles.empty()) build(1, 0, triangles.size());
    }

    float distance_to(kiln_vec3 point) const {
        float best = INFINITY;
        if (!triangles.empty()) search(1, 0, triangles.size(), point, best);
        return best;
    }

    vector<posed_triangle> triangles;

  private:
    static constexpr size_t LEAF_SIZE = 4;
    vector<kiln_bounds> boxes; // The children of node n are 2n and 2n + 1, and have half each.

    void build(size_t node, size_t first, size_t end) {
        kiln_bounds box = kiln_bounds_empty();
        for (size_t i = first; i < end; i++)
            for (kiln_vec3 corner : triangles[i]) box = kiln_bounds_include(box, corner);
        boxes.resize(std::max(boxes.size(), node + 1));
        boxes[node] = box;
        if (end - first <= LEAF_SIZE) return;
        kiln_vec3 size = kiln_subtract(box.max, box.min);
        int axis = size.x > kiln_max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
        size_t middle = (first + end) / 2;
        std::nth_element(&triangles[first], &triangles[middle], triangles.data() + end,
                         [axis](const posed_triangle &a, const posed_triangle &b) {
                             return kiln_component(a[0], axis) < kiln_component(b[0], axis);
                         });
        build(2 * node, first, middle);
        build(2 * node + 1, middle, end);
    }

    float distance_to_box(size_t node, kiln_vec3 p) const {
        const kiln_bounds &box = boxes[node];
        return kiln_distance(p, {kiln_clamp(p.x, box.min.x, box.max.x),
                                 kiln_clamp(p.y, box.min.y, box.max.y),
                                 kiln_clamp(p.z, box.min.z, box.max.z)});
    }

    static float distance_to_triangle(const posed_triangle &t, kiln_vec3 p) {
        kiln_vec3 normal =
            kiln_normalize(kiln_cross(kiln_subtract(t[1], t[0]), kiln_subtract(t[2], t[0])));
        bool is_inside = true;
        float to_edges = INFINITY;
        for (size_t c = 0; c < 3; c++) {
            kiln_vec3 edge = kiln_subtract(t[(c + 1) % 3], t[c]), offset = kiln_subtract(p, t[c]);
            is_inside &= kiln_dot(kiln_cross(edge, offset), normal) > 0;
            float along = kiln_dot(offset, edge) / kiln_max(kiln_dot(edge, edge), 1e-30f);
            to_edges = kiln_min(to_edges,
                                kiln_distance(offset, kiln_scale(edge, kiln_clamp(along, 0, 1))));
        }
        return is_inside ? fabsf(kiln_dot(kiln_subtract(p, t[0]), normal)) : to_edges;
    }

    void search(size_t node, size_t first, size_t end, kiln_vec3 point, float &best) const {
        if (end - first <= LEAF_SIZE) {
            for (size_t i = first; i < end; i++)
                best = kiln_min(best, distance_to_triangle(triangles[i], point));
            return;
        }
        const size_t limits[3] = {first, (first + end) / 2, end};
        const float gaps[2] = {distance_to_box(2 * node, point),
                               distance_to_box(2 * node + 1, point)};
        for (size_t i = 0, child = gaps[1] < gaps[0]; i < 2; i++, child ^= 1)
            if (gaps[child] < best)
                search(2 * node + child, limits[child], limits[child + 1], point, best);
    }
};

} // namespace

static vector<posed_triangle> pose_triangles(const document &doc, uint32_t lod_index) {
    vector<posed_triangle> triangles;
    for (size_t i = 0; i < doc.asset.instances.count; i++) {
        if (doc.hidden_instances[i]) continue;
        const kiln_mesh &mesh = doc.asset.meshes.items[doc.asset.instances.items[i].mesh];
        const kiln_lod &lod =
            doc.asset.lods.items[mesh.first_lod + std::min(lod_index, mesh.lod_count - 1)];
        vector<kiln_vec3> positions = doc.posed_positions(doc.asset.instances.items[i]);
        for (const kiln_part &part :
             as_span(doc.asset.parts).subspan(lod.first_part, lod.part_count))
            for (uint32_t index = 0; index < part.index_count; index += 3) {
                auto corner = [&](uint32_t c) {
                    return positions[kiln_part_vertex(&doc.asset, &mesh, &part, index + c)];
                };
                if (kiln_is_finite(kiln_add(corner(0), kiln_add(corner(1), corner(2)))))
                    triangles.push_back({corner(0), corner(1), corner(2)});
            }
    }
    return triangles;
}

// Covers `from` with a grid of short lines, and appends the distance from each one to `to`. A dense
// mesh gets only some of its edges.
static vector<kiln_line> measure_grid(const triangle_tree &from, const triangle_tree &to,
                                      vector<float> &distances) {
    const size_t cell_count = 8000;
    float area = 0;
    for (const posed_triangle &t : from.triangles)
        area += kiln_length(kiln_cross(kiln_subtract(t[1], t[0]), kiln_subtract(t[2], t[0])));
    vector<kiln_line> lines;
    for (size_t i = 0; i < from.triangles.size() && area > 0;
         i += 1 + from.triangles.size() / (4 * cell_count)) {
        const posed_triangle &t = from.triangles[i];
        kiln_vec3 u = kiln_subtract(t[1], t[0]), v = kiln_subtract(t[2], t[0]);
        float share = kiln_clamp(kiln_length(kiln_cross(u, v)) / area, 0, 1);
        int steps = 1 + int(sqrtf(share * cell_count));
        auto place = [&](int x, int y) {
            return kiln_add_scaled(kiln_add_scaled(t[0], u, float(x) / float(steps)), v,
                                   float(y) / float(steps));
        };
        for (int y = 0; y < steps; y++)
            for (int x = 0; x + y < steps; x++) {
                const kiln_vec3 cell[3] = {place(x, y), place(x + 1, y), place(x, y + 1)};
                for (int c = 0; c < 3; c++) {
                    lines.push_back({cell[c], cell[(c + 1) % 3], 0, true});
                    distances.push_back(
                        to.distance_to(kiln_lerp(cell[c], cell[(c + 1) % 3], 0.5f)));
                }
            }
    }
    return lines;
}

// Returns blue for 0, green for a half and red for 1.
static uint32_t get_heat_color(float amount) {
    auto channel = [amount](float peak) {
        return uint32_t(255 * kiln_clamp(1.5f - 3 * fabsf(amount - peak), 0, 1));
    };
    return channel(1) << 16 | channel(0.5f) << 8 | channel(0);
}

bool is_comparing_lod(const document &doc, const view_state &state) {
    return state.compares_lod && state.lod > 1 && doc.is_model();
}

const lod_comparison &compare_lod(const document &doc, const view_state &state) {
    static lod_comparison result;
    static string cached_key;
    auto bytes_of = [](const void *data, size_t size) {
        return string(static_cast<const char *>(data), size);
    };
    string key = format("%u ", state.lod) + bytes_of(doc.asset.header, sizeof *doc.asset.header) +
                 bytes_of(doc.pose.model, doc.asset.nodes.count * sizeof(kiln_affine)) +
                 bytes_of(doc.pose.morphs, doc.asset.morphs.count * sizeof(float)) +
                 bytes_of(doc.hidden_instances.get(), doc.asset.instances.count * sizeof(bool));
    if (key == cached_key) return result;
    cached_key = key;
    triangle_tree full(pose_triangles(doc, 0)), coarse(pose_triangles(doc, state.lod - 1));
    vector<float> distances;
    result.on_lod = measure_grid(coarse, full, distances);
    result.on_full = measure_grid(full, coarse, distances);
    result.max_distance = 0;
    for (float distance : distances) result.max_distance = kiln_max(result.max_distance, distance);
    // Below this the distances are rounding errors, which should stay blue.
    float scale = kiln_max(result.max_distance, 1e-4f * bounds_diagonal(doc.rest_bounds()));
    size_t next = 0;
    for (vector<kiln_line> *lines : {&result.on_lod, &result.on_full})
        for (kiln_line &line : *lines) line.color = get_heat_color(distances[next++] / scale);
    return result;
}
