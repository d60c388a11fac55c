// Steps a stage: advances its clips, and moves colliders and sounds with their nodes.
#include "runtime/stage/stage.h"

static void animate(const kiln_asset *model, animator *animation, float seconds) {
    kiln_crossfader_advance(model, &animation->crossfader, seconds);
    if (!animation->has_attachments) return;
    kiln_crossfader_sample(model, &animation->crossfader, &animation->pose, &animation->scratch);
    kiln_pose_resolve(model, &animation->pose);
}

// Starts the collider, clip and sound of a placement whose node has become active.
static void start_placement(kiln_stage *stage, size_t index) {
    const kiln_placement *record = &stage->scene->placements.items[index];
    stage_placement *placement = &stage->placements[index];
    const kiln_asset *asset = get_placement_asset(stage, index);
    const kiln_affine *world = &stage->nodes[record->node].world;
    bool is_once = record->flags & KILN_PLACEMENT_ONCE;
    placement->start = stage->seconds;
    if (record->collision_layers)
        placement->body = kiln_world_add(stage->world,
                                         &(kiln_body_options){.asset = asset,
                                                              .transform = world,
                                                              .layers = record->collision_layers,
                                                              .user = placement},
                                         NULL);
    if (placement->animation) {
        kiln_playback playback = kiln_play(asset, placement->animation->first_clip,
                                           is_once ? KILN_ONCE : KILN_LOOP, record->speed);
        playback.position += record->start;
        kiln_crossfade_to(&placement->animation->crossfader, playback, 0);
    }
    if (!asset->sound.count || !stage->options.mixer) return;
    placement->voice = kiln_play_sound(
        stage->options.mixer,
        &(kiln_voice_options){.sound = record->volume > 0 ? asset : NULL,
                              .volume = record->volume,
                              .pitch = record->speed,
                              .start = record->start,
                              .group = record->flags & KILN_PLACEMENT_MUSIC ? KILN_GROUP_MUSIC
                                                                            : KILN_GROUP_EFFECTS,
                              .priority = !is_once,
                              .loop = !is_once,
                              .positioned = record->range > 0,
                              .position = kiln_affine_column(world, 3),
                              .full_distance = record->range / 10,
                              .range = record->range});
}

static void sync_placement(kiln_stage *stage, size_t index) {
    const stage_node *node = &stage->nodes[stage->scene->placements.items[index].node];
    stage_placement *placement = &stage->placements[index];
    kiln_mixer *mixer = placement->voice.id ? stage->options.mixer : NULL;
    if (node->active_changed && node->is_active) {
        start_placement(stage, index);
    } else if (node->active_changed) {
        kiln_world_remove(stage->world, placement->body);
        if (mixer) kiln_voice_stop(mixer, placement->voice, 0.05f);
    } else if (node->has_moved) {
        kiln_world_move(stage->world, placement->body, &node->world);
        if (mixer)
            kiln_voice_set_position(mixer, placement->voice, kiln_affine_column(&node->world, 3));
    }
}

void kiln_stage_step(kiln_stage *stage, float seconds) {
    size_t count = stage->scene->placements.count;
    stage->last_step = isfinite(seconds) ? kiln_max(seconds, 0) : 0;
    stage->seconds += stage->last_step;
    for (size_t i = 0; i < count; i++)
        if (stage->placements[i].animation)
            animate(get_placement_asset(stage, i), stage->placements[i].animation,
                    stage->last_step);
    kiln_update_nodes(stage);
    for (size_t i = 0; i < count; i++) sync_placement(stage, i);
}

kiln_world *kiln_stage_world(kiln_stage *stage) { return stage->world; }

// A game's own bodies may hold any pointer, so it is compared as a number.
uint32_t kiln_stage_node_of(const kiln_stage *stage, kiln_body body) {
    size_t index = ((uintptr_t)kiln_world_user(stage->world, body) - (uintptr_t)stage->placements) /
                   sizeof(stage_placement);
    return index < stage->scene->placements.count ? stage->scene->placements.items[index].node
                                                  : KILN_NONE;
}

kiln_crossfader *kiln_stage_crossfader(kiln_stage *stage, uint32_t node) {
    uint32_t index = kiln_model_placement(stage, node);
    return index != KILN_NONE && stage->placements[index].animation
               ? &stage->placements[index].animation->crossfader
               : NULL;
}
