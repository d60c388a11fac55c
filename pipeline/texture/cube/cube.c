// Cubemap geometry: the direction of each texel, resampling, and seam fixing.
#include "pipeline/texture/cube/cube.h"

#include "pipeline/texture/resample.h"

#include <math.h>

static const struct {
    float4 outward, right, down;
} AXES[FACES] = {
    {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}}, {{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
    {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}},   {{0, -1, 0}, {1, 0, 0}, {0, 0, -1}},
    {{0, 0, 1}, {1, 0, 0}, {0, -1, 0}},  {{0, 0, -1}, {-1, 0, 0}, {0, -1, 0}},
};

cube cube_create(arena *memory, uint32_t size) {
    cube result = {.size = size};
    for (int face = 0; face < FACES; face++)
        result.faces[face] = image_create(memory, size, size, DEPTH_FLOAT);
    return result;
}

void cube_destroy(arena *memory, cube *old) {
    for (int face = 0; face < FACES; face++) arena_free(memory, old->faces[face].samples);
    *old = (cube){0};
}

cube cube_resample(job *work, arena *memory, const image_buffer faces[FACES], uint32_t size) {
    cube result = {.size = size};
    for (int face = 0; face < FACES; face++)
        result.faces[face] = resample(work, memory, &faces[face], size, size,
                                      (resample_options){.wrap = {WRAP_CLAMP, WRAP_CLAMP}});
    return result;
}

float4 cube_point(uint32_t face, float s, float t) {
    return AXES[face].outward + AXES[face].right * s + AXES[face].down * t;
}

// Returns the unit direction of a texel's centre, with the texel's solid angle in lane 3.
float4 cube_texel_direction(uint32_t face, uint32_t x, uint32_t y, uint32_t size) {
    float4 point = cube_point(face, cube_coordinate((float)x + 0.5f, size),
                              cube_coordinate((float)y + 0.5f, size));
    float inverse = 1 / sqrtf(dot3(point, point)), side = 2 / (float)size;
    float4 direction = point * inverse;
    direction[3] = side * side * inverse * inverse * inverse;
    return direction;
}

// Sets a texel on a face's border, and the texels of other faces that touch it, to their mean.
// Positions are in half texels from the cube's centre, with the outermost texels on the edges, so
// touching texels have exactly the same position.
static void average_seam_texel(cube *sky, uint32_t face, uint32_t x, uint32_t y) {
    float half_extent = (float)(sky->size - 1);
    float4 position = AXES[face].outward * half_extent +
                      AXES[face].right * (2 * (float)x - half_extent) +
                      AXES[face].down * (2 * (float)y - half_extent);
    float4 *shared[FACES], sum = {0};
    uint32_t count = 0;
    for (uint32_t other = 0; other < FACES; other++) {
        if (dot3(position, AXES[other].outward) != half_extent) continue;
        if (other < face) return; // averaged already
        size_t column = (size_t)((dot3(position, AXES[other].right) + half_extent) / 2);
        size_t row = (size_t)((dot3(position, AXES[other].down) + half_extent) / 2);
        shared[count] = &image_row(&sky->faces[other], row)[column];
        sum += *shared[count++];
    }
    for (uint32_t i = 0; i < count; i++) *shared[i] = sum / (float)count;
}

void cube_fix_seams(cube *sky) {
    uint32_t last = sky->size - 1;
    for (uint32_t face = 0; face < FACES; face++)
        for (uint32_t y = 0; y <= last; y++)
            for (uint32_t x = 0; x <= last; x += y == 0 || y == last ? 1 : last)
                average_seam_texel(sky, face, x, y);
}

// Returns a face's column and row in a horizontal cross, which is four faces wide and three high.
cross_cell cross_cell_of(uint32_t face) {
    static const cross_cell cells[FACES] = {{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}};
    return cells[face];
}
