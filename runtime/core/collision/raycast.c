// The triangle test follows Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection" (2013).
#include "runtime/core/collision/octree.h"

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

static void describe(const kiln_asset *asset, const ray *r, const crossing *best, kiln_hit *hit) {
    kiln_vec3 corners[3];
    double weights[3], position[3] = {0};
    for (int corner = 0; corner < 3; corner++) {
        corners[corner] = asset->points.items[best->triangle->points[corner]];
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

bool kiln_raycast(const kiln_asset *asset, const kiln_segment *segment, kiln_hit *hit) {
    ray r;
    if (asset->cells.count == 0 || !make_ray(segment, &r)) return false;

    crossing best = {.fraction = 1};
    search(asset, &r, !hit, &best);
    if (!hit) return best.triangle;
    if (!best.triangle) return false;
    describe(asset, &r, &best, hit);
    return true;
}
