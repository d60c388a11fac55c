// Building and sampling a scene's uncompressed animation tracks.
#ifndef PIPELINE_TRACK_H
#define PIPELINE_TRACK_H

#include "pipeline/scene/scene.h"

enum { MAX_CLIP_FRAMES = 1000000 };

// A step that falls on a frame is stored this many seconds early, so that the frame's time is still
// after it when rounded to a float or to five decimals.
#define STEP_MARGIN 2e-5

// These copy the translation, rotation or scale of a transform, as `kind` selects, to or from a
// key.
scene_key key_from(double time, kiln_track_kind kind, transform value);
void key_apply(const scene_key *key, kiln_track_kind kind, transform *value);

// Adds empty translation, rotation and scale tracks for a node, and returns the first. The pointer
// is valid until another track is added to the clip.
scene_track *clip_add_node_tracks(job *work, scene_clip *clip, uint32_t node);
// Appends one key to each of those three tracks.
void node_tracks_push(job *work, scene_track tracks[3], double time, transform value);

// Interpolates from `a` (amount 0) to `b` (amount 1), using slerp for rotations.
scene_key key_interpolate(const scene_key *a, const scene_key *b, kiln_track_kind kind,
                          double amount);

// Samples a track, clamping to its first and last keys. At a step, `before_step` selects the
// earlier value.
scene_key track_sample(const scene_track *track, double time, bool before_step);

// Samples a node's translation, rotation and scale tracks. A NULL track leaves the value at `rest`.
transform sample_transform(const scene_track *const tracks[3], transform rest, double time,
                           bool before_step);

typedef struct sample_time {
    double time;
    bool before_step;
} sample_time;
typedef LIST(sample_time) sample_time_list;
typedef LIST(const scene_track *) track_list;

// Returns the times at which to resample some of a clip's tracks, in order: every frame, both sides
// of every step, and each other key that is at least `min_gap` after the time before it.
sample_time_list list_sample_times(arena *memory, const scene_clip *clip, track_list tracks,
                                   double min_gap);

// Returns whether the track's keys differ by more than rounding error.
bool track_varies(const scene_track *track);

// Fails the job if a clip is too long, or holds a number that is not finite.
void clip_check(job *work, source_location where, const scene_clip *clip);

// Estimates a frame rate from the median interval between keys, for formats that store none.
double clip_guess_frame_rate(job *work, const scene_clip *clip);

#endif
