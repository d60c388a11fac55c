// Terrain LOD selection, and height and normal queries. Positions are in the terrain's local space,
// and no function allocates. Every query in <kiln/collision.h> also works on a terrain.
#ifndef KILN_TERRAIN_H
#define KILN_TERRAIN_H

#include <kiln/asset.h>
#include <kiln/math.h>

KILN_BEGIN_DECLS

enum {
    KILN_TERRAIN_PATCH_VERTICES = (KILN_TERRAIN_PATCH + 1) * (KILN_TERRAIN_PATCH + 1),
    KILN_TERRAIN_PATCH_INDICES = 6 * KILN_TERRAIN_PATCH * KILN_TERRAIN_PATCH,
};

// A piece of terrain to draw: a grid of KILN_TERRAIN_PATCH by KILN_TERRAIN_PATCH quads. Its edges
// are numbered in the order -x, +x, -z, +z.
typedef struct kiln_terrain_patch {
    uint32_t x, z;     // its first sample
    uint32_t step;     // samples from one vertex to the next, a power of two
    uint32_t stitched; // a bit for each edge whose neighbour is coarser; its morph is then 0
    // Geomorph factors. At 1, each odd vertex is at its own height sample. Towards 0 it slides onto
    // the preceding even vertex, which gives the mesh of the next coarser LOD.
    float edge_morphs[4], morph;
    kiln_bounds bounds;
    uint32_t reserved;
} kiln_terrain_patch;

typedef struct kiln_terrain_view {
    kiln_vec3 eye;
    // The height error allowed for each metre of distance, where distance is the largest of the
    // distances along x, y and z. For n pixels of error, use n * 2 * tan(fov_y / 2) / image height.
    float tolerance;
    const kiln_vec4 *planes; // frustum planes: p is inside if dot(xyz, p) + w >= 0 for all
    uint32_t plane_count;    // at most 32
    uint32_t reserved[5];
} kiln_terrain_view;

// Selects the patches to draw for a view. Returns how many are needed, and writes up to `capacity`
// of them, front to back. The patches have no cracks, and their surface changes continuously as the
// eye moves. The planes only cull, so render passes with the same eye and tolerance draw the same
// surface. Returns 0 if the asset is not a terrain or the eye is not finite.
size_t kiln_terrain_select(const kiln_asset *asset, const kiln_terrain_view *view,
                           kiln_terrain_patch *patches, size_t capacity);

// Writes the index buffer that all patches share. Triangles are counter-clockwise from above, and
// the vertex at a column and row has the index row * (KILN_TERRAIN_PATCH + 1) + column.
void kiln_terrain_indices(uint16_t indices[KILN_TERRAIN_PATCH_INDICES]);

// Returns (x, height, z) in integer grid units, with `x` and `z` clamped to the grid. The asset
// must be a terrain.
KILN_INLINE kiln_vec3 kiln_terrain_sample(const kiln_asset *asset, uint32_t x, uint32_t z) {
    const kiln_terrain *terrain = asset->terrain.items;
    x = x < terrain->width ? x : terrain->width - 1;
    z = z < terrain->depth ? z : terrain->depth - 1;
    return kiln_v3((float)x, asset->heights.items[(size_t)z * terrain->width + x], (float)z);
}

// Converts a point from grid units to metres.
KILN_INLINE kiln_vec3 kiln_terrain_point(const kiln_terrain *terrain, kiln_vec3 sample) {
    return kiln_v3(terrain->origin.x + terrain->scale.x * sample.x,
                   terrain->origin.y + terrain->scale.y * sample.y,
                   terrain->origin.z + terrain->scale.z * sample.z);
}

// Returns the geomorphed position of a patch's vertex. A vertex shader must use the same arithmetic
// in grid units: it is exact at morph factors of 0 and 1, so adjacent patches compute identical
// positions for shared vertices.
KILN_INLINE kiln_vec3 kiln_terrain_vertex(const kiln_asset *asset, const kiln_terrain_patch *patch,
                                          uint32_t column, uint32_t row) {
    float morph = column == 0                    ? patch->edge_morphs[0]
                  : column == KILN_TERRAIN_PATCH ? patch->edge_morphs[1]
                  : row == 0                     ? patch->edge_morphs[2]
                  : row == KILN_TERRAIN_PATCH    ? patch->edge_morphs[3]
                                                 : patch->morph;
    kiln_vec3 own =
        kiln_terrain_sample(asset, patch->x + column * patch->step, patch->z + row * patch->step);
    kiln_vec3 even = kiln_terrain_sample(asset, patch->x + (column & ~1u) * patch->step,
                                         patch->z + (row & ~1u) * patch->step);
    return kiln_terrain_point(asset->terrain.items,
                              kiln_add(even, kiln_scale(kiln_subtract(own, even), morph)));
}

// Returns the height at (x, z) of the full-detail surface, which collision queries also use.
// Positions outside the terrain are clamped to its edge. Returns 0 if the asset is not a terrain.
float kiln_terrain_height(const kiln_asset *asset, float x, float z);

// Returns the smoothly interpolated unit normal at (x, z), or +Y if the asset is not a terrain.
kiln_vec3 kiln_terrain_normal(const kiln_asset *asset, float x, float z);

KILN_END_DECLS

#endif
