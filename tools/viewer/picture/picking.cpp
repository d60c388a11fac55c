#include "picture/picking.h"

#include "picture/overlays.h"

namespace {

struct ray_search {
    kiln_vec3 origin, way;
    const kiln_debug_view &inspection;
    float nearest = INFINITY;
    picked found;

    bool is_clipped(kiln_vec3 point) const {
        for (kiln_vec4 plane : inspection.clip_planes)
            if (kiln_dot({plane.x, plane.y, plane.z}, point) + plane.w < 0) return true;
        return false;
    }

    // The corner nearest to the hit, if that is the nearest so far; or -1. `culled_sign` is that of
    // the volumes below for a face that is not drawn.
    int try_triangle(const kiln_vec3 (&corners)[3], float culled_sign) {
        // Each corner's weight is the volume that the ray makes with the opposite edge.
        float weights[3], sum = 0;
        for (int i = 0; i < 3; i++) {
            kiln_vec3 from = corners[(i + 1) % 3], edge = kiln_subtract(corners[(i + 2) % 3], from);
            sum += weights[i] = kiln_dot(way, kiln_cross(kiln_subtract(from, origin), edge));
        }
        if (sum == 0 || sum * culled_sign > 0) return -1;
        kiln_vec3 point = {};
        int heaviest = 0;
        for (int i = 0; i < 3; i++) {
            weights[i] /= sum;
            if (!(weights[i] >= -1e-4f)) return -1;
            point = kiln_add_scaled(point, corners[i], weights[i]);
            if (weights[i] > weights[heaviest]) heaviest = i;
        }
        float distance = kiln_dot(kiln_subtract(point, origin), way);
        if (distance < 0 || distance >= nearest || is_clipped(point)) return -1;
        nearest = distance;
        return heaviest;
    }

    float culled_sign(const kiln_material &material, bool is_mirrored) const {
        bool is_two_sided = inspection.culling == KILN_CULL_BY_MATERIAL
                                ? material.flags & KILN_MATERIAL_TWO_SIDED
                                : inspection.culling == KILN_CULL_NONE;
        return is_two_sided                                             ? 0.0f
               : (inspection.culling == KILN_CULL_FRONT) == is_mirrored ? 1.0f
                                                                        : -1.0f;
    }

    void try_instance(const document &shown, uint32_t index, uint32_t level) {
        const kiln_asset &model = shown.asset;
        const kiln_instance &instance = model.instances.items[index];
        const kiln_mesh &mesh = model.meshes.items[instance.mesh];
        const kiln_lod &lod =
            model.lods.items[mesh.first_lod + std::min(level, mesh.lod_count - 1)];
        vector<kiln_vec3> positions = shown.posed_positions(instance);
        bool is_mirrored = kiln_instance_is_mirrored(&model, &instance, &shown.pose);
        for (const kiln_part &part : each(model.parts).subspan(lod.first_part, lod.part_count)) {
            float sign = culled_sign(shown.materials[part.material], is_mirrored);
            for (uint32_t first = 0; first < part.index_count; first += 3) {
                uint32_t vertices[3];
                for (uint32_t i = 0; i < 3; i++)
                    vertices[i] = kiln_part_vertex(&model, &mesh, &part, first + i);
                int corner = try_triangle(
                    {positions[vertices[0]], positions[vertices[1]], positions[vertices[2]]}, sign);
                if (corner >= 0) found = {{instance.node, index, vertices[corner]}, part.material};
            }
        }
    }
};

} // namespace

uint32_t joint_of(const kiln_asset &model, const kiln_mesh &mesh, const kiln_vertex &vertex,
                  int influence) {
    return model.bindings.items[mesh.first_binding + vertex.joints[influence]].node;
}

static uint32_t node_near(const document &shown, const kiln_frame &frame, kiln_vec2 pixel) {
    float nearest = 8; // pixels
    uint32_t found = KILN_NONE;
    for (uint32_t node : skeleton_nodes(shown)) {
        kiln_vec2 place;
        if (!kiln_frame_project(&frame, shown.position_of(node), &place)) continue;
        float distance = hypotf(place.x - pixel.x, place.y - pixel.y);
        if (distance < nearest) nearest = distance, found = node;
    }
    return found;
}

picked pick(const document &shown, const setup &chosen, const shot &seen, kiln_vec2 pixel) {
    const kiln_asset &asset = shown.asset;
    if (uint32_t node = chosen.overlays.skeleton ? node_near(shown, seen.frame, pixel) : KILN_NONE;
        node != KILN_NONE)
        return {{node, chosen.selected.instance, chosen.selected.vertex}};

    kiln_bounds bounds = shown.rest_bounds();
    float reach =
        kiln_distance(seen.frame.view.eye, kiln_bounds_centre(bounds)) + diagonal_of(bounds);
    kiln_segment ray = kiln_frame_segment(&seen.frame, pixel.x, pixel.y, reach);
    if (kiln_hit hit;
        shown.stage && kiln_world_cast_segment(kiln_stage_world(shown.stage.get()), &ray, {}, &hit))
        return {{kiln_stage_node_of(shown.stage.get(), hit.body)}};

    ray_search search = {ray.from, kiln_normalize(kiln_subtract(ray.to, ray.from)),
                         seen.inspection};
    for (uint32_t i = 0; i < asset.instances.count; i++)
        if (!shown.hidden_instances[i])
            search.try_instance(shown, i, chosen.lod ? chosen.lod - 1 : 0);

    // Someone who looks at weights is asking which joint moves this.
    selection &what = search.found.what;
    if (what.instance != KILN_NONE && chosen.inspection.mode == KILN_DEBUG_WEIGHTS) {
        const kiln_mesh &mesh = asset.meshes.items[asset.instances.items[what.instance].mesh];
        if (mesh.binding_count)
            what.node = joint_of(asset, mesh, kiln_mesh_vertex(&asset, &mesh, what.vertex), 0);
    }
    return search.found;
}
