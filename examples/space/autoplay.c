// The bot for --autoplay. It reads the game state, but acts only through the player's input
// actions.
#include "game.h"

static const float ATTACK_DISTANCE = 260; // metres from a reactor

// Returns the visible fighter with the lowest cost in angle plus distance, or NULL if none is close
// in front.
static const target *choose_fighter(const game_state *game) {
    const ship_state *ship = &game->player.ship;
    const target *best = NULL;
    float best_cost = 1.5f;
    for (const fighter *f = game->fighters; f < game->fighters + MAX_FIGHTERS; f++) {
        const target *actor = &f->ship.actor;
        if (actor->health <= 0) continue;
        float cost = angle_between(forward_vector(ship->rotation),
                                   direction_to(ship->actor.position, actor->position)) +
                     kiln_distance(ship->actor.position, actor->position) / 260;
        if (cost < best_cost && has_line_of_sight(game, ship->actor.position, actor))
            best = actor, best_cost = cost;
    }
    return best;
}

// Returns the station's nearest live reactor, preferring those in line of sight.
static const target *choose_reactor(const game_state *game, const station *s) {
    kiln_vec3 origin = game->player.ship.actor.position;
    const target *best = NULL;
    float best_cost = INFINITY;
    for (const reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++) {
        if (r->core.health <= 0) continue;
        float cost = kiln_distance(origin, r->core.position) +
                     (has_line_of_sight(game, origin, &r->core) ? 0 : 1000);
        if (cost < best_cost) best = &r->core, best_cost = cost;
    }
    return best;
}

// Drives yaw and pitch toward a world direction, allowing for rotation that is still pending.
static void steer_toward(const game_state *game, kiln_vec3 direction) {
    const player *p = &game->player;
    kiln_vec3 local = kiln_quat_rotate(kiln_quat_inverse(p->ship.rotation), direction);
    float yaw = atan2f(-local.x, local.z) + p->pending_rotation.y,
          pitch = atan2f(local.y, hypotf(local.x, local.z)) + p->pending_rotation.x;
    kiln_drive_axis(game->context->input, YAW, kiln_clamp(8 * yaw, -1, 1));
    kiln_drive_axis(game->context->input, PITCH, kiln_clamp(8 * pitch, -1, 1));
}

// Drives thrust and strafing. It flies a corkscrew to spoil the enemies' aim, unless it has to
// avoid an obstacle.
static void drive_movement(const game_state *game, float throttle, bool boost) {
    const ship_state *ship = &game->player.ship;
    kiln_input *input = game->context->input;
    float phase = 2.2f * elapsed_seconds(game);
    kiln_vec3 input_vector = {cosf(phase), sinf(phase), throttle};
    kiln_capsule sphere = kiln_sphere(ship->actor.position, 3 * ship->actor.radius);
    kiln_hit hit;
    if (kiln_world_sweep(game->world, &sphere, ship->actor.velocity, (kiln_filter){.mask = SCENERY},
                         &hit)) {
        input_vector =
            kiln_scale(kiln_quat_rotate(kiln_quat_inverse(ship->rotation), hit.normal), 3);
        boost = false;
    }
    kiln_drive_axis(input, SLIDE, kiln_clamp(-input_vector.x, -1, 1));
    kiln_drive_axis(input, LIFT, kiln_clamp(input_vector.y, -1, 1));
    kiln_drive_axis(input, THRUST, kiln_clamp(input_vector.z, -1, 1));
    kiln_drive_action(input, BOOST, boost);
}

// Flees a station that is about to explode. Otherwise it attacks a nearby fighter or a reactor.
void update_autoplay(void *state) {
    const game_state *game = state;
    const player *p = &game->player;
    kiln_vec3 origin = p->ship.actor.position;
    const station *failing = failing_station(game), *next = nearest_station(game);
    kiln_drive_action(game->context->input, FIRE, is_on_target(game));
    kiln_drive_action(game->context->input, MISSILE,
                      is_on_target(game) && p->lock->health > game->config.player.missile.damage);
    if (failing &&
        kiln_distance(origin, failing->position) < 1.15f * game->config.station.danger_range) {
        steer_toward(game, direction_to(failing->position, origin));
        drive_movement(game, 1, true);
        return;
    }
    const target *enemy = choose_fighter(game),
                 *goal = enemy || !next ? enemy : choose_reactor(game, next);
    if (!goal) {
        drive_movement(game, -1, false);
        return;
    }
    float distance = kiln_distance(origin, goal->position);
    bool is_hidden = !has_line_of_sight(game, origin, goal);
    steer_toward(game, direction_to(origin, lead_target(origin, p->ship.config->gun.speed, goal)));
    drive_movement(game,
                   failing              ? -1
                   : enemy || is_hidden ? 0
                                        : (distance - ATTACK_DISTANCE) / 60,
                   !failing && distance > 2.5f * ATTACK_DISTANCE);
}
