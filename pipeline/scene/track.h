// Making and evaluating a scene's uncompressed tracks.
#ifndef PIPELINE_TRACK_H
#define PIPELINE_TRACK_H

#include "pipeline/scene/scene.h"

enum { MAX_CLIP_FRAMES = 1000000 };

// A step on a frame goes in this many seconds early, so that the frame's time, rounded to a float
// or to five decimals, still lands after it.
#define STEP_MARGIN 2e-5

// One of a transform's three parts as a key, and back.
scene_key key_from(double time, kiln_track_kind kind, transform value);
void key_apply(const scene_key *key, kiln_track_kind kind, transform *value);

// Adds a node's three tracks, empty, and returns the first. They move when the clip gets another.
scene_track *clip_add_node_tracks(job *work, scene_clip *clip, uint32_t node);
void node_tracks_push(job *work, scene_track tracks[3], double time, transform value);

scene_key key_between(const scene_key *a, const scene_key *b, kiln_track_kind kind, double amount);

// The value at a time, held beyond the ends. At a step, `before_step` picks the earlier side.
scene_key track_sample(const scene_track *track, double time, bool before_step);

// Whether its keys differ by more than rounding.
bool track_varies(const scene_track *track);

// Fails the job if a clip is too long, or holds a number that is not finite.
void clip_check(job *work, source_location where, const scene_clip *clip);

// The rate at which most keys follow one another, for a format that doesn't state one.
double clip_guess_frame_rate(job *work, const scene_clip *clip);

#endif
