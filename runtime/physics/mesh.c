// Collisions with a model's mesh or a terrain. A box represents it in ODE's broad phase, and its
// contacts come from libkiln's queries, so no second tree is built and triangles are two-sided.
#include "runtime/physics/simulation.h"

static const float TERRAIN_THICKNESS =
    4; // metres below its lowest point that a terrain is still solid

dGeomID kiln_make_mesh_box(dSpaceID space, const body_slot *r) {
    const kiln_asset *asset = r->options.asset;
    kiln_bounds bounds = kiln_is_terrain(r) ? asset->terrain.items->bounds : kiln_bounds_empty();
    for (size_t i = 0; i < asset->points.count; i++) {
        if (!(kiln_length(asset->points.items[i]) < 1e12f)) return NULL;
        bounds = kiln_bounds_include(bounds, asset->points.items[i]);
    }
    kiln_vec3 size = kiln_scale(kiln_subtract(bounds.max, bounds.min), r->options.scale);
    kiln_vec3 centre = kiln_scale(kiln_bounds_centre(bounds), r->options.scale);
    // A flat mesh must have some thickness.
    dReal below = kiln_is_terrain(r) ? TERRAIN_THICKNESS : 0,
          margin = 1e-3 + 1e-6 * kiln_length(size);
    dGeomID box = dCreateBox(space, size.x + margin, size.y + below + margin, size.z + margin);
    dGeomSetBody(box, r->body);
    dGeomSetOffsetPosition(box, centre.x, centre.y - below / 2, centre.z);
    return box;
}

kiln_collider kiln_mesh_collider(const body_slot *mesh, dGeomID frame) {
    const dReal *position = dBodyGetPosition(mesh->body), *rotation = dBodyGetRotation(mesh->body);
    kiln_affine transform;
    for (int column = 0; column < 4; column++) {
        dVector3 local;
        if (column == 3)
            dGeomGetPosRelPoint(frame, position[0], position[1], position[2], local);
        else
            dGeomVectorFromWorld(frame, rotation[column], rotation[4 + column],
                                 rotation[8 + column], local);
        for (int row = 0; row < 3; row++)
            transform.m[row][column] = (float)(local[row] * (column < 3 ? mesh->options.scale : 1));
    }
    return kiln_collider_make(mesh->options.asset, &transform);
}

kiln_capsule kiln_capsule_of(const collision_geom *p) {
    const kiln_rigid_body_options *o = &p->owner->options;
    float half = o->shape == KILN_COLLISION_CAPSULE ? o->length / 2 : 0;
    return (kiln_capsule){{0, 0, -half}, {0, 0, half}, p->inner_radius};
}

// A hit in or behind the plane of a deeper one is on a seam of the same surface, and its slanted
// normal would make a rolling body hop.
static bool is_internal_edge(const kiln_hit *hit, const mesh_contact *kept, int count,
                             float radius) {
    for (int i = 0; i < count; i++)
        if (vec3_dot(vec3_subtract(widen(hit->position), kept[i].position), kept[i].normal) <=
            1e-3 * radius)
            return true;
    return false;
}

// A capsule that lies along a face needs a contact at each end, as well as its deepest.
static int collide_capsule(const kiln_collider *mesh, kiln_capsule whole, mesh_contact *contacts) {
    enum { MAX_HITS = MAX_MESH_CONTACTS / 3 };
    const kiln_capsule parts[] = {whole, kiln_sphere(whole.a, whole.radius),
                                  kiln_sphere(whole.b, whole.radius)};
    int count = 0;
    for (int part = 0; part < (whole.b.z > 0 ? 3 : 1) && (part == 0 || count > 0); part++) {
        kiln_hit hits[MAX_HITS];
        size_t found = kiln_overlap_capsule(mesh, &parts[part], hits, MAX_HITS);
        int first = count;
        for (const kiln_hit *hit = hits; hit < hits + (found < MAX_HITS ? found : MAX_HITS);
             hit++) {
            // An end that has gone through a face must not be pushed on through it.
            bool is_through = part > 0 && kiln_dot(hit->normal, hit->position) > 0 &&
                              vec3_dot(widen(hit->normal), contacts[0].normal) < -0.9;
            if (!is_through &&
                !is_internal_edge(hit, contacts + first, count - first, whole.radius))
                contacts[count++] =
                    (mesh_contact){widen(hit->position), widen(hit->normal), -hit->distance};
        }
    }
    return count;
}

// Only triggers get here.
static int collide_mesh(const kiln_collider *mesh, const collision_geom *other,
                        mesh_contact *contact) {
    kiln_collider second = kiln_mesh_collider(other->owner, other->geometry);
    kiln_hit hits[2];
    if (!kiln_overlap_models(mesh, &second, hits)) return 0;
    *contact = (mesh_contact){widen(hits[0].position), widen(hits[0].normal), 0};
    return 1;
}

// The normals point from the mesh to the other geom.
static int find_contacts(const body_slot *r, const collision_geom *other, int capacity,
                         dContactGeom *contacts) {
    bool is_mesh = other->owner->options.shape == KILN_COLLISION_MESH;
    if (kiln_is_terrain(r) && kiln_is_terrain(other->owner)) return 0;
    if (kiln_is_terrain(r) && !is_mesh &&
        kiln_find_underground_contact(r, other->geometry, contacts))
        return 1;
    kiln_collider mesh = kiln_mesh_collider(r, other->geometry);
    mesh_contact found[MAX_MESH_CONTACTS];
    int count = is_mesh         ? collide_mesh(&mesh, other, found)
                : other->planes ? kiln_collide_convex_mesh(&mesh, other, found)
                                : collide_capsule(&mesh, kiln_capsule_of(other), found);
    count = count < capacity ? count : capacity;
    for (int i = 0; i < count; i++) {
        vec3 at = found[i].position, normal = found[i].normal;
        contacts[i] = (dContactGeom){.depth = found[i].depth};
        dGeomGetRelPointPos(other->geometry, at.x, at.y, at.z, contacts[i].pos);
        dGeomVectorToWorld(other->geometry, normal.x, normal.y, normal.z, contacts[i].normal);
    }
    return count;
}

int kiln_collide_with_mesh(const collision_geom *geoms[2], int capacity, dContactGeom *contacts) {
    bool is_first = geoms[0]->owner->options.shape == KILN_COLLISION_MESH;
    int count = find_contacts(geoms[!is_first]->owner, geoms[is_first], capacity, contacts);
    for (int i = 0; is_first && i < count; i++) dNegateVector3(contacts[i].normal);
    return count;
}
