// Fireballs, meteors and enemy shots. Each step tests a segment, so a projectile cannot tunnel.
#include "game.h"

// Aims a projectile at `target` and stores it in a free slot, if there is one.
void spawn_projectile(game_state *game, projectile shot, kiln_vec3 target) {
    shot.previous = shot.position;
    shot.heading = direction_to(shot.position, target);
    shot.homing = shot.type->homing;
    EACH(projectile, slot, game->projectiles) {
        if (slot->type) continue;
        *slot = shot;
        return;
    }
}

// If the segment passes within `radius` of `centre`, ends it at its closest point and returns true.
static bool clip_to_sphere(kiln_segment *segment, kiln_vec3 centre, float radius) {
    kiln_vec3 delta = kiln_subtract(segment->to, segment->from);
    float along = kiln_dot(kiln_subtract(centre, segment->from), delta) / kiln_dot(delta, delta);
    kiln_vec3 nearest = kiln_add_scaled(segment->from, delta, kiln_clamp(along, 0, 1));
    if (kiln_distance(nearest, centre) > radius) return false;
    segment->to = nearest;
    return true;
}

// Damages the enemies in the blast radius. The damage falls to half at the edge.
static void apply_splash_damage(game_state *game, const projectile *shot) {
    float range = shot->type->blast_radius + shot->type->size + 0.1f;
    EACH(enemy, e, game->enemies) {
        if (!is_alive(e)) continue;
        float gap = kiln_distance(shot->position, e->position) - e->type->radius - shot->type->size;
        if (gap < range)
            damage_enemy(game, e, shot->damage * (1 - kiln_max(gap, 0) / range / 2), shot->spell);
    }
}

static void handle_impact(game_state *game, projectile *shot) {
    if (shot->position.y <= 0) play_cue(game, &game->config.cues.splash, shot->position);
    play_cue(game, &shot->type->impact, shot->position);
    if (!shot->is_hostile) apply_splash_damage(game, shot);
    shot->type = NULL;
}

// Sends an enemy shot that hit the shield back, homing on its shooter.
static void reflect_projectile(game_state *game, projectile *shot) {
    const float homing = 4;
    play_cue(game, &game->config.cues.parry, shot->position);
    shot->is_hostile = false;
    shot->spell = SHIELD;
    shot->heading = kiln_scale(shot->heading, -1);
    shot->homing = homing;
    shot->damage *= game->config.spells[SHIELD].power;
    shot->age = 0;
}

// Moves an enemy shot along `segment`, and tests it against the scenery, the rider and the palace.
static void move_hostile(game_state *game, projectile *shot, kiln_segment segment) {
    const float palace_radius = 22;
    bool is_stopped = clip_segment(game, &segment, SCENERY),
         hits = clip_to_sphere(&segment, game->rider.current.position,
                               game->config.rider.radius + shot->type->size);
    shot->position = segment.to;
    if (hits && game->rider.active_seconds[SHIELD] > 0) {
        reflect_projectile(game, shot);
        return;
    }
    if (hits)
        damage_rider(game, shot->damage, shot->enemy->position);
    else if (is_stopped &&
             kiln_distance(shot->position, game->config.palace.centre) < palace_radius)
        damage_palace(game, shot->damage);
    if (hits || is_stopped) handle_impact(game, shot);
}

// Moves a rider's shot along `segment`. Towers block it with their meshes, and wyverns with their
// spheres.
static void move_friendly(game_state *game, projectile *shot, kiln_segment segment) {
    bool is_stopped = clip_segment(game, &segment, SCENERY | TOWERS);
    EACH(enemy, e, game->enemies) {
        if (is_alive(e) && !e->type->is_tower && shot->spell != METEOR)
            is_stopped |= clip_to_sphere(&segment, e->position, e->type->radius + shot->type->size);
    }
    shot->position = segment.to;
    if (is_stopped || (shot->spell == METEOR && shot->age >= shot->lifetime))
        handle_impact(game, shot);
}

// Steers toward the intercept point of the homing target, if it is still alive.
static void steer_homing(projectile *shot) {
    if (shot->enemy && !is_alive(shot->enemy)) shot->enemy = NULL;
    if (!shot->enemy) return;
    kiln_vec3 intercept = intercept_point(shot->position, shot->type->speed, shot->enemy->position,
                                          shot->enemy->velocity);
    shot->heading =
        rotate_toward(shot->heading, direction_to(shot->position, intercept), shot->homing * STEP);
}

void update_projectiles(game_state *game) {
    EACH(projectile, shot, game->projectiles) {
        if (!shot->type) continue;
        if (!shot->is_hostile) steer_homing(shot);
        shot->age += STEP;
        shot->previous = shot->position;
        kiln_segment segment = {shot->previous, kiln_add_scaled(shot->previous, shot->heading,
                                                                shot->type->speed * STEP)};
        (shot->is_hostile ? move_hostile : move_friendly)(game, shot, segment);
        if (shot->age >= shot->lifetime) shot->type = NULL;
    }
}
