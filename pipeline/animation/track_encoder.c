#include "pipeline/animation/track_encoder.h"

#include "pipeline/scene/track.h"

static quat rotation_of(const double v[4]) { return (quat){v[0], v[1], v[2], v[3]}; }

// Appends a key, with its time rounded to a float. A third key at one time replaces the second.
static void push_dense(arena *memory, dense_track *track, scene_key key) {
    key.time = (float)key.time;
    uint32_t count = track->keys.count;
    if (count >= 2 && track->keys.items[count - 2].time == key.time)
        LAST(track->keys) = key;
    else
        PUSH(memory, track->keys, key);
}

// Returns how many segments a rotation needs for nlerp to stay within the tolerance of slerp. The
// difference is about angle³ / 250.
static uint32_t count_rotation_segments(const scene_key *from, const scene_key *to,
                                        double tolerance) {
    double angle = quat_angle(rotation_of(from->value), rotation_of(to->value));
    uint32_t pieces = 1;
    for (; pieces < 64 && (angle * angle * angle > 200 * tolerance || angle > 1); pieces *= 2)
        angle /= 2;
    return pieces;
}

dense_track densify_track(arena *memory, const scene_track *track, double duration,
                          double tolerance) {
    dense_track dense = {.kind = track->kind, .target = track->target};
    scene_key from = track_sample(track, 0, false);
    push_dense(memory, &dense, from);
    for (uint32_t i = 0; i < track->keys.count; i++) {
        scene_key to = track->keys.items[i];
        if (to.time <= 0) continue;
        bool beyond = to.time > duration;
        if (beyond && from.time == duration) break;
        if (beyond) to = track_sample(track, duration, false);
        uint32_t pieces = track->kind == KILN_TRACK_ROTATION && to.time > from.time
                              ? count_rotation_segments(&from, &to, tolerance)
                              : 1;
        for (uint32_t piece = 1; piece < pieces; piece++)
            push_dense(memory, &dense,
                       key_interpolate(&from, &to, track->kind, (double)piece / pieces));
        push_dense(memory, &dense, to);
        from = to;
    }
    dense.midpoints = ALLOC(memory, scene_key, dense.keys.count);
    for (uint32_t i = 0; i + 1 < dense.keys.count; i++)
        dense.midpoints[i] =
            key_interpolate(&dense.keys.items[i], &dense.keys.items[i + 1], track->kind, 0.5);
    return dense;
}

// Returns the squared distance between two values. For a rotation it is slightly more than the
// squared angle, and `actual` need not be normalized.
static inline double squared_distance(kiln_track_kind kind, const double actual[4],
                                      const double expected[4]) {
    double gap = 0, length = 0, along = 0;
    for (int c = 0; c < 4; c++) {
        gap += (actual[c] - expected[c]) * (actual[c] - expected[c]);
        length += actual[c] * actual[c];
        along += actual[c] * expected[c];
    }
    if (kind != KILN_TRACK_ROTATION) return gap;
    return 4 * fabs(length - along * along) / (along * along + 1e-30);
}

double track_distance_from(const dense_track *track, const double value[4]) {
    double worst = 0;
    EACH(const scene_key, key, track->keys) {
        worst = fmax(worst, squared_distance(track->kind, value, key->value));
    }
    return sqrt(worst);
}

typedef struct track_encoder {
    const dense_track *track;
    uint32_t count;
    double limit; // the tolerance, squared
    double (*values)[4], (*decoded)[4];
    double min[4], max[4];
    kiln_track record;
} track_encoder;

// Copies the key values and finds each component's range. For a rotation, one component that stays
// well away from zero is omitted, and the runtime reconstructs it from the other three.
static void gather_values(track_encoder *encoder) {
    const scene_key *keys = encoder->track->keys.items;
    uint8_t rebuilt = KILN_TRACK_ALL_STORED;
    double best_magnitude = 0.3;
    for (uint8_t c = 0; c < 4 && encoder->track->kind == KILN_TRACK_ROTATION; c++) {
        double min_magnitude = 1;
        for (uint32_t i = 0; i < encoder->count; i++)
            min_magnitude = fmin(min_magnitude, fabs(keys[i].value[c]));
        if (min_magnitude > best_magnitude) rebuilt = c;
        best_magnitude = fmax(best_magnitude, min_magnitude);
    }
    encoder->record.rebuilt = rebuilt;
    for (uint32_t i = 0; i < encoder->count; i++) {
        bool flips = rebuilt != KILN_TRACK_ALL_STORED && keys[i].value[rebuilt] < 0;
        for (int c = 0; c < 4; c++) {
            double value = encoder->values[i][c] = c == rebuilt ? 0
                                                   : flips      ? -keys[i].value[c]
                                                                : keys[i].value[c];
            encoder->min[c] = i ? fmin(encoder->min[c], value) : value;
            encoder->max[c] = i ? fmax(encoder->max[c], value) : value;
        }
    }
}

// Returns the quantized integer for component `c` of a key.
static uint32_t quantized_value(const track_encoder *encoder, uint32_t key, int c) {
    if (encoder->record.bits[c] == 0) return 0;
    double steps = (encoder->values[key][c] - encoder->record.base[c]) / encoder->record.step[c];
    return (uint32_t)fmin(fmax(steps + 0.5, 0), (1 << encoder->record.bits[c]) - 1);
}

// Chooses each component's bit count for a quantization step of at most `step`, and decodes all
// keys. Returns whether every key is within the tolerance.
static bool quantize(track_encoder *encoder, double step) {
    kiln_track *record = &encoder->record;
    for (int c = 0; c < 4; c++) {
        double range = encoder->max[c] - encoder->min[c];
        uint8_t bits = 0;
        while (bits < KILN_TRACK_MAX_BITS && range > step * (bits ? (1 << bits) - 1 : 1)) bits++;
        record->step[c] = bits ? (float)(range / ((1 << bits) - 1)) : 0;
        record->bits[c] = record->step[c] > 0 ? bits : 0;
        record->base[c] =
            (float)(record->bits[c] ? encoder->min[c] : encoder->min[c] + range / 2) + 0.0f;
    }
    bool within = true;
    for (uint32_t i = 0; i < encoder->count; i++) {
        double square = 0, *decoded = encoder->decoded[i];
        for (int c = 0; c < 4; c++) {
            decoded[c] = record->base[c] + (double)record->step[c] * quantized_value(encoder, i, c);
            square += decoded[c] * decoded[c];
        }
        if (record->rebuilt != KILN_TRACK_ALL_STORED)
            decoded[record->rebuilt] = sqrt(fmax(1 - square, 0));
        within &= squared_distance(encoder->track->kind, decoded,
                                   encoder->track->keys.items[i].value) <= encoder->limit;
    }
    return within;
}

// Returns whether interpolating from key `from` to key `to` reproduces the keys and midpoints
// between them within the tolerance.
static bool can_interpolate(const track_encoder *encoder, uint32_t from, uint32_t to) {
    const scene_key *keys = encoder->track->keys.items;
    const double *a = encoder->decoded[from], *b = encoder->decoded[to];
    double length = keys[to].time - keys[from].time;
    double sign =
        encoder->track->kind == KILN_TRACK_ROTATION && quat_dot(rotation_of(a), rotation_of(b)) < 0
            ? -1
            : 1;
    if (length <= 0) return to == from + 1;
    for (uint32_t i = 2 * from + 1; i < 2 * to; i++) {
        const scene_key *wanted = i % 2 ? &encoder->track->midpoints[i / 2] : &keys[i / 2];
        double along = (wanted->time - keys[from].time) / length, actual[4];
        for (int c = 0; c < 4; c++) actual[c] = a[c] + (sign * b[c] - a[c]) * along;
        if (squared_distance(encoder->track->kind, actual, wanted->value) > encoder->limit)
            return false;
    }
    return true;
}

// Greedy keyframe reduction. Writes the indices of the keys to keep, and returns their count. Each
// segment's end is found by exponential and then binary search, so long clips take near-linear
// time.
static uint32_t reduce_keys(const track_encoder *encoder, uint32_t *kept) {
    uint32_t count = 0;
    kept[count++] = 0;
    if (kiln_track_key_bits(&encoder->record) == 0) return count;
    for (uint32_t from = 0; from + 1 < encoder->count; from = kept[count++]) {
        uint32_t to = from + 1, stride = 1;
        for (; to + stride < encoder->count && can_interpolate(encoder, from, to + stride);
             stride *= 2)
            to += stride;
        while (stride /= 2)
            if (to + stride < encoder->count && can_interpolate(encoder, from, to + stride))
                to += stride;
        kept[count] = to;
    }
    return count;
}

static uint64_t size_in_bits(const track_encoder *encoder, uint32_t key_count,
                             uint32_t time_count) {
    return (uint64_t)key_count * (kiln_track_key_bits(&encoder->record) +
                                  8 * kiln_track_index_size(key_count, time_count));
}

// Chooses the keys to keep, and returns the track's size in bits. All keys are kept if time indices
// would cost more than reduction saves.
static uint64_t choose_keys(track_encoder *encoder, uint32_t *kept, uint32_t time_count) {
    encoder->record.key_count = reduce_keys(encoder, kept);
    if (size_in_bits(encoder, encoder->count, time_count) <
        size_in_bits(encoder, encoder->record.key_count, time_count))
        for (encoder->record.key_count = 0; encoder->record.key_count < encoder->count;
             encoder->record.key_count++)
            kept[encoder->record.key_count] = encoder->record.key_count;
    return size_in_bits(encoder, encoder->record.key_count, time_count);
}

// Packs the quantized values of the kept keys into a bit stream, low bits first.
static byte_list pack_values(arena *memory, const track_encoder *encoder, const uint32_t *kept) {
    byte_list packed = {0};
    uint64_t pending = 0;
    uint32_t pending_bits = 0;
    for (uint32_t i = 0; i < encoder->record.key_count; i++)
        for (int c = 0; c < 4; c++) {
            pending |= (uint64_t)quantized_value(encoder, kept[i], c) << pending_bits;
            for (pending_bits += encoder->record.bits[c]; pending_bits >= 8;
                 pending_bits -= 8, pending >>= 8)
                PUSH(memory, packed, (uint8_t)pending);
        }
    if (pending_bits) PUSH(memory, packed, (uint8_t)pending);
    return packed;
}

encoded_track encode_track(arena *memory, const dense_track *track, double tolerance,
                           uint32_t time_count) {
    arena *scratch = arena_begin(memory);
    uint32_t count = track->keys.count;
    track_encoder encoder = {.track = track,
                             .count = count,
                             .limit = tolerance * tolerance,
                             .values = arena_alloc(scratch, count, sizeof *encoder.values),
                             .decoded = arena_alloc(scratch, count, sizeof *encoder.decoded),
                             .record = {.target = track->target, .kind = (uint8_t)track->kind}};
    gather_values(&encoder);
    encoded_track result = {.kept = ALLOC(memory, uint32_t, count)};

    // Tries several quantization steps. Large ones save bits, and small ones leave more of the
    // tolerance for removing keys.
    double step = tolerance * (track->kind == KILN_TRACK_ROTATION ? 1 : 2), best_step = 0;
    uint64_t best_size = UINT64_MAX;
    for (int attempt = 0, fitted = 0; attempt < 12 && fitted < 4; attempt++) {
        uint64_t size =
            quantize(&encoder, step) ? choose_keys(&encoder, result.kept, time_count) : UINT64_MAX;
        if (size < best_size) {
            best_size = size;
            best_step = step;
        }
        fitted += size < UINT64_MAX;
        step *= 0.63;
    }
    quantize(&encoder, best_step);
    choose_keys(&encoder, result.kept, time_count);
    result.record = encoder.record;
    result.values = pack_values(memory, &encoder, result.kept);
    arena_end(scratch);
    return result;
}
