#include "runtime/render/gl_state.h"

#include <string.h>

void kiln_forget_state(gl_state *state, const GladGLContext *gl) {
    memset(state, 0xFF, sizeof *state);
    state->gl = gl;
    state->known = 0;
}

static bool changes(uint32_t *held, uint32_t wanted) {
    if (*held == wanted) return false;
    *held = wanted;
    return true;
}

static bool turn(gl_state *state, GLenum capability, bool on) {
    static const GLenum capabilities[] = {GL_BLEND,
                                          GL_STENCIL_TEST,
                                          GL_DEPTH_TEST,
                                          GL_CULL_FACE,
                                          GL_DEPTH_CLAMP,
                                          GL_POLYGON_OFFSET_FILL,
                                          GL_POLYGON_OFFSET_LINE,
                                          GL_RASTERIZER_DISCARD,
                                          GL_SCISSOR_TEST,
                                          GL_CLIP_DISTANCE0,
                                          GL_CLIP_DISTANCE1,
                                          GL_CLIP_DISTANCE2,
                                          GL_CLIP_DISTANCE3,
                                          GL_FRAMEBUFFER_SRGB,
                                          GL_TEXTURE_CUBE_MAP_SEAMLESS};
    uint32_t bit = 1;
    for (const GLenum *at = capabilities; *at != capability; at++) bit *= 2;
    if (state->known & bit && ((state->enabled & bit) != 0) == on) return on;
    state->known |= bit;
    state->enabled = on ? state->enabled | bit : state->enabled & ~bit;
    (on ? state->gl->Enable : state->gl->Disable)(capability);
    return on;
}

// Volumes are counted where they fail the depth test, so the eye may stand in one.
static void set_stencil(const GladGLContext *gl, stencil_use use) {
    bool counts = use == STENCIL_COUNT_VOLUMES;
    gl->StencilFunc(counts ? GL_ALWAYS : GL_EQUAL, 0, 0xFF);
    gl->StencilOpSeparate(GL_FRONT, GL_KEEP, counts ? GL_INCR_WRAP : GL_KEEP, GL_KEEP);
    gl->StencilOpSeparate(GL_BACK, GL_KEEP, counts ? GL_DECR_WRAP : GL_KEEP, GL_KEEP);
}

void kiln_set_raster(gl_state *state, const raster *wanted) {
    const GladGLContext *gl = state->gl;
    if (turn(state, GL_BLEND, wanted->blend) && changes(&state->blend, wanted->blend))
        gl->BlendFunc(wanted->blend == BLEND_MULTIPLY ? GL_DST_COLOR : GL_ONE,
                      wanted->blend == BLEND_ADD ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
    if (turn(state, GL_STENCIL_TEST, wanted->stencil) && changes(&state->stencil, wanted->stencil))
        set_stencil(gl, wanted->stencil);
    if (turn(state, GL_DEPTH_TEST, wanted->depth_test) &&
        changes(&state->depth_test, wanted->depth_test))
        gl->DepthFunc(wanted->depth_test);
    if (turn(state, GL_CULL_FACE, wanted->cull) && changes(&state->cull, wanted->cull))
        gl->CullFace(wanted->cull);
    if (changes(&state->front, wanted->is_clockwise ? GL_CW : GL_CCW)) gl->FrontFace(state->front);
    if (changes(&state->writes_depth, wanted->writes_depth)) gl->DepthMask(wanted->writes_depth);
    if (changes(&state->wire, wanted->is_wire ? GL_LINE : GL_FILL))
        gl->PolygonMode(GL_FRONT_AND_BACK, state->wire);
    uint32_t masked = wanted->masked_channels;
    if (changes(&state->masked_channels, masked))
        gl->ColorMask(!(masked & 1), !(masked & 2), !(masked & 4), !(masked & 8));
    turn(state, GL_POLYGON_OFFSET_FILL, wanted->depth_offset && !wanted->is_wire);
    turn(state, GL_POLYGON_OFFSET_LINE, wanted->depth_offset && wanted->is_wire);
    if (wanted->depth_offset && changes(&state->offset, (uint8_t)wanted->depth_offset))
        gl->PolygonOffset(wanted->depth_offset, 2.0f * (float)wanted->depth_offset);
    turn(state, GL_DEPTH_CLAMP, wanted->clamps_depth);
    turn(state, GL_RASTERIZER_DISCARD, wanted->discards);
    turn(state, GL_FRAMEBUFFER_SRGB, false);
    turn(state, GL_TEXTURE_CUBE_MAP_SEAMLESS, true);
    for (GLenum plane = 0; plane < 4; plane++)
        turn(state, GL_CLIP_DISTANCE0 + plane, wanted->is_clipped);
}

void kiln_set_scissor(gl_state *state, const GLint *box) {
    turn(state, GL_SCISSOR_TEST, box);
    if (box) state->gl->Scissor(box[0], box[1], box[2], box[3]);
}

void kiln_set_viewport(gl_state *state, GLint x, GLint y, GLint width, GLint height) {
    const GLint box[4] = {x, y, width, height};
    if (memcmp(box, state->viewport, sizeof box) == 0) return;
    memcpy(state->viewport, box, sizeof box);
    state->gl->Viewport(x, y, width, height);
}

void kiln_bind_program(gl_state *state, GLuint name) {
    if (changes(&state->program, name)) state->gl->UseProgram(name);
}

void kiln_bind_vertex_array(gl_state *state, GLuint name) {
    if (changes(&state->vertex_array, name)) state->gl->BindVertexArray(name);
}

void kiln_bind_framebuffer(gl_state *state, GLenum use, GLuint name) {
    if (changes(use == GL_READ_FRAMEBUFFER ? &state->read_framebuffer : &state->draw_framebuffer,
                name))
        state->gl->BindFramebuffer(use, name);
}

void kiln_bind_texture(gl_state *state, GLuint unit, GLenum kind, GLuint name) {
    if (!changes(&state->textures[unit], name)) return;
    if (changes(&state->unit, unit)) state->gl->ActiveTexture(GL_TEXTURE0 + unit);
    state->gl->BindTexture(kind, name);
}

void kiln_bind_block(gl_state *state, GLuint block, GLuint buffer, size_t offset, size_t size) {
    bound_block *bound = &state->blocks[block];
    if (bound->buffer == buffer && bound->offset == offset) return;
    *bound = (bound_block){buffer, offset};
    state->gl->BindBufferRange(GL_UNIFORM_BUFFER, block, buffer, (GLintptr)offset,
                               (GLsizeiptr)size);
}
