// A terrain's height and normal at a position.
#include "runtime/core/terrain/quadtree.h"
#include "runtime/core/vec3.h"

// The corners of the triangle under a position, and their barycentric weights.
typedef struct surface_triangle {
    uint32_t x[3], z[3];
    double weights[3];
} surface_triangle;

// Returns the quad's index along one axis, and the fraction within it. NaN gives the near edge.
static uint32_t find_quad(double metres, float scale, uint32_t samples, double *fraction) {
    double along = metres > 0 ? metres / scale : 0;
    uint32_t quad = along < samples - 2 ? (uint32_t)along : samples - 2;
    *fraction = along < samples - 1 ? along - quad : 1;
    return quad;
}

static surface_triangle find_triangle(const kiln_terrain *terrain, double x, double z) {
    double u, v;
    uint32_t column = find_quad(x - terrain->origin.x, terrain->scale.x, terrain->width, &u);
    uint32_t row = find_quad(z - terrain->origin.z, terrain->scale.z, terrain->depth, &v);
    double more = u > v ? u : v, less = u > v ? v : u;
    return (surface_triangle){{column, column + (u > v), column + 1},
                              {row, row + (u <= v), row + 1},
                              {1 - more, more - less, less}};
}

float kiln_terrain_height(const kiln_asset *asset, float x, float z) {
    if (!asset->terrain.count) return 0;
    const kiln_terrain *terrain = asset->terrain.items;
    surface_triangle under = find_triangle(terrain, x, z);
    double height = 0;
    for (int i = 0; i < 3; i++)
        height += under.weights[i] * kiln_terrain_sample(asset, under.x[i], under.z[i]).y;
    return (float)(terrain->origin.y + terrain->scale.y * height);
}

kiln_vec3 kiln_terrain_normal(const kiln_asset *asset, float x, float z) {
    if (!asset->terrain.count) return kiln_v3(0, 1, 0);
    const kiln_terrain *terrain = asset->terrain.items;
    surface_triangle under = find_triangle(terrain, x, z);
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
