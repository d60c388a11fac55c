// Mixing the layers that drive a property.
#include "pipeline/import/fbx/stacks.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/import/fbx/rotation.h"

static vec3 drive_value(const fbx_drive *drive, vec3 otherwise, double time) {
    double value[3] = {otherwise.x, otherwise.y, otherwise.z};
    for (int i = 0; i < 3; i++) {
        if (drive->curves[i])
            value[i] = fbx_curve_value(drive->curves[i], time);
        else if (isfinite(drive->fixed[i]))
            value[i] = drive->fixed[i];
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

static vec3 mix(const fbx_channel *channel, const fbx_drive *drive, vec3 below, uint32_t order,
                double time) {
    const fbx_layer *layer = drive->layer;
    double weight =
        layer->weight_curve ? fbx_curve_value(layer->weight_curve, time) / 100 : layer->weight;
    weight = fmin(fmax(weight, 0), 1);
    bool adds = layer->blend == FBX_ADDITIVE;
    bool turns = layer->composes_rotation && string_equal(channel->property, "Lcl Rotation");
    bool multiplies = layer->multiplies_scale && string_equal(channel->property, "Lcl Scaling");
    vec3 neutral = !adds ? below : multiplies ? (vec3){1, 1, 1} : (vec3){0};
    vec3 value = drive_value(drive, neutral, time);

    if (turns) {
        quat under = fbx_rotation(below, order), over = fbx_rotation(value, order);
        return fbx_angles(adds ? quat_multiply(under, quat_slerp(QUAT_IDENTITY, over, weight))
                               : quat_slerp(under, over, weight),
                          order);
    }
    if (multiplies)
        return vec3_multiply(adds ? below : power(below, 1 - weight), power(value, weight));
    return adds ? vec3_add_scaled(below, value, weight) : vec3_lerp(below, value, weight);
}

vec3 fbx_channel_value(const fbx_channel *channel, vec3 rest, uint32_t rotation_order,
                       double time) {
    vec3 value = rest;
    for (uint32_t i = 0; channel && i < channel->drives.count; i++) {
        const fbx_drive *drive = &channel->drives.items[i];
        bool replaces = drive->layer->is_base || drive->layer->blend == FBX_OVERRIDE;
        value = replaces ? drive_value(drive, value, time)
                         : mix(channel, drive, value, rotation_order, time);
    }
    return value;
}

// Keys are floats, and properties are doubles.
static bool differs(double a, double b) { return fabs(a - b) > 1e-6 * (1 + fabs(b)); }

bool fbx_channel_moves(const fbx_channel *channel, vec3 rest) {
    const double at_rest[3] = {rest.x, rest.y, rest.z};
    for (uint32_t i = 0; channel && i < channel->drives.count; i++) {
        const fbx_drive *drive = &channel->drives.items[i];
        if (!drive->layer->is_base) return true;
        for (int c = 0; c < 3; c++) {
            const fbx_curve *curve = drive->curves[c];
            if (!curve && differs(drive->fixed[c], at_rest[c])) return true;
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
