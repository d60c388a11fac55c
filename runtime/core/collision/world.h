#ifndef KILN_WORLD_PRIVATE_H
#define KILN_WORLD_PRIVATE_H

#include "runtime/core/collision/broad_phase.h"

#include <kiln/world.h>

typedef struct kiln_member {
    const kiln_asset *asset; // NULL in a free slot
    kiln_collider collider;
    void *user;
    uint32_t generation, next_free;
} kiln_member;

// A member and its leaf have the same index.
struct kiln_world {
    kiln_allocator allocator;
    uint32_t capacity, first_free;
    kiln_member *members;
    kiln_broad_phase tree;
};

// In the world. The collider must have an asset that can collide.
kiln_bounds kiln_collider_bounds(const kiln_collider *collider);

#endif
