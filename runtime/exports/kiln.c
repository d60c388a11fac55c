// The functions of libkiln under the names that they had in release 0.1.
#include "runtime/exports/forward.h"

#include <kiln/animation.h>
#include <kiln/collision.h>
#include <kiln/math.h>
#include <kiln/pose.h>
#include <kiln/scene.h>
#include <kiln/sound.h>

FORWARD(kiln_cast_at_joints, kiln_cast_hit_capsules, bool,
        (const kiln_asset *asset, const kiln_pose *pose, const kiln_affine *transform,
         const kiln_segment *segment, kiln_hit *hit),
        asset, pose, transform, segment, hit)
FORWARD_VOID(kiln_fade_to, kiln_crossfade_to,
             (kiln_crossfader * fader, kiln_playback playback, float seconds), fader, playback,
             seconds)
FORWARD(kiln_fader_advance, kiln_crossfader_advance, kiln_playback_step,
        (const kiln_asset *asset, kiln_crossfader *fader, float seconds), asset, fader, seconds)
FORWARD_VOID(kiln_fader_sample, kiln_crossfader_sample,
             (const kiln_asset *asset, const kiln_crossfader *fader, kiln_pose *pose,
              kiln_pose *scratch),
             asset, fader, pose, scratch)
FORWARD(kiln_find_route, kiln_find_path, uint32_t,
        (const kiln_asset *asset, const char *name, kiln_error *error), asset, name, error)
FORWARD_VOID(kiln_mixer_forget, kiln_mixer_stop_sound,
             (kiln_mixer * mixer, const kiln_asset *sound), mixer, sound)
FORWARD(kiln_place, kiln_collider_make, kiln_collider,
        (const kiln_asset *asset, const kiln_affine *transform), asset, transform)
FORWARD(kiln_quat_facing, kiln_quat_look_rotation, kiln_quat, (kiln_vec3 forward, kiln_vec3 up),
        forward, up)
FORWARD(kiln_shape_weight, kiln_morph_target_weight, float,
        (const kiln_morph_target *target, float morph_weight), target, morph_weight)
