// Cameras, for libkiln-render.
#ifndef KILN_VIEW_H
#define KILN_VIEW_H

#include <kiln/collision.h>

KILN_BEGIN_DECLS

// Zero is the default of every field.
typedef struct kiln_view {
    kiln_vec3 eye, target;
    kiln_vec3 up;       // +Y
    float vertical_fov; // radians; 40 degrees
    float height;       // of an orthographic view; 0 for perspective
    float near_plane;   // a fiftieth of the way to the target
    float far_plane;    // none, or for an orthographic view a thousand times its height
    uint32_t hidden_layers;
    kiln_rect viewport; // as fractions of the target, from its top left; all of it
    KILN_RENAMED(struct kiln_gpu_asset *, render_target,
                 canvas); // from kiln_create_render_target, to draw into; the frame
    uint32_t reserved[8];
} kiln_view;

// The matrices are column-major, as in GL.
typedef struct kiln_view_matrices {
    float to_view[16], to_clip[16];
} kiln_view_matrices;

// `aspect` is the viewport's width over its height.
kiln_view_matrices kiln_get_view_matrices(const kiln_view *view, float aspect);

KILN_END_DECLS

#endif
