// Poses monsters. The crossfader plays their actions, a sync group blends their walk and run over
// it, and IK then places their feet on the ground and turns their heads to the player.
#include "game.h"

static const kiln_vec3 MODEL_FORWARD = {0, 0, 1};

static void report_rig_error(game_state *game, const monster_type *type, const kiln_error *error) {
    report_error(game, "in the breed \"%s\", %s", type->name, error->message);
}

// Adds the breed's shared clips to its model, if it names any.
void bind_monster_clips(game_state *game, const kiln_entity *e, monster_type *type) {
    const kiln_asset *clips = get_asset_property(game->context, e, "clips").asset;
    if (!clips) return;
    kiln_error error;
    type->bound_model =
        kiln_bind_clips(type->model.asset, &clips, 1,
                        &(kiln_bind_options){.allocator = game->context->allocator}, &error);
    if (type->bound_model)
        type->model.asset = type->bound_model;
    else
        report_rig_error(game, type, &error);
}

static bool read_legs(game_state *game, const kiln_entity *e, monster_type *type,
                      kiln_error *error) {
    kiln_foot_ik *feet = &type->feet;
    *feet = (kiln_foot_ik){.max_step = 0.6f,
                           .max_tilt = 0.6f,
                           .toe = kiln_scale(MODEL_FORWARD, 0.22f),
                           .smoothing_seconds = 0.04f,
                           .filter.mask = STONE};
    for (uint32_t i = 0; i < KILN_FOOT_IK_LEGS; i++) {
        const char *hip = read_text(game, e, list_property("legs", i, "hip").text);
        if (!*hip) break;
        if (!kiln_limb_init(type->model.asset, hip,
                            read_text(game, e, list_property("legs", i, "knee").text),
                            read_text(game, e, list_property("legs", i, "ankle").text),
                            MODEL_FORWARD, &feet->legs[feet->leg_count++], error))
            return false;
    }
    if (feet->leg_count == 0) return true;
    feet->pelvis = kiln_find_node(type->model.asset, read_text(game, e, "pelvis"), error);
    return feet->pelvis != KILN_NONE;
}

// Reads the breed's optional walk, legs and head.
void read_monster_rig(game_state *game, const kiln_entity *e, monster_type *type) {
    const kiln_asset *model = type->model.asset;
    uint32_t run = type->clips[ASSAULT], walk = kiln_find_clip(model, "walk", NULL);
    type->walk_stride =
        kiln_clamp(read_number(game, e, "walk-stride", 1), 0.01f, 0.9f * type->stride);
    type->gait = (kiln_sync_group){.clips = {{run, 1, kiln_event_phase(model, run, "step")},
                                             {walk, 0, kiln_event_phase(model, walk, "step")}},
                                   .count = walk == KILN_NONE ? 1 : 2};
    kiln_error error;
    const char *head = read_text(game, e, "head");
    if (!read_legs(game, e, type, &error) ||
        (*head && !kiln_look_at_init(model, head, MODEL_FORWARD, &type->gaze, &error)))
        report_rig_error(game, type, &error);
    type->gaze.joint_count = 2;
}

// Blends the walk and the run by the monster's speed, and plays them at the rate at which its feet
// keep up with the ground. Returns whether a foot landed.
static bool advance_gait(monster *m) {
    const monster_type *type = m->type;
    const kiln_asset *model = type->model.asset;
    const float strides[] = {type->stride, type->walk_stride};
    float speed = kiln_length(m->walk_velocity) / type->scale, metres = 0, seconds = 0;
    float walking =
        m->gait.count < 2 ? 0 : kiln_clamp((strides[0] - speed) / (strides[0] - strides[1]), 0, 1);
    for (uint32_t i = 0; i < m->gait.count && i < COUNT_OF(strides); i++) {
        kiln_synced_clip *clip = &m->gait.clips[i];
        clip->weight = i ? walking : 1 - walking;
        seconds += clip->weight * model->clips.items[clip->clip].duration;
        metres += clip->weight * model->clips.items[clip->clip].duration * strides[i];
    }
    kiln_playback_step step =
        kiln_sync_group_advance(model, &m->gait, STEP * speed * seconds / metres);
    return kiln_next_event(model, &step);
}

static void sample_clips(monster *m) {
    const kiln_asset *model = m->type->model.asset;
    kiln_crossfader_sample(model, &m->fader, &m->pose, &m->scratch);
    if (m->gait_weight == 0) return;
    kiln_sync_group_sample(model, &m->gait, &m->gait_pose, &m->scratch);
    kiln_pose_blend(model, &m->pose, &m->gait_pose, m->gait_weight, NULL);
}

static kiln_affine monster_transform(const monster *m, kiln_vec3 position) {
    return upright_transform(kiln_add_scaled(position, UP, -m->depth), m->yaw, m->type->scale);
}

static void fade_weight(float *weight, bool is_on, float seconds) {
    *weight = kiln_clamp(*weight + (is_on ? STEP : -STEP) / seconds, 0, 1);
}

// Advances the gait and the IK by one step, after the monster has moved. Returns whether a foot
// landed.
bool update_monster_animation(const game_state *game, monster *m) {
    bool is_hunting = m->state == SIGHT || m->state == ASSAULT || m->state == ATTACK;
    kiln_vec3 to_player = horizontal_direction(m->body.position, game->player.body.position);
    fade_weight(&m->gaze_weight,
                is_hunting && kiln_dot(direction_from_angles(m->yaw, 0), to_player) > -0.3f, 0.3f);
    fade_weight(&m->gait_weight, m->state == ASSAULT, MONSTER_FADE_SECONDS);
    bool has_footstep = m->gait_weight > 0 && advance_gait(m) && m->state == ASSAULT;

    // An idle monster does not move, so it keeps the ground that it found at first.
    if (m->state == IDLE && m->feet_weight == 1) return false;
    bool is_standing =
        m->depth == 0 && m->state != DEATH && (m->body.on_ground || m->state == IDLE);
    fade_weight(&m->feet_weight, is_standing, 0.25f);
    if (m->feet_weight > 0) {
        kiln_affine transform = monster_transform(m, m->body.position);
        sample_clips(m);
        kiln_foot_ik_update(m->type->model.asset, &m->pose, &m->feet, game->world, &transform,
                            STEP);
    }
    return has_footstep;
}

// Computes the monster's current pose, and returns its world transform at `position`.
kiln_affine pose_monster(const game_state *game, monster *m, kiln_vec3 position) {
    const kiln_asset *model = m->type->model.asset;
    kiln_affine transform = monster_transform(m, position), to_model;
    sample_clips(m);
    kiln_foot_ik_apply(model, &m->pose, &m->feet, m->feet_weight);
    if (kiln_affine_invert(&transform, &to_model))
        kiln_look_at_apply(model, &m->pose, &m->type->gaze,
                           kiln_affine_point(&to_model, game->player.eye), m->gaze_weight);
    kiln_pose_resolve(model, &m->pose);
    return transform;
}
