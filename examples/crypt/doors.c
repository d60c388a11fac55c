// Doorways, which join rooms. A door's panel slides into the floor when someone comes near, unless
// it is locked.
#include "game.h"

static kiln_bounds panel_bounds(const doorway *door) {
    return door->panel.asset->model.items->bounds;
}

// Returns the panel's transform, lowered by the smoothstep of `openness`.
static kiln_affine panel_transform(const doorway *door, float openness) {
    kiln_affine transform = door->transform;
    float eased = openness * openness * (3 - 2 * openness);
    transform.m[1][3] -= eased * (panel_bounds(door).max.y + 0.01f);
    return transform;
}

// Adds the panel to both the collision world and the physics simulation.
static void add_door_bodies(game_state *game, doorway *door) {
    kiln_error error = {0};
    door->body = kiln_world_add(game->world,
                                &(kiln_body_options){.asset = door->panel.asset,
                                                     .transform = &door->transform,
                                                     .layers = DOORS},
                                &error);
    kiln_rigid_body_options box = make_box_body(door->panel.asset, &door->transform);
    box.motion = KILN_STATIC;
    door->rigid = kiln_physics_add(game->physics, &box, &error);
    if (*error.message) report_error(game, "a door cannot be created: %s", error.message);
}

void load_doors(game_state *game) {
    EACH_ENTITY(e, game, "doorway", game->doors) {
        doorway *door = &game->doors.items[game->doors.count++];
        *door = (doorway){.node = e->node,
                          .transform = kiln_stage_world_transform(game->context->stage, e->node),
                          .sound = get_asset_property(game->context, e, "sound"),
                          .required_signals = read_signals(game, e, "needs"),
                          .locked_text = read_text(game, e, "text"),
                          .seconds = kiln_max(read_number(game, e, "seconds", 1), STEP),
                          .range = read_number(game, e, "reach", 3)};
        for (int side = 0; side < 2; side++)
            door->sides[side] =
                room_at(game, kiln_affine_point(&door->transform, kiln_v3(0, 0, side ? 1 : -1)));
        if (!door->sides[0] || !door->sides[1])
            report_error(game, "the doorway at x = %g, z = %g needs a room on each side",
                         door->transform.m[0][3], door->transform.m[2][3]);
        if (*read_text(game, e, "leaf")) door->panel = read_model(game, e, "leaf");
        if (door->panel.asset) add_door_bodies(game, door);
        door->openness = door->previous_openness = !door->panel.asset;
    }
}

// Returns true if the door is unlocked and the player or an active monster is near. It shows a
// locked door's message to a player who faces it.
static bool should_open(game_state *game, const doorway *door, kiln_vec3 position) {
    bool has_player = kiln_distance(game->player.body.position, position) < door->range;
    if (!are_signals_raised(game, door->required_signals)) {
        if (kiln_distance(game->player.body.position, position) < door->range / 2 + 0.5f &&
            fabsf(angle_difference(game->player.yaw, yaw_from_direction(horizontal_direction(
                                                         game->player.eye, position)))) < 1)
            show_notice(game, door->locked_text);
        return false;
    }
    if (has_player) return true;
    EACH(const monster, m, game->monsters) {
        if (is_alive(m) && m->state != IDLE &&
            kiln_distance(m->body.position, position) < door->range)
            return true;
    }
    // Stay open while a crate is in the doorway.
    kiln_capsule gap = {kiln_add_scaled(position, UP, 0.5f), kiln_add_scaled(position, UP, 2),
                        0.5f};
    return door->openness == 1 &&
           kiln_world_overlap_capsule(game->world, &gap, (kiln_filter){.mask = CRATES}, NULL, 0);
}

void update_doors(game_state *game) {
    EACH(doorway, door, game->doors) {
        if (!door->panel.asset) continue;
        kiln_vec3 position = kiln_affine_column(&door->transform, 3);
        bool opens = should_open(game, door, position);
        if (opens != door->is_opening) play_sound_at(game->context, door->sound, position, 3);
        door->is_opening = opens;
        door->previous_openness = door->openness;
        door->openness = kiln_clamp(door->openness + (opens ? STEP : -STEP) / door->seconds, 0, 1);
        if (door->openness == door->previous_openness) continue;
        kiln_affine transform = panel_transform(door, door->openness);
        kiln_rigid_body_state box = make_box_body(door->panel.asset, &transform).state;
        kiln_world_move(game->world, door->body, &transform);
        kiln_physics_set(game->physics, door->rigid, &box);
    }
}

// Hides the doorways between culled rooms and draws the other panels, tinted red while locked.
void draw_doors(game_state *game, float blend) {
    const kiln_vec4 locked = {1.3f, 0.35f, 0.3f, 1}, unlocked = {1, 1, 1, 1};
    EACH(const doorway, door, game->doors) {
        bool is_visible = door->sides[0]->is_visible || door->sides[1]->is_visible;
        kiln_stage_set_hidden(game->context->stage, door->node, !is_visible);
        if (!is_visible || door->openness == 1) continue;
        kiln_affine transform = panel_transform(
            door, door->previous_openness + (door->openness - door->previous_openness) * blend);
        kiln_draw(game->context->renderer,
                  &(kiln_draw_desc){
                      .asset = door->panel.gpu,
                      .world = &transform,
                      .tint = are_signals_raised(game, door->required_signals) ? unlocked : locked,
                      .casts_no_shadow = true});
    }
}
