// Samples compressed tracks in place.
#ifndef KILN_TRACK_H
#define KILN_TRACK_H

#include <kiln/format/asset.h>

// A time in a clip, located once for all of its tracks.
typedef struct kiln_moment {
    kiln_clip_keys keys; // with `times` advanced to the clip's first
    uint32_t time_count;
    uint32_t index; // of the last of the clip's times that is not after `time`
    float time;
} kiln_moment;

// Returns where the keys of one of the asset's clips are. Those of a bound clip are in another
// blob.
static inline kiln_clip_keys kiln_get_clip_keys(const kiln_asset *asset, const kiln_clip *clip) {
    if (asset->clip_keys.count) return asset->clip_keys.items[clip - asset->clips.items];
    return (kiln_clip_keys){asset->key_times.items, asset->key_data.items, asset->key_data.count};
}

kiln_moment kiln_moment_at(const kiln_asset *asset, const kiln_clip *clip, float time);

// Returns a track's interpolated value. A rotation is normalised.
kiln_vec4 kiln_track_sample(const kiln_track *track, const kiln_moment *moment);

// Stores a sampled value in the translation, rotation or scale of a transform.
static inline void kiln_set_part(kiln_transform *local, kiln_track_kind kind, kiln_vec4 value) {
    if (kind == KILN_TRACK_ROTATION)
        local->rotation = (kiln_quat){value.x, value.y, value.z, value.w};
    else
        *(kind == KILN_TRACK_SCALE ? &local->scale : &local->translation) =
            (kiln_vec3){value.x, value.y, value.z};
}

#endif
