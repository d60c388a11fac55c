// Evaluates FBX animation curves: tangent modes, weighted tangents and extrapolation.
#include "pipeline/import/fbx/curves.h"

#include "pipeline/scene/track.h"

// Times that are this close count as equal: converting ticks to seconds and back must not miss a
// key.
static const double TIME_EPSILON = 1e-9;

static double chord_slope(const fbx_key *from, const fbx_key *to) {
    return to->time > from->time ? (to->value - from->value) / (to->time - from->time) : 0;
}

// Kochanek and Bartels, "Interpolating splines with local tension, continuity, and bias control".
static void compute_tcb_slopes(fbx_key *key, const fbx_key *previous, const fbx_key *next) {
    double inverse_tension = 1 - key->data[0], continuity = key->data[1], bias = key->data[2];
    double in, out;
    if (previous && next && next->time > previous->time) {
        double mean_length = (next->time - previous->time) / 2;
        in = (key->value - previous->value) / mean_length;
        out = (next->value - key->value) / mean_length;
    } else {
        in = out = previous ? chord_slope(previous, key) : next ? chord_slope(key, next) : 0;
    }
    in *= inverse_tension * (1 + bias) / 2;
    out *= inverse_tension * (1 - bias) / 2;
    key->left_slope = in * (1 - continuity) + out * (1 + continuity);
    key->right_slope = in * (1 + continuity) + out * (1 - continuity);
}

static double automatic_slope(const fbx_key *key, const fbx_key *previous, const fbx_key *next,
                              double bias) {
    bool flat = (previous && previous->value == key->value) || (next && next->value == key->value);
    if (key->flags & FBX_KEY_CLAMP && flat) return 0;
    if (!previous || !next) {
        if (key->flags & FBX_KEY_CLAMP_PROGRESSIVE) return 0;
        return previous ? chord_slope(previous, key) : next ? chord_slope(key, next) : 0;
    }
    double slope = chord_slope(previous, next), in = chord_slope(previous, key),
           out = chord_slope(key, next);
    if (!(key->flags & FBX_KEY_TIME_INDEPENDENT) && next->time > previous->time) {
        // Halfway to the slope of the parabola through the three keys, then biased to one side.
        double fraction = (key->time - previous->time) / (next->time - previous->time);
        slope = (slope + in + (out - in) * fraction) / 2;
        slope += ((bias > 0 ? out : in) - slope) * fabs(bias) / 100;
    }
    if (!(key->flags & FBX_KEY_CLAMP_PROGRESSIVE)) return slope;
    // Neither handle may pass the value of the key that it points to.
    if (in * out <= 0) return 0;
    double max_slope = fmin(fabs(in) / key->left_weight, fabs(out) / key->right_weight);
    return copysign(fmin(fabs(slope), max_slope), in);
}

static bool is_cubic(const fbx_key *key) {
    return !(key->flags & (FBX_KEY_CONSTANT | FBX_KEY_LINEAR));
}

static void compute_key_slopes(fbx_key *key, const fbx_key *previous, const fbx_key *next) {
    // A key's left slope is stored with the key before it.
    bool stored = previous && is_cubic(previous) && !(previous->flags & FBX_KEY_TCB);
    key->left_slope = stored     ? previous->data[1]
                      : previous ? chord_slope(previous, key)
                                 : key->data[0];
    key->right_slope = key->data[0];
    if (!is_cubic(key) || key->flags & FBX_KEY_USER) {
        if (previous && previous->flags & FBX_KEY_TCB && is_cubic(key))
            key->left_slope = key->right_slope;
    } else if (key->flags & FBX_KEY_TCB) {
        compute_tcb_slopes(key, previous, next);
    } else {
        // On an automatic key, the stored slopes are biases.
        double left_bias = key->flags & FBX_KEY_BROKEN && stored ? -key->left_slope : key->data[0];
        key->left_slope = automatic_slope(key, previous, next, left_bias);
        key->right_slope = automatic_slope(key, previous, next, key->data[0]);
    }
}

void fbx_compute_curve_slopes(fbx_curve *curve) {
    fbx_key *keys = curve->keys.items;
    uint32_t count = curve->keys.count;
    for (uint32_t i = 0; i < count; i++) {
        keys[i].left_weight = fmin(fmax(keys[i].left_weight, 1e-4), 1);
        keys[i].right_weight = fmin(fmax(keys[i].right_weight, 1e-4), 1);
        compute_key_slopes(&keys[i], i ? &keys[i - 1] : NULL, i + 1 < count ? &keys[i + 1] : NULL);
        if (i + 1 < count && keys[i].value != keys[i + 1].value)
            curve->has_steps |=
                keys[i].flags & FBX_KEY_CONSTANT || keys[i].time == keys[i + 1].time;
    }
    curve->has_steps |= curve->before.type == 'R' || curve->after.type == 'R';
}

static double bezier(double a, double b, double c, double d, double t) {
    double s = 1 - t;
    return s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d);
}

static double evaluate_segment(const fbx_key *from, const fbx_key *to, double time) {
    double length = to->time - from->time, fraction = (time - from->time) / length;
    if (from->flags & FBX_KEY_CONSTANT)
        return from->flags & FBX_KEY_CONSTANT_NEXT ? to->value : from->value;
    if (from->flags & FBX_KEY_LINEAR) return from->value + (to->value - from->value) * fraction;

    double t = fraction;
    if (fabs(from->right_weight - 1.0 / 3) + fabs(to->left_weight - 1.0 / 3) > 1e-9) {
        // Weighted handles bend time as well. Time is still monotonic, so bisection finds the
        // parameter.
        t = 0.5;
        for (int bit = 2; bit < 44; bit++)
            t += ldexp(bezier(0, from->right_weight, 1 - to->left_weight, 1, t) < fraction ? 1 : -1,
                       -bit);
    }
    return bezier(from->value, from->value + from->right_slope * from->right_weight * length,
                  to->value - to->left_slope * to->left_weight * length, to->value, t);
}

static double evaluate_in_range(const fbx_curve *curve, double time) {
    const fbx_key *key = curve->keys.items;
    for (uint32_t length = curve->keys.count; length > 1; length -= length / 2)
        if (key[length / 2].time <= time + TIME_EPSILON) key += length / 2;
    if (key == &LAST(curve->keys) || time <= key->time + TIME_EPSILON) return key->value;
    return evaluate_segment(key, key + 1, time);
}

static bool is_cyclic(fbx_extrapolation rule) {
    return rule.type == 'R' || rule.type == 'M' || rule.type == 'A';
}

static double end_slope(const fbx_curve *curve, bool before) {
    const fbx_key *from = before ? curve->keys.items : &LAST(curve->keys) - 1;
    if (from->flags & FBX_KEY_CONSTANT) return 0;
    if (from->flags & FBX_KEY_LINEAR) return chord_slope(from, from + 1);
    return before ? from->right_slope : from[1].left_slope;
}

double fbx_evaluate_curve(const fbx_curve *curve, double time) {
    const fbx_key *first = curve->keys.items, *last = &LAST(curve->keys);
    bool before = time < first->time - TIME_EPSILON;
    double period = last->time - first->time;
    if ((!before && time <= last->time + TIME_EPSILON) || period <= 0)
        return evaluate_in_range(curve, time);

    fbx_extrapolation rule = before ? curve->before : curve->after;
    const fbx_key *nearest = before ? first : last, *farthest = before ? last : first;
    if (rule.type == 'K') return nearest->value + end_slope(curve, before) * (time - nearest->time);
    if (!is_cyclic(rule)) return nearest->value;

    double distance = fabs(time - nearest->time), cycle = ceil((distance - TIME_EPSILON) / period);
    if (rule.repeats >= 0 && cycle > rule.repeats) {
        cycle = rule.repeats;
        distance = cycle * period;
    }
    double offset = (distance - (cycle - 1) * period) * (before ? -1 : 1);
    bool backwards = rule.type == 'M' && fmod(cycle, 2) == 1;
    double value =
        evaluate_in_range(curve, backwards ? nearest->time - offset : farthest->time + offset);
    return rule.type == 'A' ? value + cycle * (nearest->value - farthest->value) : value;
}

void fbx_collect_key_times(arena *memory, const fbx_curve *curve, double start, double stop,
                           time_list *times) {
    double first = curve->keys.items[0].time, period = LAST(curve->keys).time - first;
    double from = 0, to = 0;
    if (period > 0 && is_cyclic(curve->before)) from = fmin(floor((start - first) / period), 0);
    if (period > 0 && is_cyclic(curve->after)) to = fmax(floor((stop - first) / period), 0);
    // If the repeats would add too many keys, sample only at the frames.
    if ((to - from) * curve->keys.count > MAX_CLIP_FRAMES) from = to = 0;
    for (int64_t cycle = (int64_t)from; cycle <= (int64_t)to; cycle++) {
        bool backwards = cycle % 2 != 0 && (cycle < 0 ? curve->before : curve->after).type == 'M';
        EACH(const fbx_key, key, curve->keys) {
            double time = backwards ? 2 * first + period - key->time : key->time;
            time += (double)cycle * period;
            if (time > start && time < stop) PUSH(memory, *times, time);
        }
    }
}
