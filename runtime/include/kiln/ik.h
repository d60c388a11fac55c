// Inverse kinematics (IK): two-bone limbs, look-at, and feet on the collision world. As the
// blending functions do, these read and write only a pose's `local` transforms, so call
// kiln_pose_resolve afterwards. Joints may be scaled or mirrored. No function allocates memory.
//
// Positions and directions are in model space. A `weight` is clamped to between 0, which changes
// nothing, and 1. The pose also stays as it is if a joint is invalid or a number is not finite.
#ifndef KILN_IK_H
#define KILN_IK_H

#include <kiln/pose.h>
#include <kiln/world.h>

KILN_BEGIN_DECLS

// ---- Two-bone IK

// An arm or a leg. Other nodes, such as twist joints, may lie between its three joints.
typedef struct kiln_limb {
    uint32_t root, middle, end; // such as the hip, the knee and the ankle
    kiln_vec3 bend_direction;   // where the middle joint points, in the space of its parent
    uint32_t reserved[2];
} kiln_limb;

// Initialises a limb from the names of its joints. `bend_direction` is where the middle joint moves
// in the rest pose when the limb bends, such as +Z for a knee. It decides how a straight limb
// bends. If a joint is missing or is not below the one before it, this returns false and an error.
bool kiln_limb_init(const kiln_asset *asset, const char *root, const char *middle, const char *end,
                    kiln_vec3 bend_direction, kiln_limb *limb, kiln_error *error);

// Rotates a limb's root and middle joints so that its end is at `target`. If that is out of reach,
// the end gets as near as it can, and no bone stretches. The middle joint points at the position
// `pole`. If `pole` is NULL, or in line with the root and the target, the limb keeps its twist.
void kiln_two_bone_ik(const kiln_asset *asset, kiln_pose *pose, const kiln_limb *limb,
                      kiln_vec3 target, const kiln_vec3 *pole, float weight);

// ---- Look-at

enum { KILN_LOOK_AT_JOINTS = 8 };

// A joint that turns towards a target, such as a head or a turret.
typedef struct kiln_look_at {
    uint32_t joint;
    // How many joints share the turn equally: `joint` and its nearest ancestors, up to
    // KILN_LOOK_AT_JOINTS in all.
    uint32_t joint_count;
    float max_angle;       // the largest turn away from the animated direction, in radians
    kiln_vec3 forward, up; // in the joint's space
    uint32_t reserved[3];
} kiln_look_at;

// Initialises a look-at for the joint with this name, which faces `forward` in the rest pose. It
// turns that joint alone, by up to 80 degrees. If there is no such joint, or `forward` is zero,
// this returns false and an error.
bool kiln_look_at_init(const kiln_asset *asset, const char *joint, kiln_vec3 forward,
                       kiln_look_at *look_at, kiln_error *error);

// Turns the joint to face the position `target`, without rolling it. `weight` scales the angle.
void kiln_look_at_apply(const kiln_asset *asset, kiln_pose *pose, const kiln_look_at *look_at,
                        kiln_vec3 target, float weight);

// ---- Foot IK

enum { KILN_FOOT_IK_LEGS = 8 };

// The smoothed ground under one foot. kiln_foot_ik_update maintains it.
typedef struct kiln_foot_contact {
    float height;                      // of the ground under the ankle
    kiln_vec3 normal;                  // zero counts as +Y
    kiln_body body;                    // what the foot is over, or a zeroed handle
    kiln_vec3 body_point, body_normal; // the same ground, in that body's space
} kiln_foot_contact;

// Fits clips that were made on the plane y = 0 to uneven ground. Fill in the settings and leave the
// rest zeroed. Lengths are in model space, so they scale with the model.
typedef struct kiln_foot_ik {
    uint32_t pelvis; // a joint above all the legs, which moves with the lowest foot
    uint32_t leg_count;
    kiln_limb legs[KILN_FOOT_IK_LEGS];
    float max_step; // how far above and below y = 0 to look for the ground
    float max_tilt; // the steepest slope that a foot aligns to, in radians
    // The offset from each ankle to a second ray, which keeps the toes out of a step; zero for
    // none.
    kiln_vec3 toe;
    float smoothing_seconds; // the time constant with which a foot crosses an edge; 0 for none
    kiln_filter filter;

    kiln_foot_contact contacts[KILN_FOOT_IK_LEGS];
    uint64_t reserved[4];
} kiln_foot_ik;

// Casts rays for the ground under each foot of the animated pose, and advances the smoothing by
// `seconds`. `transform` is the model's world transform. Only edges are smoothed, so feet do not
// lag on a slope or a moving platform. A foot with no ground in range returns to y = 0.
void kiln_foot_ik_update(const kiln_asset *asset, const kiln_pose *pose, kiln_foot_ik *feet,
                         const kiln_world *world, const kiln_affine *transform, float seconds);

// Moves the pelvis and the legs so that each foot is as far above its ground as the animation has
// it above y = 0, and tilts the feet to the ground.
void kiln_foot_ik_apply(const kiln_asset *asset, kiln_pose *pose, const kiln_foot_ik *feet,
                        float weight);

KILN_END_DECLS

#endif
