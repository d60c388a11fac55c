// The player's guns and missiles, with target lock and aim assist.
#include "game.h"

// Returns true if no scenery blocks the target. A hit within the target's own radius does not
// count.
bool has_line_of_sight(const game_state *game, kiln_vec3 from, const target *candidate) {
    kiln_hit hit;
    return !kiln_world_cast_segment(game->world, &(kiln_segment){from, candidate->position},
                                    (kiln_filter){.mask = SCENERY}, &hit) ||
           kiln_distance(hit.position, candidate->position) < candidate->radius;
}

// Returns where the player must aim in order to hit a moving target.
static kiln_vec3 aim_point(const game_state *game, const target *candidate) {
    const ship_state *ship = &game->player.ship;
    return lead_target(ship->actor.position, ship->config->gun.speed, candidate);
}

static float angle_from_forward(const game_state *game, kiln_vec3 point) {
    const ship_state *ship = &game->player.ship;
    return angle_between(forward_vector(ship->rotation), direction_to(ship->actor.position, point));
}

typedef struct lock_search {
    const target *best;
    float cost;
} lock_search;

// Keeps the candidate if it is the visible target nearest the crosshair so far. Close targets and
// the current lock get a bonus, so that the lock does not flicker in a swarm.
static void consider_lock(const game_state *game, const target *candidate, lock_search *search) {
    const ship_state *ship = &game->player.ship;
    if (candidate->health <= 0) return;
    float distance =
        kiln_distance(ship->actor.position, candidate->position) / ship->config->gun.range;
    if (distance > 1) return;
    float angle = angle_from_forward(game, aim_point(game, candidate)),
          cost = (angle + 0.06f * distance) * (candidate == game->player.lock ? 0.6f : 1);
    if (angle < game->config.player.missile.cone && cost < search->cost &&
        has_line_of_sight(game, ship->actor.position, candidate))
        *search = (lock_search){candidate, cost};
}

static const target *choose_lock(const game_state *game) {
    lock_search search = {NULL, INFINITY};
    for (const station *s = game->stations; s < game->stations + game->station_count; s++)
        for (uint32_t i = 0; i < s->reactor_count; i++)
            consider_lock(game, &s->reactors[i].core, &search);
    for (int i = 0; i < MAX_FIGHTERS; i++)
        consider_lock(game, &game->fighters[i].ship.actor, &search);
    return search.best;
}

// Returns true if the locked target is within the guns' aim assist cone.
bool is_on_target(const game_state *game) {
    const player *p = &game->player;
    return p->lock && angle_from_forward(game, aim_point(game, p->lock)) < p->ship.config->gun.cone;
}

static void fire_missile(game_state *game) {
    player *p = &game->player;
    const ship_state *ship = &p->ship;
    p->missiles--;
    spawn_projectile(game, (projectile){.weapon = &game->config.player.missile,
                                        .position = ship_point_to_world(ship, ship->config->muzzle,
                                                                        (uint32_t)p->missiles, 1),
                                        .direction = forward_vector(ship->rotation),
                                        .homing_target = p->lock});
}

void update_weapons(game_state *game) {
    const kiln_input *input = game->context->input;
    player *p = &game->player;
    ship_state *ship = &p->ship;
    p->lock = ship->actor.health > 0 ? choose_lock(game) : NULL;
    if (ship->actor.health <= 0) return;
    kiln_vec3 aim = is_on_target(game)
                        ? aim_point(game, p->lock)
                        : kiln_add_scaled(ship->actor.position, forward_vector(ship->rotation),
                                          ship->config->gun.range / 2);
    fire_guns(game, ship, aim, kiln_action_held(input, FIRE));
    if (tick_cooldown(&p->missile_cooldown, game->config.player.missile.rate,
                      kiln_action_held(input, MISSILE) && p->missiles >= 1))
        fire_missile(game);
}
