#include "runtime/render/camera.h"

#include <cglm/cglm.h>
#include <string.h>

static void project(lens optics, mat4 to_clip) {
    float x = optics.half_width, y = optics.half_height, near = optics.near_plane,
          far = optics.far_plane;
    if (optics.is_orthographic) {
        glm_ortho(-x, x, -y, y, near, far, to_clip);
        return;
    }
    glm_frustum(-x * near, x * near, -y * near, y * near, near, far > near ? far : 2 * near,
                to_clip);
    if (far > near) return;
    to_clip[2][2] = -1;
    to_clip[3][2] = -2 * near;
}

static void look(kiln_vec3 eye, kiln_quat turn, mat4 to_view) {
    glm_quat_look((vec3){eye.x, eye.y, eye.z}, (versor){turn.x, turn.y, turn.z, turn.w}, to_view);
}

static void set_matrix(camera *made, mat4 m) {
    memcpy(made->block.view_projection, m, sizeof(mat4));
    for (int i = 0; i < PLANE_COUNT; i++) {
        float side = i % 2 ? -1.0f : 1.0f;
        made->planes[i] = (kiln_vec4){m[0][3] + side * m[0][i / 2], m[1][3] + side * m[1][i / 2],
                                      m[2][3] + side * m[2][i / 2], m[3][3] + side * m[3][i / 2]};
    }
}

camera kiln_make_camera(kiln_vec3 eye, kiln_quat turn, lens optics) {
    // An orthographic view sees the sky as a narrow perspective one would.
    float scale = optics.is_orthographic ? 0.3f / optics.half_height : 1;
    camera made = {.optics = optics,
                   .block = {.eye = eye,
                             .is_perspective = !optics.is_orthographic,
                             .forward = kiln_quat_rotate(turn, kiln_v3(0, 0, -1)),
                             .right = kiln_quat_rotate(turn, kiln_v3(1, 0, 0)),
                             .half_width = optics.half_width * scale,
                             .up = kiln_quat_rotate(turn, kiln_v3(0, 1, 0)),
                             .half_height = optics.half_height * scale}};
    mat4 to_clip, to_view, both;
    project(optics, to_clip);
    look(eye, turn, to_view);
    glm_mat4_mul(to_clip, to_view, both);
    set_matrix(&made, both);
    return made;
}

static kiln_quat turn_of(const kiln_view *view) {
    return kiln_quat_look_rotation(kiln_subtract(view->eye, view->target),
                                   kiln_length(view->up) > 0 ? view->up : kiln_v3(0, 1, 0));
}

static lens lens_of(const kiln_view *view, float aspect) {
    float distance = kiln_distance(view->eye, view->target);
    lens optics = {.near_plane = view->near_plane > 0 ? view->near_plane
                                 : distance > 0       ? distance / 50
                                                      : 0.1f,
                   .far_plane = view->far_plane,
                   .is_orthographic = view->height > 0};
    optics.half_height =
        optics.is_orthographic
            ? view->height / 2
            : tanf((view->vertical_fov > 0 ? view->vertical_fov : glm_rad(40)) / 2);
    optics.half_width = optics.half_height * aspect;
    if (optics.is_orthographic && !(optics.far_plane > optics.near_plane))
        optics.far_plane = distance + optics.near_plane + 1000 * view->height;
    return optics;
}

camera kiln_camera_of(const kiln_view *view, float aspect) {
    camera made = kiln_make_camera(view->eye, turn_of(view), lens_of(view, aspect));
    made.hidden_layers = view->hidden_layers;
    return made;
}

kiln_view_matrices kiln_get_view_matrices(const kiln_view *view, float aspect) {
    kiln_view_matrices matrices;
    mat4 m;
    look(view->eye, turn_of(view), m);
    memcpy(matrices.to_view, m, sizeof m);
    project(lens_of(view, aspect), m);
    memcpy(matrices.to_clip, m, sizeof m);
    return matrices;
}

camera kiln_mirror_camera(const camera *seen, kiln_vec4 mirror) {
    const float plane[4] = {mirror.x, mirror.y, mirror.z, mirror.w};
    mat4 flip = GLM_MAT4_IDENTITY_INIT, before, both;
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 3; row++) flip[column][row] -= 2 * plane[row] * plane[column];
    memcpy(before, seen->block.view_projection, sizeof before);
    glm_mat4_mul(before, flip, both);
    camera made = *seen;
    set_matrix(&made, both);
    kiln_vec3 normal = {mirror.x, mirror.y, mirror.z};
    kiln_vec3 *axes[] = {&made.block.forward, &made.block.right, &made.block.up};
    for (int i = 0; i < 3; i++)
        *axes[i] = kiln_add_scaled(*axes[i], normal, -2 * kiln_dot(*axes[i], normal));
    made.block.eye =
        kiln_add_scaled(seen->block.eye, normal, -2 * height_over(mirror, seen->block.eye));
    made.planes[NEAR_PLANE] = made.block.clip_planes[KILN_CLIP_PLANES] = mirror;
    made.is_mirrored = true;
    return made;
}

bool kiln_camera_sees(const camera *eye, kiln_bounds box, kiln_vec3 way) {
    for (const kiln_vec4 *p = eye->planes; p < eye->planes + PLANE_COUNT; p++) {
        kiln_vec3 deepest = {p->x > 0 ? box.max.x : box.min.x, p->y > 0 ? box.max.y : box.min.y,
                             p->z > 0 ? box.max.z : box.min.z};
        if (height_over(*p, deepest) < 0 && kiln_dot(kiln_v3(p->x, p->y, p->z), way) <= 0)
            return false;
    }
    return true;
}

float kiln_pixel_size(const camera *eye, float distance, uint32_t rows) {
    return 2 * eye->optics.half_height / (float)rows * (eye->optics.is_orthographic ? 1 : distance);
}

kiln_vec4 kiln_to_clip(const camera *eye, kiln_vec3 point) {
    const float *m = eye->block.view_projection;
    float clip[4];
    for (int i = 0; i < 4; i++)
        clip[i] = m[i] * point.x + m[4 + i] * point.y + m[8 + i] * point.z + m[12 + i];
    return (kiln_vec4){clip[0], clip[1], clip[2], clip[3]};
}

// Edges are rounded, and not sizes, so that neighbours leave no gap.
pixel_box kiln_viewport_box(kiln_rect viewport, uint32_t width, uint32_t height) {
    if (viewport.width == 0 && viewport.height == 0) viewport = (kiln_rect){0, 0, 1, 1};
    int left = (int)(kiln_clamp(viewport.x, 0, 1) * (float)width + 0.5f),
        right = (int)(kiln_clamp(viewport.x + viewport.width, 0, 1) * (float)width + 0.5f),
        top = (int)(kiln_clamp(viewport.y, 0, 1) * (float)height + 0.5f),
        bottom = (int)(kiln_clamp(viewport.y + viewport.height, 0, 1) * (float)height + 0.5f);
    return (pixel_box){left, (int)height - bottom, right - left, bottom - top};
}

// The viewport comes back in pixels from the top left.
static camera frame_camera(const kiln_frame *frame, kiln_rect *area) {
    pixel_box box = kiln_viewport_box(frame->view.viewport, frame->width, frame->height);
    *area = (kiln_rect){(float)box.x, (float)((int)frame->height - box.y - box.height),
                        (float)box.width, (float)box.height};
    return kiln_camera_of(&frame->view, area->width / area->height);
}

kiln_segment kiln_frame_segment(const kiln_frame *frame, float x, float y, float length) {
    kiln_rect area;
    camera eye = frame_camera(frame, &area);
    const view_block *axes = &eye.block;
    kiln_vec3 aside = kiln_add(
        kiln_scale(axes->right, (2 * (x - area.x) / area.width - 1) * eye.optics.half_width),
        kiln_scale(axes->up, (1 - 2 * (y - area.y) / area.height) * eye.optics.half_height));
    bool is_flat = eye.optics.is_orthographic;
    kiln_vec3 from = is_flat ? kiln_add(axes->eye, aside) : axes->eye;
    kiln_vec3 way = is_flat ? axes->forward : kiln_normalize(kiln_add(axes->forward, aside));
    return (kiln_segment){from, kiln_add_scaled(from, way, length)};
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
