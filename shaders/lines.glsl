// Debug lines. `draw_floats.x` is 1 in the pass that draws their hidden parts.
#include "common.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 3) in vec4 stored_color; // its alpha is the opacity where it is hidden
flat out vec4 color;

void main() {
    // A little towards the eye, so that a line on a surface shows.
    project_vertex(position + towards_eye(position) * (2e-3 * distance(position, view.eye)));
    color = vec4(srgb_to_linear(stored_color.rgb), 1.0) * mix(1.0, stored_color.a, draw_floats.x);
}
#endif

#ifdef FRAGMENT
flat in vec4 color;

void main() { write_color(color.rgb, vec3(0.0), color.a); }
#endif
