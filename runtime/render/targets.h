// The pictures that a view is drawn through: linear light, its halo, and the finished sRGB.
#ifndef KILN_TARGETS_H
#define KILN_TARGETS_H

#include "runtime/render/gl_state.h"

#include <kiln/gpu.h>

typedef struct target_shape {
    int width, height, samples;
    GLenum format;
    bool has_depth, has_halo;
} target_shape;

// With more than one sample its colours are renderbuffers, and otherwise textures.
typedef struct target {
    target_shape shape;
    GLuint framebuffer, colors[2], depth;
    bool is_taken, was_used;
} target;

// One that nothing else has taken, which is made if need be. Its framebuffer is 0, and the
// renderer's fault is set, if the driver refuses.
target kiln_take_target(kiln_renderer *renderer, target_shape shape);
void kiln_return_target(kiln_renderer *renderer, target taken);

// Deletes those that are free, and have not been used since the last call.
void kiln_sweep_targets(kiln_renderer *renderer);

void kiln_draw_into(gl_state *state, const target *destination);

// Stretches or resolves one colour of a target into the first of another.
void kiln_copy_target(gl_state *state, const target *from, GLuint color, const target *to);

#endif
