// Samples compressed tracks in place.
#ifndef KILN_TRACK_H
#define KILN_TRACK_H

#include <kiln/format/asset.h>

// A time in a clip, located once for all of its tracks.
typedef struct kiln_moment {
    const float *times;
    uint32_t time_count;
    uint32_t index; // of the last of `times` that is not after `time`
    float time;
} kiln_moment;

kiln_moment kiln_moment_at(const kiln_asset *asset, const kiln_clip *clip, float time);

// Returns a track's interpolated value. A rotation is normalised.
kiln_vec4 kiln_track_sample(const kiln_asset *asset, const kiln_track *track,
                            const kiln_moment *moment);

// Stores a sampled value in the translation, rotation or scale of a transform.
static inline void kiln_set_part(kiln_transform *local, kiln_track_kind kind, kiln_vec4 value) {
    if (kind == KILN_TRACK_ROTATION)
        local->rotation = (kiln_quat){value.x, value.y, value.z, value.w};
    else
        *(kind == KILN_TRACK_SCALE ? &local->scale : &local->translation) =
            (kiln_vec3){value.x, value.y, value.z};
}

#endif
