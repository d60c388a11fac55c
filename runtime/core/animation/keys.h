// Reads the keys of one compressed track in place.
#ifndef KILN_KEYS_H
#define KILN_KEYS_H

#include <kiln/format/asset.h>
#include <kiln/math.h>

#include <string.h>

typedef struct kiln_keys {
    const kiln_track *track;
    const float *times; // of its clip
    const uint8_t *indices, *values;
    uint32_t index_size, key_bits;
} kiln_keys;

static inline kiln_keys kiln_keys_of(const uint8_t *key_data, const kiln_track *track,
                                     const float *times, uint32_t time_count) {
    const uint8_t *indices = key_data + track->offset;
    uint32_t index_size = kiln_track_index_size(track->key_count, time_count);
    return (kiln_keys){track,      times,
                       indices,    indices + (size_t)track->key_count * index_size,
                       index_size, kiln_track_key_bits(track)};
}

// One load, whatever the size: the key data has slack at its end.
static inline uint32_t kiln_key_index(const kiln_keys *keys, uint32_t key) {
    uint32_t word;
    memcpy(&word, keys->indices + (size_t)key * keys->index_size, sizeof word);
    return keys->index_size ? word & UINT32_MAX >> (32 - 8 * keys->index_size) : key;
}

static inline float kiln_key_time(const kiln_keys *keys, uint32_t key) {
    return keys->times[kiln_key_index(keys, key)];
}

// The last key that is not after one of the clip's times, or else the first.
static inline uint32_t kiln_key_before(const kiln_keys *keys, uint32_t time_index) {
    if (keys->index_size == 0) return keys->track->key_count == 1 ? 0 : time_index;
    uint32_t key = 0;
    // The binary search is branchless, because its branch would be unpredictable.
    for (uint32_t span = keys->track->key_count; span > 1; span -= span / 2)
        key += span / 2 & -(uint32_t)(kiln_key_index(keys, key + span / 2) <= time_index);
    return key;
}

static inline float kiln_key_component(const kiln_keys *keys, int component, uint64_t *bit) {
    const kiln_track *track = keys->track;
    uint32_t word;
    memcpy(&word, keys->values + *bit / 8, sizeof word);
    int32_t stored = (int32_t)(word >> *bit % 8 & ((1u << track->bits[component]) - 1));
    *bit += track->bits[component];
    return track->base[component] + track->step[component] * (float)stored;
}

static inline kiln_vec4 kiln_key_value(const kiln_keys *keys, uint32_t key) {
    uint64_t bit = (uint64_t)key * keys->key_bits;
    float x = kiln_key_component(keys, 0, &bit), y = kiln_key_component(keys, 1, &bit);
    float z = kiln_key_component(keys, 2, &bit), w = kiln_key_component(keys, 3, &bit);
    uint8_t rebuilt = keys->track->rebuilt;
    if (rebuilt == KILN_TRACK_ALL_STORED) return (kiln_vec4){x, y, z, w};
    float rest = sqrtf(kiln_max(1 - (x * x + y * y + z * z + w * w), 0));
    return (kiln_vec4){rebuilt == 0 ? rest : x, rebuilt == 1 ? rest : y, rebuilt == 2 ? rest : z,
                       rebuilt == 3 ? rest : w};
}

#endif
