// Compressed animation clips, which the runtime samples in place.
#ifndef KILN_FORMAT_CLIP_H
#define KILN_FORMAT_CLIP_H

#include <kiln/format/types.h>

enum {
    KILN_CLIP_ADDITIVE = 1 << 0, // its reference pose is its first frame, not the rest pose
};

typedef struct kiln_clip {
    kiln_text name;
    uint32_t flags;
    float duration;   // seconds
    float frame_rate; // of the source
    // The key times, in non-decreasing order. A repeated time makes a step.
    uint32_t first_time, time_count;
    uint32_t first_track, track_count; // nodes and morphs without a track stay at rest
    uint32_t first_event, event_count;
    uint32_t root_motion; // a track outside the range above, or KILN_NONE
    kiln_bounds bounds;   // contains the model throughout the clip
    float error;          // the largest measured vertex error from compression, in metres
    uint64_t raw_size;    // bytes as float transforms for each node and frame
    uint64_t packed_size; // bytes in this blob
    kiln_text alias;      // a second name that kiln_find_clip accepts, or ""
    uint32_t bone_map;    // the clip came through bone map i if this is i + 1; it is not an index
    uint32_t reserved[8];
} kiln_clip;

typedef enum kiln_track_kind {
    KILN_TRACK_TRANSLATION,
    KILN_TRACK_ROTATION,
    KILN_TRACK_SCALE,
    KILN_TRACK_MORPH,       // one component; the target is a morph
    KILN_TRACK_ROOT_MOTION, // x, y, z and the turn about +y in radians, since time 0
    KILN_TRACK_KIND_COUNT
} kiln_track_kind;

enum {
    KILN_TRACK_MAX_BITS = 24,
    KILN_TRACK_ALL_STORED = 4,
    KILN_KEY_DATA_SLACK = 8, // bytes after the last track, so that any value is one 64-bit load
};

// One animated property. At `offset` in the key data are the keys' time indices (see
// kiln_track_index_size), followed by their quantized values as a bit stream, least significant bit
// first. Component c decodes to base[c] + step[c] * stored.
typedef struct kiln_track {
    uint32_t target; // a node, or a morph
    uint8_t kind;    // kiln_track_kind
    uint8_t rebuilt; // the rotation component that is +sqrt(1 - others²), or KILN_TRACK_ALL_STORED
    uint16_t reserved;
    uint8_t bits[4];
    uint32_t key_count;
    uint32_t offset;
    float base[4], step[4];
} kiln_track;

typedef struct kiln_event {
    kiln_text name;
    float time; // a clip's events are in order of time
} kiln_event;

// How the clips of another file were moved to the model's skeleton.
typedef enum kiln_transfer_method {
    KILN_TRANSFER_COPIED,     // the two rest poses agree
    KILN_TRANSFER_CONVERTED,  // it is the same rig, with other units, axes or joint frames
    KILN_TRANSFER_RETARGETED, // the proportions or the joints differ
} kiln_transfer_method;

// Records which joints of a clip file drove the model's. It is for tools; playback does not use it.
typedef struct kiln_bone_map {
    kiln_text source; // the name of the clip file
    uint32_t method;  // kiln_transfer_method
    float scale;      // the factor by which distances in the clip file were multiplied
    uint32_t first_joint, joint_count;
    uint32_t reserved[3];
} kiln_bone_map;

typedef struct kiln_mapped_joint {
    uint32_t node;
    kiln_text source;       // the joint of the clip file, or "" if none drives the node
    kiln_text blend_source; // a second joint, where chains differ in length, or ""
    float blend;            // the weight of `blend_source`
    kiln_text part;         // such as "left forearm" in a humanoid, or ""
    uint32_t reserved[3];
} kiln_mapped_joint;

static_assert(sizeof(kiln_bone_map) == 32, "stored layout");
static_assert(sizeof(kiln_mapped_joint) == 32, "stored layout");
static_assert(sizeof(kiln_clip) == 128, "stored layout");
static_assert(sizeof(kiln_track) == 52, "stored layout");
static_assert(sizeof(kiln_event) == 8, "stored layout");

// Returns the size in bytes of each of a track's time indices. It is 0 for a track with one key or
// with a key at every time, which stores no indices.
KILN_INLINE uint32_t kiln_track_index_size(uint32_t key_count, uint32_t time_count) {
    if (key_count == 1 || key_count == time_count) return 0;
    return time_count <= 0x100 ? 1 : time_count <= 0x10000 ? 2 : 4;
}

// Returns the index of a key's time among the clip's times. `data` is the track's key data.
KILN_INLINE uint32_t kiln_track_time_index(const uint8_t *data, uint32_t index_size, uint32_t key) {
    const uint8_t *at = data + (size_t)key * index_size;
    switch (index_size) {
    case 0: return key;
    case 1: return at[0];
    case 2: return at[0] | (uint32_t)at[1] << 8;
    default: return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
    }
}

// Returns the number of bits in one key of a track.
KILN_INLINE uint32_t kiln_track_key_bits(const kiln_track *track) {
    return (uint32_t)(track->bits[0] + track->bits[1] + track->bits[2] + track->bits[3]);
}

#endif
