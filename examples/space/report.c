// The state of a battle as text, for --report. Nine digits tell any two floats apart.
#include "battle.h"

static const char *const FIGHTER_STATES[FIGHTER_STATE_COUNT] = {
    "absent", "launching", "approaching", "attacking", "evading", "wrecked"};
static const char *const STATION_STATES[STATION_STATE_COUNT] = {"watching", "defending", "failing",
                                                                "destroyed"};

static void print_vector(FILE *stream, const char *name, kiln_vec3 v) {
    fprintf(stream, "%s %.9g %.9g %.9g\n", name, v.x, v.y, v.z);
}

static void report_pilot(const pilot *p, FILE *stream) {
    print_vector(stream, "position", p->craft.hull.position);
    print_vector(stream, "velocity", p->craft.hull.velocity);
    print_vector(stream, "forward", forward_of(p->craft.rotation));
    print_vector(stream, "up", up_of(p->craft.rotation));
    fprintf(stream, "hull %.9g\nshield %.9g\nboost %.9g\nmissiles %.0f\n", p->craft.hull.health,
            p->shield, p->boost, p->missiles);
}

static void report_tally(const battle *b, FILE *stream) {
    const tally *t = &b->tally;
    fprintf(stream, "kills %u\nshots-fired %u\nshots-landed %u\npickups %u\ncrashes %u\n", t->kills,
            t->shots_fired, t->shots_landed, t->pickups, t->crashes);
    fprintf(stream, "damage-taken %.9g\nleast-hull %.9g\n", t->damage_taken, t->least_hull);
    for (uint32_t kind = 0; kind < b->rules.breed_count; kind++)
        for (int i = 0; i < FIGHTER_STATE_COUNT; i++)
            fprintf(stream, "entered-%s-%s %u\n", b->rules.breeds[kind].name, FIGHTER_STATES[i],
                    t->fighter_states[kind][i]);
    for (int i = 0; i < STATION_STATE_COUNT; i++)
        fprintf(stream, "entered-station-%s %u\n", STATION_STATES[i], t->station_states[i]);
}

void report_battle(const void *state, FILE *stream) {
    const battle *b = state;
    report_pilot(&b->pilot, stream);
    report_tally(b, stream);
    fprintf(stream, "wave %u\nshots %u\nchain %u\nrandom %llu\n", b->wave, b->shot_count, b->chain,
            (unsigned long long)b->round->random);
    for (uint32_t i = 0; i < b->station_count; i++)
        fprintf(stream, "station-%u %s %.9g\n", i, STATION_STATES[b->stations[i].state],
                station_health(&b->stations[i]));
    for (int i = 0; i < MAX_FIGHTERS; i++) {
        const fighter *f = &b->fighters[i];
        if (f->state != ABSENT)
            fprintf(stream, "fighter-%d %s %.9g %.9g\n", i, FIGHTER_STATES[f->state],
                    f->craft.hull.health,
                    kiln_distance(f->craft.hull.position, b->pilot.craft.hull.position));
    }
}
