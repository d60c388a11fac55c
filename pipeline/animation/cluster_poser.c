#include "pipeline/animation/cluster_poser.h"

#include "runtime/core/dual_quaternion.h"

typedef struct posed_joint {
    uint64_t generation;
    const kiln_affine *model;
    const kiln_binding *binding; // the one that `skin` and `rotation` are for, or NULL
    kiln_affine skin;
    kiln_quat rotation;
} posed_joint;

cluster_poser cluster_poser_make(arena *memory, size_t node_count) {
    return (cluster_poser){ALLOC(memory, posed_joint, node_count), 1};
}

void cluster_poser_set_node(cluster_poser *poser, uint32_t node, const kiln_affine *matrix) {
    posed_joint *joint = &poser->joints[node];
    joint->generation = poser->generation;
    joint->model = matrix;
    joint->binding = NULL;
}

bool pose_cluster(cluster_poser *poser, const vertex_cluster *cluster, posed_cluster *result) {
    kiln_influence joints[KILN_MAX_INFLUENCES];
    kiln_affine matrices[KILN_MAX_INFLUENCES]; // copies, because two bindings may share a node
    uint32_t count = 0;
    result->is_near_flip = false;
    for (; count < KILN_MAX_INFLUENCES && cluster->skin.weights[count]; count++) {
        const kiln_binding *binding = &cluster->bindings[cluster->skin.joints[count]];
        posed_joint *joint = &poser->joints[binding->node];
        if (joint->generation != poser->generation) return false;
        if (joint->binding != binding) {
            joint->binding = binding;
            joint->skin = kiln_affine_multiply(joint->model, &binding->mesh_to_joint);
            joint->rotation = kiln_skin_rotation(&joint->skin);
        }
        matrices[count] = joint->skin;
        joints[count] = (kiln_influence){&matrices[count], joint->rotation, binding->pivot,
                                         (float)cluster->skin.weights[count] / UINT16_MAX};
        result->is_near_flip |= fabsf(kiln_quat_dot(joint->rotation, joints->rotation)) < 0.02f;
    }
    result->matrix = kiln_blend_dual_quaternions(joints, count, (float)cluster->blend / UINT16_MAX);
    return true;
}
