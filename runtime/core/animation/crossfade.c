// Crossfades between clips.
#include <kiln/animation.h>

#include <kiln/math.h>

void kiln_crossfade_to(kiln_crossfader *crossfader, kiln_playback playback, float seconds) {
    if (!(seconds > 0 && isfinite(seconds)) || crossfader->count == 0) {
        *crossfader = (kiln_crossfader){.playbacks = {playback}, .weights = {1}, .count = 1};
        return;
    }
    // Move the current clip to a free slot. If there is none, discard the clip with the lowest
    // weight.
    uint32_t slot = crossfader->count;
    if (slot < KILN_CROSSFADER_CLIPS) {
        crossfader->count++;
    } else {
        slot = 0;
        for (uint32_t i = 1; i < KILN_CROSSFADER_CLIPS; i++)
            if (crossfader->weights[i] < crossfader->weights[slot]) slot = i;
    }
    crossfader->playbacks[slot] = crossfader->playbacks[0];
    crossfader->weights[slot] = crossfader->weights[0];
    crossfader->playbacks[0] = playback;
    crossfader->weights[0] = 0;
    crossfader->seconds_left = seconds;
}

static void advance_weights(kiln_crossfader *crossfader, float seconds) {
    float kept = seconds < crossfader->seconds_left ? 1 - seconds / crossfader->seconds_left : 0;
    crossfader->seconds_left *= kept;
    crossfader->weights[0] = 1;
    for (uint32_t i = 1; i < crossfader->count; i++)
        crossfader->weights[0] -= crossfader->weights[i] *= kept;
}

kiln_playback_step kiln_crossfader_advance(const kiln_asset *asset, kiln_crossfader *crossfader,
                                           float seconds) {
    if (crossfader->count == 0) return (kiln_playback_step){.before = {.clip = KILN_NONE}};
    kiln_crossfader before = *crossfader;
    advance_weights(crossfader, isfinite(seconds) ? fabsf(seconds) : 0);

    kiln_playback_step step = {0};
    kiln_vec3 displacement = {0};
    float turn = 0;
    for (uint32_t i = crossfader->count; i-- > 0;) {
        step = kiln_advance(asset, &crossfader->playbacks[i], seconds);
        float mean_weight = (before.weights[i] + crossfader->weights[i]) / 2;
        displacement = kiln_add_scaled(displacement, step.displacement, mean_weight);
        turn += step.turn * mean_weight;
    }
    if (crossfader->seconds_left == 0) crossfader->count = 1;
    step.displacement = displacement;
    step.turn = turn;
    return step;
}

void kiln_crossfader_sample(const kiln_asset *asset, const kiln_crossfader *crossfader,
                            kiln_pose *pose, kiln_pose *scratch) {
    kiln_clip_weight clips[KILN_CROSSFADER_CLIPS];
    uint32_t count = 0;
    for (; count < crossfader->count && count < KILN_CROSSFADER_CLIPS; count++)
        clips[count] = (kiln_clip_weight){crossfader->playbacks[count].clip,
                                          kiln_playback_time(asset, &crossfader->playbacks[count]),
                                          crossfader->weights[count]};
    if (count == 1)
        kiln_pose_sample(asset, clips[0].clip, clips[0].time, pose);
    else
        kiln_pose_mix(asset, clips, count, pose, scratch);
}
