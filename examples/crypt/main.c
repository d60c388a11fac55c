// kiln-crypt: a first-person level of monsters, doors and crates.
#include "game.h"

// The mouse has its own actions, since it gives a distance whereas a stick gives a speed.
static const kiln_action ACTIONS[ACTION_COUNT] = {
    [FORWARD] = {"forward", "key:w pad:left_stick_up"},
    [BACK] = {"back", "key:s pad:left_stick_down"},
    [LEFT] = {"left", "key:a pad:left_stick_left"},
    [RIGHT] = {"right", "key:d pad:left_stick_right"},
    [JUMP] = {"jump", "key:space pad:a"},
    [DASH] = {"dash", "key:left_shift pad:left_shoulder pad:b"},
    [FIRE] = {"fire", "mouse:left key:f pad:right_trigger"},
    [BOMB] = {"bomb", "mouse:right key:e pad:left_trigger"},
    [PAUSE] = {"pause", "key:escape pad:start"},
    [TURN_LEFT] = {"turn-left", "key:left pad:right_stick_left"},
    [TURN_RIGHT] = {"turn-right", "key:right pad:right_stick_right"},
    [LOOK_DOWN] = {"look-down", "key:down pad:right_stick_down"},
    [LOOK_UP] = {"look-up", "key:up pad:right_stick_up"},
    [MOUSE_LEFT] = {"aim-left", "mouse:move_left"},
    [MOUSE_RIGHT] = {"aim-right", "mouse:move_right"},
    [MOUSE_DOWN] = {"aim-down", "mouse:move_down"},
    [MOUSE_UP] = {"aim-up", "mouse:move_up"},
};

static const kiln_axis AXES[AXIS_COUNT] = {
    [WALK] = {"walk", BACK, FORWARD},
    [STRAFE] = {"strafe", LEFT, RIGHT},
    [TURN] = {"turn", TURN_LEFT, TURN_RIGHT},
    [TILT] = {"tilt", LOOK_DOWN, LOOK_UP},
    [MOUSE_TURN] = {"aim-across", MOUSE_LEFT, MOUSE_RIGHT},
    [MOUSE_TILT] = {"aim-along", MOUSE_DOWN, MOUSE_UP},
};

static bool init_game(void *state, game_context *context, kiln_error *error) {
    // Each loader may depend on the ones before it.
    static void (*const loaders[])(game_state *) = {
        load_weapons, load_monster_types, load_rooms,    build_nav_grid, load_crates,
        load_doors,   load_player,        load_monsters, load_pickups,   load_quest};
    game_state *game = state;
    game->context = context;
    game->world = kiln_stage_world(context->stage);
    for (size_t i = 0; i < COUNT_OF(loaders) && !*game->error.message; i++) loaders[i](game);
    if (*game->error.message) *error = game->error;
    return !*game->error.message;
}

static void shutdown_game(void *state) {
    game_state *game = state;
    free_monsters(game);
    game_free(game, game->viewmodel.pose_memory);
    kiln_physics_destroy(game->physics);
}

static void update_game(void *state, round_result *result) {
    game_state *game = state;
    update_doors(game);
    update_crates(game);
    update_player(game);
    update_monsters(game);
    update_projectiles(game);
    update_pickups(game);
    update_quest(game, result);
}

static void draw_game(void *state, kiln_frame *frame, float blend) {
    game_state *game = state;
    const game_context *context = game->context;
    if (!context->is_title_screen) frame->view = player_view(game, blend);
    // Walls cover the whole screen, and a software rasteriser is fill-rate bound.
    if (context->quality == KILN_QUALITY_LOW &&
        kiln_renderer_caps(context->renderer)->is_software) {
        frame->quality.render_scale = 0.55f;
        frame->render_settings.fog = (kiln_fog){0};
    }
    kiln_begin_frame(context->renderer, frame);
    cull_rooms(game, frame);
    draw_lights(game, frame);
    draw_doors(game, blend);
    if (!context->is_title_screen) draw_viewmodel(game, &frame->view, blend);
    draw_monsters(game, blend);
    draw_crates(game, blend);
    draw_pickups(game, blend);
    draw_projectiles(game, blend);
    draw_effects(&game->effects, context, blend);
    kiln_stage_draw(context->stage, frame->view.eye, blend);
}

static void print_position(FILE *stream, const char *name, ptrdiff_t index, kiln_vec3 position) {
    fprintf(stream, "%s-%td %.9g %.9g %.9g", name, index, position.x, position.y, position.z);
}

static void report_game(const void *state, FILE *stream) {
    const game_state *game = state;
    const player *p = &game->player;
    const quest *q = &game->quest;
    fprintf(stream, "position %.9g %.9g %.9g\nyaw %.9g\npitch %.9g\nhealth %.9g\nbombs %u\n",
            p->body.position.x, p->body.position.y, p->body.position.z, p->yaw, p->pitch, p->health,
            p->bombs);
    fprintf(stream, "least-health %.9g\nobjective %u\nkills %u\nrelics %u\nshots %u\n",
            p->min_health, q->current, q->kills, q->relics, game->projectiles.count);
    EACH(const monster_type, type, game->monster_types) {
        for (int i = 0; i < AI_STATE_COUNT; i++)
            fprintf(stream, "entered-%s-%s %u\n", type->name, AI_STATE_NAMES[i],
                    type->state_counts[i]);
    }
    EACH(const monster, m, game->monsters) {
        print_position(stream, "monster", m - game->monsters.items, m->body.position);
        fprintf(stream, " %s %s %.9g\n", m->type->name,
                m->spawn_signals ? "buried" : AI_STATE_NAMES[m->state], m->health);
    }
    EACH(const crate, box, game->crates) {
        print_position(stream, "crate", box - game->crates.items, box->current.position);
        fprintf(stream, " %s %.9g\n",
                box->is_destroyed     ? "gone"
                : box->current.asleep ? "still"
                                      : "moving",
                kiln_quat_rotate(box->current.rotation, UP).y);
    }
    EACH(const doorway, door, game->doors)
        fprintf(stream, "door-%td %.9g\n", door - game->doors.items, door->openness);
}

int main(int argc, char **argv) {
    static const game_desc crypt_game = {.name = "crypt",
                                         .title = "The Cinder Crypt",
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
                                         .report = report_game};
    return run_game(argc, argv, &crypt_game);
}
