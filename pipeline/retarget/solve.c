// Poses the model for one pose of the source: rotations first, and then two-bone IK, which puts
// each foot on the scaled path of the source's foot.
#include "pipeline/retarget/retarget.h"

#include "pipeline/retarget/matrices.h"

typedef struct joint_state {
    affine from_parent; // the reference transform, relative to the node that carries it
    int axes[3];        // for each of the joint's axes, the source's axis that lies along it
    quat rotation;      // in model space, from the reference pose
    vec3 scale;         // in model space, along the joint's axes, relative to the reference pose
    quat correction;    // what IK adds to `rotation`, here and in the joints that it carries
} joint_state;

typedef struct retargeter {
    const retarget_plan *plan;
    const bone_map *map;
    joint_state *joints;
    quat *inverse_references; // of the source's rotations
    quat *deltas;             // each source node's rotation from its reference, facing as the model
    const pose_sampler *source;
    affine *world;
    vec3 hips_shift;
    uint32_t dropped_stretch;
} retargeter;

static vec3 position_of(const retargeter *state, uint32_t node) {
    return affine_column(&state->world[node], 3);
}

// Returns where a model node's source is now, in the model's space and at its scale.
static vec3 scaled_source_position(const retargeter *state, uint32_t node) {
    return affine_point(&state->plan->to_model,
                        affine_column(&state->source->world[state->map->joints[node].source], 3));
}

// Returns by how much a vector of the model's reference pose exceeds the source's scaled one.
static vec3 excess_length(const retarget_plan *plan, uint32_t from, uint32_t to) {
    return vec3_add_scaled(rig_vector(plan->map->model, from, to),
                           vec3_subtract(source_position(plan, to), source_position(plan, from)),
                           -plan->scale);
}

static vec3 measure_source_scale(retargeter *state, uint32_t node) {
    uint32_t source = state->map->joints[node].source;
    double ratios[3];
    for (int c = 0; c < 3; c++) {
        int axis = state->joints[node].axes[c];
        double length = vec3_length(affine_column(&state->plan->source_reference[source], axis));
        ratios[c] = length > 0
                        ? vec3_length(affine_column(&state->source->world[source], axis)) / length
                        : 1;
    }
    double min = fmin(ratios[0], fmin(ratios[1], ratios[2])),
           max = fmax(ratios[0], fmax(ratios[1], ratios[2]));
    // Rounding, and the slight stretch of IK rigs, must not change the model's bone lengths.
    if (min > 0.999 && max < 1.001) return (vec3){1, 1, 1};
    if (!state->plan->joints[node].is_inner || max - min <= 1e-3 * max)
        return (vec3){ratios[0], ratios[1], ratios[2]};
    if (max > 1.1 * min) state->dropped_stretch = source;
    return (vec3){1, 1, 1};
}

static void read_source_pose(retargeter *state) {
    const retarget_plan *plan = state->plan;
    for (uint32_t i = 0; i < state->map->source->count; i++)
        state->deltas[i] =
            quat_multiply(quat_multiply(plan->facing, matrix_rotation(&state->source->world[i])),
                          state->inverse_references[i]);
    for (uint32_t i = 0; i < state->map->model->count; i++) {
        const joint_match *match = &state->map->joints[i];
        joint_state *joint = &state->joints[i];
        joint->correction = QUAT_IDENTITY;
        if (match->source == KILN_NONE) continue;
        quat delta = state->deltas[match->source];
        if (match->blend != 0)
            delta = quat_slerp(delta, state->deltas[match->blend_source], match->blend);
        joint->rotation = quat_multiply(delta, plan->joints[i].alignment);
        joint->scale = measure_source_scale(state, i);
    }
    state->hips_shift = (vec3){0};
}

// Returns how far a joint that is no part of the humanoid, such as an eyelid, has slid from its
// reference position. The result is in the frame of the model's parent.
static vec3 measure_slide(const retargeter *state, uint32_t node) {
    const retarget_plan *plan = state->plan;
    const rig *source = state->map->source;
    uint32_t from = state->map->joints[node].source, parent = plan->joints[node].parent;
    uint32_t their_parent = source->nodes[from].parent;
    if (!(source->nodes[from].moves & 1u << KILN_TRACK_TRANSLATION) || their_parent == KILN_NONE ||
        state->map->joints[node].part != KILN_NONE || plan->joints[node].is_inner)
        return (vec3){0};
    vec3 slid = vec3_subtract(
        affine_point(&plan->source_reference[their_parent], state->source->local[from].translation),
        affine_column(&plan->source_reference[from], 3));
    affine to_parent = matrix_inverse(state->map->model->nodes[parent].reference);
    return affine_vector(&to_parent, quat_rotate(quat_inverse(plan->joints[parent].alignment),
                                                 affine_vector(&plan->to_model, slid)));
}

static vec3 find_travelling_position(const retargeter *state, uint32_t node) {
    const retarget_plan *plan = state->plan;
    vec3 position = scaled_source_position(state, node);
    if (state->map->joints[node].part == PART_HIPS) return vec3_add(position, state->hips_shift);
    if (plan->is_posed && state->map->model->nodes[node].is_deforming) return position;
    vec3 start =
        affine_point(&plan->to_model,
                     affine_column(&plan->source_reference[state->map->joints[node].source], 3));
    return vec3_add(rig_position(state->map->model, node), vec3_subtract(position, start));
}

// Computes every node's matrix from the rotations, scales and corrections.
static void place_joints(retargeter *state) {
    const retarget_plan *plan = state->plan;
    const rig *model = state->map->model;
    for (uint32_t i = 0; i < model->count; i++) {
        uint32_t node = plan->order[i], parent = plan->joints[node].parent;
        joint_state *joint = &state->joints[node];
        const joint_match *match = &state->map->joints[node];
        const affine *above = parent == KILN_NONE ? &AFFINE_IDENTITY : &state->world[parent];
        if (match->part == KILN_NONE && parent != KILN_NONE)
            joint->correction = state->joints[parent].correction;
        affine *world = &state->world[node];
        *world = affine_multiply(*above, joint->from_parent);
        if (match->source == KILN_NONE) continue;
        vec3 position = plan->joints[node].travels
                            ? find_travelling_position(state, node)
                            : vec3_add(affine_column(world, 3),
                                       affine_vector(above, measure_slide(state, node)));
        *world = affine_multiply(
            make_similarity(1, quat_multiply(joint->correction, joint->rotation), (vec3){0}),
            affine_multiply(model->nodes[node].reference,
                            affine_from((transform){{0, 0, 0}, QUAT_IDENTITY, joint->scale})));
        matrix_set_translation(world, position);
    }
}

typedef struct leg {
    uint32_t thigh, shin, foot, toe;
} leg;

static leg find_leg(const humanoid *body, int side) {
    return (leg){humanoid_joint(body, PART_THIGH, side), humanoid_joint(body, PART_SHIN, side),
                 humanoid_joint(body, PART_FOOT, side), humanoid_joint(body, PART_TOE, side)};
}

// Returns where an ankle belongs. Every term is fixed to the source's foot, so the goal is still
// whenever that foot is.
static vec3 find_ankle_goal(const retargeter *state, leg own, leg other) {
    const retarget_plan *plan = state->plan;
    quat rotation = state->joints[own.foot].rotation;
    // Wider hips stand with their feet farther apart.
    vec3 left = vec3_cross(plan->up, plan->forward);
    double stance = (vec3_length(rig_vector(state->map->model, other.thigh, own.thigh)) -
                     plan->scale * vec3_distance(source_position(plan, own.thigh),
                                                 source_position(plan, other.thigh))) /
                    2;
    if (part_side(state->map->joints[own.foot].part) == SIDE_RIGHT) stance = -stance;
    vec3 goal = vec3_add_scaled(scaled_source_position(state, own.foot),
                                quat_rotate(rotation, left), stance);
    if (own.toe == KILN_NONE || plan->is_pose_unknown) return goal;

    // While the heel is raised, the foot pivots on the model's own ball, and not on the source's.
    vec3 tilted_up = quat_rotate(rotation, plan->up),
         excess = excess_length(plan, own.foot, own.toe);
    double heel_lift = -vec3_dot(quat_rotate(rotation, plan->forward), plan->up);
    double weight =
        fmin(fmax(20 * heel_lift, 0), 1) * fmin(fmax(1 + 2 * vec3_dot(tilted_up, plan->up), 0), 1);
    vec3 tilted = quat_rotate(rotation, excess),
         flat = quat_rotate(align_direction(tilted_up, plan->up), tilted);
    return vec3_add_scaled(goal, vec3_subtract(flat, tilted), weight);
}

// Bends a leg so that its ankle reaches the goal. The knee stays in the plane that it was in.
static void solve_leg(retargeter *state, leg joints, vec3 goal) {
    vec3 hip = vec3_add(position_of(state, joints.thigh), state->hips_shift);
    vec3 upper = vec3_subtract(position_of(state, joints.shin), position_of(state, joints.thigh)),
         lower = vec3_subtract(position_of(state, joints.foot), position_of(state, joints.shin));
    double a = vec3_length(upper), b = vec3_length(lower), distance = vec3_distance(hip, goal);
    if (!(a > 0 && b > 0 && distance > 0)) return;
    vec3 old_axis = vec3_normalize(vec3_add(upper, lower)),
         axis = vec3_normalize(vec3_subtract(goal, hip));
    // A straight leg has no plane, so the knee is drawn a little towards the front of the thigh.
    vec3 front = quat_rotate(state->joints[joints.thigh].rotation, state->plan->forward);
    vec3 pole = vec3_normalize(project_on_plane(upper, old_axis));
    double bend = vec3_length(project_on_plane(upper, old_axis)) / a;
    pole = vec3_lerp(project_on_plane(front, old_axis), pole, fmin(bend / 0.1, 1));
    quat swing = align_direction(old_axis, axis);
    pole = vec3_normalize(project_on_plane(quat_rotate(swing, pole), axis));

    double along = fmin(fmax((a * a - b * b + distance * distance) / (2 * distance), -a), a);
    vec3 knee = vec3_add_scaled(vec3_scale(axis, along), pole, sqrt(a * a - along * along));
    quat thigh = quat_multiply(align_direction(quat_rotate(swing, upper), knee), swing);
    state->joints[joints.thigh].correction = thigh;
    state->joints[joints.shin].correction = quat_multiply(
        align_direction(quat_rotate(thigh, lower), vec3_subtract(vec3_scale(axis, distance), knee)),
        thigh);
}

// Moves the hips so that the hip joints follow the source's, and then bends the legs.
static void plant_feet(retargeter *state) {
    leg legs[2] = {find_leg(&state->map->body, SIDE_LEFT), find_leg(&state->map->body, SIDE_RIGHT)};
    vec3 shift = {0}, goals[2];
    for (int side = 0; side < 2; side++)
        shift = vec3_add_scaled(shift,
                                vec3_subtract(scaled_source_position(state, legs[side].thigh),
                                              position_of(state, legs[side].thigh)),
                                0.5);
    state->hips_shift = shift;
    if (legs[0].foot == KILN_NONE || legs[1].foot == KILN_NONE) return;
    for (int side = 0; side < 2; side++)
        goals[side] = find_ankle_goal(state, legs[side], legs[!side]);
    // Where a leg is too short for its goal, the hips give way.
    for (int pass = 0; pass < 8; pass++) {
        leg joints = legs[pass % 2];
        vec3 hip = position_of(state, joints.thigh), knee = position_of(state, joints.shin);
        vec3 to_goal = vec3_subtract(goals[pass % 2], vec3_add(hip, state->hips_shift));
        double missing = vec3_length(to_goal) - vec3_distance(hip, knee) -
                         vec3_distance(knee, position_of(state, joints.foot));
        if (missing > 0)
            state->hips_shift =
                vec3_add_scaled(state->hips_shift, vec3_normalize(to_goal), missing);
    }
    for (int side = 0; side < 2; side++) solve_leg(state, legs[side], goals[side]);
}

static void solve_retargeted(void *context, const pose_sampler *source, affine *world) {
    retargeter *state = context;
    const retarget_plan *plan = state->plan;
    state->source = source;
    state->world = world;
    read_source_pose(state);
    place_joints(state);
    if (!state->map->is_humanoid) return;
    plant_feet(state);
    place_joints(state);
    if (plan->carrier == KILN_NONE) return;
    uint32_t hips = humanoid_joint(&state->map->body, PART_HIPS, 0);
    vec3 travel = vec3_subtract(position_of(state, hips), rig_position(state->map->model, hips));
    matrix_set_translation(&world[plan->carrier],
                           vec3_add(rig_position(state->map->model, plan->carrier),
                                    project_on_plane(travel, plan->up)));
}

static void match_axes(const retarget_plan *plan, uint32_t node, int axes[3]) {
    const affine *ours = &plan->map->model->nodes[node].reference;
    quat to_source = quat_multiply(
        quat_inverse(quat_multiply(
            plan->facing,
            matrix_rotation(&plan->source_reference[plan->map->joints[node].source]))),
        plan->joints[node].alignment);
    for (int c = 0; c < 3; c++) {
        vec3 axis = nearest_axis(quat_rotate(to_source, affine_column(ours, c)));
        axes[c] = axis.x != 0 ? 0 : axis.y != 0 ? 1 : 2;
    }
}

pose_solver make_retarget_solver(arena *memory, const retarget_plan *plan) {
    const bone_map *map = plan->map;
    retargeter state = {.plan = plan,
                        .map = map,
                        .joints = ALLOC(memory, joint_state, map->model->count),
                        .inverse_references = ALLOC(memory, quat, map->source->count),
                        .deltas = ALLOC(memory, quat, map->source->count),
                        .dropped_stretch = KILN_NONE};
    for (uint32_t i = 0; i < map->source->count; i++)
        state.inverse_references[i] =
            quat_inverse(quat_multiply(plan->facing, matrix_rotation(&plan->source_reference[i])));
    bool *is_driven = ALLOC(memory, bool, map->model->count);
    for (uint32_t i = 0; i < map->model->count; i++) {
        const rig_node *node = &map->model->nodes[i];
        uint32_t parent = plan->joints[i].parent, source = map->joints[i].source;
        state.joints[i].from_parent =
            parent == KILN_NONE
                ? node->reference
                : affine_multiply(matrix_inverse(map->model->nodes[parent].reference),
                                  node->reference);
        if (source != KILN_NONE) match_axes(plan, i, state.joints[i].axes);
        is_driven[i] = node->is_bound || parent != node->parent || i == plan->carrier ||
                       (source != KILN_NONE &&
                        (node->is_joint || node->is_deforming || map->source->nodes[source].moves));
    }
    return (pose_solver){solve_retargeted, COPY(memory, &state, 1), is_driven};
}

uint32_t find_dropped_stretch(const pose_solver *solver) {
    return ((const retargeter *)solver->context)->dropped_stretch;
}
