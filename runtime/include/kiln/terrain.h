// Terrain: what to draw of it from a viewpoint, and how high it is. All is in the terrain's own
// space, and nothing allocates. A terrain is also a collider for every query in kiln/collision.h.
#ifndef KILN_TERRAIN_H
#define KILN_TERRAIN_H

#include <kiln/asset.h>
#include <kiln/math.h>

KILN_BEGIN_DECLS

enum {
    KILN_TERRAIN_PATCH_VERTICES = (KILN_TERRAIN_PATCH + 1) * (KILN_TERRAIN_PATCH + 1),
    KILN_TERRAIN_PATCH_INDICES = 6 * KILN_TERRAIN_PATCH * KILN_TERRAIN_PATCH,
};

// A grid of KILN_TERRAIN_PATCH squares a side. Its edges are in the order -x, +x, -z, +z.
typedef struct kiln_terrain_patch {
    uint32_t x, z;     // its first sample
    uint32_t step;     // samples from one vertex to the next, a power of two
    uint32_t stitched; // a bit for each edge whose neighbour is coarser; its morph is then 0
    // At 1 an odd vertex is on its own sample. Towards 0 it slides onto the even vertex before it,
    // which leaves the mesh of the next coarser level.
    float edge_morphs[4], morph;
    kiln_bounds bounds;
    uint32_t reserved;
} kiln_terrain_patch;

typedef struct kiln_terrain_view {
    kiln_vec3 eye;
    // Metres of error in height allowed for each metre of distance, which is the greatest of the
    // distances along x, y and z. For n pixels it is n * 2 * tan(fov_y / 2) / picture height.
    float tolerance;
    const kiln_vec4 *planes; // p is in view where dot(xyz, p) + w >= 0 for each of these
    uint32_t plane_count;    // at most 32
    uint32_t reserved[5];
} kiln_terrain_view;

// Returns how many patches the view needs, and writes the first `capacity`, near ones before those
// that they can hide. They leave no crack, and their surface changes continuously as the eye moves.
// The planes only leave patches out, so passes with one eye and tolerance draw one surface.
// An asset that is no terrain, or an eye that is not finite, gives 0.
size_t kiln_terrain_select(const kiln_asset *asset, const kiln_terrain_view *view,
                           kiln_terrain_patch *patches, size_t capacity);

// The triangles of any patch, counter-clockwise from above. The vertex in a column and a row has
// the index row * (KILN_TERRAIN_PATCH + 1) + column.
void kiln_terrain_indices(uint16_t indices[KILN_TERRAIN_PATCH_INDICES]);

// (x, height, z) in the whole numbers of the grid. Beyond the far rims it gives the rim.
KILN_INLINE kiln_vec3 kiln_terrain_sample(const kiln_asset *asset, uint32_t x, uint32_t z) {
    const kiln_terrain *terrain = asset->terrain.items;
    x = x < terrain->width ? x : terrain->width - 1;
    z = z < terrain->depth ? z : terrain->depth - 1;
    return kiln_v3((float)x, asset->heights.items[(size_t)z * terrain->width + x], (float)z);
}

// From the grid to metres.
KILN_INLINE kiln_vec3 kiln_terrain_point(const kiln_terrain *terrain, kiln_vec3 sample) {
    return kiln_v3(terrain->origin.x + terrain->scale.x * sample.x,
                   terrain->origin.y + terrain->scale.y * sample.y,
                   terrain->origin.z + terrain->scale.z * sample.z);
}

// Where a vertex of a patch lies. A vertex shader must keep this arithmetic, on whole numbers: it
// is exact at a morph of 0 and of 1, so patches agree to the bit on the vertices that they share.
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

// The height of the finest triangles, which are those that collide. Beyond the rim, it is that of
// the nearest point of the rim. An asset that is no terrain is level, at 0.
float kiln_terrain_height(const kiln_asset *asset, float x, float z);

// The unit normal there, smoothed so that it turns continuously from one triangle to the next.
kiln_vec3 kiln_terrain_normal(const kiln_asset *asset, float x, float z);

KILN_END_DECLS

#endif
