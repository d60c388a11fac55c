// Monster AI, as a state machine. Animation drives the transitions: a clip's event triggers an
// attack, and its end leaves the state.
//
//     idle -> sight -> assault <-> attack          any of them -> pain -> assault
//                                                  any of them -> death
#include "game.h"

static const float SIGHT_RANGE = 24, HEARING_RANGE = 18;
static const float BURIAL_DEPTH = 2.3f, RISING_SPEED = 2.2f; // at a scale of 1

static void play_clip(monster *m, uint32_t clip, kiln_repeat repeat, float speed) {
    // While the gait hides the old clip, there is nothing to fade from.
    kiln_crossfade_to(&m->fader, kiln_play(m->type->model.asset, clip, repeat, speed),
                      MONSTER_FADE_SECONDS * (1 - m->gait_weight));
}

// Plays a 3D sound at the monster. A larger monster sounds deeper and is heard further away.
static void play_monster_sound(const game_state *game, const monster *m, kiln_loaded_asset sound,
                               float volume) {
    kiln_play_sound(game->context->mixer, &(kiln_voice_options){.sound = sound.asset,
                                                                .volume = volume,
                                                                .pitch = 1 / m->type->scale,
                                                                .positioned = true,
                                                                .position = chest_position(m),
                                                                .full_distance = 4 * m->type->scale,
                                                                .range = 40});
}

// Enters an AI state, and starts its sound and its clip. In an assault, the gait fades in instead.
void set_state(game_state *game, monster *m, ai_state state) {
    monster_type *type = m->type;
    m->state = state;
    m->seconds = 0;
    type->state_counts[state]++;
    play_monster_sound(game, m, type->state_sounds[state], 1);
    if (state == ATTACK)
        play_clip(m, m->pending_attack->clip, KILN_ONCE, m->pending_attack->clip_speed);
    else if (state != ASSAULT)
        play_clip(m, type->clips[state], state == IDLE ? KILN_LOOP : KILN_ONCE,
                  random_range(game->context, 1, 1.3f));
}

static void spawn_embers(game_state *game, const monster *m) {
    spawn_effect(&game->effects, game->context,
                 &(one_shot_effect){.effect = m->type->embers,
                                    .position = m->body.position,
                                    .scale = m->type->scale});
}

static float distance_to_player(const game_state *game, const monster *m) {
    return kiln_distance(m->body.position, game->player.body.position);
}

static kiln_vec3 direction_to_player(const game_state *game, const monster *m) {
    return horizontal_direction(m->body.position, game->player.body.position);
}

static bool sees_player(const game_state *game, const monster *m) {
    return game->player.health > 0 && distance_to_player(game, m) < SIGHT_RANGE &&
           has_line_of_sight(game, chest_position(m), game->player.eye);
}

// Staggers the line-of-sight checks over six steps, since a ray costs more than the rest of the AI.
static bool is_sight_check_due(const game_state *game, const monster *m) {
    return (game->context->steps + (uint32_t)(m - game->monsters.items)) % 6 == 0;
}

static void turn_toward(monster *m, kiln_vec3 direction, float turn_rate) {
    float max_turn = turn_rate * STEP;
    m->yaw +=
        kiln_clamp(angle_difference(m->yaw, yaw_from_direction(direction)), -max_turn, max_turn);
}

// Rises out of the floor after an ambush starts, or else watches for the player.
static void update_idle(game_state *game, monster *m) {
    if (m->depth > 0) {
        m->depth = kiln_max(m->depth - RISING_SPEED * m->type->scale * STEP, 0);
        if (m->depth == 0) set_state(game, m, SIGHT);
        return;
    }
    if (!is_sight_check_due(game, m)) return;
    bool would_notice =
        kiln_dot(direction_from_angles(m->yaw, 0), direction_to_player(game, m)) > 0 ||
        distance_to_player(game, m) < 4;
    if (would_notice && sees_player(game, m)) set_state(game, m, SIGHT);
}

// Returns a direction that circles the player, and switches sides at random or where the floor
// ends. A positive `closing` moves inward and a negative one retreats.
static kiln_vec3 strafe_direction(game_state *game, monster *m, float closing) {
    kiln_vec3 toward = direction_to_player(game, m);
    if ((m->strafe_timer -= STEP) <= 0) {
        m->strafe_sign = random_range(game->context, -1, 1) < 0 ? -1 : 1;
        m->strafe_timer = random_range(game->context, 0.8f, 2);
    }
    kiln_vec3 direction = kiln_normalize(
        kiln_add_scaled(kiln_scale(kiln_cross(toward, UP), m->strafe_sign), toward, closing));
    if (!is_walkable(&game->grid, kiln_add(m->body.position, direction)))
        m->strafe_sign = -m->strafe_sign;
    return direction;
}

// Returns the first attack that is in range and ready, or NULL.
static const attack *choose_attack(const game_state *game, const monster *m) {
    EACH(const attack, option, m->type->attacks) {
        // A melee attack may also cut short the longer cooldown that another attack left.
        if (distance_to_player(game, m) < option->max_range &&
            (m->attack_cooldown <= 0 || (option->source_weapon->range > 0 &&
                                         m->attack_cooldown > option->source_weapon->interval)))
            return option;
    }
    return NULL;
}

// Attacks if it can. Otherwise it strafes when close to the player, or follows the flow field.
static void update_assault(game_state *game, monster *m) {
    if (is_sight_check_due(game, m)) m->can_see_player = sees_player(game, m);
    if (m->can_see_player && (m->pending_attack = choose_attack(game, m))) {
        set_state(game, m, ATTACK);
        return;
    }
    update_flow_field(&game->grid, &game->field_to_player, game->player.body.position);
    float range = distance_to_player(game, m);
    kiln_vec3 direction =
        m->can_see_player && range < m->type->preferred_range
            ? strafe_direction(game, m, range < m->type->preferred_range / 2 ? -0.7f : 0)
        : m->can_see_player && range < 2
            ? strafe_direction(game, m, 0)
            : flow_direction(&game->grid, &game->field_to_player, m->body.position, 2);
    turn_toward(m, direction, 9);
    m->desired_velocity = kiln_scale(direction, m->type->speed);
}

// Fires the attack's projectiles, or deals melee damage if the player is in range and in front.
static void perform_attack(game_state *game, monster *m, const attack *desc) {
    m->attack_cooldown = desc->source_weapon->interval * random_range(game->context, 1, 1.5f);
    play_monster_sound(game, m, desc->source_weapon->sound, 1);
    if (desc->source_weapon->range == 0) {
        kiln_affine transform = upright_transform(m->body.position, m->yaw, m->type->scale);
        kiln_vec3 muzzle = kiln_affine_point(&transform, desc->muzzle);
        // If the muzzle pokes through a wall, fire from the chest instead.
        fire_weapon(game, desc->source_weapon,
                    has_line_of_sight(game, chest_position(m), muzzle) ? muzzle : chest_position(m),
                    kiln_add_scaled(game->player.eye, UP, -0.35f), false);
    } else if (distance_to_player(game, m) < desc->source_weapon->range &&
               kiln_dot(direction_from_angles(m->yaw, 0), direction_to_player(game, m)) > 0.5f &&
               sees_player(game, m)) {
        damage_player(game, desc->source_weapon->damage, chest_position(m));
    }
}

// Tracks the player until the clip's event triggers the attack. It turns slowly after the first
// moments, so that the player can dodge.
static void update_attack(game_state *game, monster *m, bool has_event) {
    if (!m->pending_attack) return;
    turn_toward(m, direction_to_player(game, m), m->seconds < 0.25f ? 12 : 2.5f);
    m->desired_velocity = kiln_scale(direction_from_angles(m->yaw, 0), m->pending_attack->lunge);
    if (!has_event) return;
    perform_attack(game, m, m->pending_attack);
    m->pending_attack = NULL;
}

// Sinks the corpse into the floor after a delay, and then despawns it.
static void update_corpse(game_state *game, monster *m) {
    const float corpse_seconds = 2.5f;
    if (m->seconds < corpse_seconds) return;
    if (m->depth == 0) spawn_embers(game, m);
    m->depth += 0.7f * m->type->scale * STEP;
    m->is_present = m->depth < m->type->scale;
}

// Advances the animation and runs the current state. When a one-shot clip ends, the assault
// resumes.
static void update_ai(game_state *game, monster *m) {
    kiln_playback_step playback = kiln_crossfader_advance(m->type->model.asset, &m->fader, STEP);
    bool has_event = kiln_next_event(m->type->model.asset, &playback);
    switch (m->state) {
    case IDLE: update_idle(game, m); return;
    case DEATH: update_corpse(game, m); return;
    case ASSAULT: update_assault(game, m); return;
    case SIGHT: turn_toward(m, direction_to_player(game, m), 7); break;
    case ATTACK: update_attack(game, m, has_event); break;
    default: break;
    }
    if (!playback.finished) return;
    m->can_see_player = false;
    set_state(game, m, ASSAULT);
}

// Spawns a waiting monster below the floor, facing the player.
static void start_ambush(game_state *game, monster *m) {
    m->is_present = true;
    m->spawn_signals = 0;
    m->depth = BURIAL_DEPTH * m->type->scale * random_range(game->context, 1, 1.4f);
    m->yaw = yaw_from_direction(direction_to_player(game, m));
    spawn_embers(game, m);
    set_state(game, m, IDLE);
}

void update_monsters(game_state *game) {
    EACH(monster, m, game->monsters) {
        // An ambush waits for the player to be in its room.
        if (m->spawn_signals && are_signals_raised(game, m->spawn_signals) &&
            room_at(game, m->body.position) == room_at(game, game->player.body.position))
            start_ambush(game, m);
        if (!m->is_present) continue;
        m->previous_position = m->body.position;
        m->seconds += STEP;
        m->flash = kiln_max(m->flash - 8 * STEP, 0);
        if (m->state != ATTACK) m->attack_cooldown -= STEP;
        m->desired_velocity = kiln_v3(0, 0, 0);
        update_ai(game, m);
        if (m->state != IDLE) move_monster(game, m);
        if (update_monster_animation(game, m))
            play_monster_sound(game, m, m->type->step_sound, 0.6f);
    }
}

// Applies damage and knockback, and fires any health triggers. The monster then dies, staggers if
// the damage has exceeded its poise, or wakes up.
void damage_monster(game_state *game, monster *m, float damage, kiln_vec3 knockback) {
    const monster_type *type = m->type;
    m->health -= damage;
    m->stagger += damage;
    m->flash = 1;
    m->knockback =
        kiln_add_scaled(m->knockback, knockback, 1 / (type->scale * type->scale * type->scale));
    EACH(const health_trigger, trigger, m->health_triggers) {
        if (m->health < trigger->below * type->health)
            game->quest.raised_signals |= trigger->raised_signals;
    }
    if (m->health <= 0) {
        m->depth = 0;
        game->quest.raised_signals |= m->raised_signals;
        reward_kill(game, type->score);
        set_state(game, m, DEATH);
    } else if (m->depth == 0 && m->stagger >= type->poise && m->state != PAIN) {
        // The next stagger needs twice the damage, so that steady fire cannot stun-lock it.
        m->stagger = -type->poise;
        set_state(game, m, PAIN);
    } else if (m->depth == 0 && m->state == IDLE) {
        set_state(game, m, SIGHT);
    }
}

// Wakes the idle monsters that are in the same room as a noise and within hearing range.
void alert_monsters(game_state *game, kiln_vec3 position) {
    const room *noise_room = room_at(game, position);
    EACH(monster, m, game->monsters) {
        if (m->is_present && m->state == IDLE && m->depth == 0 &&
            kiln_distance(m->body.position, position) < HEARING_RANGE &&
            room_at(game, m->body.position) == noise_room)
            set_state(game, m, SIGHT);
    }
}
