// Two-bone IK. It bends the middle joint until the limb spans the distance to the target, and then
// swings and twists the root.
#include "runtime/core/animation/ik_math.h"

#include "formats/fail.h"

bool kiln_limb_init(const kiln_asset *asset, const char *root, const char *middle, const char *end,
                    kiln_vec3 bend_direction, kiln_limb *limb, kiln_error *error) {
    *limb = (kiln_limb){.root = KILN_NONE, .middle = KILN_NONE, .end = KILN_NONE};
    if ((limb->root = kiln_find_node(asset, root, error)) == KILN_NONE ||
        (limb->middle = kiln_find_node(asset, middle, error)) == KILN_NONE ||
        (limb->end = kiln_find_node(asset, end, error)) == KILN_NONE)
        return false;
    if (!kiln_is_valid_limb(asset, limb))
        return kiln_fail(error, KILN_ERROR_ARGUMENT,
                         "\"%.90s\", \"%.90s\" and \"%.90s\" are not a limb: each joint must be a "
                         "descendant of the one before it",
                         root, middle, end);
    kiln_affine to_parent;
    if (kiln_is_finite(bend_direction) &&
        kiln_get_model_to_parent(asset, NULL, limb->middle, &to_parent))
        limb->bend_direction = kiln_normalize(kiln_affine_vector(&to_parent, bend_direction));
    return true;
}

// A limb's bones, in the space of the middle joint's parent.
typedef struct limb_bones {
    kiln_vec3 upper, lower; // from the root to the middle joint, and from there to the end
    kiln_vec3 straight,
        side;            // unit vectors along the upper bone, and across it in the bend's plane
    kiln_affine to_root; // takes directions to the space of the root's parent
} limb_bones;

// Returns false if a bone has no length.
static bool get_bones(const kiln_asset *asset, const kiln_pose *pose, const kiln_limb *limb,
                      limb_bones *bones) {
    const kiln_node *nodes = asset->nodes.items;
    uint32_t parent = nodes[limb->middle].parent;
    kiln_affine in_root = kiln_get_relative_matrix(asset, pose, parent, limb->root), from_root,
                end = kiln_get_relative_matrix(asset, pose, limb->end, parent);
    if (!kiln_affine_invert(&in_root, &from_root)) return false;
    kiln_vec3 middle = pose->local[limb->middle].translation;
    bones->upper = kiln_subtract(middle, kiln_affine_column(&from_root, 3));
    bones->lower = kiln_subtract(kiln_affine_column(&end, 3), middle);
    bones->to_root = kiln_get_relative_matrix(asset, pose, parent, nodes[limb->root].parent);
    bones->straight = kiln_normalize(bones->upper);

    // The plane of an almost straight limb is mostly noise, so `bend_direction` takes over there.
    const float min_sine = 0.2f;
    kiln_vec3 side = kiln_reject(kiln_normalize(bones->lower), bones->straight);
    side = kiln_add_scaled(side, kiln_normalize(kiln_reject(limb->bend_direction, bones->straight)),
                           -kiln_max(min_sine - kiln_length(side), 0));
    bones->side = kiln_get_perpendicular(bones->straight, side);
    return kiln_length(bones->upper) > 0 && kiln_length(bones->lower) > 0;
}

// Returns the vector from the root to the end, in the space of the root's parent, when the lower
// bone points along a unit vector.
static kiln_vec3 compute_span(const limb_bones *bones, kiln_vec3 lower_direction) {
    return kiln_affine_vector(
        &bones->to_root, kiln_add_scaled(bones->upper, lower_direction, kiln_length(bones->lower)));
}

// Bisects the angle between two directions of the lower bone, at which the span is too long and too
// short.
static kiln_vec3 bisect_bend(const limb_bones *bones, kiln_vec3 too_long, kiln_vec3 too_short,
                             float distance) {
    for (int round = 0; round < 20; round++) {
        kiln_vec3 middle = kiln_normalize(kiln_add(too_long, too_short));
        *(kiln_length(compute_span(bones, middle)) > distance ? &too_long : &too_short) = middle;
    }
    return too_short;
}

// Returns the direction of the lower bone at which the limb's span is nearest to `distance`. Under
// non-uniform scale the law of cosines fails, and a bent limb may be longer than a straight one, so
// this searches the angles from straight to folded.
static kiln_vec3 find_bend(const limb_bones *bones, float distance) {
    enum { STEPS = 32 };
    kiln_vec3 previous = bones->straight, nearest = previous;
    float excess = kiln_length(compute_span(bones, previous)) - distance, min_miss = fabsf(excess);
    for (int step = 1; step <= STEPS; step++) {
        float along = 1 - 2 * (float)step / STEPS, previous_excess = excess;
        kiln_vec3 direction = kiln_normalize(
            kiln_add_scaled(kiln_scale(bones->straight, along), bones->side, 1 - fabsf(along)));
        excess = kiln_length(compute_span(bones, direction)) - distance;
        if (previous_excess > 0 && excess <= 0)
            return bisect_bend(bones, previous, direction, distance);
        if (fabsf(excess) < min_miss) {
            min_miss = fabsf(excess);
            nearest = direction;
        }
        previous = direction;
    }
    return nearest;
}

void kiln_two_bone_ik(const kiln_asset *asset, kiln_pose *pose, const kiln_limb *limb,
                      kiln_vec3 target, const kiln_vec3 *pole, float weight) {
    kiln_affine to_parent;
    limb_bones bones;
    if (!(weight > 0) || !kiln_is_finite(target) || (pole && !kiln_is_finite(*pole)) ||
        !kiln_is_valid_limb(asset, limb) ||
        !kiln_get_model_to_parent(asset, pose, limb->root, &to_parent) ||
        !get_bones(asset, pose, limb, &bones))
        return;
    kiln_vec3 root = pose->local[limb->root].translation;
    kiln_aim wanted = {.direction = kiln_subtract(kiln_affine_point(&to_parent, target), root)};
    if (pole) wanted.side = kiln_subtract(kiln_affine_point(&to_parent, *pole), root);

    kiln_vec3 lower = find_bend(&bones, kiln_length(wanted.direction)),
              hinge = kiln_cross(bones.straight, bones.side);
    kiln_quat bend =
        kiln_get_aim_rotation((kiln_aim){bones.lower, hinge}, (kiln_aim){lower, hinge});
    kiln_aim plane = kiln_transform_aim(&bones.to_root, (kiln_aim){bones.straight, bones.side}),
             bent = {.direction = compute_span(&bones, lower)};
    bent.side = kiln_cross(bent.direction, kiln_cross(plane.direction, plane.side));
    kiln_quat swing = kiln_get_aim_rotation(bent, wanted);

    weight = kiln_min(weight, 1);
    kiln_rotate_node(pose, limb->middle, kiln_quat_lerp(kiln_quat_identity(), bend, weight));
    kiln_rotate_node(pose, limb->root, kiln_quat_lerp(kiln_quat_identity(), swing, weight));
}
