#include "runtime/core/collision/world.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"

kiln_world *kiln_world_create(const kiln_world_options *options, kiln_error *error) {
    enum { MAX_BODIES = 1 << 24 };
    kiln_world_options chosen = options ? *options : (kiln_world_options){0};
    uint32_t capacity = chosen.capacity ? chosen.capacity : 1024;
    if (capacity > MAX_BODIES) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "a world holds at most %d bodies", MAX_BODIES);
        return NULL;
    }
    kiln_world *world = kiln_allocate(
        &chosen.allocator,
        sizeof *world + capacity * (sizeof(kiln_member) + 2 * sizeof(kiln_branch)), error);
    if (!world) return NULL;
    *world = (kiln_world){
        .allocator = chosen.allocator, .capacity = capacity, .members = (kiln_member *)(world + 1)};
    world->tree = kiln_broad_phase_make((kiln_branch *)(world->members + capacity), capacity);
    for (uint32_t i = 0; i < capacity; i++)
        world->members[i] = (kiln_member){.generation = 1, .next_free = i + 1};
    return world;
}

void kiln_world_destroy(kiln_world *world) {
    if (world) kiln_release(world->allocator, world);
}

static kiln_bounds bounds_of_cell(const kiln_cell *root) {
    float high[3];
    for (int axis = 0; axis < 3; axis++) {
        uint8_t most = 0;
        for (int child = 0; child < 8; child++)
            most = root->high[axis][child] > most ? root->high[axis][child] : most;
        high[axis] = root->origin[axis] + root->step[axis] * (float)most;
    }
    return (kiln_bounds){{root->origin[0], root->origin[1], root->origin[2]},
                         {high[0], high[1], high[2]}};
}

kiln_bounds kiln_collider_bounds(const kiln_collider *collider) {
    const kiln_asset *asset = collider->asset;
    kiln_bounds own =
        asset->terrain.count ? asset->terrain.items->bounds : bounds_of_cell(asset->cells.items);
    kiln_bounds bounds = kiln_affine_bounds(&collider->to_world, own);
    float size = kiln_length(bounds.min) + kiln_length(bounds.max) +
                 kiln_length(kiln_affine_column(&collider->to_world, 3));
    return kiln_bounds_pad(bounds, 1e-6f * size);
}

static kiln_member *member_of(const kiln_world *world, kiln_body body) {
    kiln_member *member = body.slot < world->capacity ? &world->members[body.slot] : NULL;
    return member && member->asset && member->generation == body.generation ? member : NULL;
}

// One that cannot be hit stays in the tree, as a point.
static kiln_bounds place_member(kiln_member *member, const kiln_affine *transform) {
    member->collider = kiln_collider_make(member->asset, transform);
    kiln_bounds bounds =
        member->collider.asset ? kiln_collider_bounds(&member->collider) : (kiln_bounds){0};
    if (kiln_length(bounds.min) + kiln_length(bounds.max) < 1e30f) return bounds;
    member->collider.asset = NULL;
    return (kiln_bounds){0};
}

kiln_body kiln_world_add(kiln_world *world, const kiln_body_options *options, kiln_error *error) {
    uint32_t slot = world->first_free;
    bool has_mesh = kiln_can_collide(options->asset);
    if (!has_mesh)
        kiln_fail(error, KILN_ERROR_ARGUMENT,
                  "a body needs a model with a collision mesh, or a terrain");
    if (slot == world->capacity)
        kiln_fail(error, KILN_ERROR_MEMORY, "the world is full, with %u bodies", world->capacity);
    if (!has_mesh || slot == world->capacity) return (kiln_body){0};

    kiln_member *member = &world->members[slot];
    world->first_free = member->next_free;
    member->asset = options->asset;
    member->user = options->user;
    world->tree.branches[slot] = (kiln_branch){.bounds = place_member(member, options->transform),
                                               .layers = options->layers ? options->layers : 1};
    kiln_broad_phase_insert(&world->tree, slot);
    return (kiln_body){slot, member->generation};
}

static bool holds(kiln_bounds outer, kiln_bounds inner) {
    return outer.min.x <= inner.min.x && outer.min.y <= inner.min.y && outer.min.z <= inner.min.z &&
           outer.max.x >= inner.max.x && outer.max.y >= inner.max.y && outer.max.z >= inner.max.z;
}

// A body that moves gets room to move in, so that most moves leave the tree alone.
bool kiln_world_move(kiln_world *world, kiln_body body, const kiln_affine *transform) {
    kiln_member *member = member_of(world, body);
    if (!member) return false;
    kiln_bounds bounds = place_member(member, transform),
                *stored = &world->tree.branches[body.slot].bounds;
    float room = kiln_distance(bounds.min, bounds.max) / 8;
    if (holds(*stored, bounds) && holds(kiln_bounds_pad(bounds, 4 * room), *stored)) return true;
    kiln_broad_phase_remove(&world->tree, body.slot);
    *stored = kiln_bounds_pad(bounds, room);
    kiln_broad_phase_insert(&world->tree, body.slot);
    return true;
}

bool kiln_world_set_layers(kiln_world *world, kiln_body body, uint32_t layers) {
    if (!member_of(world, body)) return false;
    kiln_broad_phase_remove(&world->tree, body.slot);
    world->tree.branches[body.slot].layers = layers;
    kiln_broad_phase_insert(&world->tree, body.slot);
    return true;
}

bool kiln_world_remove(kiln_world *world, kiln_body body) {
    kiln_member *member = member_of(world, body);
    if (!member) return false;
    kiln_broad_phase_remove(&world->tree, body.slot);
    *member = (kiln_member){.generation = body.generation == UINT32_MAX ? 1 : body.generation + 1,
                            .next_free = world->first_free};
    world->first_free = body.slot;
    return true;
}

const kiln_collider *kiln_world_collider(const kiln_world *world, kiln_body body) {
    const kiln_member *member = member_of(world, body);
    return member ? &member->collider : NULL;
}

void *kiln_world_user(const kiln_world *world, kiln_body body) {
    const kiln_member *member = member_of(world, body);
    return member ? member->user : NULL;
}
