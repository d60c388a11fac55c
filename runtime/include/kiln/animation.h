// Playing, mixing and attaching. All state is in plain structs that the caller owns, nothing
// allocates, and any number of threads may animate one asset.
#ifndef KILN_ANIMATION_H
#define KILN_ANIMATION_H

#include <kiln/format/error.h>
#include <kiln/pose.h>

KILN_BEGIN_DECLS

// ---- Playback

typedef enum kiln_repeat { KILN_LOOP, KILN_ONCE, KILN_PING_PONG } kiln_repeat;

typedef struct kiln_playback {
    uint32_t clip; // one that the asset lacks plays the rest pose
    kiln_repeat repeat;
    float speed;     // 1 is as authored, 0 holds still, and below 0 runs backwards
    bool has_begun;  // once set, an event just where it stands has already fired
    double position; // seconds along the clip and its repeats; set it to seek
} kiln_playback;

// At the start of the clip, or at its end for a speed below 0.
kiln_playback kiln_play(const kiln_asset *asset, uint32_t clip, kiln_repeat repeat, float speed);

// The time in the clip, for kiln_pose_sample.
float kiln_playback_time(const kiln_asset *asset, const kiln_playback *playback);

// What happened in one advance.
typedef struct kiln_playback_step {
    // Root motion, for a clip cooked with it: move by `displacement`, in the model's own space as
    // it stood before the step, and then turn about its +Y by `turn` radians.
    kiln_vec3 displacement;
    float turn;
    bool finished; // a KILN_ONCE playback stands at its end

    // For kiln_next_event.
    kiln_playback before;
    double end, lap;
    uint32_t events_passed;
} kiln_playback_step;

// `seconds` that are not finite count as 0.
kiln_playback_step kiln_advance(const kiln_asset *asset, kiln_playback *playback, float seconds);

// The next event that the step passed, in the order passed, or NULL. Each fires once each time
// round, however the steps fall, in either direction.
const kiln_event *kiln_next_event(const kiln_asset *asset, kiln_playback_step *step);

// ---- Mixing. These work on `local` and `morphs`, so resolve the pose afterwards.

typedef struct kiln_clip_weight {
    uint32_t clip;
    float time, weight;
} kiln_clip_weight;

// The weighted mean of any number of clips. Weights need not sum to 1. One that is not positive and
// finite counts as 0, and if all do, the result is the rest pose. `scratch` is a second pose.
void kiln_pose_mix(const kiln_asset *asset, const kiln_clip_weight *clips, size_t count,
                   kiln_pose *pose, kiln_pose *scratch);

// A mask has a weight for each node and then for each morph. NULL stands for all ones.
size_t kiln_mask_count(const kiln_asset *asset);

// Fills a mask with a body part: 1 for `joint` and all below it, and 0 for the rest and for morphs.
// The first `fade_joints` levels ramp up to 1 in equal steps, so that a spine bends smoothly from
// the legs' clip to the arms'.
void kiln_mask_body_part(const kiln_asset *asset, uint32_t joint, uint32_t fade_joints,
                         float *mask);

// Moves `pose` towards `other` by `weight`, which is clamped to 0 to 1, times the mask.
void kiln_pose_blend(const kiln_asset *asset, kiln_pose *pose, const kiln_pose *other, float weight,
                     const float *mask);

// Adds a clip's change on top of a pose: its change since time 0 if it was cooked as additive, and
// otherwise from the rest pose. A weight above 1 exaggerates it, and one that is not finite is 0.
void kiln_pose_add(const kiln_asset *asset, kiln_pose *pose, kiln_clip_weight clip,
                   const float *mask);

// ---- Cross-fading

enum { KILN_CROSSFADER_CLIPS = 4 };

// The clip that is playing, and those that are still fading out. A fade may interrupt another with
// no jump, unless this many are already going. A zeroed fader plays the rest pose.
typedef struct kiln_crossfader {
    kiln_playback playbacks[KILN_CROSSFADER_CLIPS]; // the current one first
    float weights[KILN_CROSSFADER_CLIPS];
    uint32_t count;
    float seconds_left;
} kiln_crossfader;

void kiln_crossfade_to(kiln_crossfader *fader, kiln_playback playback, float seconds);

// The events, and `finished`, are those of the current clip. The root motion is mixed by weight.
kiln_playback_step kiln_crossfader_advance(const kiln_asset *asset, kiln_crossfader *fader,
                                           float seconds);

void kiln_crossfader_sample(const kiln_asset *asset, const kiln_crossfader *fader, kiln_pose *pose,
                            kiln_pose *scratch);

// ---- Attachments

// A place on a joint, for a model, a light, an emitter or anything else with a matrix.
typedef struct kiln_attachment {
    uint32_t node;
    kiln_affine offset; // in the joint's space
} kiln_attachment;

// False for an unknown name, with an error that lists the nearest. The attachment then follows the
// model's origin. `offset` may be NULL.
bool kiln_attach(const kiln_asset *asset, const char *joint, const kiln_transform *offset,
                 kiln_attachment *attachment, kiln_error *error);

// Where it is, for a resolved pose of a model that stands at `world`.
kiln_affine kiln_attachment_matrix(const kiln_attachment *attachment, const kiln_pose *pose,
                                   const kiln_affine *world);

KILN_END_DECLS

#endif
