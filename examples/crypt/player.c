// Looking, walking and shooting.
#include "crypt.h"

static const float EYE_HEIGHT = 1.62f, STICK_RADIANS = 3.2f; // a second

void load_player(crypt *c) {
    const kiln_entity *e = kiln_next_entity(c->round->scene, "player", NULL);
    if (!e) {
        complain(c, "the level has no player");
        return;
    }
    player *p = &c->player;
    *p = (player){.most_health = kiln_max(number_of(c, e, "health", 100), 1),
                  .speed = number_of(c, e, "speed", 5),
                  .jump_speed = number_of(c, e, "jump", 5),
                  .dash_speed = number_of(c, e, "dash.speed", 15),
                  .dash_interval = kiln_max(number_of(c, e, "dash.interval", 1), STEP),
                  .weak_spot = number_of(c, e, "weak-spot", 1),
                  .most_bombs = count_of(c, e, "most-bombs", 9),
                  .weapons = {find_weapon(c, text_of(c, e, "weapons.0")),
                              find_weapon(c, text_of(c, e, "weapons.1"))},
                  .step_sound = asset_property(c->round, e, "step-sound"),
                  .hurt_sound = asset_property(c->round, e, "hurt-sound"),
                  .empty_sound = asset_property(c->round, e, "empty-sound"),
                  .dash_sound = asset_property(c->round, e, "dash.sound"),
                  .body = kiln_character_make(position_of(c, e)),
                  .bombs = count_of(c, e, "bombs", 0)};
    p->health = p->least_health = p->health_trail = p->most_health;
    p->yaw = p->yaw_before = facing_of(c, e);
    p->eye = p->eye_before = kiln_add_scaled(p->body.position, UP, EYE_HEIGHT);
    p->body.radius = 0.4f;
    p->body.step_height = STEP_UP;
    p->body.gravity = 16;
    load_hand(c, e);
}

// A stick is squared, for fine aim near its centre, and slows over a monster. A mouse is left
// alone.
static float look_by(const crypt *c, enum axis stick, enum axis mouse, float stick_factor) {
    float push = kiln_axis_value(c->round->input, stick);
    return push * fabsf(push) * stick_factor * STICK_RADIANS * STEP *
               (c->player.in_sights ? 0.45f : 1) +
           kiln_axis_value(c->round->input, mouse) * MOUSE_RADIANS;
}

static void look(crypt *c, player *p) {
    const float steepest = 1.45f;
    kiln_vec2 speed = c->round->look_speed;
    p->yaw = turn_between(0, p->yaw - speed.x * look_by(c, TURN, MOUSE_TURN, 1));
    p->pitch =
        kiln_clamp(p->pitch + speed.y * look_by(c, TILT, MOUSE_TILT, 0.6f), -steepest, steepest);
}

// Monsters are not in the collision world, so the part of a walk that goes into one is taken out.
static kiln_vec3 slide_past_monsters(const crypt *c, kiln_vec3 walk) {
    const kiln_character *body = &c->player.body;
    EACH(const monster, m, c->monsters) {
        if (!is_alive(m) ||
            kiln_distance(m->body.position, body->position) > girth_of(m) + body->radius)
            continue;
        kiln_vec3 toward = level_way(body->position, m->body.position);
        walk = kiln_add_scaled(walk, toward, -kiln_max(kiln_dot(walk, toward), 0));
    }
    return walk;
}

static void walk(crypt *c, player *p) {
    const kiln_input *input = c->round->input;
    kiln_vec3 ahead = heading(p->yaw, 0),
              wish = kiln_add_scaled(kiln_scale(ahead, kiln_axis_value(input, WALK)),
                                     kiln_cross(ahead, UP), kiln_axis_value(input, STRAFE));
    if (kiln_length(wish) > 1) wish = kiln_normalize(wish);
    p->walk = kiln_lerp(p->walk, kiln_scale(wish, p->speed), (p->body.on_ground ? 11 : 4) * STEP);
    if (kiln_action_pressed(input, DASH) && p->dash_left == 0) {
        p->dash = kiln_scale(kiln_length(wish) > 0 ? kiln_normalize(wish) : ahead, p->dash_speed);
        p->dash_left = p->dash_interval;
        play_sound(c->round, p->dash_sound, 0.7f);
    }
    p->dash = kiln_scale(p->dash, 1 - 7 * STEP);
    kiln_vec3 velocity = slide_past_monsters(c, kiln_add(p->walk, p->dash));
    kiln_character_move(c->world, &p->body, velocity,
                        kiln_action_held(input, JUMP) ? p->jump_speed : 0, STEP);
    push_crates(c, &p->body, kiln_scale(velocity, 0.6f));
    float strides = p->strides + (p->body.on_ground ? kiln_length(p->walk) * STEP / 2.1f : 0);
    if (floorf(strides) > floorf(p->strides)) play_sound(c->round, p->step_sound, 0.35f);
    p->strides = strides;
}

// A point that is seen at the weapon's tip, but far enough out that a shot does not fill the view.
static kiln_vec3 muzzle_toward(const crypt *c, kiln_vec3 target) {
    const player *p = &c->player;
    kiln_vec3 way = kiln_add_scaled(heading(p->yaw, p->pitch - 0.2f),
                                    heading(p->yaw - FULL_TURN / 4, 0), 0.25f),
              muzzle = kiln_add_scaled(p->eye, way, kiln_min(kiln_distance(p->eye, target) / 2, 1));
    return is_clear(c, p->eye, muzzle) ? muzzle : p->eye;
}

// A shot leaves from the hand, toward whatever is under the crosshair.
static void use_weapons(crypt *c, player *p) {
    static const enum action triggers[] = {FIRE, BOMB};
    kiln_vec3 ahead = heading(p->yaw, p->pitch);
    mark aim = trace(c, (kiln_segment){p->eye, kiln_add_scaled(p->eye, ahead, 40)}, true);
    p->in_sights = aim.victim;
    for (size_t i = 0; i < COUNT_OF(triggers); i++) {
        const weapon *with = p->weapons[i];
        if (p->reloads[i] > 0 || !kiln_action_held(c->round->input, triggers[i])) continue;
        p->reloads[i] = with->interval;
        if (p->bombs < with->cost) {
            play_sound(c->round, p->empty_sound, 0.4f);
            notify(c, "No bombs left");
            continue;
        }
        p->bombs -= with->cost;
        p->recoil = kiln_max(p->recoil, with->kick);
        c->hand.last_shot = c->round->steps;
        shoot(c, with, muzzle_toward(c, aim.hit.position), aim.hit.position, true);
        play_sound(c->round, with->sound, 0.6f);
        make_noise(c, p->eye);
    }
}

static void run_down(float *value, float rate) { *value = kiln_max(*value - rate * STEP, 0); }

void step_player(crypt *c) {
    player *p = &c->player;
    p->eye_before = p->eye, p->yaw_before = p->yaw, p->pitch_before = p->pitch;
    run_down(&p->reloads[0], 1), run_down(&p->reloads[1], 1), run_down(&p->dash_left, 1);
    run_down(&p->recoil, 1 + 8 * p->recoil), run_down(&p->shake, 2.2f);
    run_down(&p->wound, 1.2f), run_down(&p->hit_mark, 5), run_down(&p->grace_left, 1);
    p->health_trail = kiln_max(p->health_trail - 25 * STEP, p->health);
    if (p->health > 0) {
        look(c, p);
        walk(c, p);
    }
    // The eye trails the feet in height, which smooths stairs and lets the dead sink down.
    float height = p->body.position.y + (p->health > 0 ? EYE_HEIGHT : 0.35f);
    p->eye = kiln_v3(p->body.position.x,
                     p->eye.y + (height - p->eye.y) * (p->health > 0 ? 18 : 4) * STEP,
                     p->body.position.z);
    if (p->health > 0) use_weapons(c, p);
    kiln_set_listener(c->round->mixer, p->eye, heading(p->yaw, p->pitch), UP);
}

// A moment's grace follows each wound, so that a whole volley at close range counts as one shot.
void hurt_player(crypt *c, float damage, kiln_vec3 source) {
    player *p = &c->player;
    if (p->health <= 0 || p->grace_left > 0 || !current_objective(c)) return;
    p->grace_left = 0.2f;
    p->health = kiln_max(p->health - damage, 0);
    p->least_health = kiln_min(p->least_health, p->health);
    p->wound = 1;
    p->wound_yaw = yaw_of(level_way(p->eye, source));
    p->shake = kiln_clamp(0.3f + damage / 40, p->shake, 1);
    p->dash = kiln_add_scaled(p->dash, level_way(source, p->eye), damage / 4);
    play_sound(c->round, p->hurt_sound, 1.2f);
}
