// Spell casting. Heal, shield and haste only start a timer, which rider.c and projectiles.c check.
#include "game.h"

// Casts a spell and returns NULL, or returns a message that says why it cannot be cast.
typedef const char *cast_function(game_state *game, const spell *desc);

static kiln_vec3 cast_origin(const game_state *game) {
    return kiln_add_scaled(kiln_add_scaled(game->rider.current.position, UP, 0.5f),
                           forward_vector(&game->rider.current), 1);
}

static const char *cast_fireball(game_state *game, const spell *desc) {
    spawn_projectile(game,
                     (projectile){&desc->projectile, cast_origin(game),
                                  .lifetime = desc->range / desc->projectile.speed,
                                  .damage = desc->power, .spell = FIREBALL,
                                  .enemy = game->aim_target},
                     aim_point(game, desc, cast_origin(game)));
    return NULL;
}

// Returns the nearest enemy within `radius` that the bolt has not struck yet, or NULL.
static enemy *next_lightning_target(game_state *game, kiln_vec3 from, float radius,
                                    const bool *is_struck) {
    enemy *nearest = NULL;
    EACH(enemy, e, game->enemies) {
        float distance = kiln_distance(from, e->position);
        if (is_alive(e) && !is_struck[e - game->enemies] && distance < radius)
            radius = distance, nearest = e;
    }
    return nearest;
}

// Strikes the aim target, and then chains from each enemy to the next nearest.
static const char *cast_lightning(game_state *game, const spell *desc) {
    enemy *e = game->aim_target;
    if (!e) return "Lightning needs an enemy under the crosshair";
    if (kiln_distance(cast_origin(game), e->position) > desc->range) return "Too far for lightning";
    bool is_struck[MAX_ENEMIES] = {0};
    game->feedback.lightning_step = game->context->steps;
    game->feedback.bolt_point_count = 1; // the first is wherever the rider is drawn
    for (uint32_t jump = 0; e && jump <= desc->jumps && jump <= MAX_JUMPS; jump++) {
        is_struck[e - game->enemies] = true;
        game->feedback.bolt[game->feedback.bolt_point_count++] = e->position;
        damage_enemy(game, e, desc->power, LIGHTNING);
        e = next_lightning_target(game, e->position, desc->radius, is_struck);
    }
    return NULL;
}

// Fires a meteor from above the rider's shoulder, so that it is in view. It explodes at the target
// unless it hits something first.
static const char *cast_meteor(game_state *game, const spell *desc) {
    kiln_vec3 sky =
        kiln_lerp(game->rider.current.position, aim_point(game, desc, cast_origin(game)), 0.45f);
    sky = kiln_add_scaled(kiln_add_scaled(sky, UP, 60), right_vector(&game->rider.current), 20);
    kiln_vec3 target = aim_point(game, desc, sky);
    spawn_projectile(game,
                     (projectile){&desc->projectile, sky,
                                  .lifetime = kiln_distance(sky, target) / desc->projectile.speed,
                                  .damage = desc->power, .spell = METEOR},
                     target);
    return NULL;
}

// Freezes the enemies in range, and destroys their shots.
static const char *cast_frost(game_state *game, const spell *desc) {
    kiln_vec3 centre = game->rider.current.position;
    EACH(enemy, e, game->enemies) {
        if (!is_alive(e) || kiln_distance(centre, e->position) > desc->range + e->type->radius)
            continue;
        set_state(game, e, FROZEN);
        e->flash = 1;
        game->stats.hits[FROST]++;
    }
    EACH(projectile, shot, game->projectiles) {
        if (shot->is_hostile && kiln_distance(centre, shot->position) < desc->range)
            shot->type = NULL;
    }
    return NULL;
}

static const char *cast_quake(game_state *game, const spell *desc) {
    kiln_vec3 position = game->rider.current.position;
    if (position.y - surface_height(game, position) > desc->range) return "Too high for a quake";
    game->epicentre = position;
    EACH(enemy, e, game->enemies) e->is_hit_by_quake = false;
    return NULL;
}

// Expands the quake's ring along the ground. It damages each tower once, and nothing that flies.
static void update_quake(game_state *game) {
    enum { STEPS_BETWEEN_ARCS = 9, PUFFS_IN_AN_ARC = 11 };
    const spell *desc = &game->config.spells[QUAKE];
    float wave_radius = desc->range * (1 - game->rider.active_seconds[QUAKE] / desc->seconds);
    EACH(enemy, e, game->enemies) {
        if (!is_alive(e) || !e->type->is_tower || e->is_hit_by_quake ||
            horizontal_distance(game->epicentre, e->position) > wave_radius + e->type->radius / 2)
            continue;
        e->is_hit_by_quake = true;
        damage_enemy(game, e, desc->power, QUAKE);
    }
    // Dust rises only on the side that the camera sees.
    for (int i = 0; i < PUFFS_IN_AN_ARC && game->context->steps % STEPS_BETWEEN_ARCS == 0; i++) {
        float angle = game->rider.current.yaw + 2.4f * (((float)i + 0.5f) / PUFFS_IN_AN_ARC - 0.5f);
        kiln_vec3 position =
            kiln_add_scaled(game->epicentre, kiln_v3(sinf(angle), 0, cosf(angle)), wave_radius);
        position.y = surface_height(game, position);
        spawn_effect(
            &game->feedback.effects, game->context,
            &(one_shot_effect){position.y > 0 ? desc->aura : game->config.cues.splash.effect,
                               position, .scale = 0.5f + wave_radius / 35});
    }
}

static const char *cast_heal(game_state *game, const spell *desc) {
    (void)desc;
    return game->rider.health < game->config.rider.health ? NULL : "You are unhurt";
}

// Teleports to the palace, or from the palace back to where the last teleport started.
static const char *cast_teleport(game_state *game, const spell *desc) {
    (void)desc;
    rider *player = &game->rider;
    bool is_home = is_at_palace(game);
    if (is_home && !player->has_return_point) return "You are at the palace already";
    kiln_vec3 direction = direction_to(game->config.palace.arrival, game->config.palace.centre);
    rider_transform home = {.position = game->config.palace.arrival,
                            .yaw = atan2f(direction.x, direction.z)};
    if (!is_home) player->return_point = player->current;
    teleport_rider(game, is_home ? player->return_point : home);
    player->has_return_point = !is_home;
    return NULL;
}

bool can_cast(const game_state *game, spell_id id) {
    return game->rider.cooldowns[id] <= 0 && game->rider.mana >= game->config.spells[id].cost;
}

// Casts a spell if possible, and pays for it. A held button repeats the cast, but only a new press
// shows why it failed.
static void try_cast(game_state *game, spell_id id, bool was_just_pressed) {
    static cast_function *const cast_functions[SPELL_COUNT] = {
        [FIREBALL] = cast_fireball, [LIGHTNING] = cast_lightning, [METEOR] = cast_meteor,
        [FROST] = cast_frost,       [QUAKE] = cast_quake,         [HEAL] = cast_heal,
        [TELEPORT] = cast_teleport};
    const spell *desc = &game->config.spells[id];
    rider *player = &game->rider;
    if (player->cooldowns[id] > 0) return;
    const char *cast_failure = player->mana < desc->cost ? "Not enough mana"
                               : cast_functions[id]      ? cast_functions[id](game, desc)
                                                         : NULL;
    if (cast_failure && was_just_pressed) {
        show_notice(game, cast_failure);
        play_cue(game, &game->config.cues.cast_failure, player->current.position);
    }
    if (cast_failure) return;
    player->mana -= desc->cost;
    player->cooldowns[id] = desc->cooldown;
    player->active_seconds[id] = desc->seconds;
    game->stats.casts[id]++;
    play_cue(game, &desc->cast, player->current.position);
}

// Cycles the selected spell. It skips the fireball, which has its own button.
static void update_selection(game_state *game) {
    const uint32_t choices = SPELL_COUNT - 1;
    const kiln_input *input = game->context->input;
    uint32_t move = kiln_action_pressed(input, NEXT)       ? 1
                    : kiln_action_pressed(input, PREVIOUS) ? choices - 1
                                                           : 0;
    game->rider.selected = 1 + (game->rider.selected - 1 + move) % choices;
    if (move) show_notice(game, NULL);
}

void update_spells(game_state *game) {
    const kiln_input *input = game->context->input;
    rider *player = &game->rider;
    if (player->active_seconds[QUAKE] > 0) update_quake(game);
    update_selection(game);
    for (spell_id id = 0; id < SPELL_COUNT; id++) {
        player->cooldowns[id] =
            kiln_max(player->cooldowns[id] - STEP * (id == HASTE ? 1 : haste_factor(game)), 0);
        player->active_seconds[id] = kiln_max(player->active_seconds[id] - STEP, 0);
        uint32_t action = id == player->selected && kiln_action_held(input, CAST) ? CAST : id;
        if (player->health > 0 && kiln_action_held(input, action))
            try_cast(game, id, kiln_action_pressed(input, action));
    }
}
