// Sync groups: blends of looping clips, such as a walk and a run, whose cycles stay in phase. No
// function allocates memory.
#ifndef KILN_SYNC_GROUP_H
#define KILN_SYNC_GROUP_H

#include <kiln/animation.h>

KILN_BEGIN_DECLS

enum { KILN_SYNC_GROUP_CLIPS = 8 };

typedef struct kiln_synced_clip {
    uint32_t clip;
    float weight; // as in kiln_pose_mix; you may change it at any time
    float offset; // the fraction of this clip at which the group's cycle starts
} kiln_synced_clip;

// Clips that all play one cycle in the same time, which is the weighted mean of their durations.
typedef struct kiln_sync_group {
    kiln_synced_clip clips[KILN_SYNC_GROUP_CLIPS];
    uint32_t count;
    bool has_begun; // as in kiln_playback
    double phase;   // in cycles, including earlier ones; set it to seek
    uint64_t reserved[4];
} kiln_sync_group;

// Returns the time of a clip's first event with this name, as a fraction of its duration, or 0 if
// it has none. As the `offset` of each clip, it lines up an event such as the left footstep.
float kiln_event_phase(const kiln_asset *asset, uint32_t clip, const char *event);

// Advances the group by `seconds`, which may be scaled or negative to change its speed. In the
// result, the events are those of the clip with the largest weight, and the root motion is the
// weighted average of all the clips. If `seconds` is not finite, the group does not move.
kiln_playback_step kiln_sync_group_advance(const kiln_asset *asset, kiln_sync_group *group,
                                           float seconds);

// Sets `pose` to the blend of the group's clips at its phase. `scratch` is a second pose of the
// same asset, which is overwritten.
void kiln_sync_group_sample(const kiln_asset *asset, const kiln_sync_group *group, kiln_pose *pose,
                            kiln_pose *scratch);

KILN_END_DECLS

#endif
