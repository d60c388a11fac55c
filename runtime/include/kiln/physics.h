// libkiln-physics: rigid bodies, on ODE. Metres, kilograms and seconds. A game that doesn't link
// this library doesn't link ODE. ODE has global state, so keep every simulation on one thread.
#ifndef KILN_PHYSICS_H
#define KILN_PHYSICS_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_physics kiln_physics;

// Zero is none, and one that has been removed stays invalid.
typedef struct kiln_rigid_body {
    uint32_t slot, generation;
} kiln_rigid_body;

// Two bodies have begun to touch, or have parted.
typedef struct kiln_contact {
    kiln_rigid_body bodies[2];
    bool began, is_trigger;
    // Of a beginning:
    kiln_vec3 position;
    kiln_vec3 normal; // from the second body to the first
    float speed;      // at which they met
    uint32_t reserved[4];
} kiln_contact;

// Zero is the default of every field.
typedef struct kiln_physics_options {
    uint32_t capacity;        // the most bodies; 1024
    const kiln_vec3 *gravity; // 9.81 down
    // Called at the end of a step, so it may add and remove bodies.
    void (*on_contact)(void *context, const kiln_contact *contact);
    void *context;
    kiln_allocator allocator; // for Kiln's own memory; ODE uses malloc
    uint64_t reserved[4];
} kiln_physics_options;

kiln_physics *kiln_physics_create(const kiln_physics_options *options, kiln_error *error);
void kiln_physics_destroy(kiln_physics *physics); // accepts NULL

// Steps longer than 1/120 s are divided, and one over a second is cut to that. One that is not
// above 0 does nothing. Forces last for one call.
void kiln_physics_step(kiln_physics *physics, float seconds);

typedef enum kiln_collision_shape {
    KILN_COLLISION_BOX,
    KILN_COLLISION_SPHERE,
    KILN_COLLISION_CAPSULE, // along its own y
    KILN_COLLISION_HULLS,   // all of a model's cooked hulls, as one body
    KILN_COLLISION_MESH,    // a model's collision mesh, or a terrain; never dynamic
} kiln_collision_shape;

typedef enum kiln_motion_type {
    KILN_DYNAMIC,
    KILN_STATIC,
    KILN_KINEMATIC, // moves at the velocity that it is given, and nothing stops it
} kiln_motion_type;

typedef struct kiln_rigid_body_state {
    kiln_vec3 position; // of the shape's centre, or of the model's origin
    kiln_quat rotation; // zero is none
    kiln_vec3 velocity; // of its centre of mass
    KILN_RENAMED(kiln_vec3, angular_velocity, spin); // radians a second, about the world's axes
    bool asleep;
} kiln_rigid_body_state;

typedef struct kiln_rigid_body_options {
    KILN_RENAMED(kiln_collision_shape, shape, solid);
    kiln_motion_type motion;
    kiln_vec3 half_size;     // of a box
    float radius, length;    // of a sphere or a capsule; the length leaves out the caps
    float scale;             // of the asset; 1
    const kiln_asset *asset; // for hulls or a mesh; it must stay open
    kiln_rigid_body_state state;
    float mass;        // that of its volume in wood, at 500 kg/m³
    float friction;    // 0.6, and below 0 for none; a pair uses the geometric mean
    float restitution; // 0 to 1; a pair uses the larger
    uint32_t layers;   // a bit for each that it is on; the first
    uint32_t mask;     // two bodies meet if each is on a layer of the other's mask; all
    bool is_trigger;   // reports contacts, and stops nothing
    bool never_sleeps;
    void *user;
    uint64_t reserved[4];
} kiln_rigid_body_options;

// A zeroed body, with an error, if the simulation is full or the options make no sense.
kiln_rigid_body kiln_physics_add(kiln_physics *physics, const kiln_rigid_body_options *options,
                                 kiln_error *error);

// For a body that is not there, or a number that is not finite, these do nothing and return false.
bool kiln_physics_remove(kiln_physics *physics, kiln_rigid_body body);
bool kiln_physics_get(const kiln_physics *physics, kiln_rigid_body body,
                      kiln_rigid_body_state *state);
bool kiln_physics_set(kiln_physics *physics, kiln_rigid_body body,
                      const kiln_rigid_body_state *state);
void *kiln_physics_user(const kiln_physics *physics, kiln_rigid_body body);

// These wake a dynamic body. `at` is a point in the world, or NULL for the centre of mass.
bool kiln_physics_force(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newtons,
                        const kiln_vec3 *at);
bool kiln_physics_torque(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_metres);
bool kiln_physics_impulse(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_seconds,
                          const kiln_vec3 *at);

KILN_END_DECLS

#endif
