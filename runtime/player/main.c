#include "player.h"

#include <stdio.h>
#include <string.h>

static int report(const char *path, const char *message) {
    fprintf(stderr, "%s: error: %s\n", path, message);
    return EXIT_ASSET_FAILED;
}

static kiln_frame describe_frame(const player *p, const holdings *held, const kiln_tick *tick) {
    const settings *chosen = &p->chosen;
    kiln_vec3 to_sun = chosen->has_sun ? kiln_v3(chosen->sun[0], chosen->sun[1], chosen->sun[2])
                                       : kiln_v3(-0.5f, 0.72f, 0.58f);
    return (kiln_frame){.width = tick->width,
                        .height = tick->height,
                        .view = orbit_view(&p->camera),
                        .sun_direction = kiln_scale(to_sun, -1),
                        .sun_color = {1.2f, 1.12f, 1.0f},
                        .environment = held->uploaded_sky ? held->uploaded_sky : held->uploaded,
                        .ground = p->ground,
                        .no_shadows = chosen->no_shadows};
}

static orbit first_view(const player *p, const kiln_tick *tick) {
    const float *c = p->chosen.camera;
    if (p->chosen.has_camera)
        return orbit_between(kiln_v3(c[0], c[1], c[2]), kiln_v3(c[3], c[4], c[5]));
    // A sky is seen towards the middle of its panorama.
    if (p->asset->model.count == 0) return orbit_between(kiln_v3(0, 0, -1), kiln_v3(0, 0, 0));
    return orbit_framing(shown_bounds(p), (float)tick->width / (float)tick->height);
}

static void show_holdings(player *p, const holdings *held) {
    p->asset = held->asset;
    p->pose = kiln_pose_make(p->asset, held->poses);
    p->scratch = kiln_pose_make(p->asset, held->poses + kiln_pose_size(p->asset));
    p->has_hit = false;
}

// The camera stays, and so does the clip if the new asset has one of that name.
static void replace_holdings(player *p, holdings *held, const holdings *fresh) {
    kiln_playback was = p->fader.playbacks[0];
    uint32_t clip =
        was.clip < p->asset->clips.count
            ? kiln_find_clip(fresh->asset,
                             kiln_string(p->asset, p->asset->clips.items[was.clip].name), NULL)
            : KILN_NONE;
    close_holdings(held);
    *held = *fresh;
    show_holdings(p, held);
    play_clip(p, clip, 0);
    p->fader.playbacks[0].position = was.position;
}

// A file that is half written does not open. What is shown then stays, until the next try.
static void reload_if_stale(player *p, holdings *held, kiln_renderer *renderer) {
    if (!kiln_library_is_stale(held->library)) return;
    holdings fresh = {0};
    if (open_holdings(&p->chosen, &fresh) && upload_holdings(&p->chosen, &fresh, renderer)) {
        replace_holdings(p, held, &fresh);
        printf("reloaded %s\n", p->chosen.path);
        fflush(stdout);
        return;
    }
    if (strcmp(fresh.error.message, held->error.message) != 0)
        fprintf(stderr, "%s: warning: not reloaded yet: %s\n", fresh.culprit, fresh.error.message);
    held->error = fresh.error;
    close_holdings(&fresh);
}

static int run(player *p, holdings *held, kiln_window *window) {
    enum { FRAMES_BETWEEN_CHECKS = 10 };
    kiln_renderer *renderer = kiln_window_renderer(window);
    kiln_error error;
    kiln_tick tick;
    for (uint64_t number = 1; kiln_window_tick(window, &tick); number++) {
        if (number == 1) p->camera = first_view(p, &tick);
        if (p->chosen.watch && number % FRAMES_BETWEEN_CHECKS == 0)
            reload_if_stale(p, held, renderer);
        kiln_frame frame = describe_frame(p, held, &tick);
        apply_input(p, &tick, &frame);
        if (!p->is_paused)
            kiln_fader_advance(p->asset, &p->fader, (float)tick.steps * KILN_STEP_SECONDS);
        // Nobody sees the frames before a screenshot's.
        if (p->chosen.screenshot && number < p->chosen.window.frames) continue;
        kiln_fader_sample(p->asset, &p->fader, &p->pose, &p->scratch);
        kiln_pose_resolve(p->asset, &p->pose);

        char title[512];
        describe_state(p, title, sizeof title);
        kiln_window_set_title(window, title);
        frame = describe_frame(p, held, &tick);
        kiln_begin_frame(renderer, &frame);
        kiln_draw(renderer,
                  &(kiln_drawing){.asset = held->uploaded, .pose = &p->pose, .lod = p->chosen.lod});
        if (!p->chosen.no_ui) draw_overlays(p, renderer);
        if (!kiln_end_frame(renderer, &error)) return report("kiln-play", error.message);
    }
    if (p->chosen.screenshot && !kiln_window_screenshot(window, p->chosen.screenshot, &error))
        return report(p->chosen.screenshot, error.message);
    return 0;
}

static int start_clip(player *p) {
    const settings *chosen = &p->chosen;
    kiln_error error;
    uint32_t clip = chosen->at_rest ? KILN_NONE : 0;
    if (chosen->clip && (clip = kiln_find_clip(p->asset, chosen->clip, &error)) == KILN_NONE)
        return report(chosen->path, error.message);
    play_clip(p, clip, 0);
    // A time at the very end shows the last frame, as `kiln export` does, and not the first again.
    float duration = clip < p->asset->clips.count ? p->asset->clips.items[clip].duration : 0;
    p->fader.playbacks[0].position =
        fabsf(chosen->time - duration) < 1e-4f ? duration * (1 - 1e-7) : chosen->time;
    return 0;
}

static int play(player *p, holdings *held, kiln_window **window) {
    if (!open_holdings(&p->chosen, held)) return report(held->culprit, held->error.message);
    show_holdings(p, held);
    int status = start_clip(p);
    if (status) return status;
    kiln_error error;
    if (!(*window = kiln_window_open(&p->chosen.window, &error)))
        return report("kiln-play", error.message);
    if (!upload_holdings(&p->chosen, held, kiln_window_renderer(*window)))
        return report(held->culprit, held->error.message);
    return run(p, held, *window);
}

int main(int count, char **words) {
    player p = {.octree_depth = 2};
    int status = read_settings(count, words, &p.chosen);
    if (status >= 0) return status;

    holdings held = {0};
    kiln_window *window = NULL;
    status = play(&p, &held, &window);
    close_holdings(&held);
    kiln_window_close(window);
    return status;
}
