// Pickups that destroyed fighters drop. They fly to the player once in range.
#include "game.h"

// Rolls against each pickup type's drop chance, and spawns at most one pickup.
void drop_pickup(game_state *game, kiln_vec3 position) {
    float roll = random_range(game->context, 0, 1);
    for (uint32_t i = 0; i < game->config.pickup_type_count && game->pickup_count < MAX_PICKUPS;
         i++) {
        const pickup_type *type = &game->config.pickup_types[i];
        roll -= type->chance;
        if (roll >= 0) continue;
        game->pickups[game->pickup_count++] = (pickup){type, position, position, type->seconds};
        return;
    }
}

static void collect_pickup(game_state *game, const pickup_type *type) {
    player *p = &game->player;
    target *actor = &p->ship.actor;
    actor->health = kiln_min(actor->health + type->health, actor->full_health);
    p->missiles = kiln_min(p->missiles + type->missiles, game->config.player.missiles);
    game->stats.pickups++;
    game->feedback.since_award = 0;
    snprintf(game->feedback.award, sizeof game->feedback.award, "%s", type->label);
    play_sound(game->context, type->sound, 0.8f);
}

// Moves a pickup toward a nearby player. Returns false once it is collected or has expired.
static bool update_pickup(game_state *game, pickup *item) {
    const target *actor = &game->player.ship.actor;
    float distance = kiln_distance(item->position, actor->position),
          step_distance = 1.2f * game->config.player.boost_speed * KILN_STEP_SECONDS;
    item->previous = item->position;
    item->seconds_left -= KILN_STEP_SECONDS;
    if (actor->health <= 0 || distance > item->type->magnet_range) return item->seconds_left > 0;
    item->position = kiln_add_scaled(item->position, direction_to(item->position, actor->position),
                                     step_distance);
    if (distance > actor->radius + step_distance) return true;
    collect_pickup(game, item->type);
    return false;
}

void update_pickups(game_state *game) {
    for (uint32_t i = game->pickup_count; i-- > 0;)
        if (!update_pickup(game, &game->pickups[i]))
            game->pickups[i] = game->pickups[--game->pickup_count];
}
