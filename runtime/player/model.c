// Shows a model and plays its clips.
#include "player.h"

#include <stdio.h>

static const kiln_clip *current_clip(const player *p) {
    uint32_t clip = p->crossfader.playbacks[0].clip;
    return clip < p->loaded.asset->clips.count ? &p->loaded.asset->clips.items[clip] : NULL;
}

// The bounds of a shared clip must hold for any mesh, so they are too loose to frame this one. This
// estimates tight ones from a sample of the frames and vertices.
static kiln_bounds estimate_clip_bounds(player *p, uint32_t clip) {
    enum { FRAMES = 16, VERTICES = 256 };
    const kiln_asset *model = p->loaded.asset;
    kiln_bounds bounds = kiln_bounds_empty();
    for (int frame = 0; frame <= FRAMES; frame++) {
        kiln_pose_sample(model, clip, model->clips.items[clip].duration * (float)frame / FRAMES,
                         &p->scratch);
        kiln_pose_resolve(model, &p->scratch);
        for (size_t i = 0; i < model->instances.count; i++) {
            const kiln_instance *instance = &model->instances.items[i];
            uint32_t count = model->meshes.items[instance->mesh].vertex_count;
            for (uint32_t v = 0; v < count; v += count / VERTICES + 1)
                bounds = kiln_bounds_include(
                    bounds, kiln_posed_vertex(model, instance, &p->scratch, v).position);
        }
    }
    return kiln_bounds_pad(bounds, kiln_distance(bounds.min, bounds.max) / 20);
}

static kiln_bounds compute_model_bounds(player *p, uint32_t clip) {
    const loaded_assets *loaded = &p->loaded;
    if (!current_clip(p)) return loaded->asset->model.items->bounds;
    if (loaded->bound && clip >= loaded->first_shared_clip && loaded->asset->instances.count)
        return estimate_clip_bounds(p, clip);
    return current_clip(p)->bounds;
}

// Starts a clip, or the rest pose for KILN_NONE, and places the ground plane under it.
static void play_clip(player *p, uint32_t clip, float fade_seconds) {
    const kiln_playback *old = p->crossfader.playbacks;
    kiln_crossfade_to(
        &p->crossfader,
        kiln_play(p->loaded.asset, clip, old->repeat, p->crossfader.count ? old->speed : 1),
        fade_seconds);
    p->model_bounds = compute_model_bounds(p, clip);
    if (p->loaded.asset->instances.count == 0 || p->options.no_ground) return;

    // The ground is at the bottom of the rest pose. A clip's bounds are loose, so they are used
    // only if they are far from that. A small offset avoids z-fighting with the model's own floor.
    kiln_bounds rest = p->loaded.asset->model.items->bounds, animated = p->model_bounds;
    float size = kiln_distance(animated.min, animated.max),
          floor = fabsf(animated.min.y - rest.min.y) < size / 5 ? rest.min.y : animated.min.y;
    // A model that is slightly above its origin is assumed to hover on purpose.
    if (floor > 0 && floor < size / 5) floor = 0;
    kiln_vec3 centre = kiln_bounds_centre(animated);
    p->ground = (kiln_ground){{centre.x, floor - size / 1000, centre.z}, 2.2f * size};
}

// Selects the next or previous clip. The rest pose comes between the last and the first.
static void change_clip(player *p, int change) {
    uint32_t choices = (uint32_t)p->loaded.asset->clips.count + 1;
    uint32_t now = current_clip(p) ? p->crossfader.playbacks[0].clip : choices - 1;
    play_clip(p, (now + (change > 0 ? 1 : choices - 1)) % choices, p->is_paused ? 0 : 0.25f);
}

static void step_frame(player *p, float frames) {
    if (!current_clip(p)) return;
    p->is_paused = true;
    kiln_playback playback = p->crossfader.playbacks[0];
    kiln_advance(p->loaded.asset, &playback, frames / current_clip(p)->frame_rate / playback.speed);
    kiln_crossfade_to(&p->crossfader, playback, 0);
}

static void handle_action(player *p, action key) {
    kiln_playback *playback = p->crossfader.playbacks;
    switch (key) {
    case PREVIOUS: change_clip(p, -1); break;
    case NEXT: change_clip(p, 1); break;
    case FASTER: playback->speed *= fabsf(playback->speed) < 16 ? 2 : 1; break;
    case SLOWER: playback->speed /= fabsf(playback->speed) > 1.0f / 64 ? 2 : 1; break;
    case JUMP: p->is_paused = !p->is_paused; break;
    case STEP_BACK: step_frame(p, -1); break;
    case STEP_FORWARD: step_frame(p, 1); break;
    case REVERSE: playback->speed = -playback->speed; break;
    case REPEAT:
        playback->position = kiln_playback_time(p->loaded.asset, playback);
        playback->repeat = (playback->repeat + 1) % (KILN_PING_PONG + 1);
        break;
    case SKELETON: p->options.overlays ^= SHOW_SKELETON; break;
    case COLLISION: p->options.overlays ^= SHOW_COLLISION; break;
    case OCTREE: p->options.overlays ^= SHOW_OCTREE; break;
    case OCTREE_UP: p->octree_depth -= p->octree_depth > 1; break;
    case OCTREE_DOWN: p->octree_depth += p->octree_depth < KILN_OCTREE_MAX_DEPTH; break;
    case NEXT_LOD: {
        uint32_t max_lods = 0;
        for (size_t i = 0; i < p->loaded.asset->meshes.count; i++)
            if (p->loaded.asset->meshes.items[i].lod_count > max_lods)
                max_lods = p->loaded.asset->meshes.items[i].lod_count;
        p->options.lod = p->options.lod < max_lods ? p->options.lod + 1 : 0;
        break;
    }
    case FRAME:
        p->camera = orbit_fit_bounds(p->model_bounds, (float)p->tick.width / (float)p->tick.height);
        break;
    default: break;
    }
}

static void print_name(const player *p, const char *label, kiln_text name) {
    char printable[256];
    snprintf(printable, sizeof printable, "%s", kiln_string(p->loaded.asset, name));
    printf(", %s \"%s\"", label, kiln_make_printable(printable));
}

// Casts a ray under the pointer, and prints what it hits.
static void pick_under_pointer(player *p, const kiln_frame *frame) {
    kiln_bounds bounds = p->loaded.asset->model.items->bounds;
    float ray_length = kiln_distance(frame->view.eye, kiln_bounds_centre(bounds)) +
                       kiln_distance(bounds.min, bounds.max);
    kiln_segment segment =
        kiln_frame_segment(frame, p->tick.pointer.x + 0.5f, p->tick.pointer.y + 0.5f, ray_length);
    p->has_hit = kiln_raycast(p->loaded.asset, &segment, &p->hit);
    const kiln_hit *hit = &p->hit;
    if (p->has_hit) {
        printf("hit triangle %u at %g %g %g, normal %.3g %.3g %.3g", hit->triangle, hit->position.x,
               hit->position.y, hit->position.z, hit->normal.x, hit->normal.y, hit->normal.z);
        if (hit->node != KILN_NONE)
            print_name(p, "node", p->loaded.asset->nodes.items[hit->node].name);
        if (hit->material != KILN_NONE)
            print_name(p, "material", p->loaded.asset->materials.items[hit->material].name);
    }
    puts(p->has_hit ? "" : "miss");
    fflush(stdout);
}

static void format_window_title(const player *p, char *title, size_t size) {
    static const char *const repeats[] = {"loop", "once", "ping-pong"};
    const kiln_playback *playback = p->crossfader.playbacks;
    char clip[200] = "", lod[24] = "";
    if (current_clip(p))
        snprintf(clip, sizeof clip, " | %.100s, %s, x%g",
                 kiln_string(p->loaded.asset, current_clip(p)->name), repeats[playback->repeat],
                 playback->speed);
    if (p->options.lod) snprintf(lod, sizeof lod, " | LOD %u", p->options.lod - 1);
    int length = snprintf(title, size, "%.200s%s%s", p->options.path,
                          *clip || !p->loaded.asset->clips.count ? clip : " | rest pose", lod);
    if (p->is_paused && length > 0 && (size_t)length < size)
        snprintf(title + length, size - (size_t)length, " | paused at %.3f s",
                 kiln_playback_time(p->loaded.asset, playback));
}

// After a reload, resumes the clip of the same name, if the new model has one.
static void restore_playback(player *p, const kiln_asset *old) {
    kiln_playback previous = p->crossfader.playbacks[0];
    const char *name = previous.clip < old->clips.count
                           ? kiln_string(old, old->clips.items[previous.clip].name)
                           : NULL;
    play_clip(p, name ? kiln_find_clip(p->loaded.asset, name, NULL) : KILN_NONE, 0);
    p->crossfader.playbacks[0].position = previous.position;
}

static bool begin_model(player *p, const kiln_asset *old, kiln_error *error) {
    const kiln_asset *asset = p->loaded.asset;
    const player_options *options = &p->options;
    p->pose = kiln_pose_make(asset, p->loaded.pose_memory);
    p->scratch = kiln_pose_make(asset, p->loaded.pose_memory + kiln_pose_size(asset));
    p->has_hit = false;
    if (old) return restore_playback(p, old), true;
    uint32_t clip = options->rest_pose ? KILN_NONE : p->loaded.first_shared_clip;
    if (options->clip && (clip = kiln_find_clip(asset, options->clip, error)) == KILN_NONE)
        return false;
    play_clip(p, clip, 0);
    // A time at the very end shows the last frame, as `kiln export` does, and not the first again.
    float duration = clip < asset->clips.count ? asset->clips.items[clip].duration : 0;
    p->crossfader.playbacks[0].position =
        fabsf(options->time - duration) < 1e-4f ? duration * (1 - 1e-7) : options->time;
    init_orbit_camera(p, p->model_bounds);
    return true;
}

static void step_model(player *p, const kiln_input *input) {
    for (action key = 0; key < ACTION_COUNT; key++)
        if (kiln_action_pressed(input, key)) handle_action(p, key);
    orbit_apply_actions(&p->camera, input);
    if (!p->is_paused) kiln_crossfader_advance(p->loaded.asset, &p->crossfader, KILN_STEP_SECONDS);
}

// Shadow volumes are exact, but alpha-tested materials need a shadow map.
static kiln_shadow_kind choose_shadow_kind(const kiln_asset *model) {
    for (size_t i = 0; i < model->materials.count; i++)
        if (model->materials.items[i].blend == KILN_BLEND_CUTOUT) return KILN_SHADOWS_MAP;
    return KILN_SHADOWS_VOLUMES;
}

static void draw_model(player *p, kiln_renderer *renderer) {
    char title[512];
    format_window_title(p, title, sizeof title);
    kiln_window_set_title(p->window, title);
    orbit_apply_mouse(&p->camera, &p->tick);
    kiln_frame frame = make_preview_frame(p);
    if (p->tick.clicks & KILN_MOUSE_LEFT) pick_under_pointer(p, &frame);
    kiln_crossfader_sample(p->loaded.asset, &p->crossfader, &p->pose, &p->scratch);
    kiln_pose_resolve(p->loaded.asset, &p->pose);
    frame.ground = p->ground;
    begin_preview_frame(p, &frame, choose_shadow_kind(p->loaded.asset),
                        kiln_distance(p->model_bounds.min, p->model_bounds.max));
    kiln_draw(renderer, &(kiln_draw_desc){
                            .asset = p->loaded.gpu_asset, .pose = &p->pose, .lod = p->options.lod});
    if (!p->options.flags.no_ui) draw_overlays(p, renderer);
}

const asset_mode MODEL_MODE = {
    begin_model, step_model, draw_model,
    "Drag  orbit      Right-drag  pan      Wheel  zoom      Click  report "
    "what is there      F  frame\n"
    "Left, Right  another clip      Up, Down  faster, slower      Space  "
    "pause      , .  step a frame\n"
    "R  reverse      M  loop, once, ping-pong      L  next LOD\n"
    "K  skeleton      C  collision mesh      O  octree      [ ]  its depth"};
