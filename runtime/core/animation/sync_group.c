// Blends of looping clips that share one phase.
#include <kiln/sync_group.h>

#include <kiln/math.h>

#include <string.h>

static uint32_t count_clips(const kiln_sync_group *group) {
    return group->count < KILN_SYNC_GROUP_CLIPS ? group->count : KILN_SYNC_GROUP_CLIPS;
}

static double get_weight(const kiln_synced_clip *member) {
    return member->weight > 0 && isfinite(member->weight) ? member->weight : 0;
}

static double get_duration(const kiln_asset *asset, uint32_t clip) {
    return clip < asset->clips.count ? asset->clips.items[clip].duration : 0;
}

// Returns the playback of one of the group's clips at a phase.
static kiln_playback get_playback(const kiln_asset *asset, const kiln_synced_clip *member,
                                  double phase) {
    double position = (phase + member->offset) * get_duration(asset, member->clip);
    return (kiln_playback){.clip = member->clip,
                           .repeat = KILN_LOOP,
                           .speed = 1,
                           .position = isfinite(position) ? position : 0};
}

float kiln_event_phase(const kiln_asset *asset, uint32_t clip, const char *event) {
    if (get_duration(asset, clip) == 0) return 0;
    const kiln_clip *record = &asset->clips.items[clip];
    for (uint32_t i = 0; i < record->event_count; i++) {
        const kiln_event *found = &asset->events.items[record->first_event + i];
        if (strcmp(kiln_string(asset, found->name), event) != 0) continue;
        // It is rounded down, so that a group which starts there fires the event.
        float phase = found->time / record->duration;
        return (double)phase * record->duration > found->time ? nextafterf(phase, 0) : phase;
    }
    return 0;
}

// Returns the duration of a cycle, or 0 if nothing moves. Clips of one frame have no cycle, so they
// do not count.
static double compute_cycle_seconds(const kiln_asset *asset, const kiln_sync_group *group) {
    double sum = 0, total_weight = 0;
    for (uint32_t i = 0; i < count_clips(group); i++) {
        double duration = get_duration(asset, group->clips[i].clip);
        sum += duration * get_weight(&group->clips[i]);
        if (duration > 0) total_weight += get_weight(&group->clips[i]);
    }
    return total_weight > 0 ? sum / total_weight : 0;
}

kiln_playback_step kiln_sync_group_advance(const kiln_asset *asset, kiln_sync_group *group,
                                           float seconds) {
    const double max_phase = 1e12;
    kiln_playback_step result = {.before = {.clip = KILN_NONE}};
    if (!(fabs(group->phase) < max_phase)) group->phase = 0;
    double cycle = compute_cycle_seconds(asset, group), total_weight = 0, leader_weight = 0;
    if (cycle == 0) return result;
    double end = group->phase + seconds / cycle;
    if (!(fabs(end) < max_phase)) end = group->phase;
    for (uint32_t i = 0; i < count_clips(group); i++) total_weight += get_weight(&group->clips[i]);

    kiln_vec3 displacement = {0};
    float turn = 0;
    for (uint32_t i = 0; i < count_clips(group); i++) {
        const kiln_synced_clip *member = &group->clips[i];
        double weight = get_weight(member) / total_weight;
        if (weight == 0 || get_duration(asset, member->clip) == 0) continue;
        kiln_playback playback = get_playback(asset, member, group->phase);
        playback.has_begun = group->has_begun;
        double end_position = get_playback(asset, member, end).position;
        kiln_playback_step step =
            kiln_advance(asset, &playback, (float)(end_position - playback.position));
        // The next step starts exactly here, so that no event is repeated or lost to rounding.
        step.end = end_position;
        displacement = kiln_add_scaled(displacement, step.displacement, (float)weight);
        turn += step.turn * (float)weight;
        if (weight <= leader_weight) continue;
        leader_weight = weight;
        result = step;
    }
    group->has_begun |= end != group->phase;
    group->phase = end;
    result.displacement = displacement;
    result.turn = turn;
    return result;
}

void kiln_sync_group_sample(const kiln_asset *asset, const kiln_sync_group *group, kiln_pose *pose,
                            kiln_pose *scratch) {
    kiln_clip_weight clips[KILN_SYNC_GROUP_CLIPS] = {0};
    for (uint32_t i = 0; i < count_clips(group); i++) {
        kiln_playback playback = get_playback(asset, &group->clips[i], group->phase);
        clips[i] = (kiln_clip_weight){playback.clip, kiln_playback_time(asset, &playback),
                                      group->clips[i].weight};
    }
    kiln_pose_mix(asset, clips, count_clips(group), pose, scratch);
}
