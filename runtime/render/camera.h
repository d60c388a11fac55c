// Cameras: the matrices that shaders need, and the planes for frustum culling.
#ifndef KILN_CAMERA_H
#define KILN_CAMERA_H

#include "runtime/device/device.h"
#include "runtime/render/blocks.h"

#include <kiln/math.h>

typedef struct projection_desc {
    float half_width, half_height; // at distance 1, or everywhere if it is orthographic
    float near_plane, far_plane;   // a perspective one may have no far plane
    bool is_orthographic;
} projection_desc;

enum { NEAR_PLANE = 4, PLANE_COUNT = 6 };

typedef struct camera {
    view_block block;
    projection_desc projection;
    kiln_vec4 planes[PLANE_COUNT]; // points inside have dot(xyz, point) + w >= 0
    uint32_t hidden_layers;
    bool is_mirrored;
} camera;

camera kiln_make_camera(kiln_vec3 eye, kiln_quat rotation, projection_desc projection);
camera kiln_make_view_camera(const kiln_view *view, float aspect);

// Reflects a camera in a plane, whose unit normal points towards the eye.
camera kiln_mirror_camera(const camera *source, kiln_vec4 mirror);

// Conservatively tests a box against the frustum. The box is swept to infinity along `direction`,
// which may be zero.
bool kiln_frustum_intersects(const camera *eye, kiln_bounds box, kiln_vec3 direction);

// The size of a pixel in metres, at a distance, in an image that is `height` pixels high.
float kiln_pixel_size(const camera *eye, float distance, uint32_t height);

kiln_vec4 kiln_to_clip(const camera *eye, kiln_vec3 point);

// Converts a viewport in fractions from the top left to pixels from the bottom left.
device_rect kiln_viewport_rect(kiln_rect viewport, uint32_t width, uint32_t height);

static inline float distance_to_box(kiln_vec3 p, kiln_bounds box) {
    kiln_vec3 gap = {p.x - kiln_clamp(p.x, box.min.x, box.max.x),
                     p.y - kiln_clamp(p.y, box.min.y, box.max.y),
                     p.z - kiln_clamp(p.z, box.min.z, box.max.z)};
    return sqrtf(kiln_dot(gap, gap));
}

static inline kiln_bounds bounds_around(kiln_vec3 centre, float radius) {
    return kiln_bounds_pad((kiln_bounds){centre, centre}, radius);
}

static inline float plane_distance(kiln_vec4 plane, kiln_vec3 p) {
    return plane.x * p.x + plane.y * p.y + plane.z * p.z + plane.w;
}

#endif
