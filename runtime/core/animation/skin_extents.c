// Measures how far a model's vertices are from its joints.
#include "runtime/core/animation/skin_extents.h"

#include <kiln/math.h>
#include <kiln/mesh.h>

// Returns how far a vertex moves if all of its morph targets are applied in the same direction.
static float sum_morph_offsets(const kiln_asset *model, const kiln_mesh *mesh, size_t vertex,
                               const kiln_affine *to_model) {
    const uint32_t *ranges = kiln_mesh_stream(model, mesh, KILN_ATTRIBUTE_DELTAS);
    float sum = 0;
    for (uint32_t i = 0; ranges && i < ranges[2 * vertex + 1]; i++) {
        const kiln_delta *delta = &model->deltas.items[ranges[2 * vertex] + i];
        const int16_t *p = delta->position;
        sum += kiln_length(kiln_affine_vector(to_model, kiln_v3(p[0], p[1], p[2]))) *
               model->morph_targets.items[mesh->first_target + delta->target].position_step;
    }
    return sum;
}

static void measure_instance(const kiln_asset *model, const kiln_instance *instance,
                             kiln_skin_extents *extents) {
    const kiln_mesh *mesh = &model->meshes.items[instance->mesh];
    // Dual quaternions can take a vertex about this much further from its joints.
    float bulge = mesh->streams[KILN_ATTRIBUTE_DUAL_QUATERNION].format ? 1.5f : 1;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        kiln_vertex vertex = kiln_mesh_vertex(model, mesh, v);
        for (int i = 0; i == 0 || (i < KILN_MAX_INFLUENCES && vertex.weights[i] > 0); i++) {
            size_t binding = (size_t)mesh->first_binding + vertex.joints[i];
            uint32_t node =
                mesh->binding_count ? model->bindings.items[binding].node : instance->node;
            const kiln_affine *joint = &extents->rest.model[node],
                              *matrix = mesh->binding_count ? &extents->rest.skin[binding] : joint;
            float offset = sum_morph_offsets(model, mesh, v, matrix),
                  distance = kiln_distance(kiln_affine_point(matrix, vertex.position),
                                           kiln_affine_column(joint, 3));
            extents->radii[node] = kiln_max(bulge * (distance + offset), extents->radii[node]);
            extents->max_offset = kiln_max(offset, extents->max_offset);
        }
    }
}

void kiln_measure_skin(const kiln_asset *model, kiln_skin_extents *extents) {
    for (size_t i = 0; i < model->nodes.count; i++) extents->radii[i] = -1;
    for (size_t i = 0; i < model->instances.count; i++)
        measure_instance(model, &model->instances.items[i], extents);
}

float kiln_get_skin_excess(const kiln_skin_extents *extents, const kiln_skeleton_match *match) {
    const kiln_asset *model = match->model, *blob = match->blob;
    float excess = 1;
    for (uint32_t node = 0; node < model->nodes.count; node++) {
        // A node that the clips do not know moves rigidly with its nearest ancestor that they do.
        uint32_t joint = match->blob_nodes[node] != KILN_NONE
                             ? node
                             : kiln_find_matched_ancestor(model, match->blob_nodes, node);
        if (extents->radii[node] < 0 || joint == KILN_NONE) continue;
        float radius = extents->radii[node] +
                       kiln_distance(kiln_affine_column(&extents->rest.model[node], 3),
                                     kiln_affine_column(&extents->rest.model[joint], 3));
        excess = kiln_max(radius / blob->nodes.items[match->blob_nodes[joint]].skin_radius, excess);
    }
    // The cooker assumes that a morph moves a vertex by no more than the smallest radius.
    for (size_t i = 0; blob->morphs.count && i < blob->nodes.count; i++)
        excess = kiln_max(extents->max_offset / blob->nodes.items[i].skin_radius, excess);
    return excess;
}
