#include "runtime/core/collision/walk.h"
#include "runtime/core/collision/world.h"

// Goes through the bodies that a probe could meet before `limit`, which may fall along the way.
typedef struct candidates {
    const kiln_world *world;
    kiln_probe probe;
    kiln_filter filter;
    double limit;
    uint32_t next;
    kiln_body body;
} candidates;

static candidates start(const kiln_world *world, kiln_probe probe, kiln_filter filter) {
    if (filter.mask == 0) filter.mask = UINT32_MAX;
    return (candidates){
        world, probe, filter, 1, kiln_is_sound_probe(&probe) ? world->tree.root : KILN_NONE, {0}};
}

static const kiln_collider *next_collider(candidates *c) {
    const kiln_broad_phase *tree = &c->world->tree;
    while (c->next != KILN_NONE) {
        uint32_t index = c->next;
        const kiln_branch *branch = &tree->branches[index];
        bool meets = branch->layers & c->filter.mask &&
                     kiln_probe_entry(&c->probe, widen(branch->bounds.min),
                                      widen(branch->bounds.max)) <= c->limit;
        c->next =
            meets && branch->height > 0 ? branch->children[0] : kiln_broad_phase_skip(tree, index);
        if (!meets || branch->height > 0) continue;
        c->body = (kiln_body){index, c->world->members[index].generation};
        if (index != c->filter.ignored.slot || c->body.generation != c->filter.ignored.generation)
            return &c->world->members[index].collider;
    }
    return NULL;
}

// Keeps the earlier hit, or of two at once the deeper.
static void keep_first(candidates *c, const kiln_hit *offered, bool *found, kiln_hit *hit) {
    if (*found && (offered->fraction == hit->fraction ? offered->distance >= hit->distance
                                                      : offered->fraction > hit->fraction))
        return;
    *found = true;
    *hit = *offered;
    hit->body = c->body;
    c->limit = fmin(offered->fraction * (1 + 1e-6), 1);
}

bool kiln_world_cast_segment(const kiln_world *world, const kiln_segment *segment,
                             kiln_filter filter, kiln_hit *hit) {
    vec3 from = widen(segment->from);
    candidates c =
        start(world, (kiln_probe){.centre = from, .move = vec3_subtract(widen(segment->to), from)},
              filter);
    bool found = false;
    kiln_hit offered;
    for (const kiln_collider *collider; (collider = next_collider(&c));) {
        if (!kiln_cast_segment(collider, segment, hit ? &offered : NULL)) continue;
        if (!hit) return true;
        keep_first(&c, &offered, &found, hit);
    }
    return found;
}

bool kiln_world_sweep(const kiln_world *world, const kiln_capsule *capsule, kiln_vec3 move,
                      kiln_filter filter, kiln_hit *hit) {
    candidates c = start(world, kiln_probe_of_capsule(capsule, move), filter);
    bool found = false;
    kiln_hit offered;
    for (const kiln_collider *collider; (collider = next_collider(&c));) {
        if (!kiln_sweep(collider, capsule, move, hit ? &offered : NULL)) continue;
        if (!hit) return true;
        keep_first(&c, &offered, &found, hit);
    }
    return found;
}

bool kiln_world_closest_point(const kiln_world *world, kiln_vec3 point, float reach,
                              kiln_filter filter, kiln_hit *hit) {
    kiln_capsule around = kiln_sphere(point, reach > 1e37f ? 1e37f : reach);
    candidates c = start(world, kiln_probe_of_capsule(&around, kiln_v3(0, 0, 0)), filter);
    bool found = false;
    for (const kiln_collider *collider; (collider = next_collider(&c));) {
        if (!kiln_closest_point(collider, point, around.radius, hit)) continue;
        if (!hit) return true;
        found = true;
        hit->body = c.body;
        around.radius = hit->distance;
        c.probe = kiln_probe_of_capsule(&around, kiln_v3(0, 0, 0));
    }
    return found;
}

typedef bool toucher(const kiln_collider *collider, const void *shape, kiln_hit *hit);

static size_t gather(candidates c, toucher *touches, const void *shape, kiln_hit *hits,
                     size_t capacity) {
    size_t count = 0;
    kiln_hit hit;
    for (const kiln_collider *collider;
         (capacity > 0 || count == 0) && (collider = next_collider(&c));) {
        if (!touches(collider, shape, capacity ? &hit : NULL)) continue;
        hit.body = c.body;
        kiln_keep_nearest(hits, capacity, count++, &hit);
    }
    return count;
}

static bool touches_capsule(const kiln_collider *collider, const void *shape, kiln_hit *hit) {
    return kiln_overlap_capsule(collider, shape, hit, hit != NULL) > 0;
}

static bool touches_box(const kiln_collider *collider, const void *shape, kiln_hit *hit) {
    return kiln_overlap_box(collider, shape, hit, hit != NULL) > 0;
}

// A model that is itself in the world does not touch itself.
static bool touches_model(const kiln_collider *collider, const void *shape, kiln_hit *hit) {
    kiln_hit both[2];
    if (collider == shape || !kiln_overlap_models(shape, collider, both)) return false;
    if (hit) *hit = both[1];
    return true;
}

size_t kiln_world_overlap_capsule(const kiln_world *world, const kiln_capsule *capsule,
                                  kiln_filter filter, kiln_hit *hits, size_t capacity) {
    return gather(start(world, kiln_probe_of_capsule(capsule, kiln_v3(0, 0, 0)), filter),
                  touches_capsule, capsule, hits, capacity);
}

size_t kiln_world_overlap_box(const kiln_world *world, const kiln_box *box, kiln_filter filter,
                              kiln_hit *hits, size_t capacity) {
    return gather(start(world, kiln_probe_of_box(box), filter), touches_box, box, hits, capacity);
}

size_t kiln_world_overlap_model(const kiln_world *world, const kiln_collider *model,
                                kiln_filter filter, kiln_hit *hits, size_t capacity) {
    if (!kiln_can_collide(model->asset)) return 0;
    kiln_bounds bounds = kiln_collider_bounds(model);
    kiln_capsule diagonal = {bounds.min, bounds.max, 0};
    return gather(start(world, kiln_probe_of_capsule(&diagonal, kiln_v3(0, 0, 0)), filter),
                  touches_model, model, hits, capacity);
}
