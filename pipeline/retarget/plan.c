// Reconciles the reference poses of two skeletons: which way they face, how large they are, and how
// each of the model's limbs must turn to lie as the source's does, as from an A pose to a T pose.
#include "pipeline/retarget/retarget.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/retarget/matrices.h"

// The same vector in the model's reference pose and in the source's.
typedef struct vector_pair {
    vec3 ours, theirs;
} vector_pair;

static uint32_t joint_of(const retarget_plan *plan, body_part kind, int side) {
    return humanoid_joint(&plan->map->body, kind, side);
}

static vector_pair position_of(const retarget_plan *plan, uint32_t node) {
    return (vector_pair){rig_position(plan->map->model, node), source_position(plan, node)};
}

static vector_pair subtract(vector_pair a, vector_pair b) {
    return (vector_pair){vec3_subtract(a.ours, b.ours), vec3_subtract(a.theirs, b.theirs)};
}

static vector_pair bone_between(const retarget_plan *plan, uint32_t from, uint32_t to) {
    return subtract(position_of(plan, to), position_of(plan, from));
}

// These take the left and right joints of one kind.
static vector_pair midpoint_of(const retarget_plan *plan, body_part kind) {
    vector_pair left = position_of(plan, joint_of(plan, kind, SIDE_LEFT)),
                right = position_of(plan, joint_of(plan, kind, SIDE_RIGHT));
    return (vector_pair){vec3_lerp(left.ours, right.ours, 0.5),
                         vec3_lerp(left.theirs, right.theirs, 0.5)};
}

static vector_pair leftwards_at(const retarget_plan *plan, body_part kind) {
    return bone_between(plan, joint_of(plan, kind, SIDE_RIGHT), joint_of(plan, kind, SIDE_LEFT));
}

static vector_pair trunk_axis(const retarget_plan *plan) {
    return subtract(midpoint_of(plan, PART_UPPER_ARM), midpoint_of(plan, PART_THIGH));
}

static bool has_feet(const retarget_plan *plan) {
    return joint_of(plan, PART_FOOT, SIDE_LEFT) != KILN_NONE &&
           joint_of(plan, PART_FOOT, SIDE_RIGHT) != KILN_NONE;
}

// Whether the source stands straight and symmetrically, as a rest pose does and few frames do.
static bool looks_like_rest_pose(const retarget_plan *plan) {
    vec3 trunk = trunk_axis(plan).theirs, centre = midpoint_of(plan, PART_THIGH).theirs;
    vec3 left = vec3_normalize(leftwards_at(plan, PART_THIGH).theirs);
    vec3 legs =
        vec3_subtract(centre, midpoint_of(plan, has_feet(plan) ? PART_FOOT : PART_SHIN).theirs);
    vec3 thighs = vec3_subtract(centre, midpoint_of(plan, PART_SHIN).theirs);
    const double max_lean = 12 * RADIANS_PER_DEGREE;
    for (body_part kind = PART_UPPER_ARM; kind <= PART_TOE; kind++) {
        if (joint_of(plan, kind, SIDE_LEFT) == KILN_NONE ||
            joint_of(plan, kind, SIDE_RIGHT) == KILN_NONE)
            continue;
        double error = vec3_length(project_on_plane(leftwards_at(plan, kind).theirs, left)) +
                       fabs(vec3_dot(vec3_subtract(midpoint_of(plan, kind).theirs, centre), left));
        if (error > 0.02 * vec3_length(trunk)) return false;
    }
    return vec3_angle(trunk, nearest_axis(trunk)) < max_lean &&
           vec3_angle(trunk, legs) < max_lean && vec3_angle(legs, thighs) < max_lean;
}

// If the source's joints have the model's names and frames, gives the source the model's pose, with
// its own bone lengths. Returns false if they do not.
static bool recover_rest_pose(arena *memory, retarget_plan *plan) {
    bone_map by_names =
        map_by_names(memory, plan->map->model, plan->map->source, (override_list){0});
    const rig *source = by_names.source;
    quat axes;
    for (uint32_t i = 0; i < by_names.model->count; i++) {
        const joint_match *match = &plan->map->joints[i];
        if (match->part != KILN_NONE && part_is_required(match->part) &&
            match->source != by_names.joints[i].source)
            return false;
    }
    const bone_map *map = plan->map->is_humanoid ? &by_names : plan->map;
    if (!find_joint_axes(memory, map, &axes)) return false;
    const uint32_t *targets = invert_bone_map(memory, map);
    for (uint32_t i = 0; i < source->count; i++) {
        affine *matrix = &plan->source_reference[i];
        *matrix = affine_from(source->file->nodes.items[i].rest);
        if (source->nodes[i].parent != KILN_NONE)
            *matrix = affine_multiply(plan->source_reference[source->nodes[i].parent], *matrix);
        const rig_node *target = targets[i] == KILN_NONE ? NULL : &map->model->nodes[targets[i]];
        if (!target || !(target->is_deforming || target->is_joint)) continue;
        quat wanted = quat_multiply(matrix_rotation(&target->reference), axes);
        quat turn = quat_multiply(wanted, quat_inverse(matrix_rotation(matrix)));
        vec3 position = affine_column(matrix, 3);
        *matrix = affine_multiply(make_similarity(1, turn, (vec3){0}), *matrix);
        matrix_set_translation(matrix, position);
    }
    return true;
}

static void find_facing(retarget_plan *plan) {
    vector_pair trunk = trunk_axis(plan), left = leftwards_at(plan, PART_THIGH);
    plan->up = nearest_axis(trunk.ours);
    plan->forward = vec3_normalize(vec3_cross(left.ours, plan->up));
    if (!plan->is_posed) {
        plan->facing = align_axes(nearest_axis(trunk.theirs), left.theirs, plan->up, left.ours);
    } else if (plan->is_pose_unknown) {
        // A frame may stand at any angle, so only one that is nearly along an axis shows the
        // facing.
        const vec3 up = {0, 1, 0};
        vec3 level = project_on_plane(left.theirs, up);
        bool is_along_axis = vec3_angle(level, nearest_axis(level)) < 20 * RADIANS_PER_DEGREE;
        plan->facing = align_axes(up, is_along_axis ? nearest_axis(level) : (vec3){1, 0, 0},
                                  plan->up, left.ours);
    }
}

// Returns the ratio of the legs' lengths, or of all bones' if the skeletons are not humanoids.
static double measure_scale(const retarget_plan *plan) {
    const bone_map *map = plan->map;
    double ours = 0, theirs = 0;
    for (uint32_t i = 0; i < map->model->count; i++) {
        uint32_t part = map->joints[i].part, parent = KILN_NONE;
        if (part != KILN_NONE && (part_kind(part) == PART_SHIN || part_kind(part) == PART_FOOT))
            parent = joint_of(plan, part_kind(part) - 1, part_side(part));
        else if (!map->is_humanoid && map->joints[i].source != KILN_NONE &&
                 map->model->nodes[i].is_deforming && !plan->joints[i].travels)
            parent = find_mapped_ancestor(map, i);
        if (parent == KILN_NONE) continue;
        vector_pair bone = bone_between(plan, parent, i);
        ours += vec3_length(bone.ours);
        theirs += vec3_length(bone.theirs);
    }
    return ours > 0 && theirs > 0 ? ours / theirs : 1;
}

// Returns the translation that puts the source's scaled feet on the model's floor, under its hips.
static vec3 find_floor_offset(const retarget_plan *plan) {
    // Without a rest pose to compare, both floors are taken to be at the origin.
    if (!plan->map->is_humanoid || plan->is_posed) return (vec3){0};
    vector_pair hips = midpoint_of(plan, PART_THIGH),
                feet = midpoint_of(plan, has_feet(plan) ? PART_FOOT : PART_SHIN);
    vec3 at_hips = vec3_add_scaled(hips.ours, hips.theirs, -plan->scale),
         at_feet = vec3_add_scaled(feet.ours, feet.theirs, -plan->scale);
    return vec3_add_scaled(project_on_plane(at_hips, plan->up), plan->up,
                           vec3_dot(at_feet, plan->up));
}

static quat align_frames(vector_pair axis, vector_pair side) {
    return align_axes(axis.ours, side.ours, axis.theirs, side.theirs);
}

// Turns a bone the shortest way to the source's direction, after its parent has been aligned.
static quat align_bone(quat inherited, vector_pair bone) {
    return quat_multiply(align_direction(quat_rotate(inherited, bone.ours), bone.theirs),
                         inherited);
}

// In an arbitrary pose, only the plane of the bent elbow or knee shows how a limb is twisted.
static quat align_limb(const retarget_plan *plan, body_part upper, int side, quat inherited) {
    uint32_t middle = joint_of(plan, upper + 1, side), end = joint_of(plan, upper + 2, side);
    vector_pair bone = bone_between(plan, joint_of(plan, upper, side), middle);
    if (!plan->is_pose_unknown || end == KILN_NONE) return align_bone(inherited, bone);
    vector_pair lower = bone_between(plan, middle, end);
    const double min_bend = 10 * RADIANS_PER_DEGREE;
    if (vec3_angle(bone.theirs, lower.theirs) < min_bend) return align_bone(inherited, bone);
    if (vec3_angle(bone.ours, lower.ours) < min_bend)
        lower.ours = vec3_scale(plan->forward, upper == PART_THIGH ? -1 : 1);
    return align_frames(bone, lower);
}

static quat align_hand(const retarget_plan *plan, uint32_t hand, int side, quat inherited) {
    uint32_t index = joint_of(plan, PART_INDEX, side), middle = joint_of(plan, PART_MIDDLE, side),
             little = joint_of(plan, PART_LITTLE, side);
    if (middle == KILN_NONE) return inherited;
    vector_pair palm = bone_between(plan, hand, middle);
    if (index == KILN_NONE || little == KILN_NONE) return align_bone(inherited, palm);
    return align_frames(palm, bone_between(plan, little, index));
}

// Returns the joint after `node` in its chain, or KILN_NONE.
static uint32_t next_in_chain(index_list chain, uint32_t node) {
    for (uint32_t i = 0; i + 1 < chain.count; i++)
        if (chain.items[i] == node) return chain.items[i + 1];
    return KILN_NONE;
}

// Limbs and fingers take the source's directions. The trunk, head and feet are upright and flat in
// any rest pose, however a rig places their joints, so they are turned only for an unknown pose.
static quat align_part(const retarget_plan *plan, uint32_t node, quat inherited) {
    uint32_t part = plan->map->joints[node].part, next = KILN_NONE;
    body_part kind = part_kind(part);
    int side = part_side(part);
    if (kind == PART_UPPER_ARM || kind == PART_THIGH)
        return align_limb(plan, kind, side, inherited);
    if (kind == PART_HAND) return align_hand(plan, node, side, inherited);
    if (kind >= PART_THUMB)
        next = next_in_chain(plan->map->body.parts[part], node);
    else if (kind == PART_FOREARM || kind == PART_SHIN)
        next = joint_of(plan, kind + 1, side);
    else if (!plan->is_pose_unknown)
        return QUAT_IDENTITY;
    else if (kind <= PART_SPINE)
        return align_frames(trunk_axis(plan),
                            leftwards_at(plan, kind == PART_HIPS ? PART_THIGH : PART_UPPER_ARM));
    else if (kind == PART_FOOT)
        next = joint_of(plan, PART_TOE, side);
    return next == KILN_NONE ? inherited : align_bone(inherited, bone_between(plan, node, next));
}

retarget_plan plan_retargeting(arena *memory, const bone_map *map, bool is_posed) {
    retarget_plan plan = {.map = map,
                          .joints = ALLOC(memory, retarget_joint, map->model->count),
                          .source_reference = ALLOC(memory, affine, map->source->count),
                          .facing = QUAT_IDENTITY,
                          .up = {0, 1, 0},
                          .forward = {0, 0, 1}};
    for (uint32_t i = 0; i < map->source->count; i++)
        plan.source_reference[i] = map->source->nodes[i].reference;
    connect_joints(memory, &plan);
    bool is_rest_like = map->is_humanoid && looks_like_rest_pose(&plan);
    if (is_posed || (map->is_humanoid && !map->source->has_skin && !is_rest_like)) {
        // A frame that looks like a rest pose is used as one, since it shows where the floor is.
        plan.is_posed = !is_rest_like;
        plan.is_pose_unknown = plan.is_posed && !recover_rest_pose(memory, &plan);
    }
    if (map->is_humanoid)
        find_facing(&plan);
    else if (!plan.is_posed)
        plan.facing = find_model_axes(memory, map);
    plan.scale = measure_scale(&plan);
    plan.to_model = make_similarity(plan.scale, plan.facing, find_floor_offset(&plan));
    for (uint32_t i = 0; i < map->model->count; i++) {
        uint32_t node = plan.order[i], parent = plan.joints[node].parent;
        quat inherited = parent == KILN_NONE ? QUAT_IDENTITY : plan.joints[parent].alignment;
        plan.joints[node].alignment =
            map->joints[node].part == KILN_NONE ? inherited : align_part(&plan, node, inherited);
    }
    return plan;
}
