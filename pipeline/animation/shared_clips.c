#include "pipeline/animation/shared_clips.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/track.h"

void keep_only_clips(job *work, scene *model) {
    if (model->clips.count == 0)
        job_fail(work, DIAG_NO_CLIPS, in_file(model->path),
                 "this file has no clip, so clips-only leaves nothing to cook");
    model->meshes.count = model->instances.count = model->materials.count = 0;
    model->cameras.count = model->lights.count = 0;
}

// An md5 clip has no rest pose, and its base frame may hold anything for an animated component.
static void use_first_frame_as_rest(scene *model) {
    EACH(const scene_track, track, model->clips.items->tracks) {
        if (track->kind <= KILN_TRACK_SCALE)
            key_apply(track->keys.items, track->kind, &model->nodes.items[track->target].rest);
    }
    EACH(scene_node, node, model->nodes) {
        node->flags |= KILN_NODE_POSED;
    }
}

// Returns the diagonal of the joints at rest, or else of all nodes, or else 1.
static double compute_skeleton_diagonal(const scene *model, const affine *rest) {
    kiln_bounds joints = kiln_bounds_empty(), all = joints;
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        kiln_vec3 position = narrow(affine_column(&rest[i], 3));
        all = kiln_bounds_include(all, position);
        if (model->nodes.items[i].flags & KILN_NODE_JOINT)
            joints = kiln_bounds_include(joints, position);
    }
    double diagonal = kiln_distance(joints.min, joints.max);
    if (!isnormal(diagonal)) diagonal = kiln_distance(all.min, all.max);
    return isnormal(diagonal) ? diagonal : 1;
}

// Returns the box, in a node's space, around a sphere that has `radius` in model space.
static kiln_bounds compute_local_box(const affine *to_model, double radius) {
    affine to_local;
    if (!affine_invert(to_model, &to_local)) to_local = AFFINE_IDENTITY;
    double half[3];
    for (int r = 0; r < 3; r++)
        half[r] =
            radius * vec3_length((vec3){to_local.m[r][0], to_local.m[r][1], to_local.m[r][2]});
    vec3 corner = {half[0], half[1], half[2]};
    return (kiln_bounds){narrow(vec3_scale(corner, -1)), narrow(corner)};
}

influence_bounds prepare_shared_clips(job *work, scene *model) {
    if (model->format && string_starts_with(model->format, "md5anim"))
        use_first_frame_as_rest(model);
    const affine *rest = scene_rest_matrices(work->memory, model);
    influence_bounds result = {.boxes = ALLOC(work->memory, kiln_bounds, model->nodes.count),
                               .morph_sensitivities =
                                   ALLOC(work->memory, double, model->morphs.count),
                               .diagonal = compute_skeleton_diagonal(model, rest)};
    // How far the skin may extend past a joint's longest bone: about 45 cm on a human.
    const double margin = result.diagonal / 5;
    double *bone_lengths = ALLOC(work->memory, double, model->nodes.count);
    for (uint32_t i = model->nodes.count; i-- > 0;) {
        scene_node *node = &model->nodes.items[i];
        node->skin_radius = (float)fmin(bone_lengths[i] + margin, 1e18);
        result.boxes[i] = compute_local_box(&rest[i], node->skin_radius);
        if (node->parent != KILN_NONE)
            bone_lengths[node->parent] = fmax(
                bone_lengths[node->parent],
                vec3_distance(affine_column(&rest[i], 3), affine_column(&rest[node->parent], 3)));
    }
    for (uint32_t i = 0; i < model->morphs.count; i++) result.morph_sensitivities[i] = margin;
    return result;
}
