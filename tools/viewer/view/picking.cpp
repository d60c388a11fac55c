// Mouse picking. A model is picked by its posed, visible triangles, and a scene by its colliders.
#include "view/picking.h"

#include "view/overlays.h"

namespace {

// Finds the nearest visible triangle along a ray by testing every triangle.
struct ray_picker {
    kiln_vec3 origin, direction;
    const kiln_debug_view &debug_view;
    float nearest = INFINITY;
    pick_result found;

    // Returns true if a user clip plane removes the point.
    bool is_clipped(kiln_vec3 point) const {
        for (kiln_vec4 plane : debug_view.clip_planes)
            if (kiln_dot({plane.x, plane.y, plane.z}, point) + plane.w < 0) return true;
        return false;
    }

    // Intersects the ray with a triangle. If this is the nearest hit so far, returns the corner
    // closest to it, and otherwise -1. Faces whose signed volume has the sign of `culled_sign` are
    // skipped.
    int test_triangle(const kiln_vec3 (&corners)[3], float culled_sign) {
        // A corner's barycentric weight is the scalar triple product of the ray and the opposite
        // edge.
        float weights[3], sum = 0;
        for (int i = 0; i < 3; i++) {
            kiln_vec3 from = corners[(i + 1) % 3], edge = kiln_subtract(corners[(i + 2) % 3], from);
            sum += weights[i] = kiln_dot(direction, kiln_cross(kiln_subtract(from, origin), edge));
        }
        if (sum == 0 || sum * culled_sign > 0) return -1;
        kiln_vec3 point = {};
        int nearest_corner = 0;
        for (int i = 0; i < 3; i++) {
            weights[i] /= sum;
            if (!(weights[i] >= -1e-4f)) return -1;
            point = kiln_add_scaled(point, corners[i], weights[i]);
            if (weights[i] > weights[nearest_corner]) nearest_corner = i;
        }
        float distance = kiln_dot(kiln_subtract(point, origin), direction);
        if (distance < 0 || distance >= nearest || is_clipped(point)) return -1;
        nearest = distance;
        return nearest_corner;
    }

    // Returns the sign of the triple product for faces that the renderer culls, or 0 if it culls
    // none.
    float culled_sign(const kiln_material &material, bool is_mirrored) const {
        bool is_two_sided = debug_view.culling == KILN_CULL_BY_MATERIAL
                                ? material.flags & KILN_MATERIAL_TWO_SIDED
                                : debug_view.culling == KILN_CULL_NONE;
        return is_two_sided                                             ? 0.0f
               : (debug_view.culling == KILN_CULL_FRONT) == is_mirrored ? 1.0f
                                                                        : -1.0f;
    }

    // Tests every triangle of one mesh instance at a LOD, and records the nearest hit in `found`.
    void test_instance(const document &doc, uint32_t index, uint32_t lod_index) {
        const kiln_asset &model = doc.asset;
        const kiln_instance &instance = model.instances.items[index];
        const kiln_mesh &mesh = model.meshes.items[instance.mesh];
        const kiln_lod &lod =
            model.lods.items[mesh.first_lod + std::min(lod_index, mesh.lod_count - 1)];
        vector<kiln_vec3> positions = doc.posed_positions(instance);
        bool is_mirrored = kiln_instance_is_mirrored(&model, &instance, &doc.pose);
        for (const kiln_part &part : as_span(model.parts).subspan(lod.first_part, lod.part_count)) {
            float sign = culled_sign(doc.materials[part.material], is_mirrored);
            for (uint32_t first = 0; first < part.index_count; first += 3) {
                uint32_t vertices[3];
                for (uint32_t i = 0; i < 3; i++)
                    vertices[i] = kiln_part_vertex(&model, &mesh, &part, first + i);
                int corner = test_triangle(
                    {positions[vertices[0]], positions[vertices[1]], positions[vertices[2]]}, sign);
                if (corner >= 0) found = {{instance.node, index, vertices[corner]}, part.material};
            }
        }
    }
};

} // namespace

uint32_t influence_joint(const kiln_asset &model, const kiln_mesh &mesh, const kiln_vertex &vertex,
                         int influence) {
    return model.bindings.items[mesh.first_binding + vertex.joints[influence]].node;
}

// Returns the skeleton node that projects nearest to the pixel, within 8 pixels, or KILN_NONE.
static uint32_t joint_near_pixel(const document &doc, const kiln_frame &frame, kiln_vec2 pixel) {
    float nearest = 8; // pixels
    uint32_t found = KILN_NONE;
    for (uint32_t node : skeleton_nodes(doc)) {
        kiln_vec2 projected;
        if (!kiln_frame_project(&frame, doc.world_position(node), &projected)) continue;
        float distance = hypotf(projected.x - pixel.x, projected.y - pixel.y);
        if (distance < nearest) nearest = distance, found = node;
    }
    return found;
}

pick_result pick(const document &doc, const view_state &state, const frame_desc &desc,
                 kiln_vec2 pixel) {
    const kiln_asset &asset = doc.asset;
    if (uint32_t node =
            state.overlays.skeleton ? joint_near_pixel(doc, desc.frame, pixel) : KILN_NONE;
        node != KILN_NONE)
        return {{node, state.selected.instance, state.selected.vertex}};

    kiln_bounds bounds = doc.rest_bounds();
    float max_distance =
        kiln_distance(desc.frame.view.eye, kiln_bounds_centre(bounds)) + bounds_diagonal(bounds);
    kiln_segment ray = kiln_frame_segment(&desc.frame, pixel.x, pixel.y, max_distance);
    if (kiln_hit hit;
        doc.stage && kiln_world_cast_segment(kiln_stage_world(doc.stage.get()), &ray, {}, &hit))
        return {{kiln_stage_node_of(doc.stage.get(), hit.body)}};

    ray_picker search = {ray.from, kiln_normalize(kiln_subtract(ray.to, ray.from)),
                         desc.debug_view};
    for (uint32_t i = 0; i < asset.instances.count; i++)
        if (!doc.hidden_instances[i]) search.test_instance(doc, i, state.lod ? state.lod - 1 : 0);

    // In the skin weights view, select the joint with the most influence on the vertex.
    selection &target = search.found.target;
    if (target.instance != KILN_NONE && state.debug_view.mode == KILN_DEBUG_WEIGHTS) {
        const kiln_mesh &mesh = asset.meshes.items[asset.instances.items[target.instance].mesh];
        if (mesh.binding_count)
            target.node =
                influence_joint(asset, mesh, kiln_mesh_vertex(&asset, &mesh, target.vertex), 0);
    }
    return search.found;
}
