// Foot IK: finds the ground under each foot, and moves the pelvis, legs and feet to it.
#include "runtime/core/animation/ik_math.h"

static const kiln_vec3 UP = {0, 1, 0};

static uint32_t count_legs(const kiln_foot_ik *feet) {
    return feet->leg_count < KILN_FOOT_IK_LEGS ? feet->leg_count : KILN_FOOT_IK_LEGS;
}

static bool has_valid_legs(const kiln_asset *asset, const kiln_foot_ik *feet) {
    for (const kiln_limb *leg = feet->legs; leg < feet->legs + count_legs(feet); leg++)
        if (!kiln_is_valid_limb(asset, leg) || !kiln_is_descendant(asset, leg->root, feet->pelvis))
            return false;
    return feet->leg_count > 0;
}

static kiln_vec3 get_normal(const kiln_foot_contact *contact) {
    return contact->normal.y > 0 ? contact->normal : UP;
}

// The world as one model sees it.
typedef struct ground_probe {
    const kiln_foot_ik *feet;
    const kiln_world *world;
    kiln_affine to_world, to_model;
} ground_probe;

// Returns the height at (x, z) of `position` of a plane that is not vertical.
static float get_plane_height(kiln_vec3 point, kiln_vec3 normal, kiln_vec3 position) {
    return point.y -
           (normal.x * (position.x - point.x) + normal.z * (position.z - point.z)) / normal.y;
}

// Casts a ray down through `ankle` plus `offset`. If the plane that it hits is higher at the ankle
// than `ground` is, it replaces that.
static void probe_ground(const ground_probe *probe, kiln_vec3 ankle, kiln_vec3 offset,
                         kiln_foot_contact *ground) {
    const float steepest = 1.4f;
    const kiln_foot_ik *feet = probe->feet;
    kiln_vec3 top = {ankle.x + offset.x, feet->max_step, ankle.z + offset.z},
              bottom = {top.x, -top.y, top.z};
    kiln_segment ray = {kiln_affine_point(&probe->to_world, top),
                        kiln_affine_point(&probe->to_world, bottom)};
    kiln_hit hit;
    if (!kiln_world_cast_segment(probe->world, &ray, feet->filter, &hit)) return;
    kiln_quat tilt = kiln_get_partial_swing(UP, kiln_affine_normal(&probe->to_model, hit.normal),
                                            kiln_clamp(feet->max_tilt, 0, steepest), 1);
    kiln_vec3 normal = kiln_quat_rotate(tilt, UP);
    float height = get_plane_height(kiln_lerp(top, bottom, hit.fraction), normal, ankle);
    if (!ground->body.generation || height > ground->height)
        *ground = (kiln_foot_contact){.height = height, .normal = normal, .body = hit.body};
}

// Returns the height under the ankle of the ground plane from the last update. That plane is fixed
// to its body, so it stays where it was when the model moves.
static float predict_height(const ground_probe *probe, const kiln_foot_contact *contact,
                            kiln_vec3 ankle) {
    const kiln_collider *collider = kiln_world_collider(probe->world, contact->body);
    if (!collider) return contact->height;
    kiln_affine to_model = kiln_affine_multiply(&probe->to_model, &collider->to_world);
    float height = get_plane_height(kiln_affine_point(&to_model, contact->body_point),
                                    kiln_affine_normal(&to_model, contact->body_normal), ankle);
    // After a teleport or a fall, the old plane is out of range.
    return fabsf(height) <= 2 * probe->feet->max_step ? height : contact->height;
}

// `kept` is the fraction of the distance to the new ground that remains after this update.
static void update_contact(const ground_probe *probe, kiln_vec3 ankle, float kept,
                           kiln_foot_contact *contact) {
    kiln_foot_contact ground = {.normal = UP};
    probe_ground(probe, ankle, kiln_v3(0, 0, 0), &ground);
    if (kiln_length(probe->feet->toe) > 0) probe_ground(probe, ankle, probe->feet->toe, &ground);
    ground.height += (predict_height(probe, contact, ankle) - ground.height) * kept;
    const kiln_collider *collider = kiln_world_collider(probe->world, ground.body);
    if (collider) {
        kiln_affine to_body = kiln_affine_multiply(&collider->to_model, &probe->to_world);
        ground.body_point = kiln_affine_point(&to_body, kiln_v3(ankle.x, ground.height, ankle.z));
        ground.body_normal = kiln_affine_normal(&to_body, ground.normal);
    }
    ground.normal = kiln_normalize(kiln_lerp(ground.normal, get_normal(contact), kept));
    if (isfinite(ground.height)) *contact = ground;
}

void kiln_foot_ik_update(const kiln_asset *asset, const kiln_pose *pose, kiln_foot_ik *feet,
                         const kiln_world *world, const kiln_affine *transform, float seconds) {
    ground_probe probe = {.feet = feet, .world = world, .to_world = *transform};
    if (!(seconds >= 0 && feet->max_step > 0) || !has_valid_legs(asset, feet) ||
        !kiln_affine_invert(transform, &probe.to_model))
        return;
    float kept = feet->smoothing_seconds > 0 ? expf(-seconds / feet->smoothing_seconds) : 0;
    for (uint32_t i = 0; i < count_legs(feet); i++) {
        kiln_affine ankle = kiln_get_relative_matrix(asset, pose, feet->legs[i].end, KILN_NONE);
        update_contact(&probe, kiln_affine_column(&ankle, 3), kept, &feet->contacts[i]);
    }
}

// Where a foot should be.
typedef struct foot_goal {
    float lift;
    kiln_vec3 position;
    kiln_aim local_sole, sole; // two directions in the sole's plane, in the foot's and model space
} foot_goal;

static foot_goal compute_goal(const kiln_affine *ankle, const kiln_foot_contact *contact,
                              float weight) {
    kiln_quat tilt = kiln_get_partial_swing(UP, get_normal(contact), INFINITY, weight);
    const kiln_aim flat = {{0, 0, 1}, {1, 0, 0}};
    foot_goal goal = {
        .position = kiln_affine_column(ankle, 3),
        .sole = {kiln_quat_rotate(tilt, flat.direction), kiln_quat_rotate(tilt, flat.side)}};
    // The ankle's animated height becomes its distance from the tilted ground.
    goal.lift = contact->height * weight + goal.position.y * (1 / kiln_quat_rotate(tilt, UP).y - 1);
    goal.position.y += goal.lift;
    kiln_affine to_foot;
    if (kiln_affine_invert(ankle, &to_foot)) goal.local_sole = kiln_transform_aim(&to_foot, flat);
    return goal;
}

void kiln_foot_ik_apply(const kiln_asset *asset, kiln_pose *pose, const kiln_foot_ik *feet,
                        float weight) {
    kiln_affine to_parent;
    if (!(weight > 0) || !has_valid_legs(asset, feet) ||
        !kiln_get_model_to_parent(asset, pose, feet->pelvis, &to_parent))
        return;
    foot_goal goals[KILN_FOOT_IK_LEGS];
    float min_lift = INFINITY;
    uint32_t count = count_legs(feet);
    for (uint32_t i = 0; i < count; i++) {
        kiln_affine ankle = kiln_get_relative_matrix(asset, pose, feet->legs[i].end, KILN_NONE);
        goals[i] = compute_goal(&ankle, &feet->contacts[i], kiln_min(weight, 1));
        if (!isfinite(goals[i].lift)) return;
        min_lift = kiln_min(min_lift, goals[i].lift);
    }
    // The lowest foot's leg keeps its animated shape, and the others bend more.
    kiln_vec3 *pelvis = &pose->local[feet->pelvis].translation;
    *pelvis = kiln_add_scaled(*pelvis, kiln_affine_vector(&to_parent, UP), min_lift);
    for (uint32_t i = 0; i < count; i++) {
        kiln_two_bone_ik(asset, pose, &feet->legs[i], goals[i].position, NULL, 1);
        kiln_aim_node(asset, pose, feet->legs[i].end, goals[i].local_sole, goals[i].sole);
    }
}
