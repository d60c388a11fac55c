// Six square faces, ordered and oriented as OpenGL's, and the geometry that joins them.
#ifndef PIPELINE_TEXTURE_CUBE_H
#define PIPELINE_TEXTURE_CUBE_H

#include "pipeline/texture/image.h"

enum { FACE_PLUS_X, FACE_MINUS_X, FACE_PLUS_Y, FACE_MINUS_Y, FACE_PLUS_Z, FACE_MINUS_Z, FACES };

// The faces are floats, in linear light.
typedef struct cube {
    image_buffer faces[FACES];
    uint32_t size;
} cube;

cube cube_create(arena *memory, uint32_t size);
void cube_destroy(arena *memory, cube *old);

// `faces` may be of any depth. Each is filtered alone; cube_fix_seams then makes them meet.
cube cube_resample(job *work, arena *memory, const image_buffer faces[FACES], uint32_t size);

// The point of the cube from -1 to 1 that lies at (s, t) on a face, where s runs to the right and
// t downward, both from -1 to 1.
float4 cube_point(uint32_t face, float s, float t);

// The s or t of a position that is counted in texels.
static inline float cube_coordinate(float texels, uint32_t size) {
    return 2 * texels / (float)size - 1;
}

// The unit direction of a texel's centre, with the solid angle that the texel covers in lane 3.
float4 cube_texel_direction(uint32_t face, uint32_t x, uint32_t y, uint32_t size);

// Gives the texels that touch across an edge or a corner their mean, so that no seam shows even
// where a sampler does not filter across faces.
void cube_fix_seams(cube *sky);

// Where a face lies in a cross four faces wide and three high.
typedef struct cross_cell {
    uint32_t column, row;
} cross_cell;

cross_cell cross_cell_of(uint32_t face);

#endif
