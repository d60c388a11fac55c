// Mana orbs that enemies drop. They sink to hover above the ground, and fly to a nearby rider.
#include "game.h"

void drop_orbs(game_state *game, kiln_vec3 position, uint32_t count) {
    EACH(orb, o, game->orbs) {
        if (count == 0 || o->seconds_left > 0) continue;
        count--;
        kiln_vec3 velocity = kiln_scale(kiln_add(random_direction(game->context), UP), 12);
        *o = (orb){position, position, velocity, game->config.orb.seconds};
    }
}

static void collect_orb(game_state *game, orb *o) {
    o->seconds_left = 0;
    game->rider.mana = kiln_min(game->rider.mana + game->config.orb.mana, game->config.rider.mana);
    game->score += game->config.orb.score;
    game->stats.orbs++;
    play_cue(game, &game->config.cues.pickup, game->rider.current.position);
}

void update_orbs(game_state *game) {
    const float hover_height = 5, pickup_radius = 2.5f, pull_speed = 55;
    kiln_vec3 rider_position = game->rider.current.position;
    EACH(orb, o, game->orbs) {
        if (o->seconds_left <= 0) continue;
        float distance = kiln_distance(o->position, rider_position),
              height_error = surface_height(game, o->position) + hover_height - o->position.y;
        bool is_attracted = distance < game->config.orb.magnet_range;
        kiln_vec3 desired = is_attracted
                                ? kiln_scale(direction_to(o->position, rider_position), pull_speed)
                                : kiln_scale(UP, kiln_max(2 * height_error, -1));
        o->velocity =
            kiln_lerp(o->velocity, desired, (is_attracted ? 2 + 60 / (distance + 1) : 2) * STEP);
        o->previous = o->position;
        o->position = kiln_add_scaled(o->position, o->velocity, STEP);
        o->seconds_left -= STEP;
        if (distance < pickup_radius) collect_orb(game, o);
    }
}
