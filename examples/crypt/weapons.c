// Loads weapon definitions. The player, the monsters and the explosive crates all use them.
#include "game.h"

#include <string.h>

void load_weapons(game_state *game) {
    EACH_ENTITY(e, game, "weapon", game->weapons) {
        game->weapons.items[game->weapons.count++] =
            (weapon){.name = entity_name(game, e),
                     .damage = read_number(game, e, "damage", 10),
                     .interval = read_number(game, e, "interval", 1),
                     .kick = read_number(game, e, "kick", 0),
                     .range = read_number(game, e, "reach", 0),
                     .speed = kiln_max(read_number(game, e, "speed", 20), 1),
                     .gravity = read_number(game, e, "gravity", 0),
                     .spread = read_number(game, e, "fan", 0) * TWO_PI / 360,
                     .blast_radius = read_number(game, e, "blast", 0),
                     .count = read_count(game, e, "count", 1),
                     .cost = read_count(game, e, "cost", 0),
                     .light = read_vector(game, e, "light"),
                     .trail = get_asset_property(game->context, e, "trail"),
                     .impact = get_asset_property(game->context, e, "impact"),
                     .sound = get_asset_property(game->context, e, "sound"),
                     .impact_sound = get_asset_property(game->context, e, "impact-sound")};
    }
}

const weapon *find_weapon(game_state *game, const char *name) {
    EACH(const weapon, candidate, game->weapons) {
        if (strcmp(candidate->name, name) == 0) return candidate;
    }
    report_error(game, "no weapon is named \"%s\"", name);
    return NULL;
}
