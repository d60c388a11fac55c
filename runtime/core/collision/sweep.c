// Queries of things that move: segments and capsules.
#include "runtime/core/collision/walk.h"

kiln_collider kiln_collider_make(const kiln_asset *asset, const kiln_affine *transform) {
    kiln_collider collider = {asset, transform ? *transform : kiln_affine_identity(),
                              kiln_affine_identity()};
    if (!kiln_affine_invert(&collider.to_world, &collider.to_model)) collider.asset = NULL;
    return collider;
}

// The offset from the model's origin is taken first, which keeps precision far from the world's.
static vec3 to_model(const kiln_collider *collider, kiln_vec3 point) {
    kiln_affine linear = collider->to_model;
    linear.m[0][3] = linear.m[1][3] = linear.m[2][3] = 0;
    return kiln_exact_point(
        &linear, vec3_subtract(widen(point), widen(kiln_affine_column(&collider->to_world, 3))));
}

static void to_world(const kiln_collider *collider, kiln_hit *hit) {
    hit->position = narrow(kiln_exact_point(&collider->to_world, widen(hit->position)));
    hit->normal = kiln_affine_normal(&collider->to_world, hit->normal);
}

bool kiln_cast_segment(const kiln_collider *collider, const kiln_segment *segment, kiln_hit *hit) {
    kiln_segment local = {narrow(to_model(collider, segment->from)),
                          narrow(to_model(collider, segment->to))};
    if (!collider->asset || !kiln_raycast(collider->asset, &local, hit)) return false;
    if (hit) to_world(collider, hit);
    return true;
}

typedef struct sweep {
    kiln_walk walk;
    vec3 a, b, move;
    double radius;
    bool found;
    kiln_hit *hit;
} sweep;

static bool sweep_triangle(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    sweep *s = (sweep *)walk;
    double fraction;
    kiln_approach approach;
    vec3 normal;
    if (!kiln_first_touch(s->a, s->b, s->radius, s->move, corners, walk->limit, &fraction,
                          &approach, &normal))
        return true;
    float distance = fraction == 0 ? (float)fmin(approach.distance - s->radius, 0) : 0;
    bool better = s->hit && (!s->found || fraction < walk->limit || distance < s->hit->distance);
    s->found = true;
    walk->limit = fraction;
    if (!better) return s->hit;
    *s->hit = kiln_hit_at(walk->collider, triangle, corners, &approach, normal,
                          vec3_lerp(s->a, s->b, 0.5));
    s->hit->fraction = (float)fraction;
    s->hit->distance = distance;
    return true;
}

bool kiln_sweep(const kiln_collider *collider, const kiln_capsule *capsule, kiln_vec3 move,
                kiln_hit *hit) {
    sweep s = {.walk = {collider,
                        kiln_probe_moved(&collider->to_model, kiln_probe_of_capsule(capsule, move)),
                        1, NULL, sweep_triangle},
               .a = widen(capsule->a),
               .b = widen(capsule->b),
               .move = widen(move),
               .radius = capsule->radius,
               .hit = hit};
    kiln_walk_collider(&s.walk);
    return s.found;
}

bool kiln_cast_hit_capsules(const kiln_asset *asset, const kiln_pose *pose,
                            const kiln_affine *transform, const kiln_segment *segment,
                            kiln_hit *hit) {
    kiln_vec3 move = kiln_subtract(segment->to, segment->from);
    if (!kiln_is_finite(move) || kiln_length(move) == 0) return false;
    bool found = false;
    double limit = 1;
    for (uint32_t i = 0; i < asset->hit_capsules.count; i++) {
        const kiln_hit_capsule *capsule = &asset->hit_capsules.items[i];
        kiln_affine matrix = transform
                                 ? kiln_affine_multiply(transform, &pose->model[capsule->node])
                                 : pose->model[capsule->node];
        kiln_collider joint = kiln_collider_make(asset, &matrix);
        const vec3 axis[3] = {widen(capsule->a), widen(capsule->b), widen(capsule->b)};
        vec3 from = to_model(&joint, segment->from),
             way = vec3_subtract(to_model(&joint, segment->to), from), normal;
        double fraction;
        kiln_approach approach;
        if (!joint.asset || !kiln_first_touch(from, from, capsule->radius, way, axis, limit,
                                              &fraction, &approach, &normal))
            continue;
        if (!hit) return true;
        found = true;
        limit = fraction;
        *hit = (kiln_hit){
            .fraction = (float)fraction,
            .position = narrow(approach.on_line),
            .normal =
                narrow(vec3_dot(normal, normal) > 0 ? normal : vec3_normalize(vec3_scale(way, -1))),
            .triangle = i,
            .material = KILN_NONE,
            .node = capsule->node};
        to_world(&joint, hit);
    }
    return found;
}
