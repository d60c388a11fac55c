// What wyverns and towers have in common.
#include "carpet.h"

bool is_alive(const enemy *e) { return e->health > 0; }

bool is_raiding(const enemy *e) { return is_alive(e) && (e->breed->raids || e->attacks_palace); }

bool has_thawed(const siege *s, const enemy *e) {
    return e->seconds > s->lore.spells[FROST].seconds * e->breed->freezes_for;
}

enemy *spawn_enemy(siege *s, const breed *kind, kiln_vec3 position) {
    EACH(enemy, e, s->enemies) {
        if (e->state != ABSENT) continue;
        char *memory = s->poses + 2 * (size_t)(e - s->enemies) * s->pose_size;
        *e = (enemy){.breed = kind,
                     .health = kind->health,
                     .position = position,
                     .before = position,
                     .heading = {0, 0, 1},
                     .pose = kiln_pose_make(kind->model.asset, memory),
                     .scratch = kiln_pose_make(kind->model.asset, memory + s->pose_size)};
        return e;
    }
    return NULL;
}

void enter(siege *s, enemy *e, behaviour state) {
    e->state = state;
    e->seconds = 0;
    e->shots = 0;
    s->tally.entered[e->breed->is_tower][state]++;
    if (!e->breed->is_tower) animate_wyvern(e);
}

kiln_affine place_of_enemy(const enemy *e, float blend) {
    float scale = e->breed->scale;
    kiln_quat turn = kiln_quat_multiply(kiln_quat_look_rotation(e->heading, UP),
                                        kiln_quat_from_axis(kiln_v3(0, 0, 1), e->bank));
    kiln_vec3 origin = kiln_add_scaled(kiln_lerp(e->before, e->position, blend),
                                       kiln_quat_rotate(turn, e->breed->centre), -scale);
    return placed_at(origin, turn, scale);
}

void hurt_enemy(siege *s, enemy *e, float damage, spell_name by) {
    bool is_ice = e->state == FROZEN;
    if (is_ice) damage *= s->lore.spells[FROST].power;
    e->health -= damage;
    e->flash = 1;
    s->tally.hits[by]++;
    s->tally.damage[by] += damage;
    s->show.hit = s->round->steps;
    pop_up(s, e->position, damage, is_ice ? BLUE : WHITE);
    play_cue(s, &s->lore.cues.hit, e->position);
    if (is_alive(e)) {
        if (e->state == PATROL || e->state == RAID) enter(s, e, CHASE);
        if (e->state == WATCH) enter(s, e, RELOAD);
        return;
    }
    enter(s, e, DYING);
    play_cue(s, &e->breed->death, e->position);
    drop_orbs(s, e->position, e->breed->orbs);
    reward_kill(s, e);
}

// Later shots of a volley allow for less of the rider's motion, to catch one who has dodged.
bool fire_volley(siege *s, enemy *e) {
    const breed *kind = e->breed;
    if (e->shots >= kind->volley) return true;
    if (e->seconds < kind->wind_up + (float)e->shots * kind->pause) return false;
    kiln_affine place = place_of_enemy(e, 1);
    kiln_vec3 muzzle = kiln_affine_point(&place, kind->muzzle);
    float lead = kind->lead * (1 - (float)e->shots++ / (float)kind->volley);
    kiln_vec3 target = e->attacks_palace
                           ? kiln_add_scaled(s->lore.palace.heart, random_direction(s->round), 3)
                           : lead_point(muzzle, kind->missile.speed, s->rider.now.position,
                                        kiln_scale(s->rider.velocity, lead));
    launch(s,
           (missile){&kind->missile, muzzle, .life = 1.4f * kind->range / kind->missile.speed,
                     .damage = kind->damage, .is_hostile = true, .other = e},
           target);
    play_cue(s, &kind->attack, muzzle);
    return false;
}

void step_enemies(siege *s) {
    EACH(enemy, e, s->enemies) {
        if (e->state == ABSENT) continue;
        e->seconds += STEP;
        e->flash = kiln_max(e->flash - 6 * STEP, 0);
        e->before = e->position;
        (e->breed->is_tower ? step_tower : step_wyvern)(s, e);
    }
}
