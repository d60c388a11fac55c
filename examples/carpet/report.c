// The state of a round as text, for --report.
#include "carpet.h"

static const char *const BEHAVIOUR_NAMES[BEHAVIOUR_COUNT] = {"absent", "patrol", "chase",  "evade",
                                                             "raid",   "watch",  "reload", "attack",
                                                             "frozen", "dying",  "ruined"};

static void print_place(FILE *stream, kiln_vec3 at) {
    fprintf(stream, "%.3f %.3f %.3f\n", at.x, at.y, at.z);
}

static void report_tally(const tally *t, FILE *stream) {
    fprintf(stream, "kills %u\norbs-taken %u\nleast-health %.2f\n", t->kills, t->orbs,
            t->least_health);
    for (spell_name name = 0; name < SPELL_COUNT; name++)
        fprintf(stream, "spell-%s casts %u hits %u damage %.2f\n", SPELL_NAMES[name],
                t->casts[name], t->hits[name], t->damage[name]);
    for (int is_tower = 0; is_tower < 2; is_tower++)
        for (behaviour state = 0; state < BEHAVIOUR_COUNT; state++)
            if (t->entered[is_tower][state])
                fprintf(stream, "%s-entered-%s %u\n", is_tower ? "tower" : "wyvern",
                        BEHAVIOUR_NAMES[state], t->entered[is_tower][state]);
}

void report_siege(const void *state, FILE *stream) {
    const siege *s = state;
    const rider *r = &s->rider;
    fprintf(stream, "health %.2f\nmana %.2f\npalace %.2f\ntowers %u\nchosen %s\n", r->health,
            r->mana, s->palace_health, s->towers_standing, SPELL_NAMES[r->chosen]);
    fprintf(stream, "yaw %.4f\npitch %.4f\nspeed %.3f\nposition ", r->now.yaw, r->now.pitch,
            kiln_length(r->velocity));
    print_place(stream, r->now.position);
    EACH(const enemy, e, s->enemies) {
        if (e->state == ABSENT) continue;
        fprintf(stream, "enemy-%td %s %s %.2f ", e - s->enemies, e->breed->name,
                BEHAVIOUR_NAMES[e->state], e->health);
        print_place(stream, e->position);
    }
    EACH(const missile, m, s->missiles) {
        if (!m->kind) continue;
        fprintf(stream, "missile-%td ", m - s->missiles);
        print_place(stream, m->position);
    }
    report_tally(&s->tally, stream);
}
