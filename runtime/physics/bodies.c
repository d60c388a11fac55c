// Adds and removes rigid bodies, gets and sets their state, and applies forces to them.
#include "runtime/physics/simulation.h"

body_slot *kiln_find_body_slot(const kiln_physics *physics, kiln_rigid_body body) {
    body_slot *r = body.slot < physics->slots_used ? &physics->slots[body.slot] : NULL;
    return r && r->body && r->handle.generation == body.generation ? r : NULL;
}

// ODE aborts on what overflows, so absurd values count as not finite.
static bool is_in_range(kiln_vec3 v) { return kiln_length(v) < 1e12f; }

static bool is_valid_state(const kiln_rigid_body_state *state) {
    return is_in_range(state->position) && is_in_range(state->velocity) &&
           is_in_range(state->angular_velocity) &&
           isfinite(kiln_quat_dot(state->rotation, state->rotation));
}

static bool is_valid_size(float value) { return value >= 1e-6f && value <= 1e6f; }

// Fills in the defaults and validates the options. Returns an error message, or NULL.
static const char *resolve_options(kiln_rigid_body_options *o) {
    if (o->scale == 0) o->scale = 1;
    if (o->layers == 0) o->layers = 1;
    if (o->mask == 0) o->mask = UINT32_MAX;
    o->friction = o->friction == 0 ? 0.6f : kiln_clamp(o->friction, 0, 1e6f);
    o->restitution = kiln_clamp(o->restitution, 0, 1);
    if (!is_valid_state(&o->state) || !(o->mass == 0 || (o->mass >= 1e-9f && o->mass < 1e15f)) ||
        o->motion > KILN_KINEMATIC)
        return "its state, mass or motion is out of range";
    switch (o->shape) {
    case KILN_COLLISION_BOX:
        return is_valid_size(o->half_size.x) && is_valid_size(o->half_size.y) &&
                       is_valid_size(o->half_size.z)
                   ? NULL
                   : "a box needs a half size";
    case KILN_COLLISION_SPHERE: return is_valid_size(o->radius) ? NULL : "a sphere needs a radius";
    case KILN_COLLISION_CAPSULE:
        return is_valid_size(o->radius) && is_valid_size(o->length)
                   ? NULL
                   : "a capsule needs a radius and a length";
    case KILN_COLLISION_HULLS:
        return o->asset && o->asset->hulls.count && is_valid_size(o->scale)
                   ? NULL
                   : "hulls need a model that has some, and a scale";
    case KILN_COLLISION_MESH:
        if (o->motion == KILN_DYNAMIC) return "a mesh must be static or kinematic; use its hulls";
        return o->asset && (o->asset->triangles.count || o->asset->terrain.count) &&
                       is_valid_size(o->scale)
                   ? NULL
                   : "a mesh needs a terrain or a model that has one, and a scale";
    default: return "its collision shape is unknown";
    }
}

kiln_rigid_body kiln_physics_add(kiln_physics *physics, const kiln_rigid_body_options *options,
                                 kiln_error *error) {
    kiln_rigid_body_options resolved = *options;
    const char *problem = resolve_options(&resolved);
    bool is_full = physics->first_free == physics->options.capacity;
    if (problem) kiln_fail(error, KILN_ERROR_ARGUMENT, "the body cannot be made: %s", problem);
    if (is_full)
        kiln_fail(error, KILN_ERROR_MEMORY, "the simulation is full, with %u bodies",
                  physics->options.capacity);
    if (problem || is_full) return (kiln_rigid_body){0};

    body_slot *r = &physics->slots[physics->first_free];
    physics->slots_used += physics->first_free == physics->slots_used;
    physics->first_free = r->next_free;
    r->options = resolved;
    r->body = dBodyCreate(physics->world);
    if (!kiln_create_geoms(physics, r, error)) {
        kiln_physics_remove(physics, r->handle);
        return (kiln_rigid_body){0};
    }
    if (resolved.motion != KILN_DYNAMIC) dBodySetKinematic(r->body);
    dBodySetAutoDisableFlag(r->body, resolved.motion == KILN_DYNAMIC && !resolved.never_sleeps);
    dBodySetFiniteRotationMode(r->body, 1);
    kiln_physics_set(physics, r->handle, &resolved.state);
    return r->handle;
}

bool kiln_physics_remove(kiln_physics *physics, kiln_rigid_body body) {
    body_slot *r = kiln_find_body_slot(physics, body);
    if (!r) return false;
    kiln_wake_neighbours(physics, r);
    for (uint32_t i = 0; i < r->geom_count; i++) dGeomDestroy(r->geoms[i].geometry);
    dBodyDestroy(r->body);
    kiln_release(physics->options.allocator, r->geoms);
    *r = (body_slot){.handle = {body.slot, body.generation == UINT32_MAX ? 1 : body.generation + 1},
                     .next_free = physics->first_free};
    physics->first_free = body.slot;
    return true;
}

bool kiln_physics_get(const kiln_physics *physics, kiln_rigid_body body,
                      kiln_rigid_body_state *state) {
    const body_slot *r = kiln_find_body_slot(physics, body);
    if (!r) return false;
    const dReal *q = dBodyGetQuaternion(r->body);
    kiln_quat rotation = {(float)q[1], (float)q[2], (float)q[3], (float)q[0]};
    *state = (kiln_rigid_body_state){
        kiln_subtract(from_ode(dBodyGetPosition(r->body)), kiln_quat_rotate(rotation, r->centre)),
        rotation, from_ode(dBodyGetLinearVel(r->body)), from_ode(dBodyGetAngularVel(r->body)),
        r->options.motion == KILN_DYNAMIC && !dBodyIsEnabled(r->body)};
    return true;
}

bool kiln_physics_set(kiln_physics *physics, kiln_rigid_body body,
                      const kiln_rigid_body_state *state) {
    body_slot *r = kiln_find_body_slot(physics, body);
    if (!r || !is_valid_state(state)) return false;
    kiln_quat q = kiln_quat_normalize(state->rotation);
    kiln_vec3 centre = kiln_add(state->position, kiln_quat_rotate(q, r->centre));
    float moves = r->options.motion != KILN_STATIC ? 1.0f : 0.0f;
    kiln_vec3 velocity = kiln_scale(state->velocity, moves),
              angular_velocity = kiln_scale(state->angular_velocity, moves);
    dBodySetPosition(r->body, centre.x, centre.y, centre.z);
    dBodySetQuaternion(r->body, (dQuaternion){q.w, q.x, q.y, q.z});
    dBodySetLinearVel(r->body, velocity.x, velocity.y, velocity.z);
    dBodySetAngularVel(r->body, angular_velocity.x, angular_velocity.y, angular_velocity.z);
    bool is_still = r->options.motion == KILN_DYNAMIC
                        ? state->asleep
                        : kiln_length(velocity) + kiln_length(angular_velocity) == 0;
    (is_still ? dBodyDisable : dBodyEnable)(r->body);
    r->was_teleported = true;
    kiln_wake_neighbours(physics, r);
    return true;
}

void *kiln_physics_user(const kiln_physics *physics, kiln_rigid_body body) {
    const body_slot *r = kiln_find_body_slot(physics, body);
    return r ? r->options.user : NULL;
}

// Wakes a body, and computes the torque of `force` about its centre of mass. Returns NULL if the
// body is not dynamic or a value is out of range.
static body_slot *wake_for_force(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 force,
                                 const kiln_vec3 *at, kiln_vec3 *torque) {
    body_slot *r = kiln_find_body_slot(physics, body);
    if (!r || r->options.motion != KILN_DYNAMIC || !is_in_range(force) || (at && !is_in_range(*at)))
        return NULL;
    *torque = at ? kiln_cross(kiln_subtract(*at, from_ode(dBodyGetPosition(r->body))), force)
                 : kiln_v3(0, 0, 0);
    dBodyEnable(r->body);
    return r;
}

bool kiln_physics_force(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newtons,
                        const kiln_vec3 *at) {
    kiln_vec3 torque;
    body_slot *r = wake_for_force(physics, body, newtons, at, &torque);
    if (!r) return false;
    r->force = kiln_add(r->force, newtons);
    r->torque = kiln_add(r->torque, torque);
    return true;
}

bool kiln_physics_torque(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_metres) {
    kiln_vec3 none;
    body_slot *r = wake_for_force(physics, body, newton_metres, NULL, &none);
    if (r) r->torque = kiln_add(r->torque, newton_metres);
    return r;
}

bool kiln_physics_impulse(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_seconds,
                          const kiln_vec3 *at) {
    kiln_vec3 torque;
    body_slot *r = wake_for_force(physics, body, newton_seconds, at, &torque);
    if (!r) return false;
    dMass mass;
    dBodyGetMass(r->body, &mass);
    dMatrix3 inverse;
    dVector3 local, change, turned;
    dInvertPDMatrix(mass.I, inverse, 3);
    dBodyVectorFromWorld(r->body, torque.x, torque.y, torque.z, local);
    dMultiply0_331(change, inverse, local);
    dBodyVectorToWorld(r->body, change[0], change[1], change[2], turned);
    kiln_vec3 velocity = kiln_add_scaled(from_ode(dBodyGetLinearVel(r->body)), newton_seconds,
                                         (float)(1 / mass.mass));
    kiln_vec3 angular_velocity = kiln_add(from_ode(dBodyGetAngularVel(r->body)), from_ode(turned));
    dBodySetLinearVel(r->body, velocity.x, velocity.y, velocity.z);
    dBodySetAngularVel(r->body, angular_velocity.x, angular_velocity.y, angular_velocity.z);
    return true;
}
