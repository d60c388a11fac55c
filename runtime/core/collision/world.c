// Adds, moves and removes the bodies of a collision world.
#include "runtime/core/collision/world.h"

#include "formats/fail.h"
#include "runtime/core/allocator.h"

kiln_world *kiln_world_create(const kiln_world_options *options, kiln_error *error) {
    enum { MAX_BODIES = 1 << 24 };
    kiln_world_options resolved = options ? *options : (kiln_world_options){0};
    uint32_t capacity = resolved.capacity ? resolved.capacity : 1024;
    if (capacity > MAX_BODIES) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "a world holds at most %d bodies", MAX_BODIES);
        return NULL;
    }
    kiln_world *world = kiln_allocate(
        &resolved.allocator,
        sizeof *world + capacity * (sizeof(kiln_body_slot) + 2 * sizeof(kiln_tree_node)), error);
    if (!world) return NULL;
    *world = (kiln_world){.allocator = resolved.allocator,
                          .capacity = capacity,
                          .slots = (kiln_body_slot *)(world + 1)};
    world->tree = kiln_broad_phase_make((kiln_tree_node *)(world->slots + capacity), capacity);
    for (uint32_t i = 0; i < capacity; i++)
        world->slots[i] = (kiln_body_slot){.generation = 1, .next_free = i + 1};
    return world;
}

void kiln_world_destroy(kiln_world *world) {
    if (world) kiln_release(world->allocator, world);
}

static kiln_bounds bounds_of_cell(const kiln_cell *root) {
    float high[3];
    for (int axis = 0; axis < 3; axis++) {
        uint8_t max = 0;
        for (int child = 0; child < 8; child++)
            max = root->high[axis][child] > max ? root->high[axis][child] : max;
        high[axis] = root->origin[axis] + root->step[axis] * (float)max;
    }
    return (kiln_bounds){{root->origin[0], root->origin[1], root->origin[2]},
                         {high[0], high[1], high[2]}};
}

kiln_bounds kiln_collider_bounds(const kiln_collider *collider) {
    const kiln_asset *asset = collider->asset;
    kiln_bounds local =
        asset->terrain.count ? asset->terrain.items->bounds : bounds_of_cell(asset->cells.items);
    kiln_bounds bounds = kiln_affine_bounds(&collider->to_world, local);
    float size = kiln_length(bounds.min) + kiln_length(bounds.max) +
                 kiln_length(kiln_affine_column(&collider->to_world, 3));
    return kiln_bounds_pad(bounds, 1e-6f * size);
}

static kiln_body_slot *find_slot(const kiln_world *world, kiln_body body) {
    kiln_body_slot *entry = body.slot < world->capacity ? &world->slots[body.slot] : NULL;
    return entry && entry->asset && entry->generation == body.generation ? entry : NULL;
}

// Sets a body's collider and returns its bounds. A body that cannot be hit stays in the tree as a
// point.
static kiln_bounds set_slot_transform(kiln_body_slot *entry, const kiln_affine *transform) {
    entry->collider = kiln_collider_make(entry->asset, transform);
    kiln_bounds bounds =
        entry->collider.asset ? kiln_collider_bounds(&entry->collider) : (kiln_bounds){0};
    if (kiln_length(bounds.min) + kiln_length(bounds.max) < 1e30f) return bounds;
    entry->collider.asset = NULL;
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

    kiln_body_slot *entry = &world->slots[slot];
    world->first_free = entry->next_free;
    entry->asset = options->asset;
    entry->user = options->user;
    world->tree.nodes[slot] =
        (kiln_tree_node){.bounds = set_slot_transform(entry, options->transform),
                         .layers = options->layers ? options->layers : 1};
    kiln_broad_phase_insert(&world->tree, slot);
    return (kiln_body){slot, entry->generation};
}

static bool bounds_contain(kiln_bounds outer, kiln_bounds inner) {
    return outer.min.x <= inner.min.x && outer.min.y <= inner.min.y && outer.min.z <= inner.min.z &&
           outer.max.x >= inner.max.x && outer.max.y >= inner.max.y && outer.max.z >= inner.max.z;
}

// A moving body gets enlarged bounds, so that most moves do not change the tree.
bool kiln_world_move(kiln_world *world, kiln_body body, const kiln_affine *transform) {
    kiln_body_slot *entry = find_slot(world, body);
    if (!entry) return false;
    kiln_bounds bounds = set_slot_transform(entry, transform),
                *stored = &world->tree.nodes[body.slot].bounds;
    float margin = kiln_distance(bounds.min, bounds.max) / 8;
    if (bounds_contain(*stored, bounds) &&
        bounds_contain(kiln_bounds_pad(bounds, 4 * margin), *stored))
        return true;
    kiln_broad_phase_remove(&world->tree, body.slot);
    *stored = kiln_bounds_pad(bounds, margin);
    kiln_broad_phase_insert(&world->tree, body.slot);
    return true;
}

bool kiln_world_set_layers(kiln_world *world, kiln_body body, uint32_t layers) {
    if (!find_slot(world, body)) return false;
    kiln_broad_phase_remove(&world->tree, body.slot);
    world->tree.nodes[body.slot].layers = layers;
    kiln_broad_phase_insert(&world->tree, body.slot);
    return true;
}

bool kiln_world_remove(kiln_world *world, kiln_body body) {
    kiln_body_slot *entry = find_slot(world, body);
    if (!entry) return false;
    kiln_broad_phase_remove(&world->tree, body.slot);
    *entry = (kiln_body_slot){.generation = body.generation == UINT32_MAX ? 1 : body.generation + 1,
                              .next_free = world->first_free};
    world->first_free = body.slot;
    return true;
}

const kiln_collider *kiln_world_collider(const kiln_world *world, kiln_body body) {
    const kiln_body_slot *entry = find_slot(world, body);
    return entry ? &entry->collider : NULL;
}

void *kiln_world_user(const kiln_world *world, kiln_body body) {
    const kiln_body_slot *entry = find_slot(world, body);
    return entry ? entry->user : NULL;
}
