// View and projection matrices, frustum culling, and conversions between pixels and world space.
#include "runtime/render/camera.h"

#include <cglm/cglm.h>
#include <string.h>

static void make_projection_matrix(projection_desc projection, mat4 to_clip) {
    float x = projection.half_width, y = projection.half_height, near = projection.near_plane,
          far = projection.far_plane;
    if (projection.is_orthographic) {
        glm_ortho(-x, x, -y, y, near, far, to_clip);
        return;
    }
    glm_frustum(-x * near, x * near, -y * near, y * near, near, far > near ? far : 2 * near,
                to_clip);
    if (far > near) return;
    to_clip[2][2] = -1;
    to_clip[3][2] = -2 * near;
}

static void make_view_matrix(kiln_vec3 eye, kiln_quat rotation, mat4 to_view) {
    glm_quat_look((vec3){eye.x, eye.y, eye.z},
                  (versor){rotation.x, rotation.y, rotation.z, rotation.w}, to_view);
}

static void set_matrix(camera *result, mat4 m) {
    memcpy(result->block.view_projection, m, sizeof(mat4));
    for (int i = 0; i < PLANE_COUNT; i++) {
        float side = i % 2 ? -1.0f : 1.0f;
        result->planes[i] = (kiln_vec4){m[0][3] + side * m[0][i / 2], m[1][3] + side * m[1][i / 2],
                                        m[2][3] + side * m[2][i / 2], m[3][3] + side * m[3][i / 2]};
    }
}

camera kiln_make_camera(kiln_vec3 eye, kiln_quat rotation, projection_desc projection) {
    // An orthographic view sees the sky as a narrow perspective one would.
    float scale = projection.is_orthographic ? 0.3f / projection.half_height : 1;
    camera result = {.projection = projection,
                     .block = {.eye = eye,
                               .is_perspective = !projection.is_orthographic,
                               .forward = kiln_quat_rotate(rotation, kiln_v3(0, 0, -1)),
                               .right = kiln_quat_rotate(rotation, kiln_v3(1, 0, 0)),
                               .half_width = projection.half_width * scale,
                               .up = kiln_quat_rotate(rotation, kiln_v3(0, 1, 0)),
                               .half_height = projection.half_height * scale}};
    mat4 to_clip, to_view, both;
    make_projection_matrix(projection, to_clip);
    make_view_matrix(eye, rotation, to_view);
    glm_mat4_mul(to_clip, to_view, both);
    set_matrix(&result, both);
    return result;
}

static kiln_quat get_view_rotation(const kiln_view *view) {
    return kiln_quat_look_rotation(kiln_subtract(view->eye, view->target),
                                   kiln_length(view->up) > 0 ? view->up : kiln_v3(0, 1, 0));
}

static projection_desc get_view_projection(const kiln_view *view, float aspect) {
    float distance = kiln_distance(view->eye, view->target);
    projection_desc projection = {.near_plane = view->near_plane > 0 ? view->near_plane
                                                : distance > 0       ? distance / 50
                                                                     : 0.1f,
                                  .far_plane = view->far_plane,
                                  .is_orthographic = view->height > 0};
    projection.half_height =
        projection.is_orthographic
            ? view->height / 2
            : tanf((view->vertical_fov > 0 ? view->vertical_fov : glm_rad(40)) / 2);
    projection.half_width = projection.half_height * aspect;
    if (projection.is_orthographic && !(projection.far_plane > projection.near_plane))
        projection.far_plane = distance + projection.near_plane + 1000 * view->height;
    return projection;
}

camera kiln_make_view_camera(const kiln_view *view, float aspect) {
    camera result =
        kiln_make_camera(view->eye, get_view_rotation(view), get_view_projection(view, aspect));
    result.hidden_layers = view->hidden_layers;
    return result;
}

kiln_view_matrices kiln_get_view_matrices(const kiln_view *view, float aspect) {
    kiln_view_matrices matrices;
    mat4 m;
    make_view_matrix(view->eye, get_view_rotation(view), m);
    memcpy(matrices.to_view, m, sizeof m);
    make_projection_matrix(get_view_projection(view, aspect), m);
    memcpy(matrices.to_clip, m, sizeof m);
    return matrices;
}

camera kiln_mirror_camera(const camera *source, kiln_vec4 mirror) {
    const float plane[4] = {mirror.x, mirror.y, mirror.z, mirror.w};
    mat4 flip = GLM_MAT4_IDENTITY_INIT, before, both;
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 3; row++) flip[column][row] -= 2 * plane[row] * plane[column];
    memcpy(before, source->block.view_projection, sizeof before);
    glm_mat4_mul(before, flip, both);
    camera result = *source;
    set_matrix(&result, both);
    kiln_vec3 normal = {mirror.x, mirror.y, mirror.z};
    kiln_vec3 *axes[] = {&result.block.forward, &result.block.right, &result.block.up};
    for (int i = 0; i < 3; i++)
        *axes[i] = kiln_add_scaled(*axes[i], normal, -2 * kiln_dot(*axes[i], normal));
    result.block.eye =
        kiln_add_scaled(source->block.eye, normal, -2 * plane_distance(mirror, source->block.eye));
    result.planes[NEAR_PLANE] = result.block.clip_planes[KILN_CLIP_PLANES] = mirror;
    result.is_mirrored = true;
    return result;
}

bool kiln_frustum_intersects(const camera *eye, kiln_bounds box, kiln_vec3 direction) {
    for (const kiln_vec4 *p = eye->planes; p < eye->planes + PLANE_COUNT; p++) {
        kiln_vec3 furthest_corner = {p->x > 0 ? box.max.x : box.min.x,
                                     p->y > 0 ? box.max.y : box.min.y,
                                     p->z > 0 ? box.max.z : box.min.z};
        if (plane_distance(*p, furthest_corner) < 0 &&
            kiln_dot(kiln_v3(p->x, p->y, p->z), direction) <= 0)
            return false;
    }
    return true;
}

float kiln_pixel_size(const camera *eye, float distance, uint32_t height) {
    return 2 * eye->projection.half_height / (float)height *
           (eye->projection.is_orthographic ? 1 : distance);
}

kiln_vec4 kiln_to_clip(const camera *eye, kiln_vec3 point) {
    const float *m = eye->block.view_projection;
    float clip[4];
    for (int i = 0; i < 4; i++)
        clip[i] = m[i] * point.x + m[4 + i] * point.y + m[8 + i] * point.z + m[12 + i];
    return (kiln_vec4){clip[0], clip[1], clip[2], clip[3]};
}

// Rounds the edges instead of the size, so that adjacent viewports leave no gap.
device_rect kiln_viewport_rect(kiln_rect viewport, uint32_t width, uint32_t height) {
    if (viewport.width == 0 && viewport.height == 0) viewport = (kiln_rect){0, 0, 1, 1};
    int left = (int)(kiln_clamp(viewport.x, 0, 1) * (float)width + 0.5f),
        right = (int)(kiln_clamp(viewport.x + viewport.width, 0, 1) * (float)width + 0.5f),
        top = (int)(kiln_clamp(viewport.y, 0, 1) * (float)height + 0.5f),
        bottom = (int)(kiln_clamp(viewport.y + viewport.height, 0, 1) * (float)height + 0.5f);
    return (device_rect){left, (int)height - bottom, right - left, bottom - top};
}

// Also sets `area` to the viewport, in pixels from the top left.
static camera frame_camera(const kiln_frame *frame, kiln_rect *area) {
    device_rect box = kiln_viewport_rect(frame->view.viewport, frame->width, frame->height);
    *area = (kiln_rect){(float)box.x, (float)((int)frame->height - box.y - box.height),
                        (float)box.width, (float)box.height};
    return kiln_make_view_camera(&frame->view, area->width / area->height);
}

kiln_segment kiln_frame_segment(const kiln_frame *frame, float x, float y, float length) {
    kiln_rect area;
    camera eye = frame_camera(frame, &area);
    const view_block *axes = &eye.block;
    kiln_vec3 offset = kiln_add(
        kiln_scale(axes->right, (2 * (x - area.x) / area.width - 1) * eye.projection.half_width),
        kiln_scale(axes->up, (1 - 2 * (y - area.y) / area.height) * eye.projection.half_height));
    bool is_orthographic = eye.projection.is_orthographic;
    kiln_vec3 from = is_orthographic ? kiln_add(axes->eye, offset) : axes->eye;
    kiln_vec3 direction =
        is_orthographic ? axes->forward : kiln_normalize(kiln_add(axes->forward, offset));
    return (kiln_segment){from, kiln_add_scaled(from, direction, length)};
}

bool kiln_frame_project(const kiln_frame *frame, kiln_vec3 point, kiln_vec2 *pixel) {
    kiln_rect area;
    camera eye = frame_camera(frame, &area);
    kiln_vec4 clip = kiln_to_clip(&eye, point);
    if (!(kiln_dot(kiln_subtract(point, eye.block.eye), eye.block.forward) > 0 && clip.w > 0))
        return false;
    *pixel = (kiln_vec2){area.x + area.width * (1 + clip.x / clip.w) / 2,
                         area.y + area.height * (1 - clip.y / clip.w) / 2};
    return true;
}
