// FBX animation curves: reading their keys from either version, and evaluating them.
#ifndef PIPELINE_FBX_CURVES_H
#define PIPELINE_FBX_CURVES_H

#include "pipeline/import/fbx/tokens.h"

// As stored in KeyAttrFlags.
enum {
    FBX_KEY_CONSTANT = 0x2,
    FBX_KEY_LINEAR = 0x4,
    FBX_KEY_CUBIC = 0x8,
    FBX_KEY_CONSTANT_NEXT = 0x100, // on a constant key
    FBX_KEY_AUTO = 0x100,          // on a cubic key
    FBX_KEY_TCB = 0x200,
    FBX_KEY_USER = 0x400,
    FBX_KEY_BROKEN = 0x800,
    FBX_KEY_CLAMP = 0x1000,
    FBX_KEY_TIME_INDEPENDENT = 0x2000,
    FBX_KEY_CLAMP_PROGRESSIVE = 0x4000,
    FBX_KEY_WEIGHTED_RIGHT = 0x1000000,
    FBX_KEY_WEIGHTED_NEXT_LEFT = 0x2000000,
    FBX_KEY_VELOCITY = 0x30000000,
};

typedef struct fbx_key {
    double time, value; // seconds
    uint32_t flags;     // for the segment that starts here
    double data[3];     // as stored: the right slope and the next key's left one, or T, C and B
    double left_slope, right_slope;   // per second; computed after reading
    double left_weight, right_weight; // tangent lengths, as fractions of their segments
} fbx_key;

typedef struct fbx_extrapolation {
    char type;      // Constant, Repeat, Mirror, Keep slope, or A for a repeat that accumulates
    double repeats; // negative for no end
} fbx_extrapolation;

typedef struct fbx_curve {
    LIST(fbx_key) keys; // at least one, in order
    fbx_extrapolation before, after;
    bool has_steps; // the curve is discontinuous somewhere
} fbx_curve;

// Reads an AnimationCurve of 7.x, or a Channel of 6.1. NULL if it has no keys.
const fbx_curve *fbx_read_curve(fbx_file *file, const fbx_node *node, double ticks_per_second);

// Computes the slopes of automatic and TCB keys, which the file does not store.
void fbx_compute_curve_slopes(fbx_curve *curve);

double fbx_evaluate_curve(const fbx_curve *curve, double time);

typedef LIST(double) time_list;

// Appends the times between `start` and `stop` at which it has a key, or the repeat of one.
void fbx_collect_key_times(arena *memory, const fbx_curve *curve, double start, double stop,
                           time_list *times);

#endif
