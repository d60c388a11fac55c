// Declarations that every program shares. The uniform blocks match runtime/render/blocks.h.
layout(std140) uniform view_block {
    mat4 view_projection;
    vec3 eye;
    float is_perspective;
    vec3 forward;
    float seconds;
    vec4 right, up; // xyz is a unit vector, and w is half the view's size at distance 1
    vec4 clip_planes[4];
}
view;

layout(std140) uniform environment_block {
    vec4 ambient[9]; // spherical harmonics, or the six sides of a cube
    vec3 fog_color;
    float fog_sky;
    float fog_start, fog_slope, fog_density, fog_squared;
    float last_sky_mip, reflection_scale;
    vec4 occlusion_origin, occlusion_scale, occlusion_cell;
}
environment;

// Per-draw constants. Each program's first comment says what it keeps in them.
uniform ivec4 draw_ints;
uniform vec4 draw_floats;

// Zero stays zero, where normalize would give NaN.
vec3 safe_normalize(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }

vec3 towards_eye(vec3 position) {
    return safe_normalize(mix(-view.forward, view.eye - position, view.is_perspective));
}

vec3 srgb_to_linear(vec3 c) {
    return mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), step(0.04045, c));
}

// A fit to the sRGB curve, within 0.11 of an 8-bit step. On a software driver, pow would take a
// third of the time of tone mapping.
vec3 linear_to_srgb(vec3 light) {
    vec3 c = clamp(light, 0.0, 1.0), root = sqrt(c);
    vec3 curve = 0.8276854 * root + 0.3021322 * sqrt(root) - 0.0522487 * c - 0.0775689;
    return min(c * 12.92, max(curve, 0.04045));
}

vec3 decode_normal_map(vec2 stored) {
    vec2 xy = stored * 2.0 - 1.0;
    return vec3(xy, sqrt(max(1.0 - dot(xy, xy), 0.0)));
}

// The corners of a square from -1 to 1, as a strip.
vec2 strip_corner(int vertex) { return vec2(vertex & 1, vertex >> 1) * 2.0 - 1.0; }

// The corners of a fullscreen triangle.
vec2 fullscreen_corner(int vertex) { return vec2(vertex & 1, vertex >> 1) * 4.0 - 1.0; }

#ifdef VERTEX
// Each pass must produce exactly the depths that the first one wrote.
invariant gl_Position;
#if defined(CLIPPED) && !defined(KILN_NO_CLIP_DISTANCES)
out float gl_ClipDistance[4];
#endif

// Sets the vertex's position and clip distances from a position in world space.
void project_vertex(vec3 position) {
#ifdef KILN_EDGE_LINES
    // Lines get no polygon offset, so move them slightly towards the eye.
    position += towards_eye(position) * (2e-3 * distance(position, view.eye));
#endif
    gl_Position = kiln_prepare_position(view.view_projection * vec4(position, 1.0));
#ifdef CLIPPED
    for (int i = 0; i < 4; i++)
        kiln_clip_distances[i] = dot(view.clip_planes[i], vec4(position, 1.0));
#endif
}
#endif

#ifdef FRAGMENT
layout(location = 0) out vec4 result;
#ifdef GLOW
layout(location = 1) out vec4 bloom_result;
#endif

// Writes the fragment. The colours have premultiplied alpha.
void write_color(vec3 light, vec3 glow, float alpha) {
    kiln_apply_clip_planes();
    result = vec4(clamp(light, 0.0, 6e4), alpha);
#ifdef GLOW
    bloom_result = vec4(clamp(glow, 0.0, 6e4), alpha);
#endif
}
#endif
