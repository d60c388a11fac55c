// The bot for --autoplay. It keeps no state and acts only through input actions, so a recording of
// it replays without it.
#include "game.h"

#define NEAR_PALACE 110.0f

typedef struct perception {
    const enemy *target;
    uint32_t near_rider, at_palace; // wyverns
    uint32_t incoming;              // shots that are about to hit
    kiln_vec3 escape;               // the direction out of their paths
} perception;

//  Finds an enemy shot's closest approach to the rider. If that is near and soon, it records a
// threat.
static void predict_shot(const game_state *game, const projectile *shot, perception *threats) {
    kiln_vec3 offset = kiln_subtract(game->rider.current.position, shot->position),
              relative_velocity =
                  kiln_add_scaled(game->rider.velocity, shot->heading, -shot->type->speed);
    float seconds =
        -kiln_dot(offset, relative_velocity) / kiln_dot(relative_velocity, relative_velocity);
    kiln_vec3 miss = kiln_add_scaled(offset, relative_velocity, seconds);
    if (seconds < 0 || seconds > 0.9f || kiln_length(miss) > 5) return;
    threats->incoming += seconds < 0.3f && kiln_length(miss) < 3;
    threats->escape = kiln_add(threats->escape, kiln_normalize(miss));
}

// Chooses a target, counts nearby wyverns and predicts incoming shots.
static perception perceive(const game_state *game) {
    kiln_vec3 position = game->rider.current.position;
    perception threats = {.target = next_objective(game)};
    float best_score = 75;
    EACH(const enemy, e, game->enemies) {
        if (!is_alive(e) || e->type->is_tower) continue;
        float distance = kiln_distance(position, e->position);
        bool is_near_palace =
            is_raiding(e) && kiln_distance(e->position, game->config.palace.centre) < NEAR_PALACE;
        threats.near_rider += distance < game->config.spells[FROST].range;
        threats.at_palace += is_near_palace;
        float score =
            distance - (e == game->aim_target ? 20 : 0) - (is_near_palace ? NEAR_PALACE : 0);
        if (score < best_score) best_score = score, threats.target = e;
    }
    EACH(const projectile, shot, game->projectiles) {
        if (shot->type && shot->is_hostile) predict_shot(game, shot, &threats);
    }
    return threats;
}

static void turn_toward_point(const game_state *game, kiln_vec3 point) {
    const rider_transform *view = &game->rider.current;
    kiln_vec3 direction = direction_to(view->position, point);
    float turn = remainderf(view->yaw - atan2f(direction.x, direction.z), TWO_PI),
          tilt = asinf(direction.y) - view->pitch - 0.04f;
    kiln_drive_axis(game->context->input, TURN, kiln_clamp(4 * turn, -1, 1));
    kiln_drive_axis(game->context->input, TILT, kiln_clamp(4 * tilt, -1, 1));
}

// Closes in on the target, and then strafes from side to side a little above it.
static void circle_target(const game_state *game, const enemy *target) {
    kiln_input *input = game->context->input;
    kiln_vec3 position = game->rider.current.position,
              look_ahead = kiln_add_scaled(position, direction_to(position, target->position), 30);
    float distance = horizontal_distance(position, target->position),
          height = kiln_max(target->position.y + 5, surface_height(game, look_ahead) + 10);
    bool is_hidden = !has_line_of_sight(game, position, target->position);
    kiln_drive_axis(input, ADVANCE, kiln_clamp((distance - 38) / 15, -1, 1));
    kiln_drive_axis(input, STRAFE, distance > 110 ? 0 : game->context->steps / 100 % 2 ? 1 : -1);
    kiln_drive_axis(input, CLIMB, is_hidden ? 1 : kiln_clamp((height - position.y) / 10, -1, 1));
}

static void dodge(const game_state *game, kiln_vec3 direction) {
    kiln_drive_axis(game->context->input, ADVANCE,
                    kiln_dot(direction, forward_vector(&game->rider.current)));
    kiln_drive_axis(game->context->input, STRAFE,
                    kiln_dot(direction, right_vector(&game->rider.current)));
    kiln_drive_axis(game->context->input, CLIMB, direction.y);
}

// Returns the highest-priority spell that is useful and off cooldown. It ignores the cost, so the
// bot saves mana until it can cast that spell.
static spell_id choose_spell(const game_state *game, const perception *threats) {
    const rider *player = &game->rider;
    const enemy *target = threats->target;
    float distance = kiln_distance(player->current.position, target->position),
          health = player->health / game->config.rider.health;
    bool is_far = kiln_distance(player->current.position, game->config.palace.centre) >
                  1.5f * NEAR_PALACE,
         is_major = target->type->is_tower || target->type->is_boss,
         should_return =
             is_at_palace(game) && player->has_return_point && !threats->at_palace && health > 0.9f;
    const struct {
        spell_id id;
        bool is_wanted;
    } priorities[] = {
        {TELEPORT,
         should_return || (is_far && (health < 0.3f ||
                                      (threats->at_palace &&
                                       game->palace_health < 0.85f * game->config.palace.health)))},
        {HEAL, health < 0.65f},
        {SHIELD, threats->incoming > 0},
        {FROST, threats->near_rider >= 2 || (is_major && distance < 45 && player->mana > 70)},
        {QUAKE, target->type->is_tower && distance < 45},
        {METEOR, is_major && game->aim_target == target && player->mana > 60},
        {LIGHTNING, game->aim_target && !game->aim_target->type->is_tower && distance < 90 &&
                        player->mana > 45},
        {HASTE, distance > 170 && player->mana > 60}};
    for (size_t i = 0; i < sizeof priorities / sizeof *priorities; i++)
        if (priorities[i].is_wanted && player->cooldowns[priorities[i].id] <= 0)
            return priorities[i].id;
    return FIREBALL;
}

void update_autoplay(void *state) {
    const game_state *game = state;
    perception threats = perceive(game);
    if (!threats.target) return;
    turn_toward_point(game, threats.target->position);
    if (kiln_length(threats.escape) > 0)
        dodge(game, kiln_normalize(threats.escape));
    else
        circle_target(game, threats.target);
    spell_id id = choose_spell(game, &threats);
    if (can_cast(game, id) && (id != FIREBALL || game->aim_target))
        kiln_drive_action(game->context->input, id, 1);
}
