// Code that wyverns and towers share: spawning, AI state changes, damage and firing.
#include "game.h"

bool is_alive(const enemy *e) { return e->health > 0; }

bool is_raiding(const enemy *e) { return is_alive(e) && (e->type->raids || e->attacks_palace); }

bool has_thawed(const game_state *game, const enemy *e) {
    return e->seconds > game->config.spells[FROST].seconds * e->type->freeze_factor;
}

// Initialises a free enemy slot, or returns NULL if there is none. The caller must then set its
// state.
enemy *spawn_enemy(game_state *game, const enemy_type *type, kiln_vec3 position) {
    EACH(enemy, e, game->enemies) {
        if (e->state != ABSENT) continue;
        char *memory = game->poses + 2 * (size_t)(e - game->enemies) * game->pose_size;
        *e = (enemy){.type = type,
                     .health = type->health,
                     .position = position,
                     .previous = position,
                     .heading = {0, 0, 1},
                     .pose = kiln_pose_make(type->model.asset, memory),
                     .scratch = kiln_pose_make(type->model.asset, memory + game->pose_size)};
        return e;
    }
    return NULL;
}

// Enters an AI state, resets the state's timer and starts its animation.
void set_state(game_state *game, enemy *e, ai_state state) {
    e->state = state;
    e->seconds = 0;
    e->shots = 0;
    game->stats.entered[e->type->is_tower][state]++;
    if (!e->type->is_tower) play_wyvern_clip(e);
}

// Returns the model's world transform, interpolated between the last two steps.
kiln_affine enemy_transform(const enemy *e, float blend) {
    float scale = e->type->scale;
    kiln_quat rotation = kiln_quat_multiply(kiln_quat_look_rotation(e->heading, UP),
                                            kiln_quat_from_axis(kiln_v3(0, 0, 1), e->bank));
    kiln_vec3 origin = kiln_add_scaled(kiln_lerp(e->previous, e->position, blend),
                                       kiln_quat_rotate(rotation, e->type->centre), -scale);
    return make_transform(origin, rotation, scale);
}

// Applies damage, multiplied if the enemy is frozen. A survivor is alerted, and a kill drops mana.
void damage_enemy(game_state *game, enemy *e, float damage, spell_id source_spell) {
    bool is_frozen = e->state == FROZEN;
    if (is_frozen) damage *= game->config.spells[FROST].power;
    e->health -= damage;
    e->flash = 1;
    game->stats.hits[source_spell]++;
    game->stats.damage[source_spell] += damage;
    game->feedback.hit_step = game->context->steps;
    show_popup(game, e->position, damage, is_frozen ? BLUE : WHITE);
    play_cue(game, &game->config.cues.hit, e->position);
    if (is_alive(e)) {
        if (e->state == PATROL || e->state == RAID) set_state(game, e, CHASE);
        if (e->state == WATCH) set_state(game, e, RELOAD);
        return;
    }
    set_state(game, e, DYING);
    play_cue(game, &e->type->death, e->position);
    drop_orbs(game, e->position, e->type->orbs);
    reward_kill(game, e);
}

// Fires the volley's next shot if it is due, and returns true once all have been fired. Later shots
// lead the rider less, to catch a rider who has dodged.
bool fire_volley(game_state *game, enemy *e) {
    const enemy_type *type = e->type;
    if (e->shots >= type->volley) return true;
    if (e->seconds < type->wind_up + (float)e->shots * type->pause) return false;
    kiln_affine transform = enemy_transform(e, 1);
    kiln_vec3 muzzle = kiln_affine_point(&transform, type->muzzle);
    float lead = type->lead * (1 - (float)e->shots++ / (float)type->volley);
    kiln_vec3 target =
        e->attacks_palace
            ? kiln_add_scaled(game->config.palace.centre, random_direction(game->context), 3)
            : intercept_point(muzzle, type->projectile.speed, game->rider.current.position,
                              kiln_scale(game->rider.velocity, lead));
    spawn_projectile(game,
                     (projectile){&type->projectile, muzzle,
                                  .lifetime = 1.4f * type->range / type->projectile.speed,
                                  .damage = type->damage, .is_hostile = true, .enemy = e},
                     target);
    play_cue(game, &type->attack, muzzle);
    return false;
}

void update_enemies(game_state *game) {
    EACH(enemy, e, game->enemies) {
        if (e->state == ABSENT) continue;
        e->seconds += STEP;
        e->flash = kiln_max(e->flash - 6 * STEP, 0);
        e->previous = e->position;
        (e->type->is_tower ? update_tower : update_wyvern)(game, e);
    }
}
