#include <kiln/animation.h>

#include <kiln/math.h>

void kiln_crossfade_to(kiln_crossfader *fader, kiln_playback playback, float seconds) {
    if (!(seconds > 0 && isfinite(seconds)) || fader->count == 0) {
        *fader = (kiln_crossfader){.playbacks = {playback}, .weights = {1}, .count = 1};
        return;
    }
    // The current clip moves to a free place, or else to that of the faintest, unless it is
    // fainter.
    uint32_t place = fader->count;
    if (place < KILN_CROSSFADER_CLIPS) {
        fader->count++;
    } else {
        place = 0;
        for (uint32_t i = 1; i < KILN_CROSSFADER_CLIPS; i++)
            if (fader->weights[i] < fader->weights[place]) place = i;
    }
    fader->playbacks[place] = fader->playbacks[0];
    fader->weights[place] = fader->weights[0];
    fader->playbacks[0] = playback;
    fader->weights[0] = 0;
    fader->seconds_left = seconds;
}

static void shift_weights(kiln_crossfader *fader, float seconds) {
    float kept = seconds < fader->seconds_left ? 1 - seconds / fader->seconds_left : 0;
    fader->seconds_left *= kept;
    fader->weights[0] = 1;
    for (uint32_t i = 1; i < fader->count; i++) fader->weights[0] -= fader->weights[i] *= kept;
}

kiln_playback_step kiln_crossfader_advance(const kiln_asset *asset, kiln_crossfader *fader,
                                           float seconds) {
    if (fader->count == 0) return (kiln_playback_step){.before = {.clip = KILN_NONE}};
    kiln_crossfader before = *fader;
    shift_weights(fader, isfinite(seconds) ? fabsf(seconds) : 0);

    kiln_playback_step step = {0};
    kiln_vec3 displacement = {0};
    float turn = 0;
    for (uint32_t i = fader->count; i-- > 0;) {
        step = kiln_advance(asset, &fader->playbacks[i], seconds);
        float mean_weight = (before.weights[i] + fader->weights[i]) / 2;
        displacement = kiln_add_scaled(displacement, step.displacement, mean_weight);
        turn += step.turn * mean_weight;
    }
    if (fader->seconds_left == 0) fader->count = 1;
    step.displacement = displacement;
    step.turn = turn;
    return step;
}

void kiln_crossfader_sample(const kiln_asset *asset, const kiln_crossfader *fader, kiln_pose *pose,
                            kiln_pose *scratch) {
    kiln_clip_weight clips[KILN_CROSSFADER_CLIPS];
    uint32_t count = 0;
    for (; count < fader->count && count < KILN_CROSSFADER_CLIPS; count++)
        clips[count] = (kiln_clip_weight){fader->playbacks[count].clip,
                                          kiln_playback_time(asset, &fader->playbacks[count]),
                                          fader->weights[count]};
    if (count == 1)
        kiln_pose_sample(asset, clips[0].clip, clips[0].time, pose);
    else
        kiln_pose_mix(asset, clips, count, pose, scratch);
}
