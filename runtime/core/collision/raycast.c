// The triangle test follows Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection" (2013).
#include "runtime/core/collision/walk.h"

#include "runtime/core/collision/ray.h"

static void search(const kiln_asset *asset, const ray *r, bool any, crossing *best) {
#ifdef KILN_WITH_AVX2
    if (kiln_has_avx2()) {
        kiln_search_with_avx2(asset, r, any, best);
        return;
    }
#endif
    kiln_search_plainly(asset, r, any, best);
}

static void describe(const kiln_asset *asset, const kiln_vec3 *points, const ray *r,
                     const crossing *best, kiln_hit *hit) {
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
        .back_face = (best->total > 0) == (r->reach_z > 0),
    };
    vec3 area = triangle_area_vector(corners[0], corners[1], corners[2]);
    hit->normal = narrow(vec3_scale(vec3_normalize(area), hit->back_face ? -1 : 1));
    kiln_identify_triangle(asset, best->triangle, hit);
}

typedef struct terrain_cast {
    kiln_walk walk;
    const ray *r;
    crossing best;
    kiln_triangle triangle; // the best one, which outlives its visit here
    kiln_vec3 points[3];
    bool wants_nearest;
} terrain_cast;

static bool cross_terrain(kiln_walk *walk, const kiln_triangle *triangle, const vec3 corners[3]) {
    terrain_cast *cast = (terrain_cast *)walk;
    const kiln_vec3 points[3] = {narrow(corners[0]), narrow(corners[1]), narrow(corners[2])};
    if (!cross_triangle(cast->r, points, triangle, &cast->best)) return true;
    for (int corner = 0; corner < 3; corner++) cast->points[corner] = points[corner];
    cast->triangle = *triangle;
    cast->best.triangle = &cast->triangle;
    walk->limit = cast->best.fraction;
    return cast->wants_nearest;
}

static bool cast_at_terrain(const kiln_asset *asset, const kiln_segment *segment, const ray *r,
                            kiln_hit *hit) {
    // The probe is thicker than the rounding in the triangle test.
    kiln_bounds bounds = asset->terrain.items->bounds;
    vec3 from = widen(segment->from);
    double margin =
        0x1p-20 * (vec3_distance(from, widen(bounds.min)) + vec3_distance(from, widen(bounds.max)));
    kiln_probe probe = {from, {margin, margin, margin}, vec3_subtract(widen(segment->to), from)};
    kiln_collider collider = {.asset = asset, .to_world = kiln_affine_identity()};
    terrain_cast cast = {
        {&collider, probe, 1, NULL, cross_terrain}, r, {.fraction = 1}, .wants_nearest = hit};
    kiln_walk_terrain(&cast.walk);
    if (hit && cast.best.triangle) describe(asset, cast.points, r, &cast.best, hit);
    return cast.best.triangle;
}

bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit) {
    ray r;
    if (!kiln_can_collide(asset) || !make_ray(segment, &r)) return false;
    if (asset->terrain.count) return cast_at_terrain(asset, segment, &r, hit);

    crossing best = {.fraction = 1};
    search(asset, &r, !hit, &best);
    if (!hit) return best.triangle;
    if (!best.triangle) return false;
    describe(asset, asset->points.items, &r, &best, hit);
    return true;
}
