// Validates animation clips, their tracks, events and bone maps.
#include "formats/validate.h"

// Where the previous record's data ended in each shared array. consume_range checks that the next
// range is in bounds and starts no earlier, and then advances this.
typedef struct used_ranges {
    uint64_t times, tracks, events, key_bytes;
} used_ranges;

// Checks that a track's bit-packed keys lie within the key data, and that their indices into the
// clip's key times increase.
static bool has_valid_keys(const kiln_asset *asset, const kiln_clip *clip, const kiln_track *track,
                           used_ranges *used) {
    for (int c = 0; c < 4; c++)
        if (track->bits[c] > KILN_TRACK_MAX_BITS) return false;
    if (track->key_count == 0 || track->key_count > clip->time_count) return false;
    uint32_t index_size = kiln_track_index_size(track->key_count, clip->time_count);
    uint64_t size = (uint64_t)track->key_count * index_size +
                    ((uint64_t)track->key_count * kiln_track_key_bits(track) + 7) / 8;
    if (asset->key_data.count < KILN_KEY_DATA_SLACK ||
        !consume_range(&used->key_bytes, track->offset, size,
                       asset->key_data.count - KILN_KEY_DATA_SLACK))
        return false;

    const uint8_t *data = asset->key_data.items + track->offset;
    uint64_t times_used = 0;
    for (uint32_t key = 0; index_size && key < track->key_count; key++)
        if (!consume_range(&times_used, kiln_track_time_index(data, index_size, key), 1,
                           clip->time_count))
            return false;
    return true;
}

static bool check_track(const kiln_asset *asset, const kiln_clip *clip, uint32_t index,
                        used_ranges *used, kiln_error *error) {
    const kiln_track *track = &asset->tracks.items[index];
    size_t targets = track->kind == KILN_TRACK_MORPH ? asset->morphs.count : asset->nodes.count;
    REQUIRE(track->kind < KILN_TRACK_KIND_COUNT && track->target < targets &&
                (track->kind == KILN_TRACK_ROOT_MOTION) == (index == clip->root_motion),
            "track %u has a bad kind or target", index);
    REQUIRE(track->rebuilt <= KILN_TRACK_ALL_STORED && FINITE(track->base) && FINITE(track->step) &&
                has_valid_keys(asset, clip, track, used),
            "track %u has bad keys", index);
    return true;
}

// Checks that the key times, and the events, are sorted and lie within the clip's duration.
static bool has_ordered_times(const kiln_asset *asset, const kiln_clip *clip) {
    float previous = 0;
    for (uint32_t i = 0; i < clip->time_count; i++) {
        float time = asset->key_times.items[clip->first_time + i];
        if (!(time >= previous && time <= clip->duration)) return false;
        previous = time;
    }
    previous = 0;
    for (uint32_t i = 0; i < clip->event_count; i++) {
        const kiln_event *event = &asset->events.items[clip->first_event + i];
        if (!(event->time >= previous && event->time <= clip->duration)) return false;
        if (!is_text(asset, event->name)) return false;
        previous = event->time;
    }
    return true;
}

static bool check_clip(const kiln_asset *asset, size_t index, used_ranges *used,
                       kiln_error *error) {
    const kiln_clip *clip = &asset->clips.items[index];
    REQUIRE(is_text(asset, clip->name) && is_text(asset, clip->alias) &&
                FINITE_FLOAT_RANGE(clip, duration, first_time) &&
                FINITE_FLOAT_RANGE(clip, bounds, raw_size) && clip->frame_rate > 0,
            "clip %zu has a bad name or value", index);
    REQUIRE(clip->time_count > 0 &&
                consume_range(&used->times, clip->first_time, clip->time_count,
                              asset->key_times.count) &&
                consume_range(&used->tracks, clip->first_track, clip->track_count,
                              asset->tracks.count) &&
                consume_range(&used->events, clip->first_event, clip->event_count,
                              asset->events.count) &&
                (clip->root_motion == KILN_NONE ||
                 consume_range(&used->tracks, clip->root_motion, 1, asset->tracks.count)),
            "clip %zu refers to times, tracks or events that are not there", index);
    REQUIRE(has_ordered_times(asset, clip), "clip %zu has bad times or events", index);
    for (uint32_t i = 0; i < clip->track_count; i++)
        if (!check_track(asset, clip, clip->first_track + i, used, error)) return false;
    return clip->root_motion == KILN_NONE ||
           check_track(asset, clip, clip->root_motion, used, error);
}

static bool check_bone_maps(const kiln_asset *asset, kiln_error *error) {
    for (size_t i = 0; i < asset->bone_maps.count; i++) {
        const kiln_bone_map *map = &asset->bone_maps.items[i];
        REQUIRE(is_text(asset, map->source) && FINITE(map->scale) &&
                    in_range(map->first_joint, map->joint_count, asset->mapped_joints.count),
                "bone map %zu has a bad name, scale or range", i);
    }
    for (size_t i = 0; i < asset->mapped_joints.count; i++) {
        const kiln_mapped_joint *joint = &asset->mapped_joints.items[i];
        REQUIRE(joint->node < asset->nodes.count && is_text(asset, joint->source) &&
                    is_text(asset, joint->blend_source) && is_text(asset, joint->part) &&
                    FINITE(joint->blend),
                "mapped joint %zu has a bad node, name or weight", i);
    }
    return true;
}

bool kiln_validate_clips(const kiln_asset *asset, kiln_error *error) {
    used_ranges used = {0};
    for (size_t i = 0; i < asset->clips.count; i++)
        if (!check_clip(asset, i, &used, error)) return false;
    return check_bone_maps(asset, error);
}
