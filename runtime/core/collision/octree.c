#include "runtime/core/collision/octree.h"

void kiln_identify_triangle(const kiln_asset *asset, const kiln_triangle *triangle, kiln_hit *hit) {
    const kiln_patch *patch = asset->patches.items;
    for (size_t span = asset->patches.count; span > 1; span -= span / 2)
        if (patch[span / 2].first_number <= triangle->number) patch += span / 2;
    hit->triangle = triangle->number;
    hit->material = patch->material;
    hit->node = patch->node;
}

kiln_vec3 kiln_triangle_normal(const kiln_vec3 corners[3]) {
    kiln_vec3 a = corners[0], b = corners[1], c = corners[2];
    double u[3] = {(double)b.x - a.x, (double)b.y - a.y, (double)b.z - a.z};
    double v[3] = {(double)c.x - a.x, (double)c.y - a.y, (double)c.z - a.z};
    double x = u[1] * v[2] - u[2] * v[1], y = u[2] * v[0] - u[0] * v[2];
    double z = u[0] * v[1] - u[1] * v[0], length = sqrt(x * x + y * y + z * z);
    if (!(length > 0)) return kiln_v3(0, 0, 0);
    return kiln_v3((float)(x / length), (float)(y / length), (float)(z / length));
}
