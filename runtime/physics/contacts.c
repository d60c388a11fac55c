// The narrow phase: creates contact joints, and reports when bodies start and stop touching.
#include "runtime/physics/simulation.h"

#include <string.h>

enum { MAX_CONTACTS = MAX_MESH_CONTACTS };

static int compare_pairs(const kiln_contact *a, const kiln_contact *b) {
    const uint32_t left[] = {a->bodies[0].slot, a->bodies[1].slot, a->bodies[0].generation,
                             a->bodies[1].generation};
    const uint32_t right[] = {b->bodies[0].slot, b->bodies[1].slot, b->bodies[0].generation,
                              b->bodies[1].generation};
    for (int i = 0; i < 4; i++)
        if (left[i] != right[i]) return left[i] < right[i] ? -1 : 1;
    return 0;
}

// Whether the pair is in the list, and where it is or would go.
static bool find_pair(const contact_list *list, const kiln_contact *pair, size_t *index) {
    *index = 0;
    for (size_t end = list->count; *index < end;) {
        size_t middle = (*index + end) / 2;
        if (compare_pairs(&list->items[middle], pair) < 0)
            *index = middle + 1;
        else
            end = middle;
    }
    return *index < list->count && compare_pairs(&list->items[*index], pair) == 0;
}

// If memory runs out, the contact still has its effect, but is not reported.
static void record_contact(kiln_physics *physics, const kiln_contact *contact) {
    contact_list *list = &physics->touching;
    size_t index;
    if (find_pair(list, contact, &index)) return;
    if (list->count == list->capacity) {
        kiln_contact *larger = kiln_allocate(&physics->options.allocator,
                                             (2 * list->count + 64) * sizeof *larger, NULL);
        if (!larger) return;
        if (list->count) memcpy(larger, list->items, list->count * sizeof *larger);
        kiln_release(physics->options.allocator, list->items);
        *list = (contact_list){larger, list->count, 2 * list->count + 64};
    }
    memmove(list->items + index + 1, list->items + index,
            (list->count++ - index) * sizeof *contact);
    list->items[index] = *contact;
}

static void create_contact_joints(kiln_physics *physics, const body_slot *a, const body_slot *b,
                                  const dContactGeom *found, int count) {
    const dReal min_bounce_speed = 0.5;
    dReal bounce = fmaxf(a->options.restitution, b->options.restitution);
    dContact contact = {.surface = {.mode = dContactApprox1 | (bounce > 0 ? dContactBounce : 0),
                                    .mu = sqrtf(a->options.friction * b->options.friction),
                                    .bounce = bounce,
                                    .bounce_vel = min_bounce_speed}};
    // A stationary body that is not dynamic is attached as the static world. Otherwise it would
    // link everything on it into one island that never sleeps.
    dBodyID bodies[2] = {a->body, b->body};
    for (int i = 0; i < 2; i++)
        if ((i ? b : a)->options.motion != KILN_DYNAMIC && !dBodyIsEnabled(bodies[i]))
            bodies[i] = NULL;
    for (int i = 0; i < count; i++) {
        contact.geom = found[i];
        // Limit the depth, or the body would be pushed out faster than gravity can stop it, and
        // hop.
        contact.geom.depth =
            fmin(found[i].depth, REST_DEPTH + sqrt(10 * fmax(found[i].depth, 0)) *
                                                  physics->step_seconds / ERROR_REDUCTION);
        dJointAttach(dJointCreateContact(physics->world, physics->joints, &contact), bodies[0],
                     bodies[1]);
    }
}

bool kiln_should_collide(const kiln_rigid_body_options *a, const kiln_rigid_body_options *b) {
    bool is_trigger = a->is_trigger || b->is_trigger;
    bool one_moves = is_trigger ? a->motion != KILN_STATIC || b->motion != KILN_STATIC
                                : a->motion == KILN_DYNAMIC || b->motion == KILN_DYNAMIC;
    return one_moves && a->layers & b->mask && b->layers & a->mask;
}

static float closing_speed(const body_slot *a, const body_slot *b, const dContactGeom *at) {
    dVector3 first, second;
    dBodyGetPointVel(a->body, at->pos[0], at->pos[1], at->pos[2], first);
    dBodyGetPointVel(b->body, at->pos[0], at->pos[1], at->pos[2], second);
    return (float)fmax(dCalcVectorDot3(second, at->normal) - dCalcVectorDot3(first, at->normal), 0);
}

static void collide_pair(void *context, dGeomID first, dGeomID second) {
    kiln_physics *physics = context;
    const collision_geom *one = dGeomGetData(first), *other = dGeomGetData(second);
    const collision_geom *geoms[2] = {one->owner < other->owner ? one : other,
                                      one->owner < other->owner ? other : one};
    const body_slot *a = geoms[0]->owner, *b = geoms[1]->owner;
    if (a == b || !kiln_should_collide(&a->options, &b->options)) return;
    kiln_contact touch = {.bodies = {a->handle, b->handle},
                          .began = true,
                          .is_trigger = a->options.is_trigger || b->options.is_trigger};

    // Sleeping bodies keep their contacts with each other, so that a stack wakes all at once.
    bool is_still = !dBodyIsEnabled(a->body) && !dBodyIsEnabled(b->body) && !a->was_teleported &&
                    !b->was_teleported;
    size_t index;
    if (is_still && !find_pair(&physics->touched, &touch, &index)) return;
    dContactGeom found[MAX_CONTACTS];
    int max_contacts = touch.is_trigger ? 1 : MAX_CONTACTS;
    bool has_mesh =
        a->options.shape == KILN_COLLISION_MESH || b->options.shape == KILN_COLLISION_MESH;
    int count = has_mesh ? kiln_collide_with_mesh(geoms, max_contacts, found)
                         : dCollide(geoms[0]->geometry, geoms[1]->geometry, max_contacts, found,
                                    sizeof *found);
    if (count == 0) return;
    touch.position = from_ode(found->pos);
    touch.normal = from_ode(found->normal);
    touch.speed = closing_speed(a, b, found);
    record_contact(physics, &touch);
    if (touch.is_trigger) return;
    bool has_hull =
        a->options.shape == KILN_COLLISION_HULLS || b->options.shape == KILN_COLLISION_HULLS;
    if (has_hull && one->planes && other->planes) count = kiln_build_manifold(geoms, found);
    if (has_mesh)
        kiln_flag_deep_penetration(dGeomGetData(first), dGeomGetData(second), found, count);
    create_contact_joints(physics, a, b, found, count);
}

void kiln_find_contacts(kiln_physics *physics) {
    dSpaceCollide(physics->space, physics, collide_pair);
}

static void report_difference(kiln_physics *physics, const contact_list *from,
                              const contact_list *in, bool began) {
    size_t index;
    for (size_t i = 0; physics->options.on_contact && i < from->count; i++) {
        const kiln_contact *pair = &from->items[i];
        if (find_pair(in, pair, &index)) continue;
        kiln_contact ended = {.bodies = {pair->bodies[0], pair->bodies[1]},
                              .is_trigger = pair->is_trigger};
        physics->options.on_contact(physics->options.context, began ? pair : &ended);
    }
}

void kiln_report_contacts(kiln_physics *physics) {
    contact_list now = physics->touching, before = physics->touched;
    physics->touched = now;
    physics->touching = (contact_list){before.items, 0, before.capacity};
    report_difference(physics, &before, &now, false);
    report_difference(physics, &now, &before, true);
}

void kiln_wake_neighbours(kiln_physics *physics, const body_slot *r) {
    for (size_t i = 0; i < physics->touched.count; i++) {
        const kiln_rigid_body *pair = physics->touched.items[i].bodies;
        if (pair[0].slot != r->handle.slot && pair[1].slot != r->handle.slot) continue;
        const body_slot *other = kiln_find_body_slot(physics, pair[pair[0].slot == r->handle.slot]);
        if (other && other->options.motion == KILN_DYNAMIC && !physics->touched.items[i].is_trigger)
            dBodyEnable(other->body);
    }
}
