// The player: mouse look, movement, weapons and damage.
#include "game.h"

static const float EYE_HEIGHT = 1.62f, STICK_RADIANS = 3.2f; // metres; radians per second

void load_player(game_state *game) {
    const kiln_entity *e = kiln_next_entity(game->context->scene, "player", NULL);
    if (!e) {
        report_error(game, "the level has no player");
        return;
    }
    player *p = &game->player;
    *p = (player){.max_health = kiln_max(read_number(game, e, "health", 100), 1),
                  .speed = read_number(game, e, "speed", 5),
                  .jump_speed = read_number(game, e, "jump", 5),
                  .dash_speed = read_number(game, e, "dash.speed", 15),
                  .dash_interval = kiln_max(read_number(game, e, "dash.interval", 1), STEP),
                  .weak_spot = read_number(game, e, "weak-spot", 1),
                  .max_bombs = read_count(game, e, "most-bombs", 9),
                  .weapons = {find_weapon(game, read_text(game, e, "weapons.0")),
                              find_weapon(game, read_text(game, e, "weapons.1"))},
                  .step_sound = get_asset_property(game->context, e, "step-sound"),
                  .hurt_sound = get_asset_property(game->context, e, "hurt-sound"),
                  .empty_sound = get_asset_property(game->context, e, "empty-sound"),
                  .dash_sound = get_asset_property(game->context, e, "dash.sound"),
                  .body = kiln_character_make(entity_position(game, e)),
                  .bombs = read_count(game, e, "bombs", 0)};
    p->health = p->min_health = p->health_trail = p->max_health;
    p->yaw = p->previous_yaw = entity_yaw(game, e);
    p->eye = p->previous_eye = kiln_add_scaled(p->body.position, UP, EYE_HEIGHT);
    p->body.radius = 0.4f;
    p->body.step_height = STEP_HEIGHT;
    p->body.gravity = 16;
    load_viewmodel(game, e);
}

// Returns this step's rotation on one axis. Stick input is squared for fine aim, and slows over a
// monster as aim assist. Mouse input is used as it is.
static float look_delta(const game_state *game, enum axis stick, enum axis mouse,
                        float stick_factor) {
    float deflection = kiln_axis_value(game->context->input, stick);
    return deflection * fabsf(deflection) * stick_factor * STICK_RADIANS * STEP *
               (game->player.aim_target ? 0.45f : 1) +
           kiln_axis_value(game->context->input, mouse) * MOUSE_RADIANS;
}

static void update_look(game_state *game, player *p) {
    const float max_pitch = 1.45f;
    kiln_vec2 speed = game->context->look_speed;
    p->yaw = angle_difference(0, p->yaw - speed.x * look_delta(game, TURN, MOUSE_TURN, 1));
    p->pitch = kiln_clamp(p->pitch + speed.y * look_delta(game, TILT, MOUSE_TILT, 0.6f), -max_pitch,
                          max_pitch);
}

// Removes the part of a velocity that points into a touching monster, since monsters are not in the
// collision world.
static kiln_vec3 slide_past_monsters(const game_state *game, kiln_vec3 velocity) {
    const kiln_character *body = &game->player.body;
    EACH(const monster, m, game->monsters) {
        if (!is_alive(m) ||
            kiln_distance(m->body.position, body->position) > monster_radius(m) + body->radius)
            continue;
        kiln_vec3 toward = horizontal_direction(body->position, m->body.position);
        velocity = kiln_add_scaled(velocity, toward, -kiln_max(kiln_dot(velocity, toward), 0));
    }
    return velocity;
}

// Walks, dashes and jumps with the character controller, and plays footsteps.
static void update_movement(game_state *game, player *p) {
    const kiln_input *input = game->context->input;
    kiln_vec3 forward = direction_from_angles(p->yaw, 0),
              desired_velocity =
                  kiln_add_scaled(kiln_scale(forward, kiln_axis_value(input, WALK)),
                                  kiln_cross(forward, UP), kiln_axis_value(input, STRAFE));
    if (kiln_length(desired_velocity) > 1) desired_velocity = kiln_normalize(desired_velocity);
    p->walk_velocity = kiln_lerp(p->walk_velocity, kiln_scale(desired_velocity, p->speed),
                                 (p->body.on_ground ? 11 : 4) * STEP);
    if (kiln_action_pressed(input, DASH) && p->dash_cooldown == 0) {
        p->dash_velocity = kiln_scale(
            kiln_length(desired_velocity) > 0 ? kiln_normalize(desired_velocity) : forward,
            p->dash_speed);
        p->dash_cooldown = p->dash_interval;
        play_sound(game->context, p->dash_sound, 0.7f);
    }
    p->dash_velocity = kiln_scale(p->dash_velocity, 1 - 7 * STEP);
    kiln_vec3 velocity = slide_past_monsters(game, kiln_add(p->walk_velocity, p->dash_velocity));
    kiln_character_move(game->world, &p->body, velocity,
                        kiln_action_held(input, JUMP) ? p->jump_speed : 0, STEP);
    push_crates(game, &p->body, kiln_scale(velocity, 0.6f));
    float strides =
        p->strides + (p->body.on_ground ? kiln_length(p->walk_velocity) * STEP / 2.1f : 0);
    if (floorf(strides) > floorf(p->strides)) play_sound(game->context, p->step_sound, 0.35f);
    p->strides = strides;
}

// Returns a point that appears at the weapon's tip, but is far enough away that a projectile does
// not fill the view.
static kiln_vec3 projectile_origin(const game_state *game, kiln_vec3 target) {
    const player *p = &game->player;
    kiln_vec3 direction = kiln_add_scaled(direction_from_angles(p->yaw, p->pitch - 0.2f),
                                          direction_from_angles(p->yaw - TWO_PI / 4, 0), 0.25f),
              muzzle = kiln_add_scaled(p->eye, direction,
                                       kiln_min(kiln_distance(p->eye, target) / 2, 1));
    return has_line_of_sight(game, p->eye, muzzle) ? muzzle : p->eye;
}

// Fires each weapon whose button is held, from the viewmodel toward the point under the crosshair.
static void update_weapons(game_state *game, player *p) {
    static const enum action triggers[] = {FIRE, BOMB};
    kiln_vec3 forward = direction_from_angles(p->yaw, p->pitch);
    trace_result aim =
        trace(game, (kiln_segment){p->eye, kiln_add_scaled(p->eye, forward, 40)}, true);
    p->aim_target = aim.victim;
    for (size_t i = 0; i < COUNT_OF(triggers); i++) {
        const weapon *source_weapon = p->weapons[i];
        if (p->cooldowns[i] > 0 || !kiln_action_held(game->context->input, triggers[i])) continue;
        p->cooldowns[i] = source_weapon->interval;
        if (p->bombs < source_weapon->cost) {
            play_sound(game->context, p->empty_sound, 0.4f);
            show_notice(game, "No bombs left");
            continue;
        }
        p->bombs -= source_weapon->cost;
        p->recoil = kiln_max(p->recoil, source_weapon->kick);
        game->viewmodel.last_shot = game->context->steps;
        fire_weapon(game, source_weapon, projectile_origin(game, aim.hit.position),
                    aim.hit.position, true);
        play_sound(game->context, source_weapon->sound, 0.6f);
        alert_monsters(game, p->eye);
    }
}

// Reduces a value at `rate` per second, down to 0.
static void decay(float *value, float rate) { *value = kiln_max(*value - rate * STEP, 0); }

void update_player(game_state *game) {
    player *p = &game->player;
    p->previous_eye = p->eye, p->previous_yaw = p->yaw, p->previous_pitch = p->pitch;
    decay(&p->cooldowns[0], 1), decay(&p->cooldowns[1], 1), decay(&p->dash_cooldown, 1);
    decay(&p->recoil, 1 + 8 * p->recoil), decay(&p->shake, 2.2f);
    decay(&p->damage_flash, 1.2f), decay(&p->hit_marker, 5), decay(&p->invulnerable_seconds, 1);
    p->health_trail = kiln_max(p->health_trail - 25 * STEP, p->health);
    if (p->health > 0) {
        update_look(game, p);
        update_movement(game, p);
    }
    // The camera's height lags the body's, which smooths stairs and lowers the view on death.
    float height = p->body.position.y + (p->health > 0 ? EYE_HEIGHT : 0.35f);
    p->eye = kiln_v3(p->body.position.x,
                     p->eye.y + (height - p->eye.y) * (p->health > 0 ? 18 : 4) * STEP,
                     p->body.position.z);
    if (p->health > 0) update_weapons(game, p);
    kiln_set_listener(game->context->mixer, p->eye, direction_from_angles(p->yaw, p->pitch), UP);
}

// Applies damage and knockback. Brief invulnerability follows, so that a volley at close range
// counts as one hit.
void damage_player(game_state *game, float damage, kiln_vec3 source) {
    player *p = &game->player;
    if (p->health <= 0 || p->invulnerable_seconds > 0 || !current_objective(game)) return;
    p->invulnerable_seconds = 0.2f;
    p->health = kiln_max(p->health - damage, 0);
    p->min_health = kiln_min(p->min_health, p->health);
    p->damage_flash = 1;
    p->damage_yaw = yaw_from_direction(horizontal_direction(p->eye, source));
    p->shake = kiln_clamp(0.3f + damage / 40, p->shake, 1);
    p->dash_velocity =
        kiln_add_scaled(p->dash_velocity, horizontal_direction(source, p->eye), damage / 4);
    play_sound(game->context, p->hurt_sound, 1.2f);
}
