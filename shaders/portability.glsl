// Comes first in every shader, and hides the differences between GLSL 3.30 and GLSL ES 3.00. It has
// the shader side of the fallbacks that runtime/device/device.h lists. Its names start with kiln_,
// so that they do not collide with those in a material's shader.
#ifdef KILN_GLSL_ES
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp samplerCube;
precision highp sampler3D;
precision highp sampler2DArrayShadow;
precision highp isampler2D;
precision highp usampler2D;
#endif

// Texel buffers. The fallback is a 2D texture with 2048 texels in a row.
#ifdef KILN_NO_TEXEL_BUFFERS
#define kiln_buffer sampler2D
#define kiln_ibuffer isampler2D
#define kiln_ubuffer usampler2D
#define kiln_fetch(texels, index) texelFetch(texels, ivec2((index) % 2048, (index) / 2048), 0)
#else
#define kiln_buffer samplerBuffer
#define kiln_ibuffer isamplerBuffer
#define kiln_ubuffer usamplerBuffer
#define kiln_fetch(texels, index) texelFetch(texels, index)
#endif

#ifdef VERTEX
#if defined(CLIPPED) && defined(KILN_NO_CLIP_DISTANCES)
out vec4 kiln_clip_distances;
#else
#define kiln_clip_distances gl_ClipDistance
#endif
#ifdef KILN_CLAMP_DEPTH
out vec2 kiln_depth; // z and w in clip space
#endif

// Returns the value for gl_Position.
vec4 kiln_prepare_position(vec4 clip_position) {
#ifdef KILN_CLAMP_DEPTH
    // With z at 0, the near and far planes clip nothing.
    kiln_depth = clip_position.zw;
    clip_position.z = 0.0;
#endif
    return clip_position;
}
#endif

#ifdef FRAGMENT
#if defined(CLIPPED) && defined(KILN_NO_CLIP_DISTANCES)
in vec4 kiln_clip_distances;
#endif
#ifdef KILN_CLAMP_DEPTH
in vec2 kiln_depth;
uniform vec2 kiln_depth_bias; // the render state's slope bias and constant bias
#endif

// Takes derivatives, so call it before any `discard`.
void kiln_write_depth() {
#ifdef KILN_CLAMP_DEPTH
    float depth = 0.5 * kiln_depth.x / kiln_depth.y + 0.5;
    float slope = min(max(abs(dFdx(depth)), abs(dFdy(depth))), 1.0);
    gl_FragDepth = clamp(depth + dot(kiln_depth_bias, vec2(slope, exp2(-24.0))), 0.0, 1.0);
#endif
}

// May discard, so call it after the last derivative.
void kiln_apply_clip_planes() {
#if defined(CLIPPED) && defined(KILN_NO_CLIP_DISTANCES)
    if (any(lessThan(kiln_clip_distances, vec4(0.0)))) discard;
#endif
}
#endif

// The 16-bit integer in a texel of a FORMAT_R16 texture.
float kiln_read_r16(sampler2D image, ivec2 texel) {
#ifdef KILN_NO_R16
    return dot(floor(texelFetch(image, texel, 0).rg * 255.0 + 0.5), vec2(1.0, 256.0));
#else
    return floor(texelFetch(image, texel, 0).r * 65535.0 + 0.5);
#endif
}
