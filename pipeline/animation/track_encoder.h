// Compressing one track, by keyframe reduction and quantization.
#ifndef PIPELINE_TRACK_ENCODER_H
#define PIPELINE_TRACK_ENCODER_H

#include "pipeline/scene/scene.h"

// A track resampled so that the runtime could play it without loss. Its times are floats, at most
// two keys share a time, and rotation keys are close enough for nlerp to match slerp.
typedef struct dense_track {
    kiln_track_kind kind;
    uint32_t target;
    LIST(scene_key) keys;
    scene_key *midpoints; // the source's value halfway from each key to the next
} dense_track;

// Resamples a track over 0 to `duration`. Here and below, `tolerance` is a distance between values,
// or an angle for a rotation.
dense_track densify_track(arena *memory, const scene_track *track, double duration,
                          double tolerance);

// Returns the largest distance of any key from `value`.
double track_distance_from(const dense_track *track, const double value[4]);

typedef struct encoded_track {
    kiln_track record; // complete except for its offset
    uint32_t *kept;    // the indices of the dense keys that were kept
    byte_list values;  // the bit-packed key values
} encoded_track;

// Returns the smallest encoding found that is within the tolerance, at keys and between them.
// `time_count` is the number of key times in the clip: a track with a key at each stores no time
// indices.
encoded_track encode_track(arena *memory, const dense_track *track, double tolerance,
                           uint32_t time_count);

#endif
