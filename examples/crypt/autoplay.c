// The bot for --autoplay. It acts only through input actions and changes nothing but its own `bot`
// state, so a recording of it replays without it.
#include "game.h"

static const float MAX_TURN_RATE = 5; // radians a second

// Returns the nearest hostile monster in line of sight, preferring the current enemy, or NULL.
static const monster *nearest_threat(const game_state *game) {
    const monster *nearest = NULL;
    float best = 22;
    EACH(const monster, m, game->monsters) {
        // Ignore monsters that have not started to fight.
        if (!is_alive(m) || m->state == IDLE || m->state == SIGHT) continue;
        float range =
            kiln_distance(chest_position(m), game->player.eye) - (m == game->bot.enemy ? 2 : 0);
        if (range < best && has_line_of_sight(game, game->player.eye, chest_position(m)))
            best = range, nearest = m;
    }
    return nearest;
}

// Returns the position of a useful pickup in this room, or else that of the objective.
static kiln_vec3 choose_goal(game_state *game, const objective *goal) {
    const player *p = &game->player;
    const room *current_room = room_at(game, p->eye);
    EACH(const pickup, item, game->pickups) {
        bool is_wanted = p->health < 0.7f * p->max_health ? item->health > 0 : item->bombs > 0;
        if (goal->seconds == 0 && is_wanted && can_collect(game, item) &&
            room_at(game, item->position) == current_room)
            return item->position;
    }
    return goal->position;
}

// Turns the view toward a direction with the mouse axes, and returns the remaining error in
// radians.
static float aim_toward(game_state *game, kiln_vec3 direction) {
    float turn = angle_difference(game->player.yaw, yaw_from_direction(direction)),
          tilt = pitch_from_direction(direction) - game->player.pitch,
          max_turn = MAX_TURN_RATE * STEP;
    kiln_drive_axis(game->context->input, MOUSE_TURN,
                    -kiln_clamp(0.35f * turn, -max_turn, max_turn) / MOUSE_RADIANS);
    kiln_drive_axis(game->context->input, MOUSE_TILT,
                    kiln_clamp(0.35f * tilt, -max_turn, max_turn) / MOUSE_RADIANS);
    return hypotf(turn, tilt);
}

// Rates a position in a fight. It is higher far from monsters and away from the paths of their
// projectiles.
static float safety_score(const game_state *game, kiln_vec3 position) {
    float safety = 0;
    EACH(const monster, m, game->monsters) {
        if (!is_alive(m)) continue;
        float range = kiln_distance(m->body.position, position);
        safety -= 20 * m->type->scale / (1 + range * range);
    }
    position.y += 1.2f;
    EACH(const projectile, s, game->projectiles) {
        if (s->is_from_player) continue;
        kiln_segment path = {s->position, kiln_add(s->position, s->velocity)};
        kiln_vec3 nearest = kiln_lerp(path.from, path.to, closest_point_fraction(&path, position));
        safety -= 2 * kiln_max(1.2f - kiln_distance(nearest, position), 0);
    }
    return safety;
}

// Returns the safest of twelve directions, preferring open floor and the current heading. The lower
// the player's health, the more it prefers the path, which then leads to a health pickup.
static kiln_vec3 choose_evade_direction(const game_state *game, const monster *enemy) {
    kiln_vec3 feet = game->player.body.position, best = {0, 0, 0};
    kiln_vec3 path_direction = flow_direction(&game->grid, &game->bot.field, feet, 2);
    float best_score = -INFINITY,
          missing_health = 1 - game->player.health / game->player.max_health;
    for (int i = 0; i < 12; i++) {
        kiln_vec3 direction = direction_from_angles((float)i * TWO_PI / 12, 0),
                  position = kiln_add_scaled(feet, direction, 1.5f);
        int free_metres = 0;
        while (free_metres < 4 &&
               is_walkable(&game->grid, kiln_add_scaled(feet, direction, (float)free_metres + 1)))
            free_metres++;
        float score = safety_score(game, position) + 0.25f * (float)free_metres +
                      0.35f * kiln_dot(direction, game->bot.direction) +
                      2.5f * missing_health * kiln_dot(direction, path_direction) -
                      0.3f * kiln_max(kiln_distance(position, enemy->body.position) - 7, 0);
        if (free_metres > 0 && score > best_score) best_score = score, best = direction;
    }
    return best;
}

// Aims ahead of the enemy, and decides whether to fire, throw a bomb or dash.
static void fight(game_state *game, const monster *enemy) {
    const player *p = &game->player;
    float range = kiln_distance(p->eye, chest_position(enemy));
    kiln_vec3 lead =
        kiln_add_scaled(chest_position(enemy), enemy->walk_velocity, range / p->weapons[0]->speed);
    bool is_on_target = aim_toward(game, kiln_subtract(lead, p->eye)) < 0.05f + 0.6f / range;
    uint32_t crowd = 0;
    EACH(const monster, m, game->monsters)
        crowd += is_alive(m) &&
                 kiln_distance(chest_position(m), lead) < p->weapons[1]->blast_radius * 0.7f;
    kiln_drive_action(game->context->input, FIRE, is_on_target);
    kiln_drive_action(game->context->input, BOMB,
                      p->aim_target == enemy && p->bombs > 0 &&
                          range > p->weapons[1]->blast_radius + 2 &&
                          (crowd > 2 || *enemy->type->title));
    kiln_drive_action(game->context->input, DASH,
                      range < 2.6f * enemy->type->scale && p->dash_cooldown == 0);
}

void update_autoplay(void *state) {
    game_state *game = state;
    bot *self = &game->bot;
    const player *p = &game->player;
    const objective *goal = current_objective(game);
    if (!goal) return;
    bool should_replan = game->context->steps % 6 == 0;
    if (should_replan) self->enemy = nearest_threat(game);
    if (should_replan) update_flow_field(&game->grid, &self->field, choose_goal(game, goal));
    if (!self->enemy || goal->seconds > 0)
        self->direction = flow_direction(&game->grid, &self->field, p->body.position, 2);
    else if (should_replan)
        self->direction = choose_evade_direction(game, self->enemy);
    if (self->enemy)
        fight(game, self->enemy);
    else
        aim_toward(game, flow_direction(&game->grid, &self->field, p->body.position, 5));
    kiln_vec3 ahead = direction_from_angles(p->yaw, 0);
    kiln_drive_axis(game->context->input, WALK, kiln_dot(self->direction, ahead));
    kiln_drive_axis(game->context->input, STRAFE, kiln_dot(self->direction, kiln_cross(ahead, UP)));
    // Crates are not in the navigation grid, so jump when stuck.
    self->seconds_stuck =
        kiln_distance(p->eye, p->previous_eye) < STEP ? self->seconds_stuck + STEP : 0;
    kiln_drive_action(game->context->input, JUMP, self->seconds_stuck > 0.4f);
}
