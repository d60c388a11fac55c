// Reads a curve's keys, from the arrays of FBX 7 or the value list of FBX 6.1.
#include "pipeline/import/fbx/curves.h"

#include "pipeline/base/little_endian.h"

static const double DEFAULT_WEIGHT = 1.0 / 3;

static void push_key(fbx_file *file, const fbx_node *node, fbx_curve *curve, fbx_key key) {
    if (!isfinite(key.time + key.value + key.data[0] + key.data[1] + key.data[2] + key.left_weight +
                  key.right_weight))
        job_fail(file->work, DIAG_INVALID_DATA, fbx_location(file, node),
                 "key %u of this curve is not a finite number", curve->keys.count);
    if (curve->keys.count && key.time < LAST(curve->keys).time)
        job_fail(file->work, DIAG_INVALID_DATA, fbx_location(file, node),
                 "key %u of this curve is earlier than the previous key", curve->keys.count);
    PUSH(file->scratch, curve->keys, key);
}

// From 7.2 on, an ASCII file writes these floats as the integers that have the same bits.
static uint32_t attribute_bits(const fbx_file *file, double stored) {
    if (!file->binary && file->version >= 7200 && stored == floor(stored) && fabs(stored) < 5e9)
        return (uint32_t)(int64_t)stored;
    return read_u32(&(float){(float)stored});
}

// Returns the weight of the next key's left handle.
static double apply_attribute(const fbx_file *file, fbx_key *key, double flags,
                              const double *data) {
    key->flags = fabs(flags) < 5e9 ? (uint32_t)(int64_t)flags : FBX_KEY_LINEAR;
    uint32_t bits[3];
    for (int i = 0; i < 3; i++) bits[i] = attribute_bits(file, data[i]);
    bool cubic = !(key->flags & (FBX_KEY_CONSTANT | FBX_KEY_LINEAR));
    for (int i = 0; cubic && i < (key->flags & FBX_KEY_TCB ? 3 : 2); i++)
        key->data[i] = read_f32(&bits[i]);
    // The third number holds two weights, in ten-thousandths.
    bool weighted = cubic && !(key->flags & FBX_KEY_TCB);
    key->right_weight =
        weighted && key->flags & FBX_KEY_WEIGHTED_RIGHT ? (bits[2] & 0xFFFF) / 1e4 : DEFAULT_WEIGHT;
    return weighted && key->flags & FBX_KEY_WEIGHTED_NEXT_LEFT ? (bits[2] >> 16) / 1e4
                                                               : DEFAULT_WEIGHT;
}

// Times and values are arrays, and each attribute serves a run of keys.
static void read_arrays(fbx_file *file, const fbx_node *node, double rate, fbx_curve *curve) {
    arena *scratch = arena_begin(file->scratch);
    fbx_numbers times = fbx_read_array(file, scratch, fbx_child(node, "KeyTime"));
    fbx_numbers values = fbx_read_array(file, scratch, fbx_child(node, "KeyValueFloat"));
    fbx_numbers flags = fbx_read_array(file, scratch, fbx_child(node, "KeyAttrFlags"));
    fbx_numbers data = fbx_read_array(file, scratch, fbx_child(node, "KeyAttrDataFloat"));
    fbx_numbers runs = fbx_read_array(file, scratch, fbx_child(node, "KeyAttrRefCount"));
    if (times.count != values.count || flags.count != runs.count || data.count / 4 < flags.count)
        job_fail(file->work, DIAG_INVALID_DATA, fbx_location(file, node),
                 "the arrays of this curve differ in length");

    RESERVE(file->scratch, curve->keys, times.count);
    double left_weight = DEFAULT_WEIGHT, end_of_run = runs.count ? runs.items[0] : 0;
    for (uint32_t i = 0, run = 0; i < times.count; i++) {
        while (i >= end_of_run && run + 1 < runs.count) end_of_run += runs.items[++run];
        fbx_key key = {.time = times.items[i] / rate,
                       .value = values.items[i],
                       .flags = FBX_KEY_LINEAR,
                       .left_weight = left_weight,
                       .right_weight = DEFAULT_WEIGHT};
        if (runs.count)
            left_weight =
                apply_attribute(file, &key, flags.items[run], data.items + (size_t)4 * run);
        push_key(file, node, curve, key);
    }
    arena_end(scratch);
}

typedef struct key_stream {
    fbx_file *file;
    const fbx_node *node;
    uint32_t next;
} key_stream;

static double next_number(key_stream *stream) {
    if (stream->next >= stream->node->values.count ||
        stream->node->values.items[stream->next].type > FBX_REAL)
        job_fail(stream->file->work, DIAG_INVALID_DATA, fbx_location(stream->file, stream->node),
                 "expected a number as value %u of these keys", stream->next + 1);
    return fbx_real(stream->node, stream->next++, 0);
}

// 0 if a number or the end comes next.
static char next_char(key_stream *stream) {
    const fbx_value *values = stream->node->values.items;
    if (stream->next >= stream->node->values.count || values[stream->next].type != FBX_CHAR)
        return 0;
    return (char)values[stream->next++].integer;
}

// Returns the weight of the next key's left handle.
static double read_cubic(key_stream *stream, fbx_key *key) {
    const uint32_t automatic = FBX_KEY_AUTO | FBX_KEY_TIME_INDEPENDENT | FBX_KEY_CLAMP_PROGRESSIVE;
    char tangent = next_char(stream);
    int numbers = 0;
    switch (tangent) {
    case 's':
    case 'b': key->flags |= FBX_KEY_USER, numbers = 2; break;
    case 't': key->flags |= FBX_KEY_TCB, numbers = 3; break;
    case 'p':
    case 'q': key->flags |= FBX_KEY_AUTO, numbers = 2; break;
    case 'd': key->flags |= automatic, numbers = 1; break;
    case 'a': key->flags |= automatic; break;
    default:
        job_fail(stream->file->work, DIAG_INVALID_DATA, fbx_location(stream->file, stream->node),
                 "value %u of these keys is no kind of tangent", stream->next);
    }
    for (int i = 0; i < numbers; i++) key->data[i] = next_number(stream);

    char weights = next_char(stream);
    if (weights == 'a' || weights == 'r') key->right_weight = next_number(stream);
    return weights == 'a' || weights == 'l' ? next_number(stream) : DEFAULT_WEIGHT;
}

// One list holds each key's time, value, interpolation mode and tangents.
static void read_stream(fbx_file *file, const fbx_node *node, double rate, fbx_curve *curve) {
    key_stream stream = {file, node, 0};
    double left_weight = DEFAULT_WEIGHT;
    while (stream.next < node->values.count) {
        fbx_key key = {.left_weight = left_weight, .right_weight = DEFAULT_WEIGHT};
        key.time = next_number(&stream) / rate;
        key.value = next_number(&stream);
        left_weight = DEFAULT_WEIGHT;
        char interpolation = next_char(&stream);
        key.flags = interpolation == 'U'   ? FBX_KEY_CUBIC
                    : interpolation == 'C' ? FBX_KEY_CONSTANT
                                           : FBX_KEY_LINEAR;
        if (interpolation == 'C' && next_char(&stream) == 'n') key.flags |= FBX_KEY_CONSTANT_NEXT;
        if (interpolation == 'U') left_weight = read_cubic(&stream, &key);
        push_key(file, node, curve, key);
    }
}

static fbx_extrapolation read_extrapolation(const fbx_node *node) {
    return (fbx_extrapolation){(char)fbx_integer(fbx_child(node, "Type"), 0, 'C'),
                               (double)fbx_integer(fbx_child(node, "Repetition"), 0, -1)};
}

const fbx_curve *fbx_read_curve(fbx_file *file, const fbx_node *node, double ticks_per_second) {
    fbx_curve curve = {.before = read_extrapolation(fbx_child(node, "Pre-Extrapolation")),
                       .after = read_extrapolation(fbx_child(node, "Post-Extrapolation"))};
    const fbx_node *stream = fbx_child(node, "Key");
    if (stream)
        read_stream(file, stream, ticks_per_second, &curve);
    else if (fbx_child(node, "KeyTime"))
        read_arrays(file, node, ticks_per_second, &curve);
    if (curve.keys.count == 0) return NULL;
    fbx_compute_curve_slopes(&curve);
    return COPY(file->scratch, &curve, 1);
}
