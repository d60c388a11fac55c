// The view, and all that the stage does not draw itself.
#include "carpet.h"

static float mixed(float a, float b, float amount) { return a + (b - a) * amount; }

static bearing rider_at(const siege *s, float blend) {
    const bearing *a = &s->rider.before, *b = &s->rider.now;
    return (bearing){kiln_lerp(a->position, b->position, blend), kiln_lerp(a->eye, b->eye, blend),
                     mixed(a->yaw, b->yaw, blend), mixed(a->pitch, b->pitch, blend),
                     mixed(a->bank, b->bank, blend)};
}

// Three waves that never fall into step, each from -1 to 1.
static kiln_vec3 jitter(float phase) {
    return kiln_v3(sinf(phase * 47), sinf(phase * 59 + 1), sinf(phase * 71 + 2));
}

static kiln_view chase_view(const siege *s, const bearing *b, float seconds) {
    bool is_flying = s->rider.health > 0;
    kiln_vec3 ahead = kiln_add_scaled(ahead_of(b), jitter(seconds), 0.012f * s->show.shake);
    if (!is_flying)
        ahead = turn_toward(ahead, way_to(b->eye, b->position),
                            3 * (1 - fading(s, s->show.wounded, 2)));
    return (kiln_view){.eye = b->eye,
                       .target = kiln_add_scaled(b->eye, ahead, 100),
                       .up = kiln_add_scaled(UP, right_of(b), is_flying ? 0.1f * b->bank : 0),
                       .vertical_fov = 0.98f + 0.06f * s->show.widening,
                       .near_plane = 0.3f};
}

static void draw_stream(const siege *s, kiln_loaded_asset effect, kiln_affine world,
                        kiln_effect_desc how) {
    how.asset = effect.gpu;
    how.world = &world;
    if (effect.gpu) kiln_draw_effect(s->round->renderer, &how);
}

static void pose_looping(kiln_loaded_asset model, uint32_t clip, float seconds, kiln_pose *pose) {
    kiln_playback playback = {.clip = clip, .position = seconds};
    kiln_pose_sample(model.asset, clip, kiln_playback_time(model.asset, &playback), pose);
    kiln_pose_resolve(model.asset, pose);
}

static void draw_rider(siege *s, const bearing *b, float seconds) {
    float wound = fading(s, s->show.wounded, 0.3f);
    bearing level = {.yaw = b->yaw, .pitch = 0.7f * b->pitch + 0.01f * s->rider.velocity.y};
    kiln_quat turn = kiln_quat_multiply(kiln_quat_look_rotation(ahead_of(&level), UP),
                                        kiln_quat_from_axis(kiln_v3(0, 0, 1), b->bank));
    kiln_affine world =
        placed_at(kiln_add_scaled(b->position, UP, 0.06f * sinf(2 * seconds)), turn, 1);
    pose_looping(s->lore.rider.model, s->lore.rider.clip, seconds, &s->show.rider_pose);
    kiln_draw(s->round->renderer, &(kiln_draw_desc){.asset = s->lore.rider.model.gpu,
                                                    .pose = &s->show.rider_pose,
                                                    .world = &world,
                                                    .tint = {1 + 3 * wound, 1, 1, 1}});
    for (spell_name name = HEAL; name <= HASTE; name++) {
        const spell *what = &s->lore.spells[name];
        float left = s->rider.lasts[name];
        if (left > 0)
            draw_stream(s, what->aura, world,
                        (kiln_effect_desc){.age = what->seconds - left + 0.6f,
                                           .tint = {1, 1, 1, kiln_min(2 * left, 1)}});
    }
}

static void draw_tower_lights(const siege *s, const enemy *e, const kiln_affine *world,
                              float seconds) {
    const breed *kind = e->breed;
    kiln_vec3 muzzle = kiln_affine_point(world, kind->muzzle);
    kiln_effect_desc how = {.age = 10 + seconds, .seed = (uint32_t)(e - s->enemies)};
    draw_stream(s, is_alive(e) ? kind->beacon : kind->ruin,
                placed_at(muzzle, kiln_quat_identity(), 1), how);
    if (e->state != ATTACK) return;
    // The swelling glow is the warning to dodge.
    how.tint = kind->missile.color;
    float size = 0.5f + 4 * kiln_min(e->seconds / kind->wind_up, 1);
    draw_stream(s, kind->missile.effect, placed_at(muzzle, kiln_quat_identity(), size), how);
}

static void draw_enemy(const siege *s, enemy *e, float seconds, float blend) {
    const breed *kind = e->breed;
    kiln_affine world = place_of_enemy(e, blend);
    kiln_vec3 color = e->state == FROZEN ? kiln_v3(0.9f, 3.5f, 8)
                      : !is_alive(e) && kind->is_tower
                          ? kiln_v3(0.25f, 0.22f, 0.2f)
                          : kiln_v3(kind->color.x, kind->color.y, kind->color.z);
    color = kiln_lerp(color, kiln_v3(6, 6, 6), e->flash * (kind->is_tower ? 0.3f : 1));
    kiln_draw_desc drawing = {kind->model.gpu, .world = &world,
                              .tint = {color.x, color.y, color.z, 1}};
    if (e->state == FROZEN)
        draw_stream(s, s->lore.spells[FROST].aura,
                    placed_at(e->position, kiln_quat_identity(), kind->radius),
                    (kiln_effect_desc){.age = 10 + seconds});
    if (kind->is_tower) {
        draw_tower_lights(s, e, &world, seconds);
    } else {
        kiln_crossfader_sample(kind->model.asset, &e->fader, &e->pose, &e->scratch);
        kiln_pose_resolve(kind->model.asset, &e->pose);
        drawing.pose = &e->pose;
    }
    kiln_draw(s->round->renderer, &drawing);
}

static void draw_missiles(const siege *s, float blend) {
    EACH(const missile, m, s->missiles) {
        if (!m->kind) continue;
        kiln_vec3 at = kiln_lerp(m->before, m->position, blend);
        draw_stream(
            s, m->kind->effect, placed_at(at, kiln_quat_identity(), m->kind->size),
            (kiln_effect_desc){
                .age = m->age + blend * STEP,
                .velocity = kiln_scale(m->heading, m->kind->speed * kiln_min(m->kind->size, 2) / 2),
                .tint = m->kind->color,
                .seed = (uint32_t)(m - s->missiles)});
    }
}

static void draw_orbs(siege *s, float seconds, float blend) {
    pose_looping(s->lore.orb.model, s->lore.orb.clip, seconds, &s->show.orb_pose);
    EACH(const orb, o, s->orbs) {
        if (o->left <= 0) continue;
        kiln_vec3 at = kiln_lerp(o->before, o->position, blend);
        // It is large from afar, and shrinks as it is taken or runs out.
        float scale =
            kiln_min(0.4f + kiln_distance(at, s->rider.now.position) / 12, kiln_min(o->left, 2.2f));
        kiln_affine world = placed_at(at, kiln_quat_identity(), scale);
        kiln_draw(s->round->renderer, &(kiln_draw_desc){s->lore.orb.model.gpu, &s->show.orb_pose,
                                                        &world, .casts_no_shadow = true});
    }
}

// A zigzag of strokes, each the effect's one particle with its Z axis stretched along it.
static void draw_leap(const siege *s, kiln_vec3 from, kiln_vec3 to, kiln_vec3 eye, float strength) {
    enum { STROKES = 18 };
    float wander = kiln_distance(from, to) / 32;
    kiln_vec3 last = from, bow = kiln_normalize(kiln_add(kiln_cross(way_to(from, to), UP), UP));
    for (uint32_t i = 1; i <= STROKES; i++) {
        float along = (float)i / STROKES, phase = (float)((s->round->steps / 4 * 7 + i * i) % 97);
        // It bows to one side, or from behind it would be seen end on.
        kiln_vec3 stray = kiln_add_scaled(jitter(phase), bow, 4);
        kiln_vec3 next = kiln_add_scaled(kiln_lerp(from, to, along), stray,
                                         wander * sinf(along * FULL_TURN / 2));
        kiln_vec3 middle = kiln_lerp(last, next, 0.5f), way = kiln_subtract(next, last);
        float width = kiln_distance(eye, middle) / 70;
        kiln_affine world = {
            {{width, 0, way.x, middle.x}, {0, width, way.y, middle.y}, {0, 0, way.z, middle.z}}};
        draw_stream(s, s->lore.spells[LIGHTNING].aura, world,
                    (kiln_effect_desc){.tint = {1, 1, 1, strength}});
        last = next;
    }
}

// One more fire breaks out for each fifth of its health that it loses.
static void draw_palace_fires(const siege *s, float seconds) {
    uint32_t fires = (uint32_t)(5 * (1 - s->palace_health / s->lore.palace.health));
    for (uint32_t i = 0; i < fires; i++) {
        float angle = 2.4f * (float)i + 0.6f;
        kiln_vec3 at =
            kiln_add(s->lore.palace.heart, kiln_v3(8 * sinf(angle), -3, 8 * cosf(angle)));
        draw_stream(s, s->lore.palace.fire, placed_at(at, kiln_quat_identity(), 0.8f),
                    (kiln_effect_desc){.age = seconds, .seed = i});
    }
}

void draw_siege(void *state, kiln_frame *frame, float blend) {
    siege *s = state;
    const game_round *round = s->round;
    float seconds = (float)frame->seconds, bolt = fading(s, s->show.struck, 0.4f);
    bearing b = rider_at(s, blend);
    if (!round->is_backdrop) frame->view = chase_view(s, &b, seconds);
    kiln_begin_frame(round->renderer, frame);
    kiln_stage_draw(round->stage, frame->view.eye, blend);
    EACH(enemy, e, s->enemies) {
        if (e->state != ABSENT && (e->breed->is_tower || !round->is_backdrop))
            draw_enemy(s, e, seconds, blend);
    }
    if (round->is_backdrop) return;

    draw_rider(s, &b, seconds);
    draw_missiles(s, blend);
    draw_orbs(s, seconds, blend);
    draw_palace_fires(s, seconds);
    s->show.bolt[0] = kiln_add_scaled(b.position, UP, 0.6f);
    for (uint32_t i = 1; bolt > 0 && i < s->show.bolt_points; i++)
        draw_leap(s, s->show.bolt[i - 1], s->show.bolt[i], b.eye, kiln_min(2 * bolt, 1));
    draw_bursts(&s->show.bursts, round, blend);
}
