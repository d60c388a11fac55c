// kiln-carpet: a flight over an island, with nine spells against wyverns and their towers.
#include "carpet.h"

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

// Each has room for the largest, so that a slot can hold any breed.
static bool make_poses(siege *s, kiln_error *error) {
    const kiln_asset *carpet = s->lore.rider.model.asset, *mana = s->lore.orb.model.asset;
    size_t size = kiln_pose_size(carpet);
    if (kiln_pose_size(mana) > size) size = kiln_pose_size(mana);
    for (uint32_t i = 0; i < s->lore.breed_count; i++)
        if (kiln_pose_size(s->lore.breeds[i].model.asset) > size)
            size = kiln_pose_size(s->lore.breeds[i].model.asset);
    s->pose_size = size;
    s->poses =
        s->round->allocator.allocate(s->round->allocator.context, (2 * MAX_ENEMIES + 2) * size);
    if (!s->poses) {
        *error = (kiln_error){KILN_ERROR_MEMORY, "out of memory"};
        return false;
    }
    s->show.rider_pose = kiln_pose_make(carpet, s->poses + 2 * MAX_ENEMIES * size);
    s->show.orb_pose = kiln_pose_make(mana, s->poses + (2 * MAX_ENEMIES + 1) * size);
    return true;
}

static bool begin(void *state, game_round *round, kiln_error *error) {
    siege *s = state;
    s->round = round;
    s->world = kiln_stage_world(round->stage);
    kiln_stage_set_enabled(round->stage, kiln_find_node(round->scene, "parade", NULL),
                           round->is_backdrop);
    if (!read_lore(round, &s->lore, error) || !make_poses(s, error) || !raise_towers(s, error) ||
        !begin_minimap(s, error))
        return false;
    begin_rider(s);
    begin_campaign(s);
    return true;
}

static void end(void *state) {
    siege *s = state;
    kiln_voice_stop(s->round->mixer, s->show.wind, 0.2f);
    kiln_unload(s->show.map);
    s->round->allocator.release(s->round->allocator.context, s->poses);
}

static void step(void *state, standing *result) {
    siege *s = state;
    step_rider(s);
    mark_enemy(s);
    step_spells(s);
    step_enemies(s);
    step_missiles(s);
    step_orbs(s);
    step_campaign(s, result);
    step_feedback(s);
}

int main(int count, char **words) {
    return run_game(count, words,
                    &(game){.name = "carpet",
                            .title = "The Six Towers",
                            .input = {.actions = ACTIONS,
                                      .axes = AXES,
                                      .action_count = ACTION_COUNT,
                                      .axis_count = AXIS_COUNT},
                            .state_size = sizeof(siege),
                            .software_rows = 300,
                            .begin = begin,
                            .end = end,
                            .step = step,
                            .autoplay = fly_by_itself,
                            .draw = draw_siege,
                            .draw_hud = draw_siege_hud,
                            .report = report_siege});
}
