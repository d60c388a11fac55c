// A collision world: many movable colliders under a broad phase. Only kiln_world_create allocates.
// Any number of threads may query a world at once, as long as no thread changes it.
#ifndef KILN_WORLD_H
#define KILN_WORLD_H

#include <kiln/asset.h>
#include <kiln/collision.h>

KILN_BEGIN_DECLS

typedef struct kiln_world kiln_world;

// Options for kiln_world_create. Zero selects each field's default.
typedef struct kiln_world_options {
    uint32_t capacity; // the maximum number of bodies; default 1024
    kiln_allocator allocator;
    uint64_t reserved[4];
} kiln_world_options;

// Creates an empty world. `options` may be NULL. Returns NULL and an error if the capacity is too
// large or memory runs out.
kiln_world *kiln_world_create(const kiln_world_options *options, kiln_error *error);

// Destroys a world, but does not close its assets. It does nothing for NULL.
void kiln_world_destroy(kiln_world *world);

typedef struct kiln_body_options {
    const kiln_asset *asset;      // must stay open while the body is in the world
    const kiln_affine *transform; // NULL for the identity
    uint32_t layers;              // a bit for each layer that it is on; default 1
    void *user;
    uint64_t reserved[4];
} kiln_body_options;

// Adds a body and returns its handle. If the world is full, or the asset is neither a terrain nor a
// model with a collision mesh, it returns a zeroed handle and an error.
kiln_body kiln_world_add(kiln_world *world, const kiln_body_options *options, kiln_error *error);

// Sets a body's world transform. Returns false if the handle is invalid.
bool kiln_world_move(kiln_world *world, kiln_body body, const kiln_affine *transform);

// Sets the layers that a body is on. With 0, no query finds it. Returns false if the handle is
// invalid.
bool kiln_world_set_layers(kiln_world *world, kiln_body body, uint32_t layers);

// Removes a body. Returns false if the handle is invalid.
bool kiln_world_remove(kiln_world *world, kiln_body body);

// Returns a body's collider, which the world owns, or NULL if the handle is invalid.
const kiln_collider *kiln_world_collider(const kiln_world *world, kiln_body body);

// Returns a body's `user` pointer, or NULL if the handle is invalid.
void *kiln_world_user(const kiln_world *world, kiln_body body);

// Selects the bodies that a query tests. A zeroed filter selects all of them.
typedef struct kiln_filter {
    uint32_t mask; // only bodies on one of these layers; 0 for all
    kiln_body ignored;
} kiln_filter;

// Runs kiln_cast_segment on the bodies that pass the filter, and reports the nearest hit and its
// body.
bool kiln_world_cast_segment(const kiln_world *world, const kiln_segment *segment,
                             kiln_filter filter, kiln_hit *hit);

// Runs kiln_sweep on the bodies that pass the filter, and reports the first contact and its body.
bool kiln_world_sweep(const kiln_world *world, const kiln_capsule *capsule, kiln_vec3 move,
                      kiln_filter filter, kiln_hit *hit);

// Runs kiln_closest_point on the bodies that pass the filter, and reports the closest point and its
// body.
bool kiln_world_closest_point(const kiln_world *world, kiln_vec3 point, float max_distance,
                              kiln_filter filter, kiln_hit *hit);

// Returns how many bodies touch a capsule, and writes one hit each for up to `capacity` of them,
// deepest first. With a capacity of 0, it stops at the first body and returns 0 or 1.
size_t kiln_world_overlap_capsule(const kiln_world *world, const kiln_capsule *capsule,
                                  kiln_filter filter, kiln_hit *hits, size_t capacity);

// Returns how many bodies touch a box, and writes one hit each for up to `capacity` of them. With a
// capacity of 0, it stops at the first body.
size_t kiln_world_overlap_box(const kiln_world *world, const kiln_box *box, kiln_filter filter,
                              kiln_hit *hits, size_t capacity);

// Returns how many bodies touch the mesh of `model`, and writes hits as kiln_world_overlap_box
// does. A collider from kiln_world_collider does not touch its own body.
size_t kiln_world_overlap_model(const kiln_world *world, const kiln_collider *model,
                                kiln_filter filter, kiln_hit *hits, size_t capacity);

KILN_END_DECLS

#endif
