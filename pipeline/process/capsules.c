#include "pipeline/process/capsules.h"

#include "pipeline/base/geometry.h"
#include "pipeline/base/portable_math.h"

#include <kiln/mesh.h>

typedef LIST(vec3) point_list;

// Returns a capsule parallel to `axis` that contains the points. It minimizes the radius first, and
// then the length.
static kiln_hit_capsule fit_along_axis(point_list points, vec3 axis) {
    vec3 side = vec3_perpendicular(axis), other = vec3_cross(axis, side);
    kiln_bounds across = kiln_bounds_empty();
    EACH(const vec3, p, points) {
        across =
            kiln_bounds_include(across, narrow((vec3){vec3_dot(*p, side), vec3_dot(*p, other), 0}));
    }
    kiln_vec3 middle = kiln_bounds_centre(across);
    vec3 through = vec3_add_scaled(vec3_scale(side, middle.x), other, middle.y);
    double radius = 0, low = INFINITY, high = -INFINITY;
    EACH(const vec3, p, points) {
        radius = fmax(radius, vec3_length(vec3_cross(vec3_subtract(*p, through), axis)));
    }
    EACH(const vec3, p, points) {
        double off = vec3_length(vec3_cross(vec3_subtract(*p, through), axis)),
               cap = sqrt(fmax(radius * radius - off * off, 0));
        low = fmin(low, vec3_dot(*p, axis) + cap);
        high = fmax(high, vec3_dot(*p, axis) - cap);
    }
    if (low > high) low = high = (low + high) / 2;
    return (kiln_hit_capsule){0, narrow(vec3_add_scaled(through, axis, low)),
                              narrow(vec3_add_scaled(through, axis, high)), (float)radius};
}

static double capsule_volume(kiln_hit_capsule c) {
    return PI * c.radius * c.radius * (kiln_distance(c.a, c.b) + 4.0 / 3 * c.radius);
}

// Fits a capsule along each principal axis (PCA) of the points, and returns the smallest.
static kiln_hit_capsule fit_capsule(point_list points) {
    vec3 mean = {0};
    EACH(const vec3, p, points) {
        mean = vec3_add_scaled(mean, *p, 1.0 / points.count);
    }
    affine covariance = {0};
    EACH(const vec3, p, points) {
        const double d[3] = {p->x - mean.x, p->y - mean.y, p->z - mean.z};
        for (int i = 0; i < 9; i++) covariance.m[i / 3][i % 3] += d[i / 3] * d[i % 3];
    }
    affine axes = symmetric_eigenvectors(covariance);
    kiln_hit_capsule best = fit_along_axis(points, affine_column(&axes, 0));
    for (int i = 1; i < 3; i++) {
        kiln_hit_capsule other = fit_along_axis(points, affine_column(&axes, i));
        if (capsule_volume(other) < capsule_volume(best)) best = other;
    }
    return best;
}

capsule_list fit_hit_capsules(job *work, const kiln_asset *asset) {
    arena *scratch = arena_begin(work->memory);
    point_list *joint_points = ALLOC(scratch, point_list, asset->nodes.count);
    EACH(const kiln_mesh, mesh, asset->meshes) {
        for (uint32_t v = 0; mesh->binding_count && v < mesh->vertex_count; v++) {
            kiln_vertex vertex = kiln_mesh_vertex(asset, mesh, v);
            const kiln_binding *binding =
                &asset->bindings.items[mesh->first_binding + vertex.joints[0]];
            PUSH(scratch, joint_points[binding->node],
                 widen(kiln_affine_point(&binding->mesh_to_joint, vertex.position)));
        }
    }
    capsule_list capsules = {0};
    for (uint32_t node = 0; node < asset->nodes.count; node++) {
        if (joint_points[node].count == 0) continue;
        kiln_hit_capsule capsule = fit_capsule(joint_points[node]);
        capsule.node = node;
        if (capsule.radius > 0) PUSH(work->memory, capsules, capsule);
    }
    arena_end(scratch);
    return capsules;
}
