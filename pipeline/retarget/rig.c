#include "pipeline/retarget/rig.h"

#include "pipeline/base/string.h"
#include "pipeline/retarget/matrices.h"
#include "pipeline/scene/track.h"

// Returns the joint that a binding belongs to, or KILN_NONE. A skin may be bound to the helper node
// that holds a joint's scale.
static uint32_t find_bound_joint(const scene *file, const scene_binding *binding) {
    const scene_node *node = &file->nodes.items[binding->node];
    uint32_t joint = node->flags & KILN_NODE_HELPER ? node->parent : binding->node;
    return joint != KILN_NONE && file->nodes.items[joint].flags & KILN_NODE_JOINT ? joint
                                                                                  : KILN_NONE;
}

// Returns where a mesh was when it was bound. Inverse bind matrices give the bind pose only in the
// mesh's space, and formats differ in how that relates to model space.
static affine find_bind_transform(const rig *skeleton, const kiln_instance *instance) {
    const scene_mesh *mesh = &skeleton->file->meshes.items[instance->mesh];
    affine expected[2] = {skeleton->nodes[instance->node].rest, AFFINE_IDENTITY};
    affine by_top_joint = AFFINE_IDENTITY;
    uint32_t top = KILN_NONE;
    bool is_rest_pose = true;
    EACH(const scene_binding, binding, mesh->bindings) {
        if (find_bound_joint(skeleton->file, binding) == KILN_NONE) continue;
        const rig_node *node = &skeleton->nodes[binding->node];
        if (node->is_bound) return affine_multiply(node->reference, binding->mesh_to_joint);
        affine at_rest = affine_multiply(node->rest, binding->mesh_to_joint);
        is_rest_pose &=
            top == KILN_NONE || matrices_agree(&at_rest, &by_top_joint, 1e-3 * skeleton->size);
        if (binding->node > top) continue;
        top = binding->node;
        by_top_joint = at_rest;
    }
    bool ignores_mesh_node = string_starts_with(skeleton->file->format, "glTF");
    for (int i = 0; i < 2 && !is_rest_pose; i++) {
        const affine *candidate = &expected[i ^ ignores_mesh_node];
        if (fabs(matrix_scale(candidate) / matrix_scale(&by_top_joint) - 1) < 0.3)
            return *candidate;
    }
    return by_top_joint;
}

static void read_bind_pose(rig *skeleton, const kiln_instance *instance) {
    const scene *file = skeleton->file;
    affine to_model = find_bind_transform(skeleton, instance), joint_to_mesh;
    EACH(const scene_binding, binding, file->meshes.items[instance->mesh].bindings) {
        uint32_t joint = find_bound_joint(file, binding);
        rig_node *node = &skeleton->nodes[binding->node];
        if (joint == KILN_NONE || node->is_bound ||
            !affine_invert(&binding->mesh_to_joint, &joint_to_mesh))
            continue;
        node->reference = affine_multiply(to_model, joint_to_mesh);
        node->is_bound = skeleton->nodes[joint].is_bound = true;
        if (joint != binding->node)
            skeleton->nodes[joint].reference =
                affine_multiply(node->reference,
                                matrix_inverse(affine_from(file->nodes.items[binding->node].rest)));
    }
}

// Inverse bind matrices need not describe a pose: they may all be the identity, for example. A real
// bind pose has about the bone lengths of the rest pose.
static bool is_bind_pose_plausible(const rig *skeleton) {
    double total = 0, error = 0;
    for (uint32_t i = 0; i < skeleton->count; i++) {
        const rig_node *node = &skeleton->nodes[i];
        if (!node->is_bound || node->parent == KILN_NONE || !skeleton->nodes[node->parent].is_bound)
            continue;
        double at_rest = vec3_distance(affine_column(&node->rest, 3),
                                       affine_column(&skeleton->nodes[node->parent].rest, 3));
        total += at_rest;
        error += fabs(vec3_length(rig_vector(skeleton, node->parent, i)) - at_rest);
    }
    return error <= 0.5 * total;
}

static void compute_reference_pose(rig *skeleton) {
    const scene *file = skeleton->file;
    // Meshes may have been bound in different poses, so the one with the most joints goes first.
    const kiln_instance *largest = file->instances.items;
    EACH(const kiln_instance, instance, file->instances) {
        if (file->meshes.items[instance->mesh].bindings.count >
            file->meshes.items[largest->mesh].bindings.count)
            largest = instance;
    }
    if (file->instances.count) read_bind_pose(skeleton, largest);
    EACH(const kiln_instance, instance, file->instances) read_bind_pose(skeleton, instance);
    bool is_plausible = is_bind_pose_plausible(skeleton);
    for (uint32_t i = 0; i < skeleton->count; i++) {
        rig_node *node = &skeleton->nodes[i];
        node->is_bound &= is_plausible;
        if (node->is_bound) continue;
        node->reference = affine_from(file->nodes.items[i].rest);
        if (node->parent != KILN_NONE)
            node->reference =
                affine_multiply(skeleton->nodes[node->parent].reference, node->reference);
    }
}

static void find_deforming_nodes(arena *memory, rig *skeleton) {
    rig_node *nodes = skeleton->nodes;
    EACH(const scene_mesh, mesh, skeleton->file->meshes) {
        EACH(const scene_weight, weight, mesh->weights) {
            const scene_binding *binding = &mesh->bindings.items[weight->binding];
            uint32_t joint = find_bound_joint(skeleton->file, binding);
            if (joint == KILN_NONE) continue;
            nodes[joint].is_weighted = nodes[binding->node].is_weighted = true;
            skeleton->has_skin = true;
        }
    }
    bool *has_weights_below = ALLOC(memory, bool, skeleton->count);
    for (uint32_t i = skeleton->count; i-- > 0;)
        if (nodes[i].parent != KILN_NONE)
            has_weights_below[nodes[i].parent] |= has_weights_below[i] || nodes[i].is_weighted;
    for (uint32_t i = 0; i < skeleton->count; i++)
        nodes[i].is_deforming = !skeleton->has_skin || nodes[i].is_weighted ||
                                (has_weights_below[i] && nodes[i].parent != KILN_NONE &&
                                 nodes[nodes[i].parent].is_deforming);
}

rig rig_build(arena *memory, const scene *file) {
    rig skeleton = {.file = file,
                    .nodes = ALLOC(memory, rig_node, file->nodes.count),
                    .count = file->nodes.count};
    const affine *rest = scene_rest_matrices(memory, file);
    for (uint32_t i = 0; i < skeleton.count; i++)
        skeleton.nodes[i] = (rig_node){.rest = rest[i],
                                       .parent = file->nodes.items[i].parent,
                                       .is_joint = file->nodes.items[i].flags & KILN_NODE_JOINT};
    EACH(const kiln_instance, instance, file->instances) {
        skeleton.nodes[instance->node].has_mesh = true;
    }
    find_deforming_nodes(memory, &skeleton);
    kiln_bounds bounds = kiln_bounds_empty();
    for (uint32_t i = 0; i < skeleton.count; i++)
        if (skeleton.nodes[i].is_deforming)
            bounds = kiln_bounds_include(bounds, narrow(affine_column(&rest[i], 3)));
    skeleton.size = kiln_distance(bounds.min, bounds.max);
    if (!(skeleton.size > 1e-9 && isfinite(skeleton.size))) skeleton.size = 1;
    compute_reference_pose(&skeleton);
    return skeleton;
}

bool channels_agree(transform a, transform b, kiln_track_kind kind, double tolerance) {
    if (kind == KILN_TRACK_ROTATION)
        return fabs(quat_dot(quat_normalize(a.rotation), quat_normalize(b.rotation))) > 1 - 1e-9;
    if (kind == KILN_TRACK_SCALE)
        return vec3_distance(a.scale, b.scale) <= 3e-5 * vec3_length(a.scale);
    return vec3_distance(a.translation, b.translation) <= tolerance;
}

double rig_local_tolerance(const rig *skeleton, uint32_t node) {
    uint32_t parent = skeleton->nodes[node].parent;
    double scale = parent == KILN_NONE ? 1 : matrix_scale(&skeleton->nodes[parent].reference);
    return 2e-5 * skeleton->size / (scale > 0 ? scale : 1);
}

void rig_find_motion(rig *skeleton) {
    EACH(const scene_clip, clip, skeleton->file->clips) {
        EACH(const scene_track, track, clip->tracks) {
            if (track->kind > KILN_TRACK_SCALE) continue;
            transform rest = skeleton->file->nodes.items[track->target].rest, value = rest;
            double tolerance = rig_local_tolerance(skeleton, track->target);
            EACH(const scene_key, key, track->keys) {
                key_apply(key, track->kind, &value);
                if (channels_agree(rest, value, track->kind, tolerance)) continue;
                skeleton->nodes[track->target].moves |= 1u << track->kind;
                break;
            }
        }
    }
}

bool rig_is_ancestor(const rig *skeleton, uint32_t ancestor, uint32_t node) {
    do node = skeleton->nodes[node].parent;
    while (node != KILN_NONE && node > ancestor);
    return node == ancestor;
}

static bool is_rest_pose_at(const scene *file, const scene_clip *clip, double time) {
    EACH(const scene_track, track, clip->tracks) {
        if (track->kind != KILN_TRACK_ROTATION) continue;
        transform rest = file->nodes.items[track->target].rest, value = rest;
        scene_key key = track_sample(track, time, false);
        key_apply(&key, track->kind, &value);
        if (fabs(quat_dot(rest.rotation, value.rotation)) < 1 - 1e-5) return false;
    }
    return true;
}

bool rig_rests_on_frame(const rig *skeleton) {
    for (uint32_t i = 0; i < skeleton->count; i++)
        if (skeleton->nodes[i].is_bound) return false;
    // The base frame of an md5 clip is only what its frames override.
    if (string_starts_with(skeleton->file->format, "md5anim")) return true;
    EACH(const scene_clip, clip, skeleton->file->clips) {
        for (uint32_t frame = 0; frame < clip->duration * clip->frame_rate + 1; frame++)
            if (is_rest_pose_at(skeleton->file, clip, frame / clip->frame_rate)) return true;
    }
    return false;
}

pose_sampler pose_sampler_make(arena *memory, const rig *skeleton, const scene_clip *clip) {
    pose_sampler sampler = {.skeleton = skeleton,
                            .local = ALLOC(memory, transform, skeleton->count),
                            .world = ALLOC(memory, affine, skeleton->count)};
    sampler.tracks = arena_alloc(memory, skeleton->count, sizeof *sampler.tracks);
    EACH(const scene_track, track, clip->tracks) {
        if (track->kind <= KILN_TRACK_SCALE && !sampler.tracks[track->target][track->kind])
            sampler.tracks[track->target][track->kind] = track;
    }
    return sampler;
}

void sample_pose(pose_sampler *sampler, double time, bool before_step) {
    for (uint32_t i = 0; i < sampler->skeleton->count; i++) {
        const scene_node *node = &sampler->skeleton->file->nodes.items[i];
        sampler->local[i] = sample_transform(sampler->tracks[i], node->rest, time, before_step);
        sampler->world[i] = affine_from(sampler->local[i]);
        if (node->parent != KILN_NONE)
            sampler->world[i] = affine_multiply(sampler->world[node->parent], sampler->world[i]);
    }
}
