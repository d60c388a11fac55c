// Animation playback, blending, crossfades and attachments. All state is in plain structs that the
// caller owns. No function allocates memory, and any number of threads may animate one asset.
#ifndef KILN_ANIMATION_H
#define KILN_ANIMATION_H

#include <kiln/format/error.h>
#include <kiln/pose.h>

KILN_BEGIN_DECLS

// ---- Playback

typedef enum kiln_repeat { KILN_LOOP, KILN_ONCE, KILN_PING_PONG } kiln_repeat;

// The playback state of one clip.
typedef struct kiln_playback {
    uint32_t clip; // an invalid index plays the rest pose
    kiln_repeat repeat;
    float speed;     // 1 is normal speed, 0 pauses, and a negative value plays backwards
    bool has_begun;  // if set, an event exactly at `position` has already fired
    double position; // seconds, including earlier loops; set it to seek
} kiln_playback;

// Returns a playback at the start of the clip, or at its end if `speed` is negative.
kiln_playback kiln_play(const kiln_asset *asset, uint32_t clip, kiln_repeat repeat, float speed);

// Returns the playback's time within its clip in seconds, to pass to kiln_pose_sample.
float kiln_playback_time(const kiln_asset *asset, const kiln_playback *playback);

// The result of advancing a playback once.
typedef struct kiln_playback_step {
    // Root motion, if the clip was cooked with it. Move the model by `displacement`, which is in
    // its local space before the step, and then rotate it about +Y by `turn` radians.
    kiln_vec3 displacement;
    float turn;
    bool finished; // a KILN_ONCE playback has reached its end

    // The iterator state of kiln_next_event.
    kiln_playback before;
    double end, lap;
    uint32_t events_passed;
} kiln_playback_step;

// Advances a playback by `seconds` times its speed, and returns the root motion and the events of
// that step. If `seconds` is not finite, the playback does not move.
kiln_playback_step kiln_advance(const kiln_asset *asset, kiln_playback *playback, float seconds);

// Returns the next animation event that the step passed, or NULL if there are no more. Each event
// fires once in each loop, in playback order, whatever the length and direction of the steps.
const kiln_event *kiln_next_event(const kiln_asset *asset, kiln_playback_step *step);

// ---- Blending. These write `local` and `morphs`, so call kiln_pose_resolve afterwards.

// One input of a blend: a clip, the time at which to sample it, and its weight.
typedef struct kiln_clip_weight {
    uint32_t clip;
    float time, weight;
} kiln_clip_weight;

// Sets `pose` to the weighted average of `count` clips. The weights need not sum to 1. A weight
// that is negative or not finite counts as 0, and if all are 0 the result is the rest pose.
// `scratch` is a second pose of the same asset, which is overwritten.
void kiln_pose_mix(const kiln_asset *asset, const kiln_clip_weight *clips, size_t count,
                   kiln_pose *pose, kiln_pose *scratch);

// Returns the number of floats in a blend mask: one weight for each node, and then one for each
// morph. Functions that read a mask treat NULL as all ones.
size_t kiln_mask_count(const kiln_asset *asset);

// Fills a blend mask with 1 for `joint` and its descendants, and 0 for all other nodes and morphs.
// The weight ramps up to 1 in equal steps over the first `fade_joints` joints of each chain, so
// that a spine blends smoothly from the legs' clip to the arms' clip.
void kiln_mask_body_part(const kiln_asset *asset, uint32_t joint, uint32_t fade_joints,
                         float *mask);

// Interpolates `pose` towards `other`. The blend factor of each node and morph is `weight`, clamped
// to between 0 and 1, times its entry in `mask`.
void kiln_pose_blend(const kiln_asset *asset, kiln_pose *pose, const kiln_pose *other, float weight,
                     const float *mask);

// Applies a clip to `pose` as an additive layer. The reference pose is the clip's first frame if it
// was cooked as additive, and otherwise the rest pose. A weight above 1 exaggerates the motion, and
// a weight that is not finite adds nothing.
void kiln_pose_add(const kiln_asset *asset, kiln_pose *pose, kiln_clip_weight clip,
                   const float *mask);

// ---- Crossfades

enum { KILN_CROSSFADER_CLIPS = 4 };

// The current clip and the clips that are fading out. A crossfade can interrupt another without a
// pop, unless KILN_CROSSFADER_CLIPS are already playing. A zeroed crossfader plays the rest pose.
typedef struct kiln_crossfader {
    kiln_playback playbacks[KILN_CROSSFADER_CLIPS]; // the current one first
    float weights[KILN_CROSSFADER_CLIPS];
    uint32_t count;
    float seconds_left;
} kiln_crossfader;

// Makes `playback` the current clip, and fades the others out over `seconds`. If `seconds` is not
// positive and finite, it switches immediately.
void kiln_crossfade_to(kiln_crossfader *crossfader, kiln_playback playback, float seconds);

// Advances every clip and the crossfade by `seconds`. In the result, the events and `finished` are
// those of the current clip, and the root motion is the weighted average of all the clips.
kiln_playback_step kiln_crossfader_advance(const kiln_asset *asset, kiln_crossfader *crossfader,
                                           float seconds);

// Sets `pose` to the blend of the crossfader's clips. `scratch` is a second pose of the same asset,
// which may be overwritten.
void kiln_crossfader_sample(const kiln_asset *asset, const kiln_crossfader *crossfader,
                            kiln_pose *pose, kiln_pose *scratch);

// ---- Attachments

// A socket on a joint, to which a game can attach a model, a light or an emitter.
typedef struct kiln_attachment {
    uint32_t node;
    kiln_affine offset; // in the joint's space
} kiln_attachment;

// Initialises an attachment on the joint with the given name. `offset` may be NULL for no offset.
// If there is no such joint, it returns false with an error that lists similar names, and the
// attachment follows the model's origin.
bool kiln_attach(const kiln_asset *asset, const char *joint, const kiln_transform *offset,
                 kiln_attachment *attachment, kiln_error *error);

// Returns the attachment's world transform. `pose` must be resolved, and `world` is the model's
// world transform.
kiln_affine kiln_attachment_matrix(const kiln_attachment *attachment, const kiln_pose *pose,
                                   const kiln_affine *world);

KILN_END_DECLS

#endif
