// A pool of the intermediate render targets that a frame draws through.
#ifndef KILN_RENDER_TARGETS_H
#define KILN_RENDER_TARGETS_H

#include "runtime/device/device.h"

typedef struct render_target_desc {
    int width, height, samples;
    device_format format;
    bool has_depth; // and stencil
    bool has_bloom; // a second colour attachment, for the light that blooms
} render_target_desc;

// Shaders can sample its colours only if it has one sample for each pixel.
typedef struct render_target {
    render_target_desc desc;
    device_framebuffer framebuffer;
    device_texture colors[2], depth;
    bool is_acquired, was_used;
} render_target;

// Returns a free target from the pool, creating one if needed. On failure, the id of its
// framebuffer is 0 and the frame's error is set.
render_target kiln_acquire_target(kiln_renderer *renderer, render_target_desc desc);
void kiln_release_target(kiln_renderer *renderer, render_target target);

// Destroys the free targets that have not been used since the last call.
void kiln_trim_targets(kiln_renderer *renderer);

static inline device_rect target_rect(const render_target *target) {
    return (device_rect){0, 0, target->desc.width, target->desc.height};
}

// Begins a pass over a whole target, keeping its contents.
void kiln_begin_target_pass(kiln_renderer *renderer, const render_target *target);

#endif
