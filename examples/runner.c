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
    float *upper_body, aim; // the joint mask, and the blend weight of the aim pose
    kiln_attachment grip;
    kiln_transform transform;
} runner;

static kiln_error error;

// Prints the last error and exits if `condition` is false.
static void require(bool condition, const char *subject) {
    if (condition) return;
    fprintf(stderr, "%s: error: %s\n", subject, error.message);
    exit(1);
}

// Loads an asset from the library and uploads it to the GPU.
static model load_model(kiln_renderer *renderer, kiln_library *library, const char *name) {
    kiln_asset_source source = kiln_library_source(library);
    model loaded = {kiln_acquire(library, name, &error), NULL};
    require(loaded.asset &&
                (loaded.gpu = kiln_upload_from(renderer, loaded.asset, &source, &error)),
            name);
    return loaded;
}

// Looks up the clips and joints. `memory` must have room for two poses and a joint mask.
static runner create_runner(const kiln_asset *body, char *memory) {
    uint32_t run = kiln_find_clip(body, "run_forward", &error),
             aim = kiln_find_clip(body, "aim", &error);
    uint32_t spine = kiln_find_node(body, "spine", &error);
    runner character = {.body = body,
                        .legs = kiln_play(body, run, KILN_LOOP, 1),
                        .arms = kiln_play(body, aim, KILN_LOOP, 1),
                        .pose = kiln_pose_make(body, memory),
                        .aiming = kiln_pose_make(body, memory + kiln_pose_size(body)),
                        .upper_body = (float *)(memory + 2 * kiln_pose_size(body)),
                        .transform = kiln_transform_identity()};
    require(run != KILN_NONE && aim != KILN_NONE && spine != KILN_NONE &&
                kiln_attach(body, "grip.r", NULL, &character.grip, &error),
            "warden");
    kiln_mask_body_part(body, spine, 1, character.upper_body);
    return character;
}

// Runs one fixed step: advances the clips, applies root motion and prints animation events.
static void update(runner *character, bool wants_to_aim) {
    const float turn_rate = 0.6f, aim_rate = 4;
    kiln_playback_step step = kiln_advance(character->body, &character->legs, KILN_STEP_SECONDS);
    kiln_advance(character->body, &character->arms, KILN_STEP_SECONDS);
    kiln_transform *transform = &character->transform;
    transform->translation =
        kiln_add(transform->translation, kiln_quat_rotate(transform->rotation, step.displacement));
    kiln_quat rotation =
        kiln_quat_from_axis(kiln_v3(0, 1, 0), step.turn + turn_rate * KILN_STEP_SECONDS);
    transform->rotation = kiln_quat_normalize(kiln_quat_multiply(transform->rotation, rotation));
    for (const kiln_event *event; (event = kiln_next_event(character->body, &step));)
        printf("%s at %.2f %.2f\n", kiln_string(character->body, event->name),
               transform->translation.x, transform->translation.z);
    character->aim = kiln_clamp(
        character->aim + (wants_to_aim ? aim_rate : -aim_rate) * KILN_STEP_SECONDS, 0, 1);
}

// Layers the aim pose over the run, and draws the frame. `models` holds the body, the gun and the
// sky.
static void draw(kiln_renderer *renderer, const kiln_tick *tick, runner *character,
                 const model models[3]) {
    kiln_pose_sample(character->body, character->legs.clip,
                     kiln_playback_time(character->body, &character->legs), &character->pose);
    kiln_pose_sample(character->body, character->arms.clip,
                     kiln_playback_time(character->body, &character->arms), &character->aiming);
    kiln_pose_blend(character->body, &character->pose, &character->aiming, character->aim,
                    character->upper_body);
    kiln_pose_resolve(character->body, &character->pose);
    kiln_affine world = kiln_affine_from(character->transform),
                in_hand = kiln_attachment_matrix(&character->grip, &character->pose, &world);

    kiln_view view = {.eye = kiln_affine_point(&world, kiln_v3(-3, 1.2f, 2.9f)),
                      .target = kiln_affine_point(&world, kiln_v3(0, 1.05f, 0.3f))};
    kiln_begin_frame(renderer, &(kiln_frame){.width = tick->width,
                                             .height = tick->height,
                                             .view = view,
                                             .environment = models[2].gpu,
                                             .ground = {.centre = character->transform.translation,
                                                        .radius = 9}});
    kiln_draw_light(renderer, &(kiln_light_desc){.shadows = KILN_SHADOWS_VOLUMES,
                                                 .direction = {0.4f, -0.7f, -0.6f},
                                                 .color = {1.3f, 1.15f, 1}});
    kiln_draw(renderer,
              &(kiln_draw_desc){.asset = models[0].gpu, .pose = &character->pose, .world = &world});
    kiln_draw(renderer, &(kiln_draw_desc){.asset = models[1].gpu, .world = &in_hand});
    require(kiln_end_frame(renderer, &error), "frame");
}

int main(int argc, char **argv) {
    const char *folder = argc > 1 ? argv[1] : "build_assets",
               *screenshot = argc > 2 ? argv[2] : NULL;
    kiln_window_options options = {
        .title = "Runner", .headless = screenshot, .frames = screenshot ? 50 : 0};
    kiln_window *window = kiln_window_open(&options, &error);
    require(window, "window");
    kiln_renderer *renderer = kiln_window_renderer(window);
    kiln_library *library = kiln_library_create(NULL, &error);
    require(library && kiln_mount(library, folder, &error), folder);
    const model models[3] = {load_model(renderer, library, "warden/warden.md5mesh"),
                             load_model(renderer, library, "blaster/blaster.x"),
                             load_model(renderer, library, "sky/dusk_sky.jpg")};
    const kiln_asset *body = models[0].asset;
    char *memory = malloc(2 * kiln_pose_size(body) + kiln_mask_count(body) * sizeof(float));
    require(memory, "memory");
    runner character = create_runner(body, memory);

    bool wants_to_aim = true;

    for (kiln_tick tick; kiln_window_tick(window, &tick);) {
        for (uint32_t i = 0; i < tick.press_count; i++) wants_to_aim ^= tick.presses[i] == ' ';
        for (uint32_t i = 0; i < tick.steps; i++) update(&character, wants_to_aim);
        if (!tick.skip_draw) draw(renderer, &tick, &character, models);
    }
    if (screenshot) require(kiln_window_screenshot(window, screenshot, &error), screenshot);

    for (int i = 0; i < 3; i++) kiln_unload(models[i].gpu);
    kiln_library_destroy(library);
    free(memory);
    kiln_window_close(window);
    return 0;
}
