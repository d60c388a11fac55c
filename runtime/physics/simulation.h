// The internal structures and functions of libkiln-physics.
#ifndef KILN_SIMULATION_H
#define KILN_SIMULATION_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/core/vec3.h"

#include <kiln/collision.h>
#include <kiln/math.h>
#include <kiln/physics.h>

#include <ode/ode.h>

#define ERROR_REDUCTION 0.3 // ODE's ERP: the fraction of a penetration that one step corrects
#define REST_DEPTH 0.001    // bodies may rest this deep, so that their contacts don't flicker

// One ODE geom of a body. Hulls and boxes also have the arrays of an ODE convex shape: four numbers
// for each plane, three for each point, and for each plane a 3 followed by its triangle's indices.
typedef struct collision_geom {
    struct body_slot *owner;
    dGeomID geometry;
    dReal *planes, *points;
    unsigned *polygons;
    uint32_t plane_count, point_count;
    float inner_radius; // of the largest sphere inside it, centred on its origin
    dVector3 start;     // where that origin was before the step
    bool is_deep;       // so deep in a mesh that even a short move could tunnel
} collision_geom;

typedef struct body_slot {
    kiln_rigid_body_options options; // with its defaults filled in
    kiln_rigid_body handle;
    uint32_t next_free;
    dBodyID body;          // NULL in a free slot. It stands at the centre of mass.
    kiln_vec3 centre;      // of mass, in the shape's own space
    collision_geom *geoms; // with their arrays behind them, in one block
    uint32_t geom_count;
    const struct body_slot *next_mesh; // in a list that lasts for one step
    kiln_vec3 force, torque;           // until the end of the next step
    bool was_teleported; // the game moved it since the last step, so its contacts are stale
} body_slot;

typedef struct contact_list {
    kiln_contact *items; // in order of their bodies
    size_t count, capacity;
} contact_list;

struct kiln_physics {
    kiln_physics_options options;
    dWorldID world;
    dSpaceID space;
    dJointGroupID joints;
    body_slot *slots;
    uint32_t first_free, slots_used;
    contact_list touching, touched; // in this step, and in the last
    double step_seconds;
    bool is_stepping;
};

// Creates a body's geoms, and sets its mass and centre of mass. On failure, the caller removes the
// body.
bool kiln_create_geoms(kiln_physics *physics, body_slot *r, kiln_error *error);

// Creates this step's contact joints, and records which bodies touch.
void kiln_find_contacts(kiln_physics *physics);

// Expands the single contact of two convex shapes into a manifold of up to eight, and returns the
// count.
int kiln_build_manifold(const collision_geom *geoms[2], dContactGeom *contacts);

static inline bool kiln_is_terrain(const body_slot *r) {
    return r->options.shape == KILN_COLLISION_MESH && r->options.asset->terrain.count;
}

// If a geom's centre is below the terrain, returns true and a contact that pushes it up.
bool kiln_find_underground_contact(const body_slot *r, dGeomID geometry, dContactGeom *contact);

// Creates the box that represents a mesh or a terrain in the broad phase. Returns NULL if it is not
// finite.
dGeomID kiln_make_mesh_box(dSpaceID space, const body_slot *r);

// Returns a collider for a mesh body, in the local space of the geom `frame`.
kiln_collider kiln_mesh_collider(const body_slot *mesh, dGeomID frame);

// Returns a sphere or capsule in its local space, or the inscribed sphere of any other shape.
kiln_capsule kiln_capsule_of(const collision_geom *p);

// Works as dCollide does, for two shapes of which at least one is a mesh.
int kiln_collide_with_mesh(const collision_geom *geoms[2], int capacity, dContactGeom *contacts);

// A contact with a mesh, in the other shape's local space. The normal points towards that shape.
typedef struct mesh_contact {
    vec3 position, normal;
    double depth;
} mesh_contact;

enum { MAX_MESH_CONTACTS = 30 };

// Finds the contacts of a box or a hull with a mesh, and returns their count.
int kiln_collide_convex_mesh(const kiln_collider *mesh, const collision_geom *solid,
                             mesh_contact *contacts);

// Records each dynamic shape's position at the start of a substep.
void kiln_record_start_positions(kiln_physics *physics);

// Flags a shape that has penetrated a mesh deeply, so that it is swept even if it moves little.
void kiln_flag_deep_penetration(collision_geom *one, collision_geom *other,
                                const dContactGeom *contacts, int count);

// Moves back any body that passed through a stationary mesh during the substep.
void kiln_stop_tunnelling(kiln_physics *physics);

// Returns whether two bodies' motion types and layers allow them to collide.
bool kiln_should_collide(const kiln_rigid_body_options *a, const kiln_rigid_body_options *b);

// Calls back for each pair that differs between the last step and this one.
void kiln_report_contacts(kiln_physics *physics);

// Wakes all that touch a body.
void kiln_wake_neighbours(kiln_physics *physics, const body_slot *r);

// Returns the body that a handle refers to, or NULL if the handle is invalid.
body_slot *kiln_find_body_slot(const kiln_physics *physics, kiln_rigid_body body);

static inline kiln_vec3 from_ode(const dReal *v) {
    return kiln_v3((float)v[0], (float)v[1], (float)v[2]);
}

#endif
