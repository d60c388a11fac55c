// The fixed-function half of a pipeline, as plain data. A zeroed render_state draws every face
// over what is there, with no blending and no depth or stencil test.
#ifndef KILN_RENDER_STATE_H
#define KILN_RENDER_STATE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum compare_function {
    COMPARE_DISABLED, // turns the test off, and with it any writes to its buffer
    COMPARE_NEVER,
    COMPARE_LESS,
    COMPARE_EQUAL,
    COMPARE_LESS_EQUAL,
    COMPARE_GREATER,
    COMPARE_NOT_EQUAL,
    COMPARE_GREATER_EQUAL,
    COMPARE_ALWAYS,
} compare_function;

typedef enum blend_factor {
    FACTOR_ZERO,
    FACTOR_ONE,
    FACTOR_SRC_COLOR,
    FACTOR_ONE_MINUS_SRC_COLOR,
    FACTOR_SRC_ALPHA,
    FACTOR_ONE_MINUS_SRC_ALPHA,
    FACTOR_DST_COLOR,
    FACTOR_ONE_MINUS_DST_COLOR,
    FACTOR_DST_ALPHA,
    FACTOR_ONE_MINUS_DST_ALPHA,
} blend_factor;

typedef enum blend_operation {
    BLEND_OP_ADD,
    BLEND_OP_SUBTRACT,
    BLEND_OP_REVERSE_SUBTRACT,
    BLEND_OP_MIN,
    BLEND_OP_MAX,
} blend_operation;

typedef enum stencil_operation {
    STENCIL_KEEP,
    STENCIL_ZERO,
    STENCIL_REPLACE,
    STENCIL_INCREMENT,
    STENCIL_DECREMENT,
    STENCIL_INCREMENT_WRAP,
    STENCIL_DECREMENT_WRAP,
    STENCIL_INVERT,
} stencil_operation;

typedef enum cull_mode { CULL_NONE, CULL_BACK, CULL_FRONT } cull_mode;

typedef struct blend_state {
    bool enabled;
    uint8_t source, destination; // blend_factor
    uint8_t operation;           // blend_operation
} blend_state;

// Each is a stencil_operation.
typedef struct stencil_face {
    uint8_t fail, depth_fail, pass;
} stencil_face;

typedef struct stencil_state {
    uint8_t test; // compare_function
    uint8_t reference;
    uint8_t ignored_bits, protected_bits; // the complements of the read mask and the write mask
    stencil_face front, back;
} stencil_state;

typedef struct render_state {
    blend_state blend;
    stencil_state stencil;
    uint8_t depth_test;      // compare_function
    uint8_t cull;            // cull_mode
    uint8_t masked_channels; // a bit for each of red, green, blue and alpha that is not written
    uint8_t clip_distances;  // how many the vertex shader writes, up to 8; see device_features
    bool writes_depth;
    bool is_clockwise;        // the winding of front faces
    bool clamps_depth;        // instead of clipping at the near and far planes; see device_features
    bool is_wireframe;        // see device_features
    bool discards_primitives; // nothing is rasterized
    // Polygon offset away from the eye: per unit of depth slope, and in steps of the depth buffer.
    float slope_bias, constant_bias;
} render_state;

#endif
