#include "player.h"

#include <stdio.h>
#include <stdlib.h>

// All that must be released.
typedef struct holdings {
    kiln_asset *asset, *sky;
    kiln_window *window;
    kiln_gpu_asset *uploaded, *uploaded_sky;
    char *poses;
} holdings;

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

static int run(player *p, const holdings *held) {
    kiln_renderer *renderer = kiln_window_renderer(held->window);
    kiln_error error;
    kiln_tick tick;
    for (uint64_t number = 1; kiln_window_tick(held->window, &tick); number++) {
        if (number == 1) p->camera = first_view(p, &tick);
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
        kiln_window_set_title(held->window, title);
        frame = describe_frame(p, held, &tick);
        kiln_begin_frame(renderer, &frame);
        kiln_draw(renderer,
                  &(kiln_drawing){.asset = held->uploaded, .pose = &p->pose, .lod = p->chosen.lod});
        if (!p->chosen.no_ui) draw_overlays(p, renderer);
        if (!kiln_end_frame(renderer, &error)) return report("kiln-play", error.message);
    }
    if (p->chosen.screenshot && !kiln_window_screenshot(held->window, p->chosen.screenshot, &error))
        return report(p->chosen.screenshot, error.message);
    return 0;
}

static int open_files(player *p, holdings *held) {
    const settings *chosen = &p->chosen;
    kiln_error error;
    if (!(p->asset = held->asset = kiln_open(chosen->path, NULL, &error)))
        return report(chosen->path, error.message);
    if (chosen->sky && !(held->sky = kiln_open(chosen->sky, NULL, &error)))
        return report(chosen->sky, error.message);
    if (held->sky && held->sky->environments.count == 0)
        return report(chosen->sky, "this blob has no cubemap; cook it with --as cubemap");
    uint32_t clip = chosen->at_rest ? KILN_NONE : 0;
    if (chosen->clip && (clip = kiln_find_clip(p->asset, chosen->clip, &error)) == KILN_NONE)
        return report(chosen->path, error.message);

    size_t size = kiln_pose_size(p->asset);
    if (!(held->poses = malloc(2 * size))) return report(chosen->path, "out of memory");
    p->pose = kiln_pose_make(p->asset, held->poses);
    p->scratch = kiln_pose_make(p->asset, held->poses + size);
    play_clip(p, clip, 0);
    // A time at the very end shows the last frame, as `kiln export` does, and not the first again.
    float duration = clip < p->asset->clips.count ? p->asset->clips.items[clip].duration : 0;
    p->fader.playbacks[0].position =
        fabsf(chosen->time - duration) < 1e-4f ? duration * (1 - 1e-7) : chosen->time;
    return 0;
}

static int open_window(const player *p, holdings *held) {
    kiln_error error;
    if (!(held->window = kiln_window_open(&p->chosen.window, &error)))
        return report("kiln-play", error.message);
    kiln_renderer *renderer = kiln_window_renderer(held->window);
    if (!(held->uploaded = kiln_upload(renderer, held->asset, &error)))
        return report(p->chosen.path, error.message);
    if (held->sky && !(held->uploaded_sky = kiln_upload(renderer, held->sky, &error)))
        return report(p->chosen.sky, error.message);
    return 0;
}

int main(int count, char **words) {
    player p = {.octree_depth = 2};
    int status = read_settings(count, words, &p.chosen);
    if (status >= 0) return status;

    holdings held = {0};
    status = open_files(&p, &held);
    if (status == 0) status = open_window(&p, &held);
    if (status == 0) status = run(&p, &held);
    kiln_unload(held.uploaded);
    kiln_unload(held.uploaded_sky);
    kiln_window_close(held.window);
    kiln_close(held.asset);
    kiln_close(held.sky);
    free(held.poses);
    return status;
}
