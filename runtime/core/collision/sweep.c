// World-space segment casts and capsule sweeps, and casts against hit capsules.
#include "runtime/core/collision/traversal.h"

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
    return kiln_transform_point_double(
        &linear, vec3_subtract(widen(point), widen(kiln_affine_column(&collider->to_world, 3))));
}

static void to_world(const kiln_collider *collider, kiln_hit *hit) {
    hit->position = narrow(kiln_transform_point_double(&collider->to_world, widen(hit->position)));
    hit->normal = kiln_affine_normal(&collider->to_world, hit->normal);
}

bool kiln_cast_segment(const kiln_collider *collider, const kiln_segment *segment, kiln_hit *hit) {
    kiln_segment local = {narrow(to_model(collider, segment->from)),
                          narrow(to_model(collider, segment->to))};
    if (!collider->asset || !kiln_raycast(collider->asset, &local, hit)) return false;
    if (hit) to_world(collider, hit);
    return true;
}

typedef struct sweep_query {
    kiln_traversal traversal;
    vec3 a, b, move;
    double radius;
    bool found;
    kiln_hit *hit;
} sweep_query;

static bool sweep_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                           const vec3 corners[3]) {
    sweep_query *s = (sweep_query *)traversal;
    double fraction;
    kiln_closest_points closest;
    vec3 normal;
    if (!kiln_time_of_impact(s->a, s->b, s->radius, s->move, corners, traversal->limit, &fraction,
                             &closest, &normal))
        return true;
    float distance = fraction == 0 ? (float)fmin(closest.distance - s->radius, 0) : 0;
    bool better =
        s->hit && (!s->found || fraction < traversal->limit || distance < s->hit->distance);
    s->found = true;
    traversal->limit = fraction;
    if (!better) return s->hit;
    *s->hit = kiln_hit_at(traversal->collider, triangle, corners, &closest, normal,
                          vec3_lerp(s->a, s->b, 0.5));
    s->hit->fraction = (float)fraction;
    s->hit->distance = distance;
    return true;
}

bool kiln_sweep(const kiln_collider *collider, const kiln_capsule *capsule, kiln_vec3 move,
                kiln_hit *hit) {
    sweep_query s = {.traversal = {collider,
                                   kiln_transform_probe(&collider->to_model,
                                                        kiln_probe_of_capsule(capsule, move)),
                                   1, NULL, sweep_triangle},
                     .a = widen(capsule->a),
                     .b = widen(capsule->b),
                     .move = widen(move),
                     .radius = capsule->radius,
                     .hit = hit};
    kiln_traverse_collider(&s.traversal);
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
             direction = vec3_subtract(to_model(&joint, segment->to), from), normal;
        double fraction;
        kiln_closest_points closest;
        if (!joint.asset || !kiln_time_of_impact(from, from, capsule->radius, direction, axis,
                                                 limit, &fraction, &closest, &normal))
            continue;
        if (!hit) return true;
        found = true;
        limit = fraction;
        *hit = (kiln_hit){.fraction = (float)fraction,
                          .position = narrow(closest.on_line),
                          .normal = narrow(vec3_dot(normal, normal) > 0
                                               ? normal
                                               : vec3_normalize(vec3_scale(direction, -1))),
                          .triangle = i,
                          .material = KILN_NONE,
                          .node = capsule->node};
        to_world(&joint, hit);
    }
    return found;
}
