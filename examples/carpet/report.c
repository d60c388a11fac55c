// Prints the game state for --report.
#include "game.h"

static const char *const AI_STATE_NAMES[AI_STATE_COUNT] = {"absent", "patrol", "chase",  "evade",
                                                           "raid",   "watch",  "reload", "attack",
                                                           "frozen", "dying",  "ruined"};

static void print_position(FILE *stream, kiln_vec3 position) {
    fprintf(stream, "%.3f %.3f %.3f\n", position.x, position.y, position.z);
}

static void report_stats(const stats *totals, FILE *stream) {
    fprintf(stream, "kills %u\norbs-taken %u\nleast-health %.2f\n", totals->kills, totals->orbs,
            totals->min_health);
    for (spell_id name = 0; name < SPELL_COUNT; name++)
        fprintf(stream, "spell-%s casts %u hits %u damage %.2f\n", SPELL_NAMES[name],
                totals->casts[name], totals->hits[name], totals->damage[name]);
    for (int is_tower = 0; is_tower < 2; is_tower++)
        for (ai_state state = 0; state < AI_STATE_COUNT; state++)
            if (totals->entered[is_tower][state])
                fprintf(stream, "%s-entered-%s %u\n", is_tower ? "tower" : "wyvern",
                        AI_STATE_NAMES[state], totals->entered[is_tower][state]);
}

void report_game(const void *state, FILE *stream) {
    const game_state *game = state;
    const rider *player = &game->rider;
    fprintf(stream, "health %.2f\nmana %.2f\npalace %.2f\ntowers %u\nchosen %s\n", player->health,
            player->mana, game->palace_health, game->towers_standing,
            SPELL_NAMES[player->selected]);
    fprintf(stream, "yaw %.4f\npitch %.4f\nspeed %.3f\nposition ", player->current.yaw,
            player->current.pitch, kiln_length(player->velocity));
    print_position(stream, player->current.position);
    EACH(const enemy, e, game->enemies) {
        if (e->state == ABSENT) continue;
        fprintf(stream, "enemy-%td %s %s %.2f ", e - game->enemies, e->type->name,
                AI_STATE_NAMES[e->state], e->health);
        print_position(stream, e->position);
    }
    EACH(const projectile, shot, game->projectiles) {
        if (!shot->type) continue;
        fprintf(stream, "missile-%td ", shot - game->projectiles);
        print_position(stream, shot->position);
    }
    report_stats(&game->stats, stream);
}
