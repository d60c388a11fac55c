// GL's state as the renderer last set it, so that nothing is set twice.
#ifndef KILN_GL_STATE_H
#define KILN_GL_STATE_H

#include <kiln/format/material.h>

#include <glad/gl.h>

// Texture units are a material's slots, and then these.
enum {
    UNIT_SKY = KILN_SLOT_COUNT,
    UNIT_SHADOW_MAPS,
    UNIT_OCCLUSION,
    UNIT_BUFFER_A,
    UNIT_BUFFER_B,
    UNIT_INSTANCES,
    UNIT_COUNT,
    // A terrain's layers take the first eight.
    UNIT_TINT = KILN_SLOT_REFLECTION,
    UNIT_BLEND = KILN_SLOT_DISPLACEMENT,
    UNIT_SLOPES = UNIT_BUFFER_A,
    UNIT_HEIGHTS = UNIT_BUFFER_B,
};

enum {
    BLOCK_VIEW,
    BLOCK_LOOK,
    BLOCK_LAMPS,
    BLOCK_SHADOWS,
    BLOCK_OBJECT,
    BLOCK_MATERIAL,
    BLOCK_COUNT
};

// Colours are premultiplied.
typedef enum blending { BLEND_NONE, BLEND_OVER, BLEND_ADD, BLEND_MULTIPLY } blending;

typedef enum stencil_use { STENCIL_NONE, STENCIL_COUNT_VOLUMES, STENCIL_WHERE_LIT } stencil_use;

// Zeroed, it draws every face over what is there, and leaves the depth alone.
typedef struct raster {
    blending blend;
    stencil_use stencil;
    GLenum depth_test; // a comparison, or none
    GLenum cull;       // a side, or none
    uint8_t masked_channels;
    bool writes_depth, is_clockwise, clamps_depth, is_wire, is_clipped, discards;
    int8_t depth_offset; // away from the eye, in slopes
} raster;

typedef struct bound_block {
    GLuint buffer;
    size_t offset;
} bound_block;

// Each switch, and what it switches.
typedef struct gl_state {
    const GladGLContext *gl;
    uint32_t enabled, known; // a bit for each capability
    uint32_t blend, stencil, depth_test, cull, front, masked_channels, writes_depth, wire, offset;
    GLuint program, vertex_array, read_framebuffer, draw_framebuffer, unit;
    GLuint textures[UNIT_COUNT];
    bound_block blocks[BLOCK_COUNT];
    GLint viewport[4];
} gl_state;

// For when other code may have changed anything, or a name may have been deleted and used again.
void kiln_forget_state(gl_state *state, const GladGLContext *gl);

void kiln_set_raster(gl_state *state, const raster *wanted);
void kiln_set_scissor(gl_state *state, const GLint *box); // NULL for none
void kiln_set_viewport(gl_state *state, GLint x, GLint y, GLint width, GLint height);
void kiln_bind_program(gl_state *state, GLuint name);
void kiln_bind_vertex_array(gl_state *state, GLuint name);
void kiln_bind_framebuffer(gl_state *state, GLenum use, GLuint name);
void kiln_bind_texture(gl_state *state, GLuint unit, GLenum kind, GLuint name);
void kiln_bind_block(gl_state *state, GLuint block, GLuint buffer, size_t offset, size_t size);

#endif
