// The player's ship: flight with six degrees of freedom, crashes, and its shield.
#include "battle.h"

void begin_pilot(battle *b) {
    const player_rules *ship = &b->rules.player;
    const kiln_entity *start = kiln_next_entity(b->round->scene, "player", NULL);
    kiln_affine place = kiln_stage_world_transform(b->round->stage, start->node);
    kiln_quat rotation =
        kiln_quat_look_rotation(kiln_affine_column(&place, 2), kiln_affine_column(&place, 1));
    b->pilot = (pilot){.craft = launch_craft(b->world, &ship->design, kiln_affine_column(&place, 3),
                                             rotation, PLAYER, NULL),
                       .shield = ship->shield,
                       .missiles = ship->missiles,
                       .boost = 1};
    b->pilot.engine = kiln_play_sound(
        b->round->mixer, &(kiln_voice_options){.sound = b->rules.cues.engine.sound.asset,
                                               .volume = 0.2f,
                                               .priority = 2,
                                               .loop = true});
    b->tally.least_hull = ship->design.health;
}

// The controls add to a debt of turning, which the ship pays off smoothly. A flick of the mouse
// thus turns it as far as a slow move does, and a key does not jerk it.
static void steer(battle *b) {
    const float most_owed = 0.7f;
    const kiln_input *input = b->round->input;
    pilot *p = &b->pilot;
    float step = p->craft.design->turn_rate * KILN_STEP_SECONDS;
    kiln_vec3 asked = {-kiln_axis_value(input, PITCH) * b->round->look_speed.y,
                       -kiln_axis_value(input, YAW) * b->round->look_speed.x,
                       kiln_axis_value(input, ROLL) * 1.3f};
    p->turn_owed = kiln_add_scaled(p->turn_owed, asked, step);
    float owed = kiln_length(p->turn_owed);
    if (owed > most_owed) p->turn_owed = kiln_scale(p->turn_owed, most_owed / owed);
    kiln_vec3 turn = kiln_scale(p->turn_owed, easing(16));
    p->turn_owed = kiln_subtract(p->turn_owed, turn);
    p->craft.rotation = kiln_quat_multiply(
        p->craft.rotation, kiln_quat_from_axis(kiln_normalize(turn), kiln_length(turn)));
    float lean = kiln_clamp(-0.6f * turn.y / step + 0.35f * kiln_axis_value(input, SLIDE), -1, 1);
    p->craft.bank += (lean - p->craft.bank) * easing(5);
}

// An empty tank must fill a little before it lights again, or the boost would stutter.
static void burn_boost(battle *b) {
    pilot *p = &b->pilot;
    float use = KILN_STEP_SECONDS / b->rules.player.boost_seconds;
    p->is_boosting =
        kiln_action_held(b->round->input, BOOST) && p->boost > (p->is_boosting ? 0 : 0.3f);
    p->boost = kiln_clamp(p->boost + (p->is_boosting ? -use : use / 2), 0, 1);
}

static float push(const battle *b, uint32_t axis) {
    return kiln_clamp(kiln_axis_value(b->round->input, axis), -1, 1);
}

static void thrust(battle *b) {
    const player_rules *ship = &b->rules.player;
    craft *c = &b->pilot.craft;
    float throttle = push(b, THRUST),
          limit = throttle > 0 ? ship->design.speed : -ship->side_speed / 4;
    kiln_vec3 wanted = {-push(b, SLIDE) * ship->side_speed, push(b, LIFT) * ship->side_speed,
                        ship->cruise_speed + (limit - ship->cruise_speed) * fabsf(throttle)};
    if (b->pilot.is_boosting) wanted.z = ship->boost_speed;
    c->hull.velocity =
        kiln_lerp(c->hull.velocity, kiln_quat_rotate(c->rotation, wanted), easing(ship->agility));
    float effort = kiln_length(c->hull.velocity) / ship->boost_speed;
    kiln_voice_set_pitch(b->round->mixer, b->pilot.engine, 0.7f + 0.9f * effort);
    kiln_voice_set_volume(b->round->mixer, b->pilot.engine, 0.15f + 0.3f * effort);
}

static void crash(battle *b, const kiln_hit *hit) {
    const float harmless_speed = 15, bounce = 0.5f;
    target *hull = &b->pilot.craft.hull;
    fighter *rammed = fighter_of(b, hit->body);
    float closing = kiln_max(-kiln_dot(hull->velocity, hit->normal), 0);
    // A turning station may have swept into the ship, and then the distance is below zero.
    hull->position = kiln_add_scaled(hull->position, hit->normal, 0.1f - hit->distance);
    if (rammed) {
        hurt_fighter(b, rammed, INFINITY);
        closing = rammed->craft.design->speed / 2;
    } else {
        hull->velocity = kiln_add_scaled(hull->velocity, hit->normal, (1 + bounce) * closing);
    }
    if (closing < harmless_speed) return;
    b->tally.crashes++;
    show_cue(b, &b->rules.cues.rock_hit, hit->position, kiln_v3(0, 0, 0), 1);
    hurt_pilot(b, closing * b->rules.player.crash_damage, hit->position);
}

static void move(battle *b) {
    target *hull = &b->pilot.craft.hull;
    kiln_vec3 stride = kiln_scale(hull->velocity, KILN_STEP_SECONDS);
    kiln_capsule ball = kiln_sphere(hull->position, 0.75f * hull->radius);
    kiln_hit hit;
    bool touches =
        kiln_world_sweep(b->world, &ball, stride, (kiln_filter){.mask = SCENERY | FIGHTERS}, &hit);
    hull->position = kiln_add_scaled(hull->position, stride, touches ? hit.fraction : 1);
    if (touches) crash(b, &hit);
}

void step_pilot(battle *b) {
    const player_rules *ship = &b->rules.player;
    pilot *p = &b->pilot;
    begin_move(&p->craft);
    if (p->craft.hull.health <= 0) return;
    steer(b);
    burn_boost(b);
    thrust(b);
    move(b);
    finish_move(&p->craft, b->world);
    if (p->craft.hull.since_hit > ship->shield_delay)
        p->shield = kiln_min(p->shield + ship->shield_rate * KILN_STEP_SECONDS, ship->shield);
}

static void blow_up(battle *b) {
    craft *c = &b->pilot.craft;
    show_cue(b, &b->rules.cues.explosion, c->hull.position, kiln_scale(c->hull.velocity, 0.1f), 1);
    kiln_world_remove(b->world, c->body);
    kiln_voice_stop(b->round->mixer, b->pilot.engine, 0.2f);
    c->hull.velocity = kiln_v3(0, 0, 0);
    b->pilot.is_boosting = false;
}

void hurt_pilot(battle *b, float damage, kiln_vec3 from) {
    pilot *p = &b->pilot;
    target *hull = &p->craft.hull;
    if (b->is_decided || hull->health <= 0) return;
    float absorbed = kiln_min(damage, p->shield);
    p->shield -= absorbed;
    hull->health = kiln_max(hull->health - (damage - absorbed), 0);
    hull->since_hit = 0;
    p->last_threat = from;
    b->tally.damage_taken += damage;
    b->tally.least_hull = kiln_min(b->tally.least_hull, hull->health);

    const cues *all = &b->rules.cues;
    show_cue(b, p->shield > 0 ? &all->shield_hit : &all->hull_hit, hull->position, hull->velocity,
             1);
    if (absorbed > 0 && p->shield == 0) play_sound(b->round, all->alarm.sound, 0.8f);
    shake_camera(b, (p->shield > 0 ? 0.15f : 0.35f) + damage / 40);
    if (hull->health == 0) blow_up(b);
}
