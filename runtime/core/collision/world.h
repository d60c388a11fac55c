// The internal structure of a kiln_world.
#ifndef KILN_WORLD_PRIVATE_H
#define KILN_WORLD_PRIVATE_H

#include "runtime/core/collision/broad_phase.h"

#include <kiln/world.h>

typedef struct kiln_body_slot {
    const kiln_asset *asset; // NULL in a free slot
    kiln_collider collider;
    void *user;
    uint32_t generation, next_free;
} kiln_body_slot;

// A body's slot and its leaf in the tree have the same index.
struct kiln_world {
    kiln_allocator allocator;
    uint32_t capacity, first_free;
    kiln_body_slot *slots;
    kiln_broad_phase tree;
};

// Returns a collider's world-space bounds. Its asset must pass kiln_can_collide.
kiln_bounds kiln_collider_bounds(const kiln_collider *collider);

#endif
