// libkiln-physics: rigid-body simulation, built on ODE. Units are metres, kilograms and seconds.
// Only games that link this library need ODE. ODE has global state, so run all simulations on one
// thread.
#ifndef KILN_PHYSICS_H
#define KILN_PHYSICS_H

#include <kiln/asset.h>

KILN_BEGIN_DECLS

typedef struct kiln_physics kiln_physics;

// A handle to a rigid body. A zeroed handle is invalid, and a removed body's handle stays invalid.
typedef struct kiln_rigid_body {
    uint32_t slot, generation;
} kiln_rigid_body;

// A contact event: two bodies have started or stopped touching.
typedef struct kiln_contact {
    kiln_rigid_body bodies[2];
    bool began, is_trigger;
    // These are set only if `began` is true.
    kiln_vec3 position;
    kiln_vec3 normal; // from the second body to the first
    float speed;      // the closing speed along the normal
    uint32_t reserved[4];
} kiln_contact;

// Options for kiln_physics_create. Zero selects each field's default.
typedef struct kiln_physics_options {
    uint32_t capacity;        // the maximum number of bodies; default 1024
    const kiln_vec3 *gravity; // default (0, -9.81, 0)
    // Called at the end of a step, so it may add and remove bodies.
    void (*on_contact)(void *context, const kiln_contact *contact);
    void *context;
    kiln_allocator allocator; // for Kiln's own memory; ODE uses malloc
    uint64_t reserved[4];
} kiln_physics_options;

// Creates an empty simulation. `options` may be NULL. Returns NULL and an error if an option is out
// of range or memory runs out.
kiln_physics *kiln_physics_create(const kiln_physics_options *options, kiln_error *error);

// Destroys a simulation and all of its bodies. It does nothing for NULL.
void kiln_physics_destroy(kiln_physics *physics);

// Advances the simulation in substeps of at most 1/120 s, and then clears all forces and torques
// and reports contacts. `seconds` is clamped to 1. Nothing happens if it is not positive.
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
    KILN_KINEMATIC, // moves at the velocity that you set, and is not affected by collisions
} kiln_motion_type;

typedef struct kiln_rigid_body_state {
    kiln_vec3 position; // of the shape's centre, or of the model's origin
    kiln_quat rotation; // all zeros means no rotation
    kiln_vec3 velocity; // of its centre of mass
    KILN_RENAMED(kiln_vec3, angular_velocity, spin); // radians a second, about the world's axes
    bool asleep;
} kiln_rigid_body_state;

// Describes a rigid body for kiln_physics_add. Zero selects each field's default.
typedef struct kiln_rigid_body_options {
    KILN_RENAMED(kiln_collision_shape, shape, solid);
    kiln_motion_type motion;
    kiln_vec3 half_size;     // of a box
    float radius, length;    // of a sphere or a capsule; the length leaves out the caps
    float scale;             // the asset's uniform scale; default 1
    const kiln_asset *asset; // for hulls or a mesh; it must stay open
    kiln_rigid_body_state state;
    float mass;        // by default, its volume times 500 kg/m³
    float friction;    // default 0.6, or negative for none; a pair uses the geometric mean
    float restitution; // 0 to 1; a pair uses the larger
    uint32_t layers;   // a bit for each layer that it is on; default 1
    uint32_t mask;     // two bodies collide if each is on a layer in the other's mask; default all
    bool is_trigger;   // reports contacts, but has no collision response
    bool never_sleeps;
    void *user;
    uint64_t reserved[4];
} kiln_rigid_body_options;

// Adds a rigid body and returns its handle. If the simulation is full or the options are invalid,
// it returns a zeroed handle and an error.
kiln_rigid_body kiln_physics_add(kiln_physics *physics, const kiln_rigid_body_options *options,
                                 kiln_error *error);

// Removes a body and wakes those that touch it. Returns false if the handle is invalid.
bool kiln_physics_remove(kiln_physics *physics, kiln_rigid_body body);

// Reads a body's position, rotation and velocities. Returns false if the handle is invalid.
bool kiln_physics_get(const kiln_physics *physics, kiln_rigid_body body,
                      kiln_rigid_body_state *state);

// Teleports a body and sets its velocities. If the handle is invalid or a value is not finite, it
// returns false and changes nothing.
bool kiln_physics_set(kiln_physics *physics, kiln_rigid_body body,
                      const kiln_rigid_body_state *state);

// Returns the body's `user` pointer, or NULL if the handle is invalid.
void *kiln_physics_user(const kiln_physics *physics, kiln_rigid_body body);

// Applies a force during the next kiln_physics_step, and wakes the body. `at` is a point in world
// space, or NULL for the centre of mass. Returns false if the handle is invalid, the body is not
// dynamic or a value is not finite.
bool kiln_physics_force(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newtons,
                        const kiln_vec3 *at);

// Applies a world-space torque during the next kiln_physics_step, and wakes the body. It fails as
// kiln_physics_force does.
bool kiln_physics_torque(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_metres);

// Applies an impulse immediately, and wakes the body. `at` and the result are as for
// kiln_physics_force.
bool kiln_physics_impulse(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_seconds,
                          const kiln_vec3 *at);

KILN_END_DECLS

#endif
