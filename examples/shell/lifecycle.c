// Starts and ends rounds, and implements the game context's helpers.
//
// A round is one play-through of the game. Its stage is the running instance of the scene.
#include "app.h"

// Returns the time from the start of `step` to the interpolated moment being drawn.
float seconds_since(const game_context *context, uint32_t step, float blend) {
    return kiln_max((float)(context->steps - step) - 1 + blend, 0) * KILN_STEP_SECONDS;
}

// Returns a uniform number in [min, max) from a 64-bit linear congruential generator.
float random_range(game_context *context, float min, float max) {
    context->random_state = context->random_state * 6364136223846793005u + 1442695040888963407u;
    return min + (max - min) * (float)(context->random_state >> 40) / 0x1p24f;
}

kiln_vec3 random_direction(game_context *context) {
    float y = random_range(context, -1, 1), angle = random_range(context, 0, TWO_PI),
          radius = sqrtf(1 - y * y);
    return kiln_v3(radius * cosf(angle), y, radius * sinf(angle));
}

kiln_loaded_asset get_asset_property(const game_context *context, const kiln_entity *entity,
                                     const char *name) {
    return kiln_stage_asset(context->stage, kiln_property_link(context->scene, entity, name));
}

void end_round(app_state *app) {
    if (app->state && app->game->shutdown) app->game->shutdown(app->state);
    app->context.allocator.release(app->context.allocator.context, app->state);
    kiln_stage_close(app->context.stage);
    app->state = NULL;
    app->context.stage = NULL;
}

// Ends any current round, reseeds, opens a new stage, starts the music and initialises the game.
bool begin_round(app_state *app, bool is_title_screen, kiln_error *error) {
    game_context *context = &app->context;
    end_round(app);
    app->bytes_between_rounds = app->allocated_bytes;
    if (!app->bytes_before_play) app->bytes_before_play = app->allocated_bytes;
    app->result = (round_result){0};
    app->steps_since_outcome = context->steps = 0;
    app->context.is_title_screen = is_title_screen;
    // The title screen does not use up a seed, so skipping it changes nothing.
    context->random_state =
        0x9E3779B97F4A7C15u * (is_title_screen ? 0 : (uint64_t)app->flags.seed + app->rounds++);
    kiln_asset_source source = kiln_library_source(app->library);
    context->stage = kiln_stage_open(context->scene,
                                     &(kiln_stage_options){.renderer = context->renderer,
                                                           .mixer = context->mixer,
                                                           .source = &source,
                                                           .allocator = context->allocator,
                                                           .spare_bodies = 1024},
                                     error);
    if (!context->stage) return false;
    const kiln_asset *music = get_asset_property(context, context->game_entity, "music").asset;
    kiln_play_sound(context->mixer, &(kiln_voice_options){.sound = music,
                                                          .group = KILN_GROUP_MUSIC,
                                                          .loop = true,
                                                          .priority = 100,
                                                          .fade_in = 1});
    app->state = context->allocator.allocate(context->allocator.context, app->game->state_size);
    if (!app->state) snprintf(error->message, sizeof error->message, "out of memory");
    return app->state && app->game->init(app->state, context, error);
}
