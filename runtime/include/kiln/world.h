// Many colliders that move, with a broad phase over them. Only creating a world allocates. Queries
// may run on many threads at once, while nothing changes it.
#ifndef KILN_WORLD_H
#define KILN_WORLD_H

#include <kiln/asset.h>
#include <kiln/collision.h>

KILN_BEGIN_DECLS

typedef struct kiln_world kiln_world;

// Zero is the default of every field.
typedef struct kiln_world_options {
    uint32_t capacity; // the most bodies; 1024
    kiln_allocator allocator;
    uint64_t reserved[4];
} kiln_world_options;

kiln_world *kiln_world_create(const kiln_world_options *options, kiln_error *error);
void kiln_world_destroy(kiln_world *world); // accepts NULL

typedef struct kiln_body_options {
    const kiln_asset *asset;      // which must stay open
    const kiln_affine *transform; // the identity
    uint32_t layers;              // a bit for each that it is on; the first
    void *user;
    uint64_t reserved[4];
} kiln_body_options;

// A zeroed body, with an error, if the world is full or the asset has no collision mesh.
kiln_body kiln_world_add(kiln_world *world, const kiln_body_options *options, kiln_error *error);

// For a body that is not in the world, these do nothing and return false or NULL.
bool kiln_world_move(kiln_world *world, kiln_body body, const kiln_affine *transform);
bool kiln_world_set_layers(kiln_world *world, kiln_body body, uint32_t layers);
bool kiln_world_remove(kiln_world *world, kiln_body body);
const kiln_collider *kiln_world_collider(const kiln_world *world, kiln_body body);
void *kiln_world_user(const kiln_world *world, kiln_body body);

// Which bodies a query sees. Zeroed, it sees all.
typedef struct kiln_filter {
    uint32_t mask; // those on any of these layers
    kiln_body ignored;
} kiln_filter;

// As their namesakes in kiln/collision.h, over every body. Each hit names its body.
bool kiln_world_cast_segment(const kiln_world *world, const kiln_segment *segment,
                             kiln_filter filter, kiln_hit *hit);
bool kiln_world_sweep(const kiln_world *world, const kiln_capsule *capsule, kiln_vec3 move,
                      kiln_filter filter, kiln_hit *hit);
bool kiln_world_closest_point(const kiln_world *world, kiln_vec3 point, float reach,
                              kiln_filter filter, kiln_hit *hit);

// These return how many bodies touch the shape, and give one hit on each for up to `capacity` of
// them: for a capsule the deepest, deepest first. With a capacity of 0 they stop at one.
size_t kiln_world_overlap_capsule(const kiln_world *world, const kiln_capsule *capsule,
                                  kiln_filter filter, kiln_hit *hits, size_t capacity);
size_t kiln_world_overlap_box(const kiln_world *world, const kiln_box *box, kiln_filter filter,
                              kiln_hit *hits, size_t capacity);
size_t kiln_world_overlap_model(const kiln_world *world, const kiln_collider *model,
                                kiln_filter filter, kiln_hit *hits, size_t capacity);

KILN_END_DECLS

#endif
