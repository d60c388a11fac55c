// Things in flight, and what they do when they land. Each step of a shot is tested as a segment.
#include "crypt.h"

enum { LONGEST_FLIGHT = 600 }; // steps

// For each point of damage: metres a second for a monster, and newton seconds for a crate.
static const float SHOVE = 0.1f, IMPULSE = 3.5f;

mark trace(crypt *c, kiln_segment segment, bool meets_monsters) {
    mark first = {.hit.position = segment.to};
    if (kiln_world_cast_segment(c->world, &segment, (kiln_filter){.mask = CRATES}, &first.hit)) {
        first.is_hit = true;
        first.box = kiln_world_user(c->world, first.hit.body);
        segment.to = first.hit.position;
    }
    kiln_hit hit;
    if (kiln_world_cast_segment(c->world, &segment, (kiln_filter){.mask = STONE | DOORS}, &hit)) {
        first = (mark){.is_hit = true, .hit = hit};
        segment.to = hit.position;
    }
    EACH(monster, m, c->monsters) {
        if (!meets_monsters || !is_alive(m) || !cast_at_monster(m, &segment, &hit)) continue;
        first = (mark){.is_hit = true, .hit = hit, .victim = m};
        segment.to = hit.position;
    }
    return first;
}

// A shot that falls is lobbed so as to come down on its target, if that is near enough.
void shoot(crypt *c, const weapon *with, kiln_vec3 from, kiln_vec3 target, bool is_players) {
    kiln_vec3 way = kiln_subtract(target, from);
    float flight = kiln_min(kiln_length(way) / with->speed, 0.7f);
    for (uint32_t i = 0; i < with->count && c->shots.count < COUNT_OF(c->shots.items); i++) {
        float aside = with->fan * ((float)i - (float)(with->count - 1) / 2);
        kiln_vec3 velocity = kiln_scale(heading(yaw_of(way) + aside, pitch_of(way)), with->speed);
        velocity.y += with->gravity * flight / 2;
        c->shots.items[c->shots.count++] =
            (shot){with, from, velocity, c->round->steps, is_players};
    }
}

static void mark_hit(crypt *c, bool was_weak_spot) {
    c->player.hit_mark = 1;
    c->player.was_weak_spot = was_weak_spot;
}

// From 1 at the heart of a blast to 0 at its edge, or behind a wall.
static float blast_share(const crypt *c, const weapon *with, kiln_vec3 heart, kiln_vec3 point) {
    float part = kiln_distance(heart, point) / with->blast;
    return part < 1 && is_clear(c, heart, point) ? 1 - part * part : 0;
}

void explode(crypt *c, const weapon *with, kiln_vec3 position) {
    const float harm_to_player = 0.25f;
    start_burst(&c->bursts, c->round,
                &(burst){.effect = with->impact,
                         .position = position,
                         .scale = with->blast / 4,
                         .flash = kiln_scale(with->light, 10),
                         .flash_range = 2.5f * with->blast,
                         .sound = with->impact_sound,
                         .loud_within = 10});
    EACH(monster, m, c->monsters) {
        float damage = is_alive(m) ? with->damage * blast_share(c, with, position, chest_of(m)) : 0;
        if (damage == 0) continue;
        hurt_monster(c, m, damage, kiln_scale(level_way(position, chest_of(m)), SHOVE * damage));
        mark_hit(c, false);
    }
    EACH(crate, box, c->crates) {
        float share = box->is_gone ? 0 : blast_share(c, with, position, box->now.position);
        if (share == 0) continue;
        kiln_vec3 away = kiln_add(level_way(position, box->now.position), UP);
        strike_crate(c, box, kiln_scale(away, with->damage * share),
                     kiln_add_scaled(box->now.position, random_direction(c->round), 0.15f));
    }
    float share = blast_share(c, with, position, c->player.eye);
    if (share > 0) hurt_player(c, harm_to_player * with->damage * share, position);
    c->player.shake =
        kiln_max(c->player.shake, kiln_min(5 / kiln_distance(position, c->player.eye), 1));
    make_noise(c, position);
}

static void land(crypt *c, const shot *s, const mark *where) {
    const weapon *with = s->from;
    kiln_vec3 way = kiln_normalize(s->velocity),
              outside = kiln_add_scaled(where->hit.position, where->hit.normal, 0.15f);
    if (with->blast > 0) {
        explode(c, with, outside);
        return;
    }
    burst sparks = {.effect = with->impact,
                    .position = where->hit.position,
                    .direction = where->hit.normal,
                    .sound = with->impact_sound,
                    .loud_within = 2.5f};
    if (where->box)
        strike_crate(c, where->box, kiln_scale(way, IMPULSE * with->damage), where->hit.position);
    if (where->victim) {
        const breed *kind = where->victim->kind;
        bool is_weak_spot = where->hit.node == kind->weak_joint;
        sparks.effect = kind->wound, sparks.sound = kind->wound_sound;
        sparks.scale = is_weak_spot ? 1.6f : 1, sparks.loud_within = 8;
        hurt_monster(c, where->victim, with->damage * (is_weak_spot ? c->player.weak_spot : 1),
                     kiln_scale(way, SHOVE * with->damage));
        mark_hit(c, is_weak_spot);
    }
    start_burst(&c->bursts, c->round, &sparks);
}

static bool meets_player(const crypt *c, const kiln_segment *path) {
    const kiln_character *body = &c->player.body;
    kiln_vec3 spine = body->position;
    spine.y = kiln_clamp(path->to.y, spine.y, spine.y + body->height);
    kiln_vec3 nearest = kiln_lerp(path->from, path->to, nearest_fraction(path, spine));
    return c->player.health > 0 && kiln_distance(nearest, spine) < body->radius + 0.1f;
}

// Returns whether it flies on.
static bool fly(crypt *c, shot *s) {
    s->velocity.y -= s->from->gravity * STEP;
    kiln_segment path = {s->position, kiln_add_scaled(s->position, s->velocity, STEP)};
    mark where = trace(c, path, s->is_players);
    path.to = s->position = where.hit.position;
    if (!s->is_players && meets_player(c, &path)) {
        hurt_player(c, s->from->damage, kiln_subtract(path.from, s->velocity));
        return false;
    }
    if (where.is_hit) land(c, s, &where);
    return !where.is_hit && c->round->steps - s->first_step < LONGEST_FLIGHT;
}

void step_shots(crypt *c) {
    uint32_t kept = 0;
    EACH(shot, s, c->shots) {
        if (fly(c, s)) c->shots.items[kept++] = *s;
    }
    c->shots.count = kept;
}

void draw_shots(crypt *c, float blend) {
    EACH(const shot, s, c->shots) {
        kiln_vec3 position = kiln_add_scaled(s->position, s->velocity, (blend - 1) * STEP);
        kiln_affine place = standing_at(position, 0, 1);
        if (s->from->trail.gpu)
            kiln_draw_effect(
                c->round->renderer,
                &(kiln_effect_desc){.asset = s->from->trail.gpu,
                                    .world = &place,
                                    .age = seconds_since(c->round, s->first_step, blend),
                                    .velocity = s->velocity,
                                    .seed = s->first_step});
        kiln_draw_light(c->round->renderer, &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                                               .position = position,
                                                               .color = s->from->light,
                                                               .range = 4});
    }
}
