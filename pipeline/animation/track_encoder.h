// Compressing one track: fewer keys, and fewer bits in each.
#ifndef PIPELINE_TRACK_ENCODER_H
#define PIPELINE_TRACK_ENCODER_H

#include "pipeline/scene/scene.h"

// A track as the runtime could play it without loss: its times are floats, at most two keys share
// one, and no rotation is so long that plain interpolation strays from the spherical kind.
typedef struct dense_track {
    kiln_track_kind kind;
    uint32_t target;
    LIST(scene_key) keys;
    scene_key *middles; // the source's value halfway from each key to the next
} dense_track;

// `tolerance`, here and below, is a distance between values. For a rotation it is an angle.
dense_track densify_track(arena *memory, const scene_track *track, double duration,
                          double tolerance);

// How far the track ever is from a fixed value.
double track_distance_from(const dense_track *track, const double value[4]);

typedef struct encoded_track {
    kiln_track record; // but for its offset
    uint32_t *kept;    // which of the dense track's keys
    byte_list values;  // as the stream of bits that is stored
} encoded_track;

// The smallest encoding found that stays within the tolerance, at keys and between them.
// `time_count` is how many times the clip has: a track with a key at each needs no indices.
encoded_track encode_track(arena *memory, const dense_track *track, double tolerance,
                           uint32_t time_count);

#endif
