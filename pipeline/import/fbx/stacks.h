// FBX's stacks of layers, and 6.1's takes: which curves animate which property, and how layers
// blend.
#ifndef PIPELINE_FBX_STACKS_H
#define PIPELINE_FBX_STACKS_H

#include "pipeline/import/fbx/curves.h"
#include "pipeline/import/fbx/graph.h"

// The curves that one layer has for one property.
typedef struct fbx_layer_curves {
    const struct fbx_layer *layer;
    const fbx_curve *curves[3]; // NULL where the component is `fixed`
    double fixed[3];            // NaN where the layer has no value
} fbx_layer_curves;

// A property, and the layers that animate it, from the bottom up.
typedef struct fbx_channel {
    const fbx_object *object;
    const char *property;
    LIST(fbx_layer_curves) layers;
    bool consumed; // set by fbx_find_channel
} fbx_channel;

typedef enum fbx_blend { FBX_ADDITIVE, FBX_OVERRIDE, FBX_PASSTHROUGH } fbx_blend;

typedef struct fbx_layer {
    bool is_base;
    fbx_blend blend;
    double weight; // 0 to 1
    const fbx_curve *weight_curve;
    bool composes_rotation, multiplies_scale;
} fbx_layer;

typedef struct fbx_stack {
    const char *name;
    const fbx_node *node;
    const fbx_object *object; // NULL for a take
    double start, stop;       // seconds
    LIST(fbx_channel) channels;
    hash_table channel_indices; // by object and property
} fbx_stack;

typedef LIST(fbx_stack) fbx_stack_list;

// Reads every stack that animates something.
fbx_stack_list fbx_read_stacks(fbx_graph *graph);

double fbx_frame_rate(fbx_graph *graph);

// NULL if the stack, which may itself be NULL, does not animate the property.
const fbx_channel *fbx_find_channel(const fbx_stack *stack, const fbx_object *object,
                                    const char *property);

// Evaluates the property at a time, using `rest` for components that are not animated. `channel`
// may be NULL.
vec3 fbx_evaluate_channel(const fbx_channel *channel, vec3 rest, uint32_t rotation_order,
                          double time);

// Whether the channel ever differs from `rest`.
bool fbx_channel_is_animated(const fbx_channel *channel, vec3 rest);

#endif
