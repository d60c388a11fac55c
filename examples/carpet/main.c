// kiln-carpet: a flight over an island, with nine spells against wyverns and their towers.
#include "game.h"

static const kiln_action ACTIONS[ACTION_COUNT] = {
    [FIREBALL] = {"fireball", "mouse:left key:1 key:f pad:right_trigger"},
    [LIGHTNING] = {"lightning", "key:2 pad:x"},
    [METEOR] = {"meteor", "key:3 pad:y"},
    [FROST] = {"frost", "key:4 pad:right_stick"},
    [QUAKE] = {"quake", "key:5 pad:left_stick"},
    [HEAL] = {"heal", "key:6 pad:up"},
    [SHIELD] = {"shield", "key:7 pad:left"},
    [HASTE] = {"haste", "key:8 key:left_shift pad:right"},
    [TELEPORT] = {"teleport", "key:9 key:t pad:down"},
    [CAST] = {"cast", "mouse:right key:r pad:left_trigger"},
    [NEXT] = {"next", "mouse:wheel_down key:e pad:right_shoulder"},
    [PREVIOUS] = {"previous", "mouse:wheel_up key:q pad:left_shoulder"},
    [FORWARD] = {"forward", "key:w pad:left_stick_up"},
    [BACK] = {"back", "key:s pad:left_stick_down"},
    [LEFT] = {"left", "key:a pad:left_stick_left"},
    [RIGHT] = {"right", "key:d pad:left_stick_right"},
    [RISE] = {"rise", "key:space pad:a"},
    [SINK] = {"sink", "key:c key:left_control pad:b"},
    [TURN_LEFT] = {"turn-left", "mouse:move_left key:left pad:right_stick_left"},
    [TURN_RIGHT] = {"turn-right", "mouse:move_right key:right pad:right_stick_right"},
    [LOOK_UP] = {"look-up", "mouse:move_up key:up pad:right_stick_up"},
    [LOOK_DOWN] = {"look-down", "mouse:move_down key:down pad:right_stick_down"},
    [PAUSE] = {"pause", "key:escape key:p pad:start"},
};

static const kiln_axis AXES[AXIS_COUNT] = {
    [ADVANCE] = {"advance", BACK, FORWARD}, [STRAFE] = {"strafe", LEFT, RIGHT},
    [CLIMB] = {"climb", SINK, RISE},        [TURN] = {"turn", TURN_LEFT, TURN_RIGHT},
    [TILT] = {"tilt", LOOK_DOWN, LOOK_UP},
};

// Allocates all the poses in one block. Each has the largest model's size, so that any slot can
// hold any enemy type.
static bool allocate_poses(game_state *game, kiln_error *error) {
    const kiln_asset *carpet = game->config.rider.model.asset, *mana = game->config.orb.model.asset;
    size_t size = kiln_pose_size(carpet);
    if (kiln_pose_size(mana) > size) size = kiln_pose_size(mana);
    for (uint32_t i = 0; i < game->config.enemy_type_count; i++)
        if (kiln_pose_size(game->config.enemy_types[i].model.asset) > size)
            size = kiln_pose_size(game->config.enemy_types[i].model.asset);
    game->pose_size = size;
    game->poses = game->context->allocator.allocate(game->context->allocator.context,
                                                    (2 * MAX_ENEMIES + 2) * size);
    if (!game->poses) {
        *error = (kiln_error){KILN_ERROR_MEMORY, "out of memory"};
        return false;
    }
    game->feedback.rider_pose = kiln_pose_make(carpet, game->poses + 2 * MAX_ENEMIES * size);
    game->feedback.orb_pose = kiln_pose_make(mana, game->poses + (2 * MAX_ENEMIES + 1) * size);
    return true;
}

static bool init_game(void *state, game_context *context, kiln_error *error) {
    game_state *game = state;
    game->context = context;
    game->world = kiln_stage_world(context->stage);
    kiln_stage_set_enabled(context->stage, kiln_find_node(context->scene, "parade", NULL),
                           context->is_title_screen);
    if (!read_config(context, &game->config, error) || !allocate_poses(game, error) ||
        !spawn_towers(game, error) || !init_minimap(game, error))
        return false;
    spawn_rider(game);
    init_game_mode(game);
    return true;
}

static void shutdown_game(void *state) {
    game_state *game = state;
    kiln_voice_stop(game->context->mixer, game->feedback.wind, 0.2f);
    kiln_unload(game->feedback.map);
    game->context->allocator.release(game->context->allocator.context, game->poses);
}

static void update_game(void *state, round_result *result) {
    game_state *game = state;
    update_rider(game);
    update_aim_target(game);
    update_spells(game);
    update_enemies(game);
    update_projectiles(game);
    update_orbs(game);
    update_game_mode(game, result);
    update_feedback(game);
}

int main(int argc, char **argv) {
    return run_game(argc, argv,
                    &(game_desc){.name = "carpet",
                                 .title = "The Six Towers",
                                 .input = {.actions = ACTIONS,
                                           .axes = AXES,
                                           .action_count = ACTION_COUNT,
                                           .axis_count = AXIS_COUNT},
                                 .state_size = sizeof(game_state),
                                 .max_software_height = 300,
                                 .init = init_game,
                                 .shutdown = shutdown_game,
                                 .update = update_game,
                                 .autoplay = update_autoplay,
                                 .draw = draw_game,
                                 .draw_hud = draw_hud,
                                 .report = report_game});
}
