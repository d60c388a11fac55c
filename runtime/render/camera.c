#include "runtime/render/renderer.h"

#include <string.h>

static kiln_vec3 shorten(kiln_vec4 v) { return kiln_v3(v.x, v.y, v.z); }

void kiln_set_camera(const kiln_frame *frame, frame_block *block) {
    const kiln_view *view = &frame->view;
    kiln_vec3 sight = kiln_subtract(view->target, view->eye);
    kiln_quat turn = kiln_quat_facing(kiln_scale(sight, -1),
                                      kiln_length(view->up) > 0 ? view->up : kiln_v3(0, 1, 0));
    float fov = view->vertical_fov > 0 ? view->vertical_fov : glm_rad(40),
          aspect = (float)frame->width / (float)frame->height;
    float near_plane = view->near_plane > 0     ? view->near_plane
                       : kiln_length(sight) > 0 ? kiln_length(sight) / 50
                                                : 0.1f;

    mat4 projection, to_view, both;
    glm_perspective(fov, aspect, near_plane, 2 * near_plane, projection);
    // No far plane: it would gain no precision, and shadow volumes reach to infinity.
    projection[2][2] = -1;
    projection[3][2] = -2 * near_plane;
    glm_quat_look((vec3){view->eye.x, view->eye.y, view->eye.z},
                  (versor){turn.x, turn.y, turn.z, turn.w}, to_view);
    glm_mat4_mul(projection, to_view, both);
    memcpy(block->view_projection, both, sizeof both);

    block->eye = extend(view->eye, 1);
    block->forward = extend(kiln_quat_rotate(turn, kiln_v3(0, 0, -1)), 0);
    block->right = extend(kiln_quat_rotate(turn, kiln_v3(tanf(fov / 2) * aspect, 0, 0)), 0);
    // Its w is the size of a pixel at distance 1.
    block->up = extend(kiln_quat_rotate(turn, kiln_v3(0, tanf(fov / 2), 0)),
                       2 * tanf(fov / 2) / (float)frame->height);
}

kiln_segment kiln_frame_segment(const kiln_frame *frame, float x, float y, float length) {
    frame_block block;
    kiln_set_camera(frame, &block);
    kiln_vec3 way = kiln_add_scaled(shorten(block.forward), shorten(block.right),
                                    2 * x / (float)frame->width - 1);
    way = kiln_add_scaled(way, shorten(block.up), 1 - 2 * y / (float)frame->height);
    return (kiln_segment){frame->view.eye,
                          kiln_add_scaled(frame->view.eye, kiln_normalize(way), length)};
}
