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
static bool find_pair(const touch_list *list, const kiln_contact *pair, size_t *place) {
    *place = 0;
    for (size_t end = list->count; *place < end;) {
        size_t middle = (*place + end) / 2;
        if (compare_pairs(&list->items[middle], pair) < 0)
            *place = middle + 1;
        else
            end = middle;
    }
    return *place < list->count && compare_pairs(&list->items[*place], pair) == 0;
}

// With no memory for it, the contact still acts, and only goes unreported.
static void note_touch(kiln_physics *physics, const kiln_contact *contact) {
    touch_list *list = &physics->touching;
    size_t place;
    if (find_pair(list, contact, &place)) return;
    if (list->count == list->capacity) {
        kiln_contact *larger = kiln_allocate(&physics->options.allocator,
                                             (2 * list->count + 64) * sizeof *larger, NULL);
        if (!larger) return;
        if (list->count) memcpy(larger, list->items, list->count * sizeof *larger);
        kiln_release(physics->options.allocator, list->items);
        *list = (touch_list){larger, list->count, 2 * list->count + 64};
    }
    memmove(list->items + place + 1, list->items + place,
            (list->count++ - place) * sizeof *contact);
    list->items[place] = *contact;
}

static void join(kiln_physics *physics, const rigid *a, const rigid *b, const dContactGeom *found,
                 int count) {
    const dReal least_bounce_speed = 0.5;
    dReal bounce = fmaxf(a->options.restitution, b->options.restitution);
    dContact contact = {.surface = {.mode = dContactApprox1 | (bounce > 0 ? dContactBounce : 0),
                                    .mu = sqrtf(a->options.friction * b->options.friction),
                                    .bounce = bounce,
                                    .bounce_vel = least_bounce_speed}};
    // What is not dynamic and stands still joins as the fixed world, or it would link all on it
    // into one island that never sleeps.
    dBodyID bodies[2] = {a->body, b->body};
    for (int i = 0; i < 2; i++)
        if ((i ? b : a)->options.motion != KILN_DYNAMIC && !dBodyIsEnabled(bodies[i]))
            bodies[i] = NULL;
    for (int i = 0; i < count; i++) {
        contact.geom = found[i];
        // Pushed out faster than gravity can stop it on the way, a body would hop.
        contact.geom.depth =
            fmin(found[i].depth, REST_DEPTH + sqrt(10 * fmax(found[i].depth, 0)) *
                                                  physics->step_seconds / CORRECTION);
        dJointAttach(dJointCreateContact(physics->world, physics->joints, &contact), bodies[0],
                     bodies[1]);
    }
}

bool kiln_may_meet(const kiln_rigid_body_options *a, const kiln_rigid_body_options *b) {
    bool is_trigger = a->is_trigger || b->is_trigger;
    bool one_moves = is_trigger ? a->motion != KILN_STATIC || b->motion != KILN_STATIC
                                : a->motion == KILN_DYNAMIC || b->motion == KILN_DYNAMIC;
    return one_moves && a->layers & b->mask && b->layers & a->mask;
}

static float closing_speed(const rigid *a, const rigid *b, const dContactGeom *at) {
    dVector3 first, second;
    dBodyGetPointVel(a->body, at->pos[0], at->pos[1], at->pos[2], first);
    dBodyGetPointVel(b->body, at->pos[0], at->pos[1], at->pos[2], second);
    return (float)fmax(dCalcVectorDot3(second, at->normal) - dCalcVectorDot3(first, at->normal), 0);
}

static void collide_pair(void *context, dGeomID first, dGeomID second) {
    kiln_physics *physics = context;
    const piece *one = dGeomGetData(first), *other = dGeomGetData(second);
    const piece *pieces[2] = {one->owner < other->owner ? one : other,
                              one->owner < other->owner ? other : one};
    const rigid *a = pieces[0]->owner, *b = pieces[1]->owner;
    if (a == b || !kiln_may_meet(&a->options, &b->options)) return;
    kiln_contact touch = {.bodies = {a->handle, b->handle},
                          .began = true,
                          .is_trigger = a->options.is_trigger || b->options.is_trigger};

    // A sleeper keeps its contacts with other sleepers, so that a stack wakes as one.
    bool is_still =
        !dBodyIsEnabled(a->body) && !dBodyIsEnabled(b->body) && !a->was_placed && !b->was_placed;
    size_t place;
    if (is_still && !find_pair(&physics->touched, &touch, &place)) return;
    dContactGeom found[MAX_CONTACTS];
    int most = touch.is_trigger ? 1 : MAX_CONTACTS;
    bool has_mesh =
        a->options.shape == KILN_COLLISION_MESH || b->options.shape == KILN_COLLISION_MESH;
    int count =
        has_mesh ? kiln_collide_with_mesh(pieces, most, found)
                 : dCollide(pieces[0]->geometry, pieces[1]->geometry, most, found, sizeof *found);
    if (count == 0) return;
    touch.position = from_ode(found->pos);
    touch.normal = from_ode(found->normal);
    touch.speed = closing_speed(a, b, found);
    note_touch(physics, &touch);
    if (touch.is_trigger) return;
    bool has_hull =
        a->options.shape == KILN_COLLISION_HULLS || b->options.shape == KILN_COLLISION_HULLS;
    if (has_hull && one->planes && other->planes) count = kiln_widen_contact(pieces, found);
    if (has_mesh) kiln_note_sinking(dGeomGetData(first), dGeomGetData(second), found, count);
    join(physics, a, b, found, count);
}

void kiln_find_contacts(kiln_physics *physics) {
    dSpaceCollide(physics->space, physics, collide_pair);
}

static void report_missing(kiln_physics *physics, const touch_list *from, const touch_list *in,
                           bool began) {
    size_t place;
    for (size_t i = 0; physics->options.on_contact && i < from->count; i++) {
        const kiln_contact *pair = &from->items[i];
        if (find_pair(in, pair, &place)) continue;
        kiln_contact parting = {.bodies = {pair->bodies[0], pair->bodies[1]},
                                .is_trigger = pair->is_trigger};
        physics->options.on_contact(physics->options.context, began ? pair : &parting);
    }
}

void kiln_report_contacts(kiln_physics *physics) {
    touch_list now = physics->touching, before = physics->touched;
    physics->touched = now;
    physics->touching = (touch_list){before.items, 0, before.capacity};
    report_missing(physics, &before, &now, false);
    report_missing(physics, &now, &before, true);
}

void kiln_wake_neighbours(kiln_physics *physics, const rigid *r) {
    for (size_t i = 0; i < physics->touched.count; i++) {
        const kiln_rigid_body *pair = physics->touched.items[i].bodies;
        if (pair[0].slot != r->handle.slot && pair[1].slot != r->handle.slot) continue;
        const rigid *other = kiln_rigid_of(physics, pair[pair[0].slot == r->handle.slot]);
        if (other && other->options.motion == KILN_DYNAMIC && !physics->touched.items[i].is_trigger)
            dBodyEnable(other->body);
    }
}
