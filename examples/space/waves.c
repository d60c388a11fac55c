// When fighters launch, from where, and of what breed.
#include "battle.h"

float seconds_to_wave(const battle *b) {
    const wave_rules *waves = &b->rules.waves;
    return waves->first_seconds + waves->seconds * (float)b->wave - battle_seconds(b);
}

// Each breed in turn takes the place of the choice so far, by its part of the shares so far.
static const breed *choose_breed(battle *b) {
    const breed *chosen = b->rules.breeds;
    float shares = 0;
    for (const breed *kind = chosen; kind < b->rules.breeds + b->rules.breed_count; kind++) {
        if (kind->first_wave > (float)b->wave) continue;
        shares += kind->share;
        if (random_between(b->round, 0, shares) < kind->share) chosen = kind;
    }
    return chosen;
}

// The nearest station launches half of them, and the others share the rest. One must be standing.
static const station *choose_station(battle *b) {
    if (b->waiting % 2) return nearest_station(b);
    uint32_t index = (uint32_t)random_between(b->round, 0, (float)b->station_count);
    while (!is_standing(&b->stations[index % b->station_count])) index++;
    return &b->stations[index % b->station_count];
}

static fighter *free_place(battle *b) {
    for (int i = 0; i < MAX_FIGHTERS; i++)
        if (b->fighters[i].state == ABSENT) return &b->fighters[i];
    return NULL;
}

void step_waves(battle *b) {
    const wave_rules *waves = &b->rules.waves;
    if (b->is_decided || stations_standing(b) == 0) return;
    if (seconds_to_wave(b) <= 0) {
        b->waiting = (uint32_t)kiln_min(waves->size, MAX_FIGHTERS);
        if (++b->wave > 1) {
            char title[24];
            snprintf(title, sizeof title, "WAVE %u", b->wave);
            announce(&b->feedback.banner, b->round, RED, title, "%u more fighters", b->waiting);
            play_sound(b->round, b->rules.cues.alarm.sound, 0.5f);
        }
    }
    fighter *f = b->waiting ? free_place(b) : NULL;
    if (!is_due(&b->launch_reload, waves->launch_rate, f)) return;
    const station *home = choose_station(b);
    kiln_vec3 dock = dock_of(b, home, b->waiting-- / 2 % 2);
    kiln_vec3 way = kiln_add_scaled(way_to(home->position, dock), random_direction(b->round), 0.6f);
    launch_fighter(b, f, choose_breed(b), dock, kiln_normalize(way));
}
