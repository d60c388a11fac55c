// Prints the game state for --report. Nine significant digits identify a float exactly.
#include "game.h"

static const char *const FIGHTER_STATES[FIGHTER_STATE_COUNT] = {
    "absent", "launching", "approaching", "attacking", "evading", "wrecked"};
static const char *const STATION_STATES[STATION_STATE_COUNT] = {"watching", "defending", "failing",
                                                                "destroyed"};

static void print_vector(FILE *stream, const char *name, kiln_vec3 v) {
    fprintf(stream, "%s %.9g %.9g %.9g\n", name, v.x, v.y, v.z);
}

static void report_player(const player *p, FILE *stream) {
    print_vector(stream, "position", p->ship.actor.position);
    print_vector(stream, "velocity", p->ship.actor.velocity);
    print_vector(stream, "forward", forward_vector(p->ship.rotation));
    print_vector(stream, "up", up_vector(p->ship.rotation));
    fprintf(stream, "hull %.9g\nshield %.9g\nboost %.9g\nmissiles %.0f\n", p->ship.actor.health,
            p->shield, p->boost, p->missiles);
}

static void report_stats(const game_state *game, FILE *stream) {
    const stats *totals = &game->stats;
    fprintf(stream, "kills %u\nshots-fired %u\nshots-landed %u\npickups %u\ncrashes %u\n",
            totals->kills, totals->shots_fired, totals->shots_hit, totals->pickups,
            totals->crashes);
    fprintf(stream, "damage-taken %.9g\nleast-hull %.9g\n", totals->damage_taken, totals->min_hull);
    for (uint32_t type = 0; type < game->config.fighter_type_count; type++)
        for (int i = 0; i < FIGHTER_STATE_COUNT; i++)
            fprintf(stream, "entered-%s-%s %u\n", game->config.fighter_types[type].name,
                    FIGHTER_STATES[i], totals->fighter_states[type][i]);
    for (int i = 0; i < STATION_STATE_COUNT; i++)
        fprintf(stream, "entered-station-%s %u\n", STATION_STATES[i], totals->station_states[i]);
}

void report_game(const void *state, FILE *stream) {
    const game_state *game = state;
    report_player(&game->player, stream);
    report_stats(game, stream);
    fprintf(stream, "wave %u\nshots %u\nchain %u\nrandom %llu\n", game->wave,
            game->projectile_count, game->combo, (unsigned long long)game->context->random_state);
    for (uint32_t i = 0; i < game->station_count; i++)
        fprintf(stream, "station-%u %s %.9g\n", i, STATION_STATES[game->stations[i].state],
                station_health(&game->stations[i]));
    for (int i = 0; i < MAX_FIGHTERS; i++) {
        const fighter *f = &game->fighters[i];
        if (f->state != ABSENT)
            fprintf(stream, "fighter-%d %s %.9g %.9g\n", i, FIGHTER_STATES[f->state],
                    f->ship.actor.health,
                    kiln_distance(f->ship.actor.position, game->player.ship.actor.position));
    }
}
