// Sends a render_state to GL, skipping whatever is already set, and resets the host's state.
#include "runtime/device/gl_device.h"

#include <string.h>

// The glEnable capabilities that change within a frame.
typedef enum gl_switch {
    SWITCH_BLEND,
    SWITCH_STENCIL_TEST,
    SWITCH_DEPTH_TEST,
    SWITCH_CULL_FACE,
    SWITCH_OFFSET_FILL,
    SWITCH_DISCARD,
    SWITCH_SCISSOR_TEST,
    SWITCH_OFFSET_LINE,
    SWITCH_DEPTH_CLAMP,
    SWITCH_CLIP_DISTANCE0, // and the seven after it
} gl_switch;

enum { MAX_CLIP_DISTANCES = 8 };

static const GLenum COMPARE_FUNCTIONS[] = {GL_ALWAYS,  GL_NEVER,    GL_LESS,   GL_EQUAL, GL_LEQUAL,
                                           GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS};

// Returns `on`.
static inline bool set_switch(render_device *device, uint32_t index, GLenum capability, bool on) {
    gl_state *cache = &device->state;
    uint32_t bit = 1u << index, value = on ? bit : 0;
    if (cache->known & bit && (cache->enabled & bit) == value) return on;
    cache->known |= bit;
    cache->enabled = (cache->enabled & ~bit) | value;
    (on ? device->gl.Enable : device->gl.Disable)(capability);
    return on;
}

static void reset_desktop_state(const GladGLContext *gl) {
    static const GLenum unused[] = {GL_FRAMEBUFFER_SRGB,    GL_COLOR_LOGIC_OP, GL_PRIMITIVE_RESTART,
                                    GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_MASK,    GL_LINE_SMOOTH,
                                    GL_POLYGON_SMOOTH};
    for (size_t i = 0; i < sizeof unused / sizeof *unused; i++) gl->Disable(unused[i]);
    gl->Enable(GL_MULTISAMPLE);
    gl->Enable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    gl->DepthRange(0, 1);
    gl->ProvokingVertex(GL_LAST_VERTEX_CONVENTION);
    // A host with a later version of GL can also have changed these.
    if (gl->ARB_clip_control) gl->ClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    if (gl->ARB_sample_shading) gl->Disable(GL_SAMPLE_SHADING_ARB);
    if (gl->ARB_ES3_compatibility) gl->Disable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
}

void kiln_gl_reset_state(render_device *device) {
    const GladGLContext *gl = &device->gl;
    // This makes the two floats NaN, which equals nothing.
    memset(&device->state, 0xFF, sizeof device->state);
    device->state.known = 0;
    gl->Disable(GL_DITHER);
    gl->Disable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    gl->Disable(GL_SAMPLE_COVERAGE);
    gl->LineWidth(1);
    if (device->is_es || gl->ARB_transform_feedback2)
        gl->BindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    if (device->is_es) {
        gl->DepthRangef(0, 1);
        gl->Disable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    } else {
        reset_desktop_state(gl);
    }
}

static void apply_blend(render_device *device, blend_state blend) {
    static const GLenum factors[] = {GL_ZERO,      GL_ONE,
                                     GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR,
                                     GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
                                     GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR,
                                     GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA};
    static const GLenum operations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
                                        GL_MIN, GL_MAX};
    if (update_cache(&device->state.blend_factors, (uint32_t)blend.source << 8 | blend.destination))
        device->gl.BlendFunc(factors[blend.source], factors[blend.destination]);
    if (update_cache(&device->state.blend_operation, blend.operation))
        device->gl.BlendEquation(operations[blend.operation]);
}

static uint32_t pack_stencil_face(stencil_face face) {
    return (uint32_t)face.fail << 8 | (uint32_t)face.depth_fail << 4 | face.pass;
}

static void set_stencil_write_mask(render_device *device, uint32_t mask) {
    if (update_cache(&device->state.stencil_write_mask, mask)) device->gl.StencilMask(mask);
}

static void apply_stencil(render_device *device, const stencil_state *stencil) {
    static const GLenum operations[] = {GL_KEEP, GL_ZERO,      GL_REPLACE,   GL_INCR,
                                        GL_DECR, GL_INCR_WRAP, GL_DECR_WRAP, GL_INVERT};
    const GladGLContext *gl = &device->gl;
    uint32_t read_mask = 0xFFu ^ stencil->ignored_bits;
    if (update_cache(&device->state.stencil_test,
                     read_mask << 16 | (uint32_t)stencil->reference << 8 | stencil->test))
        gl->StencilFunc(COMPARE_FUNCTIONS[stencil->test], stencil->reference, read_mask);
    set_stencil_write_mask(device, 0xFFu ^ stencil->protected_bits);
    stencil_face front = stencil->front, back = stencil->back;
    if (!update_cache(&device->state.stencil_operations,
                      pack_stencil_face(front) << 16 | pack_stencil_face(back)))
        return;
    gl->StencilOpSeparate(GL_FRONT, operations[front.fail], operations[front.depth_fail],
                          operations[front.pass]);
    gl->StencilOpSeparate(GL_BACK, operations[back.fail], operations[back.depth_fail],
                          operations[back.pass]);
}

static void set_color_mask(render_device *device, uint32_t masked) {
    if (update_cache(&device->state.masked_channels, masked))
        device->gl.ColorMask(!(masked & 1), !(masked & 2), !(masked & 4), !(masked & 8));
}

static void set_depth_mask(render_device *device, bool writes) {
    if (update_cache(&device->state.writes_depth, writes)) device->gl.DepthMask(writes);
}

void kiln_gl_apply_state(render_device *device, const render_state *state) {
    const GladGLContext *gl = &device->gl;
    gl_state *cache = &device->state;
    if (set_switch(device, SWITCH_BLEND, GL_BLEND, state->blend.enabled))
        apply_blend(device, state->blend);
    if (set_switch(device, SWITCH_STENCIL_TEST, GL_STENCIL_TEST, state->stencil.test))
        apply_stencil(device, &state->stencil);
    if (set_switch(device, SWITCH_DEPTH_TEST, GL_DEPTH_TEST, state->depth_test) &&
        update_cache(&cache->depth_test, state->depth_test))
        gl->DepthFunc(COMPARE_FUNCTIONS[state->depth_test]);
    if (set_switch(device, SWITCH_CULL_FACE, GL_CULL_FACE, state->cull) &&
        update_cache(&cache->cull, state->cull))
        gl->CullFace(state->cull == CULL_FRONT ? GL_FRONT : GL_BACK);
    if (update_cache(&cache->front_face, state->is_clockwise ? GL_CW : GL_CCW))
        gl->FrontFace(cache->front_face);
    set_depth_mask(device, state->writes_depth);
    set_color_mask(device, state->masked_channels);
    set_switch(device, SWITCH_DISCARD, GL_RASTERIZER_DISCARD, state->discards_primitives);

    bool has_bias = state->slope_bias != 0 || state->constant_bias != 0;
    set_switch(device, SWITCH_OFFSET_FILL, GL_POLYGON_OFFSET_FILL,
               has_bias && !state->is_wireframe);
    if (has_bias &&
        (cache->slope_bias != state->slope_bias || cache->constant_bias != state->constant_bias)) {
        cache->slope_bias = state->slope_bias;
        cache->constant_bias = state->constant_bias;
        gl->PolygonOffset(state->slope_bias, state->constant_bias);
    }
    if (device->is_es) return;

    set_switch(device, SWITCH_OFFSET_LINE, GL_POLYGON_OFFSET_LINE, has_bias && state->is_wireframe);
    set_switch(device, SWITCH_DEPTH_CLAMP, GL_DEPTH_CLAMP, state->clamps_depth);
    if (update_cache(&cache->polygon_mode, state->is_wireframe ? GL_LINE : GL_FILL))
        gl->PolygonMode(GL_FRONT_AND_BACK, cache->polygon_mode);
    if (update_cache(&cache->clip_distances, state->clip_distances))
        for (uint32_t i = 0; i < MAX_CLIP_DISTANCES; i++)
            set_switch(device, SWITCH_CLIP_DISTANCE0 + i, GL_CLIP_DISTANCE0 + i,
                       i < state->clip_distances);
}

void kiln_gl_set_scissor(render_device *device, const device_rect *rect) {
    set_switch(device, SWITCH_SCISSOR_TEST, GL_SCISSOR_TEST, rect);
    if (rect) device->gl.Scissor(rect->x, rect->y, rect->width, rect->height);
}

void kiln_gl_allow_writes(render_device *device, bool depth, bool stencil) {
    set_switch(device, SWITCH_DISCARD, GL_RASTERIZER_DISCARD, false);
    set_color_mask(device, 0);
    if (depth) set_depth_mask(device, true);
    if (stencil) set_stencil_write_mask(device, 0xFF);
}
