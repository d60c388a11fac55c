// One kind of record serves the player's weapons, the monsters' and the powder crates.
#include "crypt.h"

#include <string.h>

void load_weapons(crypt *c) {
    EACH_ENTITY(e, c, "weapon", c->weapons) {
        c->weapons.items[c->weapons.count++] =
            (weapon){.name = name_of(c, e),
                     .damage = number_of(c, e, "damage", 10),
                     .interval = number_of(c, e, "interval", 1),
                     .kick = number_of(c, e, "kick", 0),
                     .reach = number_of(c, e, "reach", 0),
                     .speed = kiln_max(number_of(c, e, "speed", 20), 1),
                     .gravity = number_of(c, e, "gravity", 0),
                     .fan = number_of(c, e, "fan", 0) * FULL_TURN / 360,
                     .blast = number_of(c, e, "blast", 0),
                     .count = count_of(c, e, "count", 1),
                     .cost = count_of(c, e, "cost", 0),
                     .light = vector_of(c, e, "light"),
                     .trail = asset_property(c->round, e, "trail"),
                     .impact = asset_property(c->round, e, "impact"),
                     .sound = asset_property(c->round, e, "sound"),
                     .impact_sound = asset_property(c->round, e, "impact-sound")};
    }
}

const weapon *find_weapon(crypt *c, const char *name) {
    EACH(const weapon, known, c->weapons) {
        if (strcmp(known->name, name) == 0) return known;
    }
    complain(c, "no weapon is named \"%s\"", name);
    return NULL;
}
