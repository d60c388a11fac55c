#include "uniforms.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 position;
layout(location = 3) in vec4 stored_color;
flat out vec4 color;

void main() {
    // A little towards the eye, so that a line on a surface shows.
    gl_Position = frame.view_projection * vec4(mix(position, frame.eye.xyz, 2e-3), 1.0);
    color = vec4(srgb_to_linear(stored_color.rgb), 1.0) * object.extra.x;
}
#endif

#ifdef FRAGMENT
flat in vec4 color;
out vec4 result;

void main() { result = color; }
#endif
