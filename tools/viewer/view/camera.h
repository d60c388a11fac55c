// An orbit camera with turntable and arcball rotation.
#ifndef VIEWER_CAMERA_H
#define VIEWER_CAMERA_H

#include <kiln/math.h>
#include <kiln/view.h>

constexpr float RADIANS_PER_DEGREE = 0.017453293f;

// A camera that looks at a target point. Pointer positions are measured from the centre of the
// viewport, with Y up, in units of half its height.
struct orbit_camera {
    kiln_vec3 target = {};
    kiln_quat rotation = kiln_quat_identity(); // Its +Z points from the target to the eye.
    float distance = 1;
    float fov_degrees = 40;
    float near_plane = 0, far_plane = 0; // Zero selects the renderer's default.
    bool is_orthographic = false;
    bool is_turntable = true; // False selects arcball rotation.

    kiln_vec3 eye() const;
    kiln_view view() const;

    // Returns the visible height at the target in metres, which is the same in both projections.
    float height() const;

    // Moves the eye to lie in the given direction from the target, with no roll.
    void look_from(kiln_vec3 direction);
    // Matches an asset's camera, whose node has the transform `world`. The orbit distance becomes
    // the distance to `subject`.
    void look_through(const kiln_camera &camera_record, const kiln_affine &world,
                      kiln_vec3 subject);
    // Targets the centre of `bounds`, and moves back just far enough to show all of it.
    void frame(kiln_bounds bounds, float aspect);
    // Orbits for a pointer drag between two positions.
    void rotate(kiln_vec2 from, kiln_vec2 to);
    // Moves the target so that the scene follows a pointer drag.
    void pan(kiln_vec2 from, kiln_vec2 to);
    // Moves towards the target by a number of mouse wheel notches.
    void zoom(float notches);
};

#endif
