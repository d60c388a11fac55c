// Contacts push a piece back to the side of a face that its centre is on. So nothing passes through
// a mesh if no centre does, and after each step the cores of fast pieces are swept to see to that.
#include "runtime/physics/simulation.h"

static const float CORE = 0.75f; // of a piece's inner radius; the rest sinks in, to make contacts

static bool is_moving(const rigid *r) {
    return r->body && r->options.motion == KILN_DYNAMIC && !r->options.is_trigger &&
           dBodyIsEnabled(r->body);
}

void kiln_note_starts(kiln_physics *physics) {
    for (const rigid *r = physics->rigids; r < physics->rigids + physics->slots_used; r++)
        for (uint32_t i = 0; r->options.motion == KILN_DYNAMIC && i < r->piece_count; i++) {
            dCopyVector3(r->pieces[i].start, dGeomGetPosition(r->pieces[i].geometry));
            r->pieces[i].is_sunk = false;
        }
}

void kiln_note_sinking(piece *one, piece *other, const dContactGeom *contacts, int count) {
    piece *p = one->owner->options.shape == KILN_COLLISION_MESH ? other : one;
    for (int i = 0; i < count; i++) p->is_sunk |= contacts[i].depth > CORE / 2 * p->inner_radius;
}

// A core that starts in a face would stop there, whichever way it went. So it is shrunk until it
// starts clear, and a capsule that lies across a face becomes a sphere.
static kiln_capsule clear_core(const kiln_collider *mesh, const piece *p, kiln_vec3 start) {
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

// The fraction of its last move that a piece could make.
static float free_fraction(const rigid *r, const piece *p) {
    dVector3 local;
    dGeomGetPosRelPoint(p->geometry, p->start[0], p->start[1], p->start[2], local);
    kiln_vec3 start = from_ode(local);
    kiln_collider mesh = kiln_place_mesh(r, p->geometry);
    kiln_capsule core = clear_core(&mesh, p, start);
    kiln_hit hit;
    if (!kiln_sweep(&mesh, &core, kiln_scale(start, -1), &hit)) return 1;
    // What is underground is on its way out.
    bool is_free = kiln_is_terrain(r) && hit.back_face;
    return is_free || kiln_dot(hit.normal, start) <= 0 ? 1 : hit.fraction;
}

static void stop_body(const rigid *r, const rigid *meshes) {
    float least = 1;
    dVector3 back = {0}, position;
    for (const piece *p = r->pieces; p < r->pieces + r->piece_count; p++) {
        dVector3 way_back;
        dSubtractVectors3(way_back, p->start, dGeomGetPosition(p->geometry));
        if (!p->is_sunk && dCalcVectorLength3(way_back) < (1 - CORE) * p->inner_radius) continue;
        for (const rigid *mesh = meshes; mesh; mesh = mesh->next_mesh) {
            float fraction =
                kiln_may_meet(&r->options, &mesh->options) ? free_fraction(mesh, p) : 1;
            if (fraction >= least) continue;
            least = fraction;
            dCopyScaledVector3(back, way_back, 1 - fraction);
        }
    }
    if (least == 1) return;
    // It keeps its velocity, for the next step's contacts to stop or to bounce.
    dAddVectors3(position, dBodyGetPosition(r->body), back);
    dBodySetPosition(r->body, position[0], position[1], position[2]);
}

void kiln_stop_tunnelling(kiln_physics *physics) {
    const rigid *meshes = NULL, *end = physics->rigids + physics->slots_used;
    for (rigid *r = physics->rigids; r < end; r++) {
        if (!r->body || r->options.shape != KILN_COLLISION_MESH || r->options.is_trigger ||
            dBodyIsEnabled(r->body))
            continue;
        r->next_mesh = meshes;
        meshes = r;
    }
    for (const rigid *r = physics->rigids; meshes && r < end; r++)
        if (is_moving(r)) stop_body(r, meshes);
}
