#include "runtime/physics/simulation.h"

rigid *kiln_rigid_of(const kiln_physics *physics, kiln_rigid_body body) {
    rigid *r = body.slot < physics->slots_used ? &physics->rigids[body.slot] : NULL;
    return r && r->body && r->handle.generation == body.generation ? r : NULL;
}

// ODE aborts on what overflows, so absurd values count as not finite.
static bool is_sane(kiln_vec3 v) { return kiln_length(v) < 1e12f; }

static bool is_sane_state(const kiln_rigid_body_state *state) {
    return is_sane(state->position) && is_sane(state->velocity) &&
           is_sane(state->angular_velocity) &&
           isfinite(kiln_quat_dot(state->rotation, state->rotation));
}

static bool is_size(float value) { return value >= 1e-6f && value <= 1e6f; }

// Fills in the defaults. Returns NULL, or what is wrong.
static const char *settle_options(kiln_rigid_body_options *o) {
    if (o->scale == 0) o->scale = 1;
    if (o->layers == 0) o->layers = 1;
    if (o->mask == 0) o->mask = UINT32_MAX;
    o->friction = o->friction == 0 ? 0.6f : kiln_clamp(o->friction, 0, 1e6f);
    o->restitution = kiln_clamp(o->restitution, 0, 1);
    if (!is_sane_state(&o->state) || !(o->mass == 0 || (o->mass >= 1e-9f && o->mass < 1e15f)) ||
        o->motion > KILN_KINEMATIC)
        return "its state, mass or motion is out of range";
    switch (o->shape) {
    case KILN_COLLISION_BOX:
        return is_size(o->half_size.x) && is_size(o->half_size.y) && is_size(o->half_size.z)
                   ? NULL
                   : "a box needs a half size";
    case KILN_COLLISION_SPHERE: return is_size(o->radius) ? NULL : "a sphere needs a radius";
    case KILN_COLLISION_CAPSULE:
        return is_size(o->radius) && is_size(o->length) ? NULL
                                                        : "a capsule needs a radius and a length";
    case KILN_COLLISION_HULLS:
        return o->asset && o->asset->hulls.count && is_size(o->scale)
                   ? NULL
                   : "hulls need a model that has some, and a scale";
    case KILN_COLLISION_MESH:
        if (o->motion == KILN_DYNAMIC) return "a mesh must be static or kinematic; use its hulls";
        return o->asset && (o->asset->triangles.count || o->asset->terrain.count) &&
                       is_size(o->scale)
                   ? NULL
                   : "a mesh needs a terrain or a model that has one, and a scale";
    default: return "its solid is unknown";
    }
}

kiln_rigid_body kiln_physics_add(kiln_physics *physics, const kiln_rigid_body_options *options,
                                 kiln_error *error) {
    kiln_rigid_body_options chosen = *options;
    const char *problem = settle_options(&chosen);
    bool is_full = physics->first_free == physics->options.capacity;
    if (problem) kiln_fail(error, KILN_ERROR_ARGUMENT, "the body cannot be made: %s", problem);
    if (is_full)
        kiln_fail(error, KILN_ERROR_MEMORY, "the simulation is full, with %u bodies",
                  physics->options.capacity);
    if (problem || is_full) return (kiln_rigid_body){0};

    rigid *r = &physics->rigids[physics->first_free];
    physics->slots_used += physics->first_free == physics->slots_used;
    physics->first_free = r->next_free;
    r->options = chosen;
    r->body = dBodyCreate(physics->world);
    if (!kiln_make_pieces(physics, r, error)) {
        kiln_physics_remove(physics, r->handle);
        return (kiln_rigid_body){0};
    }
    if (chosen.motion != KILN_DYNAMIC) dBodySetKinematic(r->body);
    dBodySetAutoDisableFlag(r->body, chosen.motion == KILN_DYNAMIC && !chosen.never_sleeps);
    dBodySetFiniteRotationMode(r->body, 1);
    kiln_physics_set(physics, r->handle, &chosen.state);
    return r->handle;
}

bool kiln_physics_remove(kiln_physics *physics, kiln_rigid_body body) {
    rigid *r = kiln_rigid_of(physics, body);
    if (!r) return false;
    kiln_wake_neighbours(physics, r);
    for (uint32_t i = 0; i < r->piece_count; i++) dGeomDestroy(r->pieces[i].geometry);
    dBodyDestroy(r->body);
    kiln_release(physics->options.allocator, r->pieces);
    *r = (rigid){.handle = {body.slot, body.generation == UINT32_MAX ? 1 : body.generation + 1},
                 .next_free = physics->first_free};
    physics->first_free = body.slot;
    return true;
}

bool kiln_physics_get(const kiln_physics *physics, kiln_rigid_body body,
                      kiln_rigid_body_state *state) {
    const rigid *r = kiln_rigid_of(physics, body);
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
    rigid *r = kiln_rigid_of(physics, body);
    if (!r || !is_sane_state(state)) return false;
    kiln_quat q = kiln_quat_normalize(state->rotation);
    kiln_vec3 centre = kiln_add(state->position, kiln_quat_rotate(q, r->centre));
    float moves = r->options.motion != KILN_STATIC ? 1.0f : 0.0f;
    kiln_vec3 velocity = kiln_scale(state->velocity, moves),
              spin = kiln_scale(state->angular_velocity, moves);
    dBodySetPosition(r->body, centre.x, centre.y, centre.z);
    dBodySetQuaternion(r->body, (dQuaternion){q.w, q.x, q.y, q.z});
    dBodySetLinearVel(r->body, velocity.x, velocity.y, velocity.z);
    dBodySetAngularVel(r->body, spin.x, spin.y, spin.z);
    bool is_still = r->options.motion == KILN_DYNAMIC
                        ? state->asleep
                        : kiln_length(velocity) + kiln_length(spin) == 0;
    (is_still ? dBodyDisable : dBodyEnable)(r->body);
    r->was_placed = true;
    kiln_wake_neighbours(physics, r);
    return true;
}

void *kiln_physics_user(const kiln_physics *physics, kiln_rigid_body body) {
    const rigid *r = kiln_rigid_of(physics, body);
    return r ? r->options.user : NULL;
}

// NULL unless it is dynamic and the push is sane. Gives the push's moment about the centre of mass.
static rigid *wake(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 push, const kiln_vec3 *at,
                   kiln_vec3 *moment) {
    rigid *r = kiln_rigid_of(physics, body);
    if (!r || r->options.motion != KILN_DYNAMIC || !is_sane(push) || (at && !is_sane(*at)))
        return NULL;
    *moment = at ? kiln_cross(kiln_subtract(*at, from_ode(dBodyGetPosition(r->body))), push)
                 : kiln_v3(0, 0, 0);
    dBodyEnable(r->body);
    return r;
}

bool kiln_physics_force(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newtons,
                        const kiln_vec3 *at) {
    kiln_vec3 moment;
    rigid *r = wake(physics, body, newtons, at, &moment);
    if (!r) return false;
    r->force = kiln_add(r->force, newtons);
    r->torque = kiln_add(r->torque, moment);
    return true;
}

bool kiln_physics_torque(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_metres) {
    kiln_vec3 none;
    rigid *r = wake(physics, body, newton_metres, NULL, &none);
    if (r) r->torque = kiln_add(r->torque, newton_metres);
    return r;
}

bool kiln_physics_impulse(kiln_physics *physics, kiln_rigid_body body, kiln_vec3 newton_seconds,
                          const kiln_vec3 *at) {
    kiln_vec3 moment;
    rigid *r = wake(physics, body, newton_seconds, at, &moment);
    if (!r) return false;
    dMass mass;
    dBodyGetMass(r->body, &mass);
    dMatrix3 inverse;
    dVector3 local, change, turned;
    dInvertPDMatrix(mass.I, inverse, 3);
    dBodyVectorFromWorld(r->body, moment.x, moment.y, moment.z, local);
    dMultiply0_331(change, inverse, local);
    dBodyVectorToWorld(r->body, change[0], change[1], change[2], turned);
    kiln_vec3 velocity = kiln_add_scaled(from_ode(dBodyGetLinearVel(r->body)), newton_seconds,
                                         (float)(1 / mass.mass));
    kiln_vec3 spin = kiln_add(from_ode(dBodyGetAngularVel(r->body)), from_ode(turned));
    dBodySetLinearVel(r->body, velocity.x, velocity.y, velocity.z);
    dBodySetAngularVel(r->body, spin.x, spin.y, spin.z);
    return true;
}
