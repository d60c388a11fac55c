// Samples one compressed track at a time in its clip.
#include "runtime/core/animation/track.h"

#include "runtime/core/animation/keys.h"

kiln_moment kiln_moment_at(const kiln_asset *asset, const kiln_clip *clip, float time) {
    kiln_moment moment = {.keys = kiln_get_clip_keys(asset, clip),
                          .time_count = clip->time_count,
                          .time = kiln_clamp(time, 0, clip->duration)};
    const float *times = moment.keys.times += clip->first_time;
    for (uint32_t span = clip->time_count; span > 1; span -= span / 2)
        moment.index += span / 2 & -(uint32_t)(times[moment.index + span / 2] <= moment.time);
    return moment;
}

kiln_vec4 kiln_track_sample(const kiln_track *track, const kiln_moment *moment) {
    kiln_keys keys = kiln_keys_of(moment->keys.data, track, moment->keys.times, moment->time_count);
    uint32_t key = kiln_key_before(&keys, moment->index);
    kiln_vec4 a = kiln_key_value(&keys, key), b = a;
    float amount = 0;
    if (key + 1 < track->key_count) {
        float start = kiln_key_time(&keys, key), end = kiln_key_time(&keys, key + 1);
        amount = end > start ? kiln_clamp((moment->time - start) / (end - start), 0, 1) : 0;
        b = kiln_key_value(&keys, key + 1);
    }
    if (track->kind == KILN_TRACK_ROTATION) {
        kiln_quat q = kiln_quat_lerp((kiln_quat){a.x, a.y, a.z, a.w},
                                     (kiln_quat){b.x, b.y, b.z, b.w}, amount);
        return (kiln_vec4){q.x, q.y, q.z, q.w};
    }
    return (kiln_vec4){a.x + (b.x - a.x) * amount, a.y + (b.y - a.y) * amount,
                       a.z + (b.z - a.z) * amount, a.w + (b.w - a.w) * amount};
}
