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

cube cube_new(arena *memory, uint32_t size) {
    cube made = {.size = size};
    for (int face = 0; face < FACES; face++)
        made.faces[face] = image_create(memory, size, size, DEPTH_FLOAT);
    return made;
}

void cube_release(arena *memory, cube *old) {
    for (int face = 0; face < FACES; face++) arena_free(memory, old->faces[face].samples);
    *old = (cube){0};
}

cube cube_resample(job *work, arena *memory, const image_buffer faces[FACES], uint32_t size) {
    cube made = {.size = size};
    for (int face = 0; face < FACES; face++)
        made.faces[face] = resample(work, memory, &faces[face], size, size,
                                    (resample_options){.wrap = {WRAP_CLAMP, WRAP_CLAMP}});
    return made;
}

float4 cube_point(uint32_t face, float s, float t) {
    return AXES[face].outward + AXES[face].right * s + AXES[face].down * t;
}

float4 cube_texel_direction(uint32_t face, uint32_t x, uint32_t y, uint32_t size) {
    float4 point = cube_point(face, cube_coordinate((float)x + 0.5f, size),
                              cube_coordinate((float)y + 0.5f, size));
    float inverse = 1 / sqrtf(dot3(point, point)), side = 2 / (float)size;
    float4 direction = point * inverse;
    direction[3] = side * side * inverse * inverse * inverse;
    return direction;
}

// Places count half texels from the cube's centre, with the outermost texels on the edges. So a
// texel on an edge has one place, whichever face names it, and floats hold it exactly.
static void weld_texel(cube *sky, uint32_t face, uint32_t x, uint32_t y) {
    float reach = (float)(sky->size - 1);
    float4 spot = AXES[face].outward * reach + AXES[face].right * (2 * (float)x - reach) +
                  AXES[face].down * (2 * (float)y - reach);
    float4 *twins[FACES], sum = {0};
    uint32_t count = 0;
    for (uint32_t other = 0; other < FACES; other++) {
        if (dot3(spot, AXES[other].outward) != reach) continue;
        if (other < face) return; // welded already
        size_t column = (size_t)((dot3(spot, AXES[other].right) + reach) / 2);
        size_t row = (size_t)((dot3(spot, AXES[other].down) + reach) / 2);
        twins[count] = &image_row(&sky->faces[other], row)[column];
        sum += *twins[count++];
    }
    for (uint32_t i = 0; i < count; i++) *twins[i] = sum / (float)count;
}

void cube_weld(cube *sky) {
    uint32_t last = sky->size - 1;
    for (uint32_t face = 0; face < FACES; face++)
        for (uint32_t y = 0; y <= last; y++)
            for (uint32_t x = 0; x <= last; x += y == 0 || y == last ? 1 : last)
                weld_texel(sky, face, x, y);
}

cross_cell cross_cell_of(uint32_t face) {
    static const cross_cell cells[FACES] = {{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}};
    return cells[face];
}
