#include "pipeline/animation/track_encoder.h"

#include "pipeline/scene/track.h"

static quat rotation_of(const double v[4]) { return (quat){v[0], v[1], v[2], v[3]}; }

static void push_dense(arena *memory, dense_track *track, scene_key key) {
    key.time = (float)key.time;
    uint32_t count = track->keys.count;
    if (count >= 2 && track->keys.items[count - 2].time == key.time)
        LAST(track->keys) = key;
    else
        PUSH(memory, track->keys, key);
}

// Normalised linear interpolation over an angle strays from the spherical kind by about angle³ /
// 250.
static uint32_t pieces_for(const scene_key *from, const scene_key *to, double tolerance) {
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
                              ? pieces_for(&from, &to, tolerance)
                              : 1;
        for (uint32_t piece = 1; piece < pieces; piece++)
            push_dense(memory, &dense,
                       key_between(&from, &to, track->kind, (double)piece / pieces));
        push_dense(memory, &dense, to);
        from = to;
    }
    dense.middles = ALLOC(memory, scene_key, dense.keys.count);
    for (uint32_t i = 0; i + 1 < dense.keys.count; i++)
        dense.middles[i] =
            key_between(&dense.keys.items[i], &dense.keys.items[i + 1], track->kind, 0.5);
    return dense;
}

// For a rotation, `got` need not have unit length, and the result is a shade above the angle.
static inline double squared_distance(kiln_track_kind kind, const double got[4],
                                      const double want[4]) {
    double gap = 0, length = 0, along = 0;
    for (int c = 0; c < 4; c++) {
        gap += (got[c] - want[c]) * (got[c] - want[c]);
        length += got[c] * got[c];
        along += got[c] * want[c];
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

typedef struct encoder {
    const dense_track *track;
    uint32_t count;
    double limit; // the tolerance, squared
    double (*values)[4], (*decoded)[4];
    double low[4], high[4];
    kiln_track record;
} encoder;

// One component of a rotation can be rebuilt from the rest, if it stays well away from zero.
static void gather_values(encoder *e) {
    const scene_key *keys = e->track->keys.items;
    uint8_t rebuilt = KILN_TRACK_ALL_STORED;
    double safest = 0.3;
    for (uint8_t c = 0; c < 4 && e->track->kind == KILN_TRACK_ROTATION; c++) {
        double least = 1;
        for (uint32_t i = 0; i < e->count; i++) least = fmin(least, fabs(keys[i].value[c]));
        if (least > safest) rebuilt = c;
        safest = fmax(safest, least);
    }
    e->record.rebuilt = rebuilt;
    for (uint32_t i = 0; i < e->count; i++) {
        bool flips = rebuilt != KILN_TRACK_ALL_STORED && keys[i].value[rebuilt] < 0;
        for (int c = 0; c < 4; c++) {
            double value = e->values[i][c] = c == rebuilt ? 0
                                             : flips      ? -keys[i].value[c]
                                                          : keys[i].value[c];
            e->low[c] = i ? fmin(e->low[c], value) : value;
            e->high[c] = i ? fmax(e->high[c], value) : value;
        }
    }
}

static uint32_t stored_value(const encoder *e, uint32_t key, int c) {
    if (e->record.bits[c] == 0) return 0;
    double steps = (e->values[key][c] - e->record.base[c]) / e->record.step[c];
    return (uint32_t)fmin(fmax(steps + 0.5, 0), (1 << e->record.bits[c]) - 1);
}

// With steps of at most `step`. Returns whether every key is then within the tolerance.
static bool quantize(encoder *e, double step) {
    kiln_track *record = &e->record;
    for (int c = 0; c < 4; c++) {
        double range = e->high[c] - e->low[c];
        uint8_t bits = 0;
        while (bits < KILN_TRACK_MAX_BITS && range > step * (bits ? (1 << bits) - 1 : 1)) bits++;
        record->step[c] = bits ? (float)(range / ((1 << bits) - 1)) : 0;
        record->bits[c] = record->step[c] > 0 ? bits : 0;
        record->base[c] = (float)(record->bits[c] ? e->low[c] : e->low[c] + range / 2) + 0.0f;
    }
    bool within = true;
    for (uint32_t i = 0; i < e->count; i++) {
        double square = 0, *decoded = e->decoded[i];
        for (int c = 0; c < 4; c++) {
            decoded[c] = record->base[c] + (double)record->step[c] * stored_value(e, i, c);
            square += decoded[c] * decoded[c];
        }
        if (record->rebuilt != KILN_TRACK_ALL_STORED)
            decoded[record->rebuilt] = sqrt(fmax(1 - square, 0));
        within &=
            squared_distance(e->track->kind, decoded, e->track->keys.items[i].value) <= e->limit;
    }
    return within;
}

// Whether a straight span can stand for all that lies between two keys.
static bool spans(const encoder *e, uint32_t from, uint32_t to) {
    const scene_key *keys = e->track->keys.items;
    const double *a = e->decoded[from], *b = e->decoded[to];
    double length = keys[to].time - keys[from].time;
    double sign =
        e->track->kind == KILN_TRACK_ROTATION && quat_dot(rotation_of(a), rotation_of(b)) < 0 ? -1
                                                                                              : 1;
    if (length <= 0) return to == from + 1;
    for (uint32_t i = 2 * from + 1; i < 2 * to; i++) {
        const scene_key *wanted = i % 2 ? &e->track->middles[i / 2] : &keys[i / 2];
        double along = (wanted->time - keys[from].time) / length, got[4];
        for (int c = 0; c < 4; c++) got[c] = a[c] + (sign * b[c] - a[c]) * along;
        if (squared_distance(e->track->kind, got, wanted->value) > e->limit) return false;
    }
    return true;
}

// Each span is the longest found by doubling and then halving, which keeps long clips near linear.
static uint32_t reduce(const encoder *e, uint32_t *kept) {
    uint32_t count = 0;
    kept[count++] = 0;
    if (kiln_track_key_bits(&e->record) == 0) return count;
    for (uint32_t from = 0; from + 1 < e->count; from = kept[count++]) {
        uint32_t to = from + 1, stride = 1;
        for (; to + stride < e->count && spans(e, from, to + stride); stride *= 2) to += stride;
        while (stride /= 2)
            if (to + stride < e->count && spans(e, from, to + stride)) to += stride;
        kept[count] = to;
    }
    return count;
}

static uint64_t size_in_bits(const encoder *e, uint32_t key_count, uint32_t time_count) {
    return (uint64_t)key_count *
           (kiln_track_key_bits(&e->record) + 8 * kiln_track_index_size(key_count, time_count));
}

// Returns the size. Where indices cost more than the keys that they save, every key stays.
static uint64_t choose_keys(encoder *e, uint32_t *kept, uint32_t time_count) {
    e->record.key_count = reduce(e, kept);
    if (size_in_bits(e, e->count, time_count) < size_in_bits(e, e->record.key_count, time_count))
        for (e->record.key_count = 0; e->record.key_count < e->count; e->record.key_count++)
            kept[e->record.key_count] = e->record.key_count;
    return size_in_bits(e, e->record.key_count, time_count);
}

static byte_list pack_values(arena *memory, const encoder *e, const uint32_t *kept) {
    byte_list packed = {0};
    uint64_t waiting = 0;
    uint32_t waiting_bits = 0;
    for (uint32_t i = 0; i < e->record.key_count; i++)
        for (int c = 0; c < 4; c++) {
            waiting |= (uint64_t)stored_value(e, kept[i], c) << waiting_bits;
            for (waiting_bits += e->record.bits[c]; waiting_bits >= 8;
                 waiting_bits -= 8, waiting >>= 8)
                PUSH(memory, packed, (uint8_t)waiting);
        }
    if (waiting_bits) PUSH(memory, packed, (uint8_t)waiting);
    return packed;
}

encoded_track encode_track(arena *memory, const dense_track *track, double tolerance,
                           uint32_t time_count) {
    arena *scratch = arena_begin(memory);
    uint32_t count = track->keys.count;
    encoder e = {.track = track,
                 .count = count,
                 .limit = tolerance * tolerance,
                 .values = arena_alloc(scratch, count, sizeof *e.values),
                 .decoded = arena_alloc(scratch, count, sizeof *e.decoded),
                 .record = {.target = track->target, .kind = (uint8_t)track->kind}};
    gather_values(&e);
    encoded_track result = {.kept = ALLOC(memory, uint32_t, count)};

    // Coarse steps save bits, and fine ones leave more of the tolerance for dropping keys.
    double step = tolerance * (track->kind == KILN_TRACK_ROTATION ? 1 : 2), best_step = 0;
    uint64_t best_size = UINT64_MAX;
    for (int attempt = 0, fitted = 0; attempt < 12 && fitted < 4; attempt++) {
        uint64_t size = quantize(&e, step) ? choose_keys(&e, result.kept, time_count) : UINT64_MAX;
        if (size < best_size) {
            best_size = size;
            best_step = step;
        }
        fitted += size < UINT64_MAX;
        step *= 0.63;
    }
    quantize(&e, best_step);
    choose_keys(&e, result.kept, time_count);
    result.record = e.record;
    result.values = pack_values(memory, &e, result.kept);
    arena_end(scratch);
    return result;
}
