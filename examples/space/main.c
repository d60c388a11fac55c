// kiln-space: fly a fighter through a swarm, and destroy the stations that launch it.
#include "game.h"

static const kiln_action ACTIONS[ACTION_COUNT] = {
    [FORWARD] = {"forward", "key:w pad:left_stick_up"},
    [BACK] = {"back", "key:s pad:left_stick_down"},
    [LEFT] = {"left", "key:a pad:left_stick_left"},
    [RIGHT] = {"right", "key:d pad:left_stick_right"},
    [RISE] = {"rise", "key:r pad:y"},
    [SINK] = {"sink", "key:c pad:b"},
    [TURN_LEFT] = {"turn-left", "key:left mouse:move_left pad:right_stick_left"},
    [TURN_RIGHT] = {"turn-right", "key:right mouse:move_right pad:right_stick_right"},
    [TURN_UP] = {"turn-up", "key:up mouse:move_up pad:right_stick_up"},
    [TURN_DOWN] = {"turn-down", "key:down mouse:move_down pad:right_stick_down"},
    [ROLL_LEFT] = {"roll-left", "key:q pad:left_shoulder"},
    [ROLL_RIGHT] = {"roll-right", "key:e pad:right_shoulder"},
    [BOOST] = {"boost", "key:left_shift pad:left_trigger"},
    [FIRE] = {"fire", "mouse:left key:space pad:right_trigger"},
    [MISSILE] = {"missile", "mouse:right key:f pad:a pad:right_stick"},
    [PAUSE] = {"pause", "key:escape pad:start"},
};

static const kiln_axis AXES[AXIS_COUNT] = {
    [THRUST] = {"thrust", BACK, FORWARD},    [SLIDE] = {"slide", LEFT, RIGHT},
    [LIFT] = {"lift", SINK, RISE},           [YAW] = {"yaw", TURN_LEFT, TURN_RIGHT},
    [PITCH] = {"pitch", TURN_DOWN, TURN_UP}, [ROLL] = {"roll", ROLL_LEFT, ROLL_RIGHT},
};

int main(int argc, char **argv) {
    static const game_desc space = {
        .name = "space",
        .title = "Nebula Raid",
        .input = {.actions = ACTIONS,
                  .axes = AXES,
                  .action_count = ACTION_COUNT,
                  .axis_count = AXIS_COUNT},
        .state_size = sizeof(game_state),
        .max_software_height = 360,
        .init = init_game,
        .update = update_game,
        .autoplay = update_autoplay,
        .draw = draw_game,
        .draw_hud = draw_hud,
        .report = report_game,
    };
    return run_game(argc, argv, &space);
}
