// A camera that turns about a point.
#ifndef VIEWER_CAMERA_H
#define VIEWER_CAMERA_H

#include <kiln/math.h>
#include <kiln/view.h>

constexpr float RADIANS_PER_DEGREE = 0.017453293f;

// Places are in the picture: from its middle, rightward and upward, in halves of its height.
struct orbit_camera {
    kiln_vec3 target = {};
    kiln_quat turn = kiln_quat_identity(); // the eye is along its +Z from the target
    float distance = 1;
    float fov_degrees = 40;
    float near_plane = 0, far_plane = 0; // zero leaves them to the renderer
    bool is_orthographic = false;
    bool stays_level = true; // or else it is a free arcball

    kiln_vec3 eye() const;
    kiln_view view() const;

    // What shows from top to bottom at the target. It is the same under either projection.
    float height() const;

    void look_from(kiln_vec3 way);
    void look_through(const kiln_camera &lens, const kiln_affine &world, kiln_vec3 subject);
    void frame(kiln_bounds bounds, float aspect);
    void rotate(kiln_vec2 from, kiln_vec2 to);
    void pan(kiln_vec2 from, kiln_vec2 to);
    void zoom(float notches);
};

#endif
