// Spawns waves of fighters from the stations.
#include "game.h"

float seconds_to_wave(const game_state *game) {
    const wave_config *waves = &game->config.waves;
    return waves->first_seconds + waves->seconds * (float)game->wave - elapsed_seconds(game);
}

// Picks one of the types that this wave allows, by weighted reservoir sampling.
static const fighter_type *choose_fighter_type(game_state *game) {
    const fighter_type *chosen = game->config.fighter_types;
    float total_weight = 0;
    for (const fighter_type *type = chosen;
         type < game->config.fighter_types + game->config.fighter_type_count; type++) {
        if (type->first_wave > (float)game->wave) continue;
        total_weight += type->spawn_weight;
        if (random_range(game->context, 0, total_weight) < type->spawn_weight) chosen = type;
    }
    return chosen;
}

// Picks the nearest station for every other fighter, and a random one for the rest. At least one
// station must be intact.
static const station *choose_station(game_state *game) {
    if (game->pending_spawns % 2) return nearest_station(game);
    uint32_t index = (uint32_t)random_range(game->context, 0, (float)game->station_count);
    while (!is_intact(&game->stations[index % game->station_count])) index++;
    return &game->stations[index % game->station_count];
}

static fighter *find_free_slot(game_state *game) {
    for (int i = 0; i < MAX_FIGHTERS; i++)
        if (game->fighters[i].state == ABSENT) return &game->fighters[i];
    return NULL;
}

void update_waves(game_state *game) {
    const wave_config *waves = &game->config.waves;
    if (game->is_over || count_intact_stations(game) == 0) return;
    if (seconds_to_wave(game) <= 0) {
        game->pending_spawns = (uint32_t)kiln_min(waves->size, MAX_FIGHTERS);
        if (++game->wave > 1) {
            char title[24];
            snprintf(title, sizeof title, "WAVE %u", game->wave);
            show_banner(&game->feedback.banner, game->context, RED, title, "%u more fighters",
                        game->pending_spawns);
            play_sound(game->context, game->config.cues.alarm.sound, 0.5f);
        }
    }
    fighter *f = game->pending_spawns ? find_free_slot(game) : NULL;
    if (!tick_cooldown(&game->spawn_cooldown, waves->spawn_rate, f)) return;
    const station *home = choose_station(game);
    kiln_vec3 dock = dock_position(game, home, game->pending_spawns-- / 2 % 2);
    kiln_vec3 direction =
        kiln_add_scaled(direction_to(home->position, dock), random_direction(game->context), 0.6f);
    spawn_fighter(game, f, choose_fighter_type(game), dock, kiln_normalize(direction));
}
