// Queries of a collision world: the broad phase finds candidate bodies, and each is then queried.
#include "runtime/core/collision/traversal.h"
#include "runtime/core/collision/world.h"

// An iterator over the bodies that a probe may hit before `limit`, which can shrink during
// iteration.
typedef struct candidates {
    const kiln_world *world;
    kiln_probe probe;
    kiln_filter filter;
    double limit;
    uint32_t next;
    kiln_body body;
} candidates;

static candidates find_candidates(const kiln_world *world, kiln_probe probe, kiln_filter filter) {
    if (filter.mask == 0) filter.mask = UINT32_MAX;
    return (candidates){
        world, probe, filter, 1, kiln_is_valid_probe(&probe) ? world->tree.root : KILN_NONE, {0}};
}

static const kiln_collider *next_collider(candidates *c) {
    const kiln_broad_phase *tree = &c->world->tree;
    while (c->next != KILN_NONE) {
        uint32_t index = c->next;
        const kiln_tree_node *node = &tree->nodes[index];
        bool overlaps =
            node->layers & c->filter.mask && kiln_probe_entry(&c->probe, widen(node->bounds.min),
                                                              widen(node->bounds.max)) <= c->limit;
        c->next =
            overlaps && node->height > 0 ? node->children[0] : kiln_broad_phase_skip(tree, index);
        if (!overlaps || node->height > 0) continue;
        c->body = (kiln_body){index, c->world->slots[index].generation};
        if (index != c->filter.ignored.slot || c->body.generation != c->filter.ignored.generation)
            return &c->world->slots[index].collider;
    }
    return NULL;
}

// Keeps the earlier hit, or of two at once the deeper.
static void keep_earliest_hit(candidates *c, const kiln_hit *candidate, bool *found,
                              kiln_hit *hit) {
    if (*found && (candidate->fraction == hit->fraction ? candidate->distance >= hit->distance
                                                        : candidate->fraction > hit->fraction))
        return;
    *found = true;
    *hit = *candidate;
    hit->body = c->body;
    c->limit = fmin(candidate->fraction * (1 + 1e-6), 1);
}

bool kiln_world_cast_segment(const kiln_world *world, const kiln_segment *segment,
                             kiln_filter filter, kiln_hit *hit) {
    vec3 from = widen(segment->from);
    candidates c = find_candidates(
        world, (kiln_probe){.centre = from, .move = vec3_subtract(widen(segment->to), from)},
        filter);
    bool found = false;
    kiln_hit candidate;
    for (const kiln_collider *collider; (collider = next_collider(&c));) {
        if (!kiln_cast_segment(collider, segment, hit ? &candidate : NULL)) continue;
        if (!hit) return true;
        keep_earliest_hit(&c, &candidate, &found, hit);
    }
    return found;
}

bool kiln_world_sweep(const kiln_world *world, const kiln_capsule *capsule, kiln_vec3 move,
                      kiln_filter filter, kiln_hit *hit) {
    candidates c = find_candidates(world, kiln_probe_of_capsule(capsule, move), filter);
    bool found = false;
    kiln_hit candidate;
    for (const kiln_collider *collider; (collider = next_collider(&c));) {
        if (!kiln_sweep(collider, capsule, move, hit ? &candidate : NULL)) continue;
        if (!hit) return true;
        keep_earliest_hit(&c, &candidate, &found, hit);
    }
    return found;
}

bool kiln_world_closest_point(const kiln_world *world, kiln_vec3 point, float max_distance,
                              kiln_filter filter, kiln_hit *hit) {
    kiln_capsule around = kiln_sphere(point, max_distance > 1e37f ? 1e37f : max_distance);
    candidates c = find_candidates(world, kiln_probe_of_capsule(&around, kiln_v3(0, 0, 0)), filter);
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

typedef bool overlap_function(const kiln_collider *collider, const void *shape, kiln_hit *hit);

static size_t collect_overlaps(candidates c, overlap_function *touches, const void *shape,
                               kiln_hit *hits, size_t capacity) {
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
    return collect_overlaps(
        find_candidates(world, kiln_probe_of_capsule(capsule, kiln_v3(0, 0, 0)), filter),
        touches_capsule, capsule, hits, capacity);
}

size_t kiln_world_overlap_box(const kiln_world *world, const kiln_box *box, kiln_filter filter,
                              kiln_hit *hits, size_t capacity) {
    return collect_overlaps(find_candidates(world, kiln_probe_of_box(box), filter), touches_box,
                            box, hits, capacity);
}

size_t kiln_world_overlap_model(const kiln_world *world, const kiln_collider *model,
                                kiln_filter filter, kiln_hit *hits, size_t capacity) {
    if (!kiln_can_collide(model->asset)) return 0;
    kiln_bounds bounds = kiln_collider_bounds(model);
    kiln_capsule diagonal = {bounds.min, bounds.max, 0};
    return collect_overlaps(
        find_candidates(world, kiln_probe_of_capsule(&diagonal, kiln_v3(0, 0, 0)), filter),
        touches_model, model, hits, capacity);
}
