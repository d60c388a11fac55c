// Supplies that wrecked fighters leave behind. Within their range they fly to the player.
#include "battle.h"

void drop_pickup(battle *b, kiln_vec3 position) {
    float roll = random_between(b->round, 0, 1);
    for (uint32_t i = 0; i < b->rules.supply_count && b->pickup_count < MAX_PICKUPS; i++) {
        const supply *kind = &b->rules.supplies[i];
        roll -= kind->chance;
        if (roll >= 0) continue;
        b->pickups[b->pickup_count++] = (pickup){kind, position, position, kind->seconds};
        return;
    }
}

static void collect(battle *b, const supply *kind) {
    pilot *p = &b->pilot;
    target *hull = &p->craft.hull;
    hull->health = kiln_min(hull->health + kind->hull, hull->full_health);
    p->missiles = kiln_min(p->missiles + kind->missiles, b->rules.player.missiles);
    b->tally.pickups++;
    b->feedback.since_award = 0;
    snprintf(b->feedback.award, sizeof b->feedback.award, "%s", kind->label);
    play_sound(b->round, kind->sound, 0.8f);
}

// Returns whether it is still there.
static bool drift(battle *b, pickup *item) {
    const target *hull = &b->pilot.craft.hull;
    float distance = kiln_distance(item->position, hull->position),
          stride = 1.2f * b->rules.player.boost_speed * KILN_STEP_SECONDS;
    item->before = item->position;
    item->seconds_left -= KILN_STEP_SECONDS;
    if (hull->health <= 0 || distance > item->supply->pull_range) return item->seconds_left > 0;
    item->position =
        kiln_add_scaled(item->position, way_to(item->position, hull->position), stride);
    if (distance > hull->radius + stride) return true;
    collect(b, item->supply);
    return false;
}

void step_pickups(battle *b) {
    for (uint32_t i = b->pickup_count; i-- > 0;)
        if (!drift(b, &b->pickups[i])) b->pickups[i] = b->pickups[--b->pickup_count];
}
