// Clip playback, events and root motion. A playback's position increases without wrapping, through
// laps of one clip length each. In ping-pong mode, the odd laps run backwards.
#include <kiln/animation.h>

#include "runtime/core/animation/track.h"

#include <kiln/math.h>

static const kiln_clip *clip_of(const kiln_asset *asset, const kiln_playback *playback) {
    return playback->clip < asset->clips.count ? &asset->clips.items[playback->clip] : NULL;
}

static double duration_of(const kiln_asset *asset, const kiln_playback *playback) {
    const kiln_clip *clip = clip_of(asset, playback);
    return clip ? clip->duration : 0;
}

static double clamp_position(const kiln_playback *playback, double position, double duration) {
    // Past this many laps a double cannot count them, and no game gets there.
    if (!(fabs(position) < duration * 1e15))
        return playback->repeat == KILN_ONCE && position > 0 ? duration : 0;
    return playback->repeat == KILN_ONCE ? fmin(fmax(position, 0), duration) : position;
}

static double lap_at(const kiln_playback *playback, double position, double duration) {
    return playback->repeat == KILN_ONCE || duration == 0 ? 0 : floor(position / duration);
}

static bool runs_backwards(const kiln_playback *playback, double lap) {
    return playback->repeat == KILN_PING_PONG && fmod(lap, 2) != 0;
}

static float time_at(const kiln_playback *playback, double position, double duration) {
    double lap = lap_at(playback, position, duration), into = position - lap * duration;
    return kiln_clamp((float)(runs_backwards(playback, lap) ? duration - into : into), 0,
                      (float)duration);
}

kiln_playback kiln_play(const kiln_asset *asset, uint32_t clip, kiln_repeat repeat, float speed) {
    kiln_playback playback = {.clip = clip, .repeat = repeat, .speed = speed};
    if (speed < 0) playback.position = duration_of(asset, &playback);
    return playback;
}

float kiln_playback_time(const kiln_asset *asset, const kiln_playback *playback) {
    double duration = duration_of(asset, playback);
    return time_at(playback, clamp_position(playback, playback->position, duration), duration);
}

// Root motion: a rotation about +Y, followed by a translation.
typedef struct motion {
    double x, y, z, turn;
} motion;

static motion compose_motion(motion first, motion then) {
    double cosine = cos(first.turn), sine = sin(first.turn);
    return (motion){first.x + cosine * then.x + sine * then.z, first.y + then.y,
                    first.z - sine * then.x + cosine * then.z, first.turn + then.turn};
}

static motion invert_motion(motion m) {
    return compose_motion((motion){.turn = -m.turn}, (motion){-m.x, -m.y, -m.z, 0});
}

static motion repeat_motion(motion once, double times) {
    motion total = {0};
    if (times < 0) once = invert_motion(once);
    for (uint64_t left = (uint64_t)fabs(times); left; left /= 2, once = compose_motion(once, once))
        if (left % 2) total = compose_motion(total, once);
    return total;
}

static motion root_at(const kiln_asset *asset, const kiln_clip *clip, float time) {
    kiln_moment moment = kiln_moment_at(asset, clip, time);
    kiln_vec4 v = kiln_track_sample(&asset->tracks.items[clip->root_motion], &moment);
    return (motion){v.x, v.y, v.z, v.w};
}

static void measure_root_motion(const kiln_asset *asset, const kiln_clip *clip,
                                kiln_playback_step *step) {
    const kiln_playback *playback = &step->before;
    double duration = clip->duration;
    double laps =
        lap_at(playback, step->end, duration) - lap_at(playback, playback->position, duration);
    motion total =
        invert_motion(root_at(asset, clip, time_at(playback, playback->position, duration)));
    if (playback->repeat == KILN_LOOP && laps != 0) {
        motion lap = compose_motion(root_at(asset, clip, clip->duration),
                                    invert_motion(root_at(asset, clip, 0)));
        total = compose_motion(total, repeat_motion(lap, laps));
    }
    total = compose_motion(total, root_at(asset, clip, time_at(playback, step->end, duration)));
    step->displacement = kiln_v3((float)total.x, (float)total.y, (float)total.z);
    step->turn = (float)total.turn;
}

kiln_playback_step kiln_advance(const kiln_asset *asset, kiln_playback *playback, float seconds) {
    const kiln_clip *clip = clip_of(asset, playback);
    double duration = duration_of(asset, playback), change = (double)seconds * playback->speed;
    if (!isfinite(change)) change = 0;
    playback->position = clamp_position(playback, playback->position, duration);
    kiln_playback_step step = {.before = *playback,
                               .end =
                                   clamp_position(playback, playback->position + change, duration)};
    if (step.end == 0 && playback->repeat != KILN_ONCE && fabs(change) >= duration * 1e15)
        step.end = playback->position;
    step.lap = lap_at(playback, playback->position, duration);
    // On the line between two laps, a step starts in the one that it is about to cross.
    if (change < 0 && playback->repeat != KILN_ONCE && duration > 0 &&
        step.lap * duration == playback->position)
        step.lap--;
    if (change == 0) step.before.has_begun = true;
    if (clip && clip->root_motion != KILN_NONE) measure_root_motion(asset, clip, &step);

    playback->position = step.end;
    playback->has_begun |= change != 0;
    bool backwards = change != 0 ? change < 0 : playback->speed < 0;
    step.finished = playback->repeat == KILN_ONCE && step.end == (backwards ? 0 : duration);
    return step;
}

const kiln_event *kiln_next_event(const kiln_asset *asset, kiln_playback_step *step) {
    const kiln_playback *playback = &step->before;
    const kiln_clip *clip = clip_of(asset, playback);
    if (!clip || clip->event_count == 0) return NULL;
    double duration = clip->duration, start = playback->position,
           direction = step->end < start ? -1 : 1;
    for (;;) {
        if (step->events_passed == clip->event_count) {
            if (playback->repeat == KILN_ONCE || duration == 0) return NULL;
            step->lap += direction;
            step->events_passed = 0;
        }
        bool backwards = runs_backwards(playback, step->lap);
        uint32_t nth = step->events_passed;
        const kiln_event *event =
            &asset->events
                 .items[clip->first_event +
                        (backwards == (direction > 0) ? clip->event_count - 1 - nth : nth)];
        double into = backwards ? duration - event->time : event->time;
        double position =
            into == duration ? (step->lap + 1) * duration : step->lap * duration + into;
        if ((position - step->end) * direction > 0) return NULL;
        step->events_passed++;
        // Where a ping-pong turns, the end of one lap and the start of the next are one instant.
        bool turning = playback->repeat == KILN_PING_PONG && into == (direction > 0 ? 0 : duration);
        if (position == start ? !playback->has_begun
                              : (position - start) * direction > 0 && !turning)
            return event;
    }
}
