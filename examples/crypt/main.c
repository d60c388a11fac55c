// kiln-crypt: a first-person level of monsters, doors and crates.
#include "crypt.h"

// The mouse has actions of its own, since it gives a distance where a stick gives a speed.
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

static bool begin(void *state, game_round *round, kiln_error *error) {
    // Each may rely on those before it.
    static void (*const loaders[])(crypt *) = {
        load_weapons, load_breeds, load_rooms,    survey_floor, load_crates,
        load_doors,   load_player, load_monsters, load_pickups, load_quest};
    crypt *c = state;
    c->round = round;
    c->world = kiln_stage_world(round->stage);
    for (size_t i = 0; i < COUNT_OF(loaders) && !*c->mistake.message; i++) loaders[i](c);
    if (*c->mistake.message) *error = c->mistake;
    return !*c->mistake.message;
}

static void end(void *state) {
    crypt *c = state;
    free_monsters(c);
    give_back(c, c->hand.pose_memory);
    kiln_physics_destroy(c->physics);
}

static void step(void *state, standing *result) {
    crypt *c = state;
    step_doors(c);
    step_crates(c);
    step_player(c);
    step_monsters(c);
    step_shots(c);
    step_pickups(c);
    step_quest(c, result);
}

static void draw(void *state, kiln_frame *frame, float blend) {
    crypt *c = state;
    const game_round *round = c->round;
    if (!round->is_backdrop) frame->view = view_of_player(c, blend);
    // Stonework fills the picture, and with no GPU it is its pixels that take the time.
    if (round->effects == KILN_QUALITY_LOW && kiln_renderer_caps(round->renderer)->is_software) {
        frame->quality.render_scale = 0.55f;
        frame->render_settings.fog = (kiln_fog){0};
    }
    kiln_begin_frame(round->renderer, frame);
    cull_rooms(c, frame);
    draw_lamps(c, frame);
    draw_doors(c, blend);
    if (!round->is_backdrop) draw_hand(c, &frame->view, blend);
    draw_monsters(c, blend);
    draw_crates(c, blend);
    draw_pickups(c, blend);
    draw_shots(c, blend);
    draw_bursts(&c->bursts, round, blend);
    kiln_stage_draw(round->stage, frame->view.eye, blend);
}

static void print_place(FILE *stream, const char *name, ptrdiff_t index, kiln_vec3 at) {
    fprintf(stream, "%s-%td %.9g %.9g %.9g", name, index, at.x, at.y, at.z);
}

static void report(const void *state, FILE *stream) {
    const crypt *c = state;
    const player *p = &c->player;
    const quest *q = &c->quest;
    fprintf(stream, "position %.9g %.9g %.9g\nyaw %.9g\npitch %.9g\nhealth %.9g\nbombs %u\n",
            p->body.position.x, p->body.position.y, p->body.position.z, p->yaw, p->pitch, p->health,
            p->bombs);
    fprintf(stream, "least-health %.9g\nobjective %u\nkills %u\nrelics %u\nshots %u\n",
            p->least_health, q->current, q->kills, q->relics, c->shots.count);
    EACH(const breed, kind, c->breeds) {
        for (int i = 0; i < BEHAVIOUR_COUNT; i++)
            fprintf(stream, "entered-%s-%s %u\n", kind->name, BEHAVIOUR_NAMES[i], kind->entries[i]);
    }
    EACH(const monster, m, c->monsters) {
        print_place(stream, "monster", m - c->monsters.items, m->body.position);
        fprintf(stream, " %s %s %.9g\n", m->kind->name,
                m->rises_on ? "buried" : BEHAVIOUR_NAMES[m->state], m->health);
    }
    EACH(const crate, box, c->crates) {
        print_place(stream, "crate", box - c->crates.items, box->now.position);
        fprintf(stream, " %s %.9g\n",
                box->is_gone      ? "gone"
                : box->now.asleep ? "still"
                                  : "moving",
                kiln_quat_rotate(box->now.rotation, UP).y);
    }
    EACH(const doorway, door, c->doors)
        fprintf(stream, "door-%td %.9g\n", door - c->doors.items, door->openness);
}

int main(int count, char **words) {
    static const game crypt_game = {.name = "crypt",
                                    .title = "The Cinder Crypt",
                                    .input = {.actions = ACTIONS,
                                              .axes = AXES,
                                              .action_count = ACTION_COUNT,
                                              .axis_count = AXIS_COUNT},
                                    .state_size = sizeof(crypt),
                                    .software_rows = 300,
                                    .begin = begin,
                                    .end = end,
                                    .step = step,
                                    .autoplay = autoplay,
                                    .draw = draw,
                                    .draw_hud = draw_display,
                                    .report = report};
    return run_game(count, words, &crypt_game);
}
