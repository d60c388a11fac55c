// Projectiles and explosions. Each step tests a segment, so a projectile cannot tunnel.
#include "game.h"

enum { MAX_LIFETIME = 600 }; // steps

// Per point of damage: metres per second for a monster, and newton seconds for a crate.
static const float KNOCKBACK = 0.1f, IMPULSE = 3.5f;

// Returns the nearest hit on a crate, a wall, a door or optionally a monster. On a miss, the hit
// position is the segment's end.
trace_result trace(game_state *game, kiln_segment segment, bool include_monsters) {
    trace_result result = {.hit.position = segment.to};
    if (kiln_world_cast_segment(game->world, &segment, (kiln_filter){.mask = CRATES},
                                &result.hit)) {
        result.is_hit = true;
        result.box = kiln_world_user(game->world, result.hit.body);
        segment.to = result.hit.position;
    }
    kiln_hit hit;
    if (kiln_world_cast_segment(game->world, &segment, (kiln_filter){.mask = STONE | DOORS},
                                &hit)) {
        result = (trace_result){.is_hit = true, .hit = hit};
        segment.to = hit.position;
    }
    EACH(monster, m, game->monsters) {
        if (!include_monsters || !is_alive(m) || !raycast_monster(game, m, &segment, &hit))
            continue;
        result = (trace_result){.is_hit = true, .hit = hit, .victim = m};
        segment.to = hit.position;
    }
    return result;
}

// Spawns a weapon's projectiles in a horizontal fan. Those with gravity are lobbed so as to land on
// a nearby target.
void fire_weapon(game_state *game, const weapon *source_weapon, kiln_vec3 from, kiln_vec3 target,
                 bool is_from_player) {
    kiln_vec3 direction = kiln_subtract(target, from);
    float flight_seconds = kiln_min(kiln_length(direction) / source_weapon->speed, 0.7f);
    for (uint32_t i = 0;
         i < source_weapon->count && game->projectiles.count < COUNT_OF(game->projectiles.items);
         i++) {
        float yaw_offset =
            source_weapon->spread * ((float)i - (float)(source_weapon->count - 1) / 2);
        kiln_vec3 velocity =
            kiln_scale(direction_from_angles(yaw_from_direction(direction) + yaw_offset,
                                             pitch_from_direction(direction)),
                       source_weapon->speed);
        velocity.y += source_weapon->gravity * flight_seconds / 2;
        game->projectiles.items[game->projectiles.count++] =
            (projectile){source_weapon, from, velocity, game->context->steps, is_from_player};
    }
}

static void show_hit_marker(game_state *game, bool was_weak_spot) {
    game->player.hit_marker = 1;
    game->player.was_weak_spot = was_weak_spot;
}

// Returns 1 at the centre of a blast, falling to 0 at its edge. It is 0 behind a wall.
static float blast_falloff(const game_state *game, const weapon *source_weapon, kiln_vec3 centre,
                           kiln_vec3 point) {
    float fraction = kiln_distance(centre, point) / source_weapon->blast_radius;
    return fraction < 1 && has_line_of_sight(game, centre, point) ? 1 - fraction * fraction : 0;
}

// Spawns an explosion, which damages monsters and the player, and throws crates.
void explode(game_state *game, const weapon *source_weapon, kiln_vec3 position) {
    const float player_damage_factor = 0.25f;
    spawn_effect(&game->effects, game->context,
                 &(one_shot_effect){.effect = source_weapon->impact,
                                    .position = position,
                                    .scale = source_weapon->blast_radius / 4,
                                    .flash = kiln_scale(source_weapon->light, 10),
                                    .flash_range = 2.5f * source_weapon->blast_radius,
                                    .sound = source_weapon->impact_sound,
                                    .full_volume_distance = 10});
    EACH(monster, m, game->monsters) {
        float damage = is_alive(m)
                           ? source_weapon->damage *
                                 blast_falloff(game, source_weapon, position, chest_position(m))
                           : 0;
        if (damage == 0) continue;
        damage_monster(
            game, m, damage,
            kiln_scale(horizontal_direction(position, chest_position(m)), KNOCKBACK * damage));
        show_hit_marker(game, false);
    }
    EACH(crate, box, game->crates) {
        float falloff = box->is_destroyed
                            ? 0
                            : blast_falloff(game, source_weapon, position, box->current.position);
        if (falloff == 0) continue;
        kiln_vec3 away = kiln_add(horizontal_direction(position, box->current.position), UP);
        hit_crate(game, box, kiln_scale(away, source_weapon->damage * falloff),
                  kiln_add_scaled(box->current.position, random_direction(game->context), 0.15f));
    }
    float falloff = blast_falloff(game, source_weapon, position, game->player.eye);
    if (falloff > 0)
        damage_player(game, player_damage_factor * source_weapon->damage * falloff, position);
    game->player.shake =
        kiln_max(game->player.shake, kiln_min(5 / kiln_distance(position, game->player.eye), 1));
    alert_monsters(game, position);
}

// Explodes, or else damages what was hit and spawns the impact effect.
static void handle_impact(game_state *game, const projectile *shot, const trace_result *impact) {
    const weapon *source_weapon = shot->weapon;
    kiln_vec3 direction = kiln_normalize(shot->velocity),
              outside = kiln_add_scaled(impact->hit.position, impact->hit.normal, 0.15f);
    if (source_weapon->blast_radius > 0) {
        explode(game, source_weapon, outside);
        return;
    }
    one_shot_effect sparks = {.effect = source_weapon->impact,
                              .position = impact->hit.position,
                              .direction = impact->hit.normal,
                              .sound = source_weapon->impact_sound,
                              .full_volume_distance = 2.5f};
    if (impact->box)
        hit_crate(game, impact->box, kiln_scale(direction, IMPULSE * source_weapon->damage),
                  impact->hit.position);
    if (impact->victim) {
        const monster_type *type = impact->victim->type;
        bool is_weak_spot = impact->hit.node == type->weak_joint;
        sparks.effect = type->hit_effect, sparks.sound = type->hit_sound;
        sparks.scale = is_weak_spot ? 1.6f : 1, sparks.full_volume_distance = 8;
        damage_monster(game, impact->victim,
                       source_weapon->damage * (is_weak_spot ? game->player.weak_spot : 1),
                       kiln_scale(direction, KNOCKBACK * source_weapon->damage));
        show_hit_marker(game, is_weak_spot);
    }
    spawn_effect(&game->effects, game->context, &sparks);
}

// Returns true if a projectile's path passes through the player's capsule.
static bool hits_player(const game_state *game, const kiln_segment *path) {
    const kiln_character *body = &game->player.body;
    kiln_vec3 spine = body->position;
    spine.y = kiln_clamp(path->to.y, spine.y, spine.y + body->height);
    kiln_vec3 nearest = kiln_lerp(path->from, path->to, closest_point_fraction(path, spine));
    return game->player.health > 0 && kiln_distance(nearest, spine) < body->radius + 0.1f;
}

// Moves a projectile by one step. Returns false once it has hit something or expired.
static bool update_projectile(game_state *game, projectile *shot) {
    shot->velocity.y -= shot->weapon->gravity * STEP;
    kiln_segment path = {shot->position, kiln_add_scaled(shot->position, shot->velocity, STEP)};
    trace_result impact = trace(game, path, shot->is_from_player);
    path.to = shot->position = impact.hit.position;
    if (!shot->is_from_player && hits_player(game, &path)) {
        damage_player(game, shot->weapon->damage, kiln_subtract(path.from, shot->velocity));
        return false;
    }
    if (impact.is_hit) handle_impact(game, shot, &impact);
    return !impact.is_hit && game->context->steps - shot->start_step < MAX_LIFETIME;
}

void update_projectiles(game_state *game) {
    uint32_t kept = 0;
    EACH(projectile, shot, game->projectiles) {
        if (update_projectile(game, shot)) game->projectiles.items[kept++] = *shot;
    }
    game->projectiles.count = kept;
}

void draw_projectiles(game_state *game, float blend) {
    EACH(const projectile, shot, game->projectiles) {
        kiln_vec3 position = kiln_add_scaled(shot->position, shot->velocity, (blend - 1) * STEP);
        kiln_affine transform = upright_transform(position, 0, 1);
        if (shot->weapon->trail.gpu)
            kiln_draw_effect(
                game->context->renderer,
                &(kiln_effect_desc){.asset = shot->weapon->trail.gpu,
                                    .world = &transform,
                                    .age = seconds_since(game->context, shot->start_step, blend),
                                    .velocity = shot->velocity,
                                    .seed = shot->start_step});
        kiln_draw_light(game->context->renderer, &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                                                    .position = position,
                                                                    .color = shot->weapon->light,
                                                                    .range = 4});
    }
}
