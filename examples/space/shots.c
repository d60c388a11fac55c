// Bolts and missiles. In each step one is a segment, which is tested against the octrees of the
// models that it passes, so it cannot tunnel however fast it flies.
#include "battle.h"

// What is left over from one shot counts toward the next, so a rate need not divide the steps.
bool is_due(float *reload, float rate, bool wants_to_fire) {
    *reload -= KILN_STEP_SECONDS;
    if (*reload > 0) return false;
    *reload = wants_to_fire ? kiln_max(*reload, -KILN_STEP_SECONDS) + 1 / rate : 0;
    return wants_to_fire;
}

void fire_shot(battle *b, shot what) {
    if (b->shot_count == MAX_SHOTS) return;
    what.direction = kiln_normalize(
        kiln_add_scaled(what.direction, random_direction(b->round), what.weapon->scatter));
    what.before = what.position;
    b->shots[b->shot_count++] = what;
    b->tally.shots_fired += !what.is_hostile;
    if (what.is_hostile)
        play_sound_at(b->round, what.weapon->sound, what.position, 40);
    else
        play_sound(b->round, what.weapon->sound, 0.4f);
}

// Its two guns take turns, each at the weapon's rate.
void fire_guns(battle *b, craft *c, kiln_vec3 aim, bool wants_to_fire) {
    if (!is_due(&c->reload, 2 * c->design->gun.rate, wants_to_fire)) return;
    kiln_vec3 muzzle = craft_point(c, c->design->muzzle, c->shots++, 1);
    fire_shot(b, (shot){.weapon = &c->design->gun,
                        .position = muzzle,
                        .direction = way_to(muzzle, aim),
                        .is_hostile = c != &b->pilot.craft});
}

static void home_in(shot *s) {
    if (s->quarry && s->quarry->health <= 0) s->quarry = NULL;
    if (!s->quarry) return;
    kiln_vec3 wanted = way_to(s->position, lead_on(s->position, s->weapon->speed, s->quarry));
    s->direction = turn_toward(s->direction, wanted, s->weapon->homing * KILN_STEP_SECONDS);
}

// Returns whether it hurt an enemy.
static bool strike_enemy(battle *b, const weapon *with, kiln_body body) {
    fighter *victim = fighter_of(b, body);
    if (victim) hurt_fighter(b, victim, with->damage);
    return victim || hurt_reactor(b, kiln_stage_node_of(b->round->stage, body), with->damage);
}

static void land(battle *b, const shot *s, const kiln_hit *hit) {
    const weapon *with = s->weapon;
    if (s->is_hostile && hit->body.slot == b->pilot.craft.body.slot) {
        hurt_pilot(b, with->damage, kiln_add_scaled(hit->position, s->direction, -s->flown - 50));
        return;
    }
    bool hurts = !s->is_hostile && strike_enemy(b, with, hit->body);
    if (hurts) b->tally.shots_landed++, b->feedback.since_landed = 0;
    if (with->blast > 0) {
        if (!s->is_hostile) hurt_fighters_near(b, hit->position, with->blast, with->damage);
        show_cue(b, &b->rules.cues.explosion, hit->position, kiln_v3(0, 0, 0), 1.5f);
    }
    const cue *noise = hurts ? &b->rules.cues.hull_hit : &b->rules.cues.rock_hit;
    start_burst(&b->feedback.bursts, b->round,
                &(burst){.effect = with->impact,
                         .position = kiln_add(hit->position, hit->normal),
                         .direction = hit->normal,
                         .scale = hurts ? 1.6f : 1,
                         .tint = with->tint,
                         .sound = noise->sound,
                         .loud_within = noise->loud_within});
}

// Returns whether it flies on.
static bool fly(battle *b, shot *s) {
    float stride = s->weapon->speed * KILN_STEP_SECONDS;
    home_in(s);
    s->before = s->position;
    s->position = kiln_add_scaled(s->position, s->direction, stride);
    s->flown += stride;
    kiln_filter victims = {.mask = SCENERY | (s->is_hostile ? PLAYER : FIGHTERS)};
    kiln_hit hit;
    if (!kiln_world_cast_segment(b->world, &(kiln_segment){s->before, s->position}, victims, &hit))
        return s->flown < s->weapon->range;
    land(b, s, &hit);
    return false;
}

void step_shots(battle *b) {
    for (uint32_t i = b->shot_count; i-- > 0;)
        if (!fly(b, &b->shots[i])) b->shots[i] = b->shots[--b->shot_count];
}
