// What monsters do. Each state is one function, and a clip's end or its event moves things on.
//
//     idle -> sight -> assault <-> attack          any of them -> pain -> assault
//                                                  any of them -> death
#include "crypt.h"

static const float SIGHT_RANGE = 24, HEARING_RANGE = 18;
static const float BURIAL_DEPTH = 2.3f, RISING_SPEED = 2.2f; // at a scale of 1

static void play(monster *m, uint32_t clip, kiln_repeat repeat, float speed) {
    kiln_crossfade_to(&m->fader, kiln_play(m->kind->model.asset, clip, repeat, speed), 0.15f);
}

// The bigger it is, the deeper its voice and the further that carries.
static void cry(const crypt *c, const monster *m, kiln_loaded_asset sound, float volume) {
    kiln_play_sound(c->round->mixer, &(kiln_voice_options){.sound = sound.asset,
                                                           .volume = volume,
                                                           .pitch = 1 / m->kind->scale,
                                                           .positioned = true,
                                                           .position = chest_of(m),
                                                           .full_distance = 4 * m->kind->scale,
                                                           .range = 40});
}

void begin_behaviour(crypt *c, monster *m, behaviour state) {
    breed *kind = m->kind;
    m->state = state;
    m->seconds = 0;
    kind->entries[state]++;
    cry(c, m, kind->cries[state], 1);
    if (state == ATTACK)
        play(m, m->using->clip, KILN_ONCE, m->using->pace);
    else if (state == ASSAULT)
        play(m, kind->clips[state], KILN_LOOP, kind->speed / (kind->stride * kind->scale));
    else
        play(m, kind->clips[state], state == IDLE ? KILN_LOOP : KILN_ONCE,
             random_between(c->round, 1, 1.3f));
}

static void burn(crypt *c, const monster *m) {
    start_burst(
        &c->bursts, c->round,
        &(burst){.effect = m->kind->embers, .position = m->body.position, .scale = m->kind->scale});
}

static float range_of(const crypt *c, const monster *m) {
    return kiln_distance(m->body.position, c->player.body.position);
}

static kiln_vec3 toward_player(const crypt *c, const monster *m) {
    return level_way(m->body.position, c->player.body.position);
}

static bool sees_player(const crypt *c, const monster *m) {
    return c->player.health > 0 && range_of(c, m) < SIGHT_RANGE &&
           is_clear(c, chest_of(m), c->player.eye);
}

// Monsters take turns to look, since a ray costs more than all the rest of their thought.
static bool is_its_turn(const crypt *c, const monster *m) {
    return (c->round->steps + (uint32_t)(m - c->monsters.items)) % 6 == 0;
}

static void face(monster *m, kiln_vec3 way, float radians_a_second) {
    float most = radians_a_second * STEP;
    m->yaw += kiln_clamp(turn_between(m->yaw, yaw_of(way)), -most, most);
}

static void idle(crypt *c, monster *m) {
    if (m->depth > 0) {
        m->depth = kiln_max(m->depth - RISING_SPEED * m->kind->scale * STEP, 0);
        if (m->depth == 0) begin_behaviour(c, m, SIGHT);
        return;
    }
    if (!is_its_turn(c, m)) return;
    bool would_notice = kiln_dot(heading(m->yaw, 0), toward_player(c, m)) > 0 || range_of(c, m) < 4;
    if (would_notice && sees_player(c, m)) begin_behaviour(c, m, SIGHT);
}

// It sidesteps, and changes side now and then, or where the floor ends.
static kiln_vec3 circle(crypt *c, monster *m, float closing) {
    kiln_vec3 toward = toward_player(c, m);
    if ((m->side_seconds -= STEP) <= 0) {
        m->side = random_between(c->round, -1, 1) < 0 ? -1 : 1;
        m->side_seconds = random_between(c->round, 0.8f, 2);
    }
    kiln_vec3 way = kiln_normalize(
        kiln_add_scaled(kiln_scale(kiln_cross(toward, UP), m->side), toward, closing));
    if (!is_open_floor(&c->plan, kiln_add(m->body.position, way))) m->side = -m->side;
    return way;
}

static const attack *choose_attack(const crypt *c, const monster *m) {
    EACH(const attack, option, m->kind->attacks) {
        // A blade is always ready against someone who comes within its reach.
        if (range_of(c, m) < option->within &&
            (m->rest <= 0 || (option->with->reach > 0 && m->rest > option->with->interval)))
            return option;
    }
    return NULL;
}

static void assault(crypt *c, monster *m) {
    if (is_its_turn(c, m)) m->has_sight = sees_player(c, m);
    if (m->has_sight && (m->using = choose_attack(c, m))) {
        begin_behaviour(c, m, ATTACK);
        return;
    }
    lead_to(&c->plan, &c->to_player, c->player.body.position);
    float range = range_of(c, m);
    kiln_vec3 way = m->has_sight && range < m->kind->keeps_away
                        ? circle(c, m, range < m->kind->keeps_away / 2 ? -0.7f : 0)
                    : m->has_sight && range < 2
                        ? circle(c, m, 0)
                        : way_along(&c->plan, &c->to_player, m->body.position, 2);
    face(m, way, 9);
    m->wish = kiln_scale(way, m->kind->speed);
}

static void strike(crypt *c, monster *m, const attack *how) {
    m->rest = how->with->interval * random_between(c->round, 1, 1.5f);
    cry(c, m, how->with->sound, 1);
    if (how->with->reach == 0) {
        kiln_affine place = standing_at(m->body.position, m->yaw, m->kind->scale);
        kiln_vec3 muzzle = kiln_affine_point(&place, how->muzzle);
        // An arm that pokes through a wall does not shoot from its far side.
        shoot(c, how->with, is_clear(c, chest_of(m), muzzle) ? muzzle : chest_of(m),
              kiln_add_scaled(c->player.eye, UP, -0.35f), false);
    } else if (range_of(c, m) < how->with->reach &&
               kiln_dot(heading(m->yaw, 0), toward_player(c, m)) > 0.5f && sees_player(c, m)) {
        hurt_player(c, how->with->damage, chest_of(m));
    }
}

// It turns slowly once it is committed, so that a blow can be dodged.
static void attack_player(crypt *c, monster *m, bool has_event) {
    if (!m->using) return;
    face(m, toward_player(c, m), m->seconds < 0.25f ? 12 : 2.5f);
    m->wish = kiln_scale(heading(m->yaw, 0), m->using->lunge);
    if (!has_event) return;
    strike(c, m, m->using);
    m->using = NULL;
}

static void decay(crypt *c, monster *m) {
    const float seconds_lying = 2.5f;
    if (m->seconds < seconds_lying) return;
    if (m->depth == 0) burn(c, m);
    m->depth += 0.7f * m->kind->scale * STEP;
    m->is_present = m->depth < m->kind->scale;
}

static void think(crypt *c, monster *m) {
    kiln_playback_step played = kiln_crossfader_advance(m->kind->model.asset, &m->fader, STEP);
    bool has_event = kiln_next_event(m->kind->model.asset, &played);
    switch (m->state) {
    case IDLE: idle(c, m); return;
    case DEATH: decay(c, m); return;
    case ASSAULT:
        if (has_event) cry(c, m, m->kind->step_sound, 0.6f);
        assault(c, m);
        return;
    case SIGHT: face(m, toward_player(c, m), 7); break;
    case ATTACK: attack_player(c, m, has_event); break;
    default: break;
    }
    if (!played.finished) return;
    m->has_sight = false;
    begin_behaviour(c, m, ASSAULT);
}

static void rise(crypt *c, monster *m) {
    m->is_present = true;
    m->rises_on = 0;
    m->depth = BURIAL_DEPTH * m->kind->scale * random_between(c->round, 1, 1.4f);
    m->yaw = yaw_of(toward_player(c, m));
    burn(c, m);
    begin_behaviour(c, m, IDLE);
}

void step_monsters(crypt *c) {
    EACH(monster, m, c->monsters) {
        // An ambush waits for the player to be in its room.
        if (m->rises_on && has_happened(c, m->rises_on) &&
            room_at(c, m->body.position) == room_at(c, c->player.body.position))
            rise(c, m);
        if (!m->is_present) continue;
        m->position_before = m->body.position;
        m->seconds += STEP;
        m->flash = kiln_max(m->flash - 8 * STEP, 0);
        if (m->state != ATTACK) m->rest -= STEP;
        m->wish = kiln_v3(0, 0, 0);
        think(c, m);
        if (m->state != IDLE) move_monster(c, m);
    }
}

void hurt_monster(crypt *c, monster *m, float damage, kiln_vec3 shove) {
    const breed *kind = m->kind;
    m->health -= damage;
    m->stagger += damage;
    m->flash = 1;
    m->shove = kiln_add_scaled(m->shove, shove, 1 / (kind->scale * kind->scale * kind->scale));
    EACH(const call, each, m->calls) {
        if (m->health < each->below * kind->health) c->quest.given |= each->gives;
    }
    if (m->health <= 0) {
        m->depth = 0;
        c->quest.given |= m->gives;
        count_kill(c, kind->score);
        begin_behaviour(c, m, DEATH);
    } else if (m->depth == 0 && m->stagger >= kind->poise && m->state != PAIN) {
        // It takes twice as much to stagger again, so that steady fire does not pin it down.
        m->stagger = -kind->poise;
        begin_behaviour(c, m, PAIN);
    } else if (m->depth == 0 && m->state == IDLE) {
        begin_behaviour(c, m, SIGHT);
    }
}

void make_noise(crypt *c, kiln_vec3 position) {
    const room *here = room_at(c, position);
    EACH(monster, m, c->monsters) {
        if (m->is_present && m->state == IDLE && m->depth == 0 &&
            kiln_distance(m->body.position, position) < HEARING_RANGE &&
            room_at(c, m->body.position) == here)
            begin_behaviour(c, m, SIGHT);
    }
}
