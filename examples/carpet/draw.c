// The chase camera, and drawing of everything that is not part of the scene.
#include "game.h"

static float lerp(float from, float to, float amount) { return from + (to - from) * amount; }

static rider_transform interpolate_rider(const game_state *game, float blend) {
    const rider_transform *from = &game->rider.previous, *to = &game->rider.current;
    return (rider_transform){kiln_lerp(from->position, to->position, blend),
                             kiln_lerp(from->eye, to->eye, blend), lerp(from->yaw, to->yaw, blend),
                             lerp(from->pitch, to->pitch, blend),
                             lerp(from->bank, to->bank, blend)};
}

// Returns cheap noise from three sine waves of unrelated frequencies, each from -1 to 1.
static kiln_vec3 jitter(float phase) {
    return kiln_v3(sinf(phase * 47), sinf(phase * 59 + 1), sinf(phase * 71 + 2));
}

// Returns the camera view, with shake. After the rider dies it turns to follow the fall.
static kiln_view chase_view(const game_state *game, const rider_transform *player, float seconds) {
    bool is_rider_alive = game->rider.health > 0;
    kiln_vec3 ahead =
        kiln_add_scaled(forward_vector(player), jitter(seconds), 0.012f * game->feedback.shake);
    if (!is_rider_alive)
        ahead = rotate_toward(ahead, direction_to(player->eye, player->position),
                              3 * (1 - fade_since(game, game->feedback.damage_step, 2)));
    return (kiln_view){
        .eye = player->eye,
        .target = kiln_add_scaled(player->eye, ahead, 100),
        .up = kiln_add_scaled(UP, right_vector(player), is_rider_alive ? 0.1f * player->bank : 0),
        .vertical_fov = 0.98f + 0.06f * game->feedback.fov_boost,
        .near_plane = 0.3f};
}

static void draw_effect(const game_state *game, kiln_loaded_asset effect, kiln_affine world,
                        kiln_effect_desc effect_desc) {
    effect_desc.asset = effect.gpu;
    effect_desc.world = &world;
    if (effect.gpu) kiln_draw_effect(game->context->renderer, &effect_desc);
}

// Samples a looping clip at `seconds`, and computes the pose's joint matrices.
static void pose_looping(kiln_loaded_asset model, uint32_t clip, float seconds, kiln_pose *pose) {
    kiln_playback playback = {.clip = clip, .position = seconds};
    kiln_pose_sample(model.asset, clip, kiln_playback_time(model.asset, &playback), pose);
    kiln_pose_resolve(model.asset, pose);
}

// Draws the carpet, and the aura of each active spell.
static void draw_rider(game_state *game, const rider_transform *player, float seconds) {
    float damage_flash = fade_since(game, game->feedback.damage_step, 0.3f);
    rider_transform attitude = {.yaw = player->yaw,
                                .pitch = 0.7f * player->pitch + 0.01f * game->rider.velocity.y};
    kiln_quat rotation = kiln_quat_multiply(kiln_quat_look_rotation(forward_vector(&attitude), UP),
                                            kiln_quat_from_axis(kiln_v3(0, 0, 1), player->bank));
    kiln_affine world = make_transform(
        kiln_add_scaled(player->position, UP, 0.06f * sinf(2 * seconds)), rotation, 1);
    pose_looping(game->config.rider.model, game->config.rider.clip, seconds,
                 &game->feedback.rider_pose);
    kiln_draw(game->context->renderer, &(kiln_draw_desc){.asset = game->config.rider.model.gpu,
                                                         .pose = &game->feedback.rider_pose,
                                                         .world = &world,
                                                         .tint = {1 + 3 * damage_flash, 1, 1, 1}});
    for (spell_id id = HEAL; id <= HASTE; id++) {
        const spell *desc = &game->config.spells[id];
        float seconds_left = game->rider.active_seconds[id];
        if (seconds_left > 0)
            draw_effect(game, desc->aura, world,
                        (kiln_effect_desc){.age = desc->seconds - seconds_left + 0.6f,
                                           .tint = {1, 1, 1, kiln_min(2 * seconds_left, 1)}});
    }
}

// Draws a tower's beacon or its ruin's effect, and the charge-up before it fires.
static void draw_tower_effects(const game_state *game, const enemy *e, const kiln_affine *world,
                               float seconds) {
    const enemy_type *type = e->type;
    kiln_vec3 muzzle = kiln_affine_point(world, type->muzzle);
    kiln_effect_desc effect_desc = {.age = 10 + seconds, .seed = (uint32_t)(e - game->enemies)};
    draw_effect(game, is_alive(e) ? type->beacon : type->ruin,
                make_transform(muzzle, kiln_quat_identity(), 1), effect_desc);
    if (e->state != ATTACK) return;
    // The growing glow telegraphs the attack.
    effect_desc.tint = type->projectile.color;
    float size = 0.5f + 4 * kiln_min(e->seconds / type->wind_up, 1);
    draw_effect(game, type->projectile.effect, make_transform(muzzle, kiln_quat_identity(), size),
                effect_desc);
}

// Draws an enemy, tinted if it is frozen, ruined or just hit.
static void draw_enemy(const game_state *game, enemy *e, float seconds, float blend) {
    const enemy_type *type = e->type;
    kiln_affine world = enemy_transform(e, blend);
    kiln_vec3 color = e->state == FROZEN ? kiln_v3(0.9f, 3.5f, 8)
                      : !is_alive(e) && type->is_tower
                          ? kiln_v3(0.25f, 0.22f, 0.2f)
                          : kiln_v3(type->color.x, type->color.y, type->color.z);
    color = kiln_lerp(color, kiln_v3(6, 6, 6), e->flash * (type->is_tower ? 0.3f : 1));
    kiln_draw_desc draw_desc = {type->model.gpu, .world = &world,
                                .tint = {color.x, color.y, color.z, 1}};
    if (e->state == FROZEN)
        draw_effect(game, game->config.spells[FROST].aura,
                    make_transform(e->position, kiln_quat_identity(), type->radius),
                    (kiln_effect_desc){.age = 10 + seconds});
    if (type->is_tower) {
        draw_tower_effects(game, e, &world, seconds);
    } else {
        kiln_crossfader_sample(type->model.asset, &e->fader, &e->pose, &e->scratch);
        kiln_pose_resolve(type->model.asset, &e->pose);
        draw_desc.pose = &e->pose;
    }
    kiln_draw(game->context->renderer, &draw_desc);
}

static void draw_projectiles(const game_state *game, float blend) {
    EACH(const projectile, shot, game->projectiles) {
        if (!shot->type) continue;
        kiln_vec3 position = kiln_lerp(shot->previous, shot->position, blend);
        draw_effect(game, shot->type->effect,
                    make_transform(position, kiln_quat_identity(), shot->type->size),
                    (kiln_effect_desc){
                        .age = shot->age + blend * STEP,
                        .velocity = kiln_scale(
                            shot->heading, shot->type->speed * kiln_min(shot->type->size, 2) / 2),
                        .tint = shot->type->color,
                        .seed = (uint32_t)(shot - game->projectiles)});
    }
}

static void draw_orbs(game_state *game, float seconds, float blend) {
    pose_looping(game->config.orb.model, game->config.orb.clip, seconds, &game->feedback.orb_pose);
    EACH(const orb, o, game->orbs) {
        if (o->seconds_left <= 0) continue;
        kiln_vec3 position = kiln_lerp(o->previous, o->position, blend);
        // Scale it up with distance, and shrink it as it is collected or expires.
        float scale = kiln_min(0.4f + kiln_distance(position, game->rider.current.position) / 12,
                               kiln_min(o->seconds_left, 2.2f));
        kiln_affine world = make_transform(position, kiln_quat_identity(), scale);
        kiln_draw(game->context->renderer,
                  &(kiln_draw_desc){game->config.orb.model.gpu, &game->feedback.orb_pose, &world,
                                    .casts_no_shadow = true});
    }
}

// Draws a zigzag between two points. Each segment is the effect's single particle, stretched along
// its Z axis.
static void draw_lightning_arc(const game_state *game, kiln_vec3 from, kiln_vec3 to, kiln_vec3 eye,
                               float strength) {
    enum { SEGMENTS = 18 };
    float amplitude = kiln_distance(from, to) / 32;
    kiln_vec3 last = from,
              bow = kiln_normalize(kiln_add(kiln_cross(direction_to(from, to), UP), UP));
    for (uint32_t i = 1; i <= SEGMENTS; i++) {
        float along = (float)i / SEGMENTS,
              phase = (float)((game->context->steps / 4 * 7 + i * i) % 97);
        // Curve the arc to one side, since the camera would otherwise see it end on.
        kiln_vec3 offset = kiln_add_scaled(jitter(phase), bow, 4);
        kiln_vec3 next = kiln_add_scaled(kiln_lerp(from, to, along), offset,
                                         amplitude * sinf(along * TWO_PI / 2));
        kiln_vec3 middle = kiln_lerp(last, next, 0.5f), direction = kiln_subtract(next, last);
        float width = kiln_distance(eye, middle) / 70;
        kiln_affine world = {{{width, 0, direction.x, middle.x},
                              {0, width, direction.y, middle.y},
                              {0, 0, direction.z, middle.z}}};
        draw_effect(game, game->config.spells[LIGHTNING].aura, world,
                    (kiln_effect_desc){.tint = {1, 1, 1, strength}});
        last = next;
    }
}

// Draws one fire for each fifth of its health that the palace has lost.
static void draw_palace_fires(const game_state *game, float seconds) {
    uint32_t fires = (uint32_t)(5 * (1 - game->palace_health / game->config.palace.health));
    for (uint32_t i = 0; i < fires; i++) {
        float angle = 2.4f * (float)i + 0.6f;
        kiln_vec3 position =
            kiln_add(game->config.palace.centre, kiln_v3(8 * sinf(angle), -3, 8 * cosf(angle)));
        draw_effect(game, game->config.palace.fire,
                    make_transform(position, kiln_quat_identity(), 0.8f),
                    (kiln_effect_desc){.age = seconds, .seed = i});
    }
}

void draw_game(void *state, kiln_frame *frame, float blend) {
    game_state *game = state;
    const game_context *context = game->context;
    float seconds = (float)frame->seconds,
          bolt = fade_since(game, game->feedback.lightning_step, 0.4f);
    rider_transform player = interpolate_rider(game, blend);
    if (!context->is_title_screen) frame->view = chase_view(game, &player, seconds);
    kiln_begin_frame(context->renderer, frame);
    kiln_stage_draw(context->stage, frame->view.eye, blend);
    EACH(enemy, e, game->enemies) {
        if (e->state != ABSENT && (e->type->is_tower || !context->is_title_screen))
            draw_enemy(game, e, seconds, blend);
    }
    if (context->is_title_screen) return;

    draw_rider(game, &player, seconds);
    draw_projectiles(game, blend);
    draw_orbs(game, seconds, blend);
    draw_palace_fires(game, seconds);
    game->feedback.bolt[0] = kiln_add_scaled(player.position, UP, 0.6f);
    for (uint32_t i = 1; bolt > 0 && i < game->feedback.bolt_point_count; i++)
        draw_lightning_arc(game, game->feedback.bolt[i - 1], game->feedback.bolt[i], player.eye,
                           kiln_min(2 * bolt, 1));
    draw_effects(&game->feedback.effects, context, blend);
}
