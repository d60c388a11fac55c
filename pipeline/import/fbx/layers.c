// Blends the animation layers of a property.
#include "pipeline/import/fbx/stacks.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/import/fbx/euler.h"

static vec3 evaluate_layer(const fbx_layer_curves *layer_curves, vec3 fallback, double time) {
    double value[3] = {fallback.x, fallback.y, fallback.z};
    for (int i = 0; i < 3; i++) {
        if (layer_curves->curves[i])
            value[i] = fbx_evaluate_curve(layer_curves->curves[i], time);
        else if (isfinite(layer_curves->fixed[i]))
            value[i] = layer_curves->fixed[i];
    }
    return (vec3){value[0], value[1], value[2]};
}

static double signed_power(double base, double exponent) {
    return exponent == 0 ? 1 : copysign(portable_pow(fabs(base), exponent), base);
}

static vec3 power(vec3 v, double exponent) {
    return (vec3){signed_power(v.x, exponent), signed_power(v.y, exponent),
                  signed_power(v.z, exponent)};
}

static vec3 blend_layer(const fbx_channel *channel, const fbx_layer_curves *layer_curves,
                        vec3 below, uint32_t order, double time) {
    const fbx_layer *layer = layer_curves->layer;
    double weight =
        layer->weight_curve ? fbx_evaluate_curve(layer->weight_curve, time) / 100 : layer->weight;
    weight = fmin(fmax(weight, 0), 1);
    bool is_additive = layer->blend == FBX_ADDITIVE;
    bool blends_rotation =
        layer->composes_rotation && string_equal(channel->property, "Lcl Rotation");
    bool blends_scale = layer->multiplies_scale && string_equal(channel->property, "Lcl Scaling");
    vec3 neutral = !is_additive ? below : blends_scale ? (vec3){1, 1, 1} : (vec3){0};
    vec3 value = evaluate_layer(layer_curves, neutral, time);

    if (blends_rotation) {
        quat under = fbx_euler_to_quat(below, order), over = fbx_euler_to_quat(value, order);
        return fbx_quat_to_euler(is_additive
                                     ? quat_multiply(under, quat_slerp(QUAT_IDENTITY, over, weight))
                                     : quat_slerp(under, over, weight),
                                 order);
    }
    if (blends_scale)
        return vec3_multiply(is_additive ? below : power(below, 1 - weight), power(value, weight));
    return is_additive ? vec3_add_scaled(below, value, weight) : vec3_lerp(below, value, weight);
}

vec3 fbx_evaluate_channel(const fbx_channel *channel, vec3 rest, uint32_t rotation_order,
                          double time) {
    vec3 value = rest;
    for (uint32_t i = 0; channel && i < channel->layers.count; i++) {
        const fbx_layer_curves *layer_curves = &channel->layers.items[i];
        bool replaces = layer_curves->layer->is_base || layer_curves->layer->blend == FBX_OVERRIDE;
        value = replaces ? evaluate_layer(layer_curves, value, time)
                         : blend_layer(channel, layer_curves, value, rotation_order, time);
    }
    return value;
}

// Keys are floats, and properties are doubles.
static bool differs(double a, double b) { return fabs(a - b) > 1e-6 * (1 + fabs(b)); }

bool fbx_channel_is_animated(const fbx_channel *channel, vec3 rest) {
    const double at_rest[3] = {rest.x, rest.y, rest.z};
    for (uint32_t i = 0; channel && i < channel->layers.count; i++) {
        const fbx_layer_curves *layer_curves = &channel->layers.items[i];
        if (!layer_curves->layer->is_base) return true;
        for (int c = 0; c < 3; c++) {
            const fbx_curve *curve = layer_curves->curves[c];
            if (!curve && differs(layer_curves->fixed[c], at_rest[c])) return true;
            for (uint32_t k = 0; curve && k < curve->keys.count; k++) {
                const fbx_key *key = &curve->keys.items[k];
                if (differs(key->value, at_rest[c]) || differs(key->left_slope, 0) ||
                    differs(key->right_slope, 0))
                    return true;
            }
        }
    }
    return false;
}
