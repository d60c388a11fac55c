#include "runtime/core/animation/track.h"

#include <kiln/math.h>

#include <string.h>

kiln_moment kiln_moment_at(const kiln_asset *asset, const kiln_clip *clip, float time) {
    kiln_moment moment = {.times = asset->key_times.items + clip->first_time,
                          .time_count = clip->time_count,
                          .time = kiln_clamp(time, 0, clip->duration)};
    for (uint32_t span = clip->time_count; span > 1; span -= span / 2)
        if (moment.times[moment.index + span / 2] <= moment.time) moment.index += span / 2;
    return moment;
}

static kiln_vec4 decode_key(const kiln_track *track, const uint8_t *values, uint32_t key) {
    uint64_t bit = (uint64_t)key * kiln_track_key_bits(track);
    float value[4], square = 0;
    for (int c = 0; c < 4; c++) {
        uint64_t word;
        memcpy(&word, values + bit / 8, sizeof word);
        int32_t stored = (int32_t)(word >> bit % 8 & (((uint64_t)1 << track->bits[c]) - 1));
        value[c] = track->base[c] + track->step[c] * (float)stored;
        square += value[c] * value[c];
        bit += track->bits[c];
    }
    if (track->rebuilt != KILN_TRACK_ALL_STORED)
        value[track->rebuilt] = sqrtf(kiln_max(1 - square, 0));
    return (kiln_vec4){value[0], value[1], value[2], value[3]};
}

kiln_vec4 kiln_track_sample(const kiln_asset *asset, const kiln_track *track,
                            const kiln_moment *moment) {
    const uint8_t *indices = asset->key_data.items + track->offset;
    uint32_t index_size = kiln_track_index_size(track->key_count, moment->time_count);
    const uint8_t *values = indices + (size_t)track->key_count * index_size;

    uint32_t key = 0;
    if (track->key_count == moment->time_count) {
        key = moment->index;
    } else {
        for (uint32_t span = track->key_count; span > 1; span -= span / 2)
            if (kiln_track_time_index(indices, index_size, key + span / 2) <= moment->index)
                key += span / 2;
    }

    kiln_vec4 a = decode_key(track, values, key), b = a;
    float amount = 0;
    if (key + 1 < track->key_count) {
        float start = moment->times[kiln_track_time_index(indices, index_size, key)];
        float end = moment->times[kiln_track_time_index(indices, index_size, key + 1)];
        amount = end > start ? kiln_clamp((moment->time - start) / (end - start), 0, 1) : 0;
        b = decode_key(track, values, key + 1);
    }
    if (track->kind == KILN_TRACK_ROTATION) {
        kiln_quat q = kiln_quat_lerp((kiln_quat){a.x, a.y, a.z, a.w},
                                     (kiln_quat){b.x, b.y, b.z, b.w}, amount);
        return (kiln_vec4){q.x, q.y, q.z, q.w};
    }
    return (kiln_vec4){a.x + (b.x - a.x) * amount, a.y + (b.y - a.y) * amount,
                       a.z + (b.z - a.z) * amount, a.w + (b.w - a.w) * amount};
}
