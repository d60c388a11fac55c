// Raycasts against a model or a terrain, in model space. The triangle test follows Woop, Benthin
// and Wald, "Watertight Ray/Triangle Intersection" (2013).
#include "runtime/core/collision/traversal.h"

#include "runtime/core/collision/ray.h"

static void traverse_octree(const kiln_asset *asset, const ray *r, bool any, ray_hit *best) {
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) {
        kiln_raycast_avx2(asset, r, any, best);
        return;
    }
#endif
    kiln_raycast_scalar(asset, r, any, best);
}

static void fill_hit(const kiln_asset *asset, const kiln_vec3 *points, const ray *r,
                     const ray_hit *best, kiln_hit *hit) {
    kiln_vec3 corners[3];
    double weights[3], position[3] = {0};
    for (int corner = 0; corner < 3; corner++) {
        corners[corner] = points[best->triangle->points[corner]];
        weights[corner] = fabs(best->weights[corner] / best->total);
        for (int axis = 0; axis < 3; axis++)
            position[axis] += weights[corner] * kiln_component(corners[corner], axis);
    }
    *hit = (kiln_hit){
        .fraction = best->fraction,
        .position = {(float)position[0], (float)position[1], (float)position[2]},
        .barycentric = {(float)weights[0], (float)weights[1], (float)weights[2]},
        .back_face = (best->total > 0) == (r->delta_z > 0),
    };
    vec3 area = triangle_area_vector(corners[0], corners[1], corners[2]);
    hit->normal = narrow(vec3_scale(vec3_normalize(area), hit->back_face ? -1 : 1));
    kiln_identify_triangle(asset, best->triangle, hit);
}

typedef struct terrain_cast {
    kiln_traversal traversal;
    const ray *r;
    ray_hit best;
    kiln_triangle triangle; // the best one, which outlives its visit here
    kiln_vec3 points[3];
    bool wants_nearest;
} terrain_cast;

static bool test_terrain_triangle(kiln_traversal *traversal, const kiln_triangle *triangle,
                                  const vec3 corners[3]) {
    terrain_cast *cast = (terrain_cast *)traversal;
    const kiln_vec3 points[3] = {narrow(corners[0]), narrow(corners[1]), narrow(corners[2])};
    if (!intersect_triangle(cast->r, points, triangle, &cast->best)) return true;
    for (int corner = 0; corner < 3; corner++) cast->points[corner] = points[corner];
    cast->triangle = *triangle;
    cast->best.triangle = &cast->triangle;
    traversal->limit = cast->best.fraction;
    return cast->wants_nearest;
}

static bool raycast_terrain(const kiln_asset *asset, const kiln_segment *segment, const ray *r,
                            kiln_hit *hit) {
    // The probe is thicker than the rounding in the triangle test.
    kiln_bounds bounds = asset->terrain.items->bounds;
    vec3 from = widen(segment->from);
    double margin =
        0x1p-20 * (vec3_distance(from, widen(bounds.min)) + vec3_distance(from, widen(bounds.max)));
    kiln_probe probe = {from, {margin, margin, margin}, vec3_subtract(widen(segment->to), from)};
    kiln_collider collider = {.asset = asset, .to_world = kiln_affine_identity()};
    terrain_cast cast = {{&collider, probe, 1, NULL, test_terrain_triangle},
                         r,
                         {.fraction = 1},
                         .wants_nearest = hit};
    kiln_traverse_terrain(&cast.traversal);
    if (hit && cast.best.triangle) fill_hit(asset, cast.points, r, &cast.best, hit);
    return cast.best.triangle;
}

bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit) {
    ray r;
    if (!kiln_can_collide(asset) || !make_ray(segment, &r)) return false;
    if (asset->terrain.count) return raycast_terrain(asset, segment, &r, hit);

    ray_hit best = {.fraction = 1};
    traverse_octree(asset, &r, !hit, &best);
    if (!hit) return best.triangle;
    if (!best.triangle) return false;
    fill_hit(asset, asset->points.items, &r, &best, hit);
    return true;
}
