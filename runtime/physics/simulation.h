// What the files of libkiln-physics share.
#ifndef KILN_SIMULATION_H
#define KILN_SIMULATION_H

#include "formats/fail.h"
#include "runtime/core/allocator.h"
#include "runtime/core/vec3.h"

#include <kiln/collision.h>
#include <kiln/math.h>
#include <kiln/physics.h>

#include <ode/ode.h>

#define CORRECTION 0.3   // the part of an overlap that one step undoes
#define REST_DEPTH 0.001 // bodies may rest this deep, so that their contacts don't flicker

// One of ODE's geometries. A hull and a box also have the arrays of ODE's convex shapes: planes of
// four numbers, points of three, and for each plane a 3 and the points of its triangle.
typedef struct piece {
    struct rigid *owner;
    dGeomID geometry;
    dReal *planes, *points;
    unsigned *polygons;
    uint32_t plane_count, point_count;
    float inner_radius; // of the largest ball in it round its own origin
    dVector3 start;     // where that origin was before the step
    bool is_sunk; // so deep in a mesh that even a short move could take that origin through it
} piece;

typedef struct rigid {
    kiln_rigid_body_options options; // with its defaults filled in
    kiln_rigid_body handle;
    uint32_t next_free;
    dBodyID body;     // NULL in a free slot. It stands at the centre of mass.
    kiln_vec3 centre; // of mass, in the shape's own space
    piece *pieces;    // with their arrays behind them, in one block
    uint32_t piece_count;
    const struct rigid *next_mesh; // in a list that lasts for one step
    kiln_vec3 force, torque;       // until the end of the next step
    bool was_placed; // by the game since the last step, so its contacts are stale even if it is
                     // still
} rigid;

typedef struct touch_list {
    kiln_contact *items; // in order of their bodies
    size_t count, capacity;
} touch_list;

struct kiln_physics {
    kiln_physics_options options;
    dWorldID world;
    dSpaceID space;
    dJointGroupID joints;
    rigid *rigids;
    uint32_t first_free, slots_used;
    touch_list touching, touched; // in this step, and in the last
    double step_seconds;
    bool is_stepping;
};

// Makes the pieces, and sets the body's mass and centre. On failure, remove what there is.
bool kiln_make_pieces(kiln_physics *physics, rigid *r, kiln_error *error);

// Makes this step's contact joints, and notes which bodies touch.
void kiln_find_contacts(kiln_physics *physics);

// Turns the one contact of two pieces with planes into up to eight, and returns how many.
int kiln_widen_contact(const piece *pieces[2], dContactGeom *contacts);

static inline bool kiln_is_terrain(const rigid *r) {
    return r->options.shape == KILN_COLLISION_MESH && r->options.asset->terrain.count;
}

// False unless the middle of a geometry is underground. The normal points from the terrain to it.
bool kiln_find_burial(const rigid *r, dGeomID geometry, dContactGeom *contact);

// What stands for a mesh or a terrain in the broad phase. NULL if it is not finite.
dGeomID kiln_make_mesh_box(dSpaceID space, const rigid *r);

// A mesh as it lies in the space of a geometry.
kiln_collider kiln_place_mesh(const rigid *mesh, dGeomID frame);

// A sphere or a capsule in its own space; for any other piece, the largest ball in it.
kiln_capsule kiln_capsule_of(const piece *p);

// As dCollide, for two pieces of which either is a mesh.
int kiln_collide_with_mesh(const piece *pieces[2], int capacity, dContactGeom *contacts);

// In the space of the piece that meets the mesh, towards which the normal points.
typedef struct mesh_contact {
    vec3 position, normal;
    double depth;
} mesh_contact;

enum { MAX_MESH_CONTACTS = 30 };

// For a piece with planes. Returns how many contacts there are.
int kiln_meet_convex(const kiln_collider *mesh, const piece *solid, mesh_contact *contacts);

// At the start of a step, for a piece's contacts with a mesh, and at the end, when a body that has
// passed through a still mesh is moved back.
void kiln_note_starts(kiln_physics *physics);
void kiln_note_sinking(piece *one, piece *other, const dContactGeom *contacts, int count);
void kiln_stop_tunnelling(kiln_physics *physics);

bool kiln_may_meet(const kiln_rigid_body_options *a, const kiln_rigid_body_options *b);

// Calls back for each pair that differs between the last step and this one.
void kiln_report_contacts(kiln_physics *physics);

// Wakes all that touch a body.
void kiln_wake_neighbours(kiln_physics *physics, const rigid *r);

// NULL if it is not there.
rigid *kiln_rigid_of(const kiln_physics *physics, kiln_rigid_body body);

static inline kiln_vec3 from_ode(const dReal *v) {
    return kiln_v3((float)v[0], (float)v[1], (float)v[2]);
}

#endif
