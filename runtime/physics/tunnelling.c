// Continuous collision detection against meshes. Contacts push a shape back to the side of a face
// that its centre is on, so a shape tunnels only if its centre crosses the face. After each
// substep, a shrunken copy (the core) of each fast shape is swept to prevent that.
#include "runtime/physics/simulation.h"

static const float CORE = 0.75f; // of a geom's inner radius; the rest sinks in, to make contacts

static bool is_moving(const body_slot *r) {
    return r->body && r->options.motion == KILN_DYNAMIC && !r->options.is_trigger &&
           dBodyIsEnabled(r->body);
}

void kiln_record_start_positions(kiln_physics *physics) {
    for (const body_slot *r = physics->slots; r < physics->slots + physics->slots_used; r++)
        for (uint32_t i = 0; r->options.motion == KILN_DYNAMIC && i < r->geom_count; i++) {
            dCopyVector3(r->geoms[i].start, dGeomGetPosition(r->geoms[i].geometry));
            r->geoms[i].is_deep = false;
        }
}

void kiln_flag_deep_penetration(collision_geom *one, collision_geom *other,
                                const dContactGeom *contacts, int count) {
    collision_geom *p = one->owner->options.shape == KILN_COLLISION_MESH ? other : one;
    for (int i = 0; i < count; i++) p->is_deep |= contacts[i].depth > CORE / 2 * p->inner_radius;
}

// A core that starts in a face would stop there, whichever way it went. So it is shrunk until it
// starts clear, and a capsule that lies across a face becomes a sphere.
static kiln_capsule make_core(const kiln_collider *mesh, const collision_geom *p, kiln_vec3 start) {
    kiln_capsule whole = kiln_capsule_of(p),
                 core = {kiln_add(start, whole.a), kiln_add(start, whole.b), CORE * whole.radius};
    kiln_hit hit;
    if (!kiln_overlap_capsule(mesh, &core, &hit, 1)) return core;
    if (core.radius + hit.distance <= 0.01f * core.radius) {
        core.a = core.b = start;
        if (!kiln_overlap_capsule(mesh, &core, &hit, 1)) return core;
    }
    core.radius = kiln_max(0.9f * (core.radius + hit.distance), 0);
    return core;
}

// The fraction of its last move that a geom could make.
static float time_of_impact(const body_slot *r, const collision_geom *p) {
    dVector3 local;
    dGeomGetPosRelPoint(p->geometry, p->start[0], p->start[1], p->start[2], local);
    kiln_vec3 start = from_ode(local);
    kiln_collider mesh = kiln_mesh_collider(r, p->geometry);
    kiln_capsule core = make_core(&mesh, p, start);
    kiln_hit hit;
    if (!kiln_sweep(&mesh, &core, kiln_scale(start, -1), &hit)) return 1;
    // A body that is under a terrain is allowed to move out.
    bool is_free = kiln_is_terrain(r) && hit.back_face;
    return is_free || kiln_dot(hit.normal, start) <= 0 ? 1 : hit.fraction;
}

static void rewind_body(const body_slot *r, const body_slot *meshes) {
    float min_fraction = 1;
    dVector3 back = {0}, position;
    for (const collision_geom *p = r->geoms; p < r->geoms + r->geom_count; p++) {
        dVector3 to_start;
        dSubtractVectors3(to_start, p->start, dGeomGetPosition(p->geometry));
        if (!p->is_deep && dCalcVectorLength3(to_start) < (1 - CORE) * p->inner_radius) continue;
        for (const body_slot *mesh = meshes; mesh; mesh = mesh->next_mesh) {
            float fraction =
                kiln_should_collide(&r->options, &mesh->options) ? time_of_impact(mesh, p) : 1;
            if (fraction >= min_fraction) continue;
            min_fraction = fraction;
            dCopyScaledVector3(back, to_start, 1 - fraction);
        }
    }
    if (min_fraction == 1) return;
    // It keeps its velocity, for the next step's contacts to stop or to bounce.
    dAddVectors3(position, dBodyGetPosition(r->body), back);
    dBodySetPosition(r->body, position[0], position[1], position[2]);
}

void kiln_stop_tunnelling(kiln_physics *physics) {
    const body_slot *meshes = NULL, *end = physics->slots + physics->slots_used;
    for (body_slot *r = physics->slots; r < end; r++) {
        if (!r->body || r->options.shape != KILN_COLLISION_MESH || r->options.is_trigger ||
            dBodyIsEnabled(r->body))
            continue;
        r->next_mesh = meshes;
        meshes = r;
    }
    for (const body_slot *r = physics->slots; meshes && r < end; r++)
        if (is_moving(r)) rewind_body(r, meshes);
}
