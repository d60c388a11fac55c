// A character runs in a circle at the speed of its feet, aims with its upper body, and holds a gun.
// Space raises and lowers the gun.
//
//     example-runner build_assets [SCREENSHOT.png]      (after scripts/demo)
#include <kiln/kiln.h>
#include <kiln/library.h>
#include <kiln/window.h>

#include <stdio.h>
#include <stdlib.h>

typedef struct model {
    const kiln_asset *asset;
    kiln_gpu_asset *gpu;
} model;

typedef struct runner {
    const kiln_asset *body;
    kiln_playback legs, arms;
    kiln_pose pose, aiming;
    float *upper_body, aim; // the mask, and how far the gun is raised
    kiln_attachment grip;
    kiln_transform place;
} runner;

static kiln_error error;

static void require(bool holds, const char *what) {
    if (holds) return;
    fprintf(stderr, "%s: error: %s\n", what, error.message);
    exit(1);
}

static model load(kiln_renderer *renderer, kiln_library *library, const char *name) {
    kiln_asset_source source = kiln_library_source(library);
    model loaded = {kiln_acquire(library, name, &error), NULL};
    require(loaded.asset &&
                (loaded.gpu = kiln_upload_from(renderer, loaded.asset, &source, &error)),
            name);
    return loaded;
}

// `memory` holds two poses and a mask.
static runner make_runner(const kiln_asset *body, char *memory) {
    uint32_t run = kiln_find_clip(body, "run_forward", &error),
             aim = kiln_find_clip(body, "aim", &error);
    uint32_t spine = kiln_find_node(body, "spine", &error);
    runner r = {.body = body,
                .legs = kiln_play(body, run, KILN_LOOP, 1),
                .arms = kiln_play(body, aim, KILN_LOOP, 1),
                .pose = kiln_pose_make(body, memory),
                .aiming = kiln_pose_make(body, memory + kiln_pose_size(body)),
                .upper_body = (float *)(memory + 2 * kiln_pose_size(body)),
                .place = kiln_transform_identity()};
    require(run != KILN_NONE && aim != KILN_NONE && spine != KILN_NONE &&
                kiln_attach(body, "grip.r", NULL, &r.grip, &error),
            "warden");
    kiln_mask_body_part(body, spine, 1, r.upper_body);
    return r;
}

static void simulate(runner *r, bool wants_to_aim) {
    const float turn_rate = 0.6f, aim_rate = 4;
    kiln_playback_step step = kiln_advance(r->body, &r->legs, KILN_STEP_SECONDS);
    kiln_advance(r->body, &r->arms, KILN_STEP_SECONDS);
    kiln_transform *place = &r->place;
    place->translation =
        kiln_add(place->translation, kiln_quat_rotate(place->rotation, step.displacement));
    kiln_quat turn =
        kiln_quat_from_axis(kiln_v3(0, 1, 0), step.turn + turn_rate * KILN_STEP_SECONDS);
    place->rotation = kiln_quat_normalize(kiln_quat_multiply(place->rotation, turn));
    for (const kiln_event *event; (event = kiln_next_event(r->body, &step));)
        printf("%s at %.2f %.2f\n", kiln_string(r->body, event->name), place->translation.x,
               place->translation.z);
    r->aim = kiln_clamp(r->aim + (wants_to_aim ? aim_rate : -aim_rate) * KILN_STEP_SECONDS, 0, 1);
}

static void draw(kiln_renderer *renderer, const kiln_tick *tick, runner *r, const model models[3]) {
    kiln_pose_sample(r->body, r->legs.clip, kiln_playback_time(r->body, &r->legs), &r->pose);
    kiln_pose_sample(r->body, r->arms.clip, kiln_playback_time(r->body, &r->arms), &r->aiming);
    kiln_pose_blend(r->body, &r->pose, &r->aiming, r->aim, r->upper_body);
    kiln_pose_resolve(r->body, &r->pose);
    kiln_affine world = kiln_affine_from(r->place),
                in_hand = kiln_attachment_matrix(&r->grip, &r->pose, &world);

    kiln_view view = {.eye = kiln_affine_point(&world, kiln_v3(-3, 1.2f, 2.9f)),
                      .target = kiln_affine_point(&world, kiln_v3(0, 1.05f, 0.3f))};
    kiln_begin_frame(renderer,
                     &(kiln_frame){.width = tick->width,
                                   .height = tick->height,
                                   .view = view,
                                   .environment = models[2].gpu,
                                   .ground = {.centre = r->place.translation, .radius = 9}});
    kiln_draw_light(renderer, &(kiln_light_desc){.shadows = KILN_SHADOWS_VOLUMES,
                                                 .direction = {0.4f, -0.7f, -0.6f},
                                                 .color = {1.3f, 1.15f, 1}});
    kiln_draw(renderer,
              &(kiln_draw_desc){.asset = models[0].gpu, .pose = &r->pose, .world = &world});
    kiln_draw(renderer, &(kiln_draw_desc){.asset = models[1].gpu, .world = &in_hand});
    require(kiln_end_frame(renderer, &error), "frame");
}

int main(int count, char **words) {
    const char *folder = count > 1 ? words[1] : "build_assets",
               *screenshot = count > 2 ? words[2] : NULL;
    kiln_window_options options = {
        .title = "Runner", .headless = screenshot, .frames = screenshot ? 50 : 0};
    kiln_window *window = kiln_window_open(&options, &error);
    require(window, "window");
    kiln_renderer *renderer = kiln_window_renderer(window);
    kiln_library *library = kiln_library_create(NULL, &error);
    require(library && kiln_mount(library, folder, &error), folder);
    const model models[3] = {load(renderer, library, "warden/warden.md5mesh"),
                             load(renderer, library, "blaster/blaster.x"),
                             load(renderer, library, "sky/dusk_sky.jpg")};
    const kiln_asset *body = models[0].asset;
    char *memory = malloc(2 * kiln_pose_size(body) + kiln_mask_count(body) * sizeof(float));
    require(memory, "memory");
    runner r = make_runner(body, memory);

    bool wants_to_aim = true;

    for (kiln_tick tick; kiln_window_tick(window, &tick);) {
        for (uint32_t i = 0; i < tick.press_count; i++) wants_to_aim ^= tick.presses[i] == ' ';
        for (uint32_t i = 0; i < tick.steps; i++) simulate(&r, wants_to_aim);
        if (!tick.skip_draw) draw(renderer, &tick, &r, models);
    }
    if (screenshot) require(kiln_window_screenshot(window, screenshot, &error), screenshot);

    for (int i = 0; i < 3; i++) kiln_unload(models[i].gpu);
    kiln_library_destroy(library);
    free(memory);
    kiln_window_close(window);
    return 0;
}
