// Drawing what the scene does not: ships, shots and pick-ups.
#include "battle.h"

typedef struct painter {
    const battle *battle;
    kiln_renderer *renderer;
    kiln_vec3 eye;
    float blend, seconds;
} painter;

static void draw_effect(const painter *p, kiln_loaded_asset effect, kiln_vec3 position,
                        kiln_quat rotation, float scale, kiln_effect_desc rest) {
    kiln_affine world = placed_at(position, rotation, scale);
    rest.asset = effect.gpu, rest.world = &world;
    kiln_draw_effect(p->renderer, &rest);
}

// `power` sizes the flames of its engines.
static void draw_craft(const painter *p, const craft *c, float power) {
    const design *plan = c->design;
    kiln_transform place = craft_transform(c, p->blend);
    kiln_affine world = kiln_affine_from(place);
    float flash = 1 + 6 * kiln_max(1 - c->hull.since_hit * 8, 0);
    if (c == &p->battle->pilot.craft) flash = 1;
    kiln_vec4 tint = {plan->tint.x * flash, plan->tint.y * flash, plan->tint.z * flash, 1};
    kiln_draw(p->renderer,
              &(kiln_draw_desc){.asset = plan->model.gpu, .world = &world, .tint = tint});
    uint32_t engines = fabsf(plan->engine.x) > 0.01f ? 2 : 1;
    for (uint32_t side = 0; side < engines && power > 0; side++)
        draw_effect(p, plan->exhaust, craft_point(c, plan->engine, side, p->blend), place.rotation,
                    plan->scale * power,
                    (kiln_effect_desc){.age = 1 + p->seconds,
                                       .tint = plan->exhaust_tint,
                                       .seed = 2 * c->body.slot + side});
}

static void draw_fire(const painter *p, const craft *c, float age, float scale) {
    draw_effect(p, p->battle->rules.cues.fire.effect, craft_point(c, kiln_v3(0, 0, 0), 0, p->blend),
                c->rotation, scale,
                (kiln_effect_desc){.age = age, .velocity = c->hull.velocity, .seed = c->body.slot});
}

static void draw_pilot(const painter *p) {
    const battle *b = p->battle;
    const craft *c = &b->pilot.craft;
    if (c->hull.health <= 0) return;
    float speed = kiln_dot(c->hull.velocity, forward_of(c->rotation));
    draw_craft(p, c, 0.7f + 0.9f * kiln_max(speed, 0) / b->rules.player.boost_speed);
    if (c->hull.health < c->hull.full_health / 3) draw_fire(p, c, 1 + p->seconds, 0.25f);
}

// A shot's effect is a stream that trails along -Z, and is a metre longer for each second of age.
// It grows out of the muzzle, and then stands still.
static void draw_shot(const painter *p, const shot *s) {
    float flown = s->flown - (1 - p->blend) * s->weapon->speed * KILN_STEP_SECONDS;
    kiln_vec3 position = kiln_lerp(s->before, s->position, p->blend);
    // Far off it is drawn larger than life, or it would fall between the pixels.
    float scale = 1 + kiln_distance(position, p->eye) / 260;
    // One that passes close by the eye dwindles, or it would blot out the picture.
    if (s->is_hostile) scale *= kiln_clamp(kiln_distance(position, p->eye) / 60, 0.05f, 1);
    draw_effect(p, s->weapon->effect, position, kiln_quat_look_rotation(s->direction, UP), scale,
                (kiln_effect_desc){.age = kiln_clamp(flown / scale, 0,
                                                     kiln_effect_seconds(s->weapon->effect.asset)),
                                   .tint = s->weapon->tint});
}

static void draw_pickup(const painter *p, const pickup *item) {
    draw_effect(p, item->supply->effect, kiln_lerp(item->before, item->position, p->blend),
                kiln_quat_identity(), kiln_clamp(item->seconds_left, 0.1f, 1),
                (kiln_effect_desc){.age = 1 + p->seconds, .tint = item->supply->tint});
}

void draw_battle(void *state, kiln_frame *frame, float blend) {
    battle *b = state;
    const game_round *round = b->round;
    if (!round->is_backdrop) frame->view = camera_view(b, blend);
    b->feedback.blend = blend;
    kiln_begin_frame(round->renderer, frame);
    kiln_stage_draw(round->stage, frame->view.eye, blend);
    if (round->is_backdrop) return;

    painter p = {b, round->renderer, frame->view.eye, blend, seconds_since(round, 0, blend)};
    draw_pilot(&p);
    for (const fighter *f = b->fighters; f < b->fighters + MAX_FIGHTERS; f++) {
        if (f->state != ABSENT) draw_craft(&p, &f->craft, f->state == WRECKED ? 0 : 1);
        if (f->state == WRECKED) draw_fire(&p, &f->craft, f->seconds, 1);
    }
    for (uint32_t i = 0; i < b->shot_count; i++)
        if (b->shots[i].weapon->effect.gpu) draw_shot(&p, &b->shots[i]);
    for (uint32_t i = 0; i < b->pickup_count; i++) draw_pickup(&p, &b->pickups[i]);
    draw_bursts(&b->feedback.bursts, round, blend);
}
