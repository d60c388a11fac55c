// Looks up the material and node of a collision triangle.
#include "runtime/core/collision/octree.h"

void kiln_identify_triangle(const kiln_asset *asset, const kiln_triangle *triangle, kiln_hit *hit) {
    static const kiln_patch of_terrain = {.material = KILN_NONE, .node = KILN_NONE};
    const kiln_patch *patch = asset->patches.count ? asset->patches.items : &of_terrain;
    for (size_t span = asset->patches.count; span > 1; span -= span / 2)
        if (patch[span / 2].first_number <= triangle->number) patch += span / 2;
    hit->triangle = triangle->number;
    hit->material = patch->material;
    hit->node = patch->node;
}
