// The height and the normal at a place.
#include "runtime/core/terrain/quadtree.h"
#include "runtime/core/vec3.h"

// The corners of the triangle under a place, and their weights there.
typedef struct footing {
    uint32_t x[3], z[3];
    double weights[3];
} footing;

// Gives the square along one axis, and how far into it the place is. NaN lands on the near rim.
static uint32_t find_square(double metres, float scale, uint32_t samples, double *share) {
    double along = metres > 0 ? metres / scale : 0;
    uint32_t square = along < samples - 2 ? (uint32_t)along : samples - 2;
    *share = along < samples - 1 ? along - square : 1;
    return square;
}

static footing find_footing(const kiln_terrain *terrain, double x, double z) {
    double u, v;
    uint32_t column = find_square(x - terrain->origin.x, terrain->scale.x, terrain->width, &u);
    uint32_t row = find_square(z - terrain->origin.z, terrain->scale.z, terrain->depth, &v);
    double more = u > v ? u : v, less = u > v ? v : u;
    return (footing){{column, column + (u > v), column + 1},
                     {row, row + (u <= v), row + 1},
                     {1 - more, more - less, less}};
}

float kiln_terrain_height(const kiln_asset *asset, float x, float z) {
    if (!asset->terrain.count) return 0;
    const kiln_terrain *terrain = asset->terrain.items;
    footing under = find_footing(terrain, x, z);
    double height = 0;
    for (int i = 0; i < 3; i++)
        height += under.weights[i] * kiln_terrain_sample(asset, under.x[i], under.z[i]).y;
    return (float)(terrain->origin.y + terrain->scale.y * height);
}

kiln_vec3 kiln_terrain_normal(const kiln_asset *asset, float x, float z) {
    if (!asset->terrain.count) return kiln_v3(0, 1, 0);
    const kiln_terrain *terrain = asset->terrain.items;
    footing under = find_footing(terrain, x, z);
    vec3 normal = {0, 1 / (double)terrain->scale.y, 0};
    for (int i = 0; i < 3; i++) {
        uint32_t column = under.x[i], row = under.z[i];
        kiln_vec3 across = kiln_subtract(kiln_terrain_sample(asset, column + 1, row),
                                         kiln_terrain_sample(asset, column - (column > 0), row));
        kiln_vec3 down = kiln_subtract(kiln_terrain_sample(asset, column, row + 1),
                                       kiln_terrain_sample(asset, column, row - (row > 0)));
        normal.x -= under.weights[i] * across.y / across.x / terrain->scale.x;
        normal.z -= under.weights[i] * down.y / down.z / terrain->scale.z;
    }
    return narrow(vec3_normalize(normal));
}
