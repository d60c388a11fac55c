// Showing a model, and playing its clips.
#include "player.h"

#include <stdio.h>

static const kiln_clip *current_clip(const player *p) {
    uint32_t clip = p->fader.playbacks[0].clip;
    return clip < p->held.asset->clips.count ? &p->held.asset->clips.items[clip] : NULL;
}

kiln_bounds shown_bounds(const player *p) {
    if (current_clip(p)) return current_clip(p)->bounds;
    return p->held.asset->model.items->bounds;
}

// Starts a clip, or the rest pose for KILN_NONE, and lays the ground under it.
static void play_clip(player *p, uint32_t clip, float fade_seconds) {
    const kiln_playback *old = p->fader.playbacks;
    kiln_crossfade_to(&p->fader,
                      kiln_play(p->held.asset, clip, old->repeat, p->fader.count ? old->speed : 1),
                      fade_seconds);
    if (p->held.asset->instances.count == 0 || p->chosen.no_ground) return;

    // The ground is at the foot of the rest pose. A clip's own bounds are loose, so they lower it
    // only if the clip is somewhere else altogether. It goes a hair lower still, so as not to hide
    // a floor.
    kiln_bounds rest = p->held.asset->model.items->bounds, shown = shown_bounds(p);
    float size = kiln_distance(shown.min, shown.max),
          floor = fabsf(shown.min.y - rest.min.y) < size / 5 ? rest.min.y : shown.min.y;
    // What hovers just over its origin was meant to hover.
    if (floor > 0 && floor < size / 5) floor = 0;
    kiln_vec3 centre = kiln_bounds_centre(shown);
    p->ground = (kiln_ground){{centre.x, floor - size / 1000, centre.z}, 2.2f * size};
}

// The rest pose stands between the last clip and the first.
static void change_clip(player *p, int change) {
    uint32_t choices = (uint32_t)p->held.asset->clips.count + 1;
    uint32_t now = current_clip(p) ? p->fader.playbacks[0].clip : choices - 1;
    play_clip(p, (now + (change > 0 ? 1 : choices - 1)) % choices, p->is_paused ? 0 : 0.25f);
}

static void step_frame(player *p, float frames) {
    if (!current_clip(p)) return;
    p->is_paused = true;
    kiln_playback playback = p->fader.playbacks[0];
    kiln_advance(p->held.asset, &playback, frames / current_clip(p)->frame_rate / playback.speed);
    kiln_crossfade_to(&p->fader, playback, 0);
}

static void press(player *p, action key) {
    kiln_playback *playback = p->fader.playbacks;
    switch (key) {
    case PREVIOUS: change_clip(p, -1); break;
    case NEXT: change_clip(p, 1); break;
    case FASTER: playback->speed *= fabsf(playback->speed) < 16 ? 2 : 1; break;
    case SLOWER: playback->speed /= fabsf(playback->speed) > 1.0f / 64 ? 2 : 1; break;
    case JUMP: p->is_paused = !p->is_paused; break;
    case STEP_BACK: step_frame(p, -1); break;
    case STEP_ON: step_frame(p, 1); break;
    case REVERSE: playback->speed = -playback->speed; break;
    case REPEAT:
        playback->position = kiln_playback_time(p->held.asset, playback);
        playback->repeat = (playback->repeat + 1) % (KILN_PING_PONG + 1);
        break;
    case SKELETON: p->chosen.overlays ^= SHOW_SKELETON; break;
    case COLLISION: p->chosen.overlays ^= SHOW_COLLISION; break;
    case OCTREE: p->chosen.overlays ^= SHOW_OCTREE; break;
    case SHALLOWER: p->octree_depth -= p->octree_depth > 1; break;
    case DEEPER: p->octree_depth += p->octree_depth < KILN_OCTREE_MAX_DEPTH; break;
    case DETAIL: {
        uint32_t most = 0;
        for (size_t i = 0; i < p->held.asset->meshes.count; i++)
            if (p->held.asset->meshes.items[i].lod_count > most)
                most = p->held.asset->meshes.items[i].lod_count;
        p->chosen.lod = p->chosen.lod < most ? p->chosen.lod + 1 : 0;
        break;
    }
    case FRAME:
        p->camera = orbit_framing(shown_bounds(p), (float)p->tick.width / (float)p->tick.height);
        break;
    default: break;
    }
}

static void print_name(const player *p, const char *label, kiln_text name) {
    char shown[256];
    snprintf(shown, sizeof shown, "%s", kiln_string(p->held.asset, name));
    printf(", %s \"%s\"", label, kiln_make_printable(shown));
}

static void report_click(player *p, const kiln_frame *frame) {

    kiln_bounds bounds = p->held.asset->model.items->bounds;
    float reach = kiln_distance(frame->view.eye, kiln_bounds_centre(bounds)) +
                  kiln_distance(bounds.min, bounds.max);
    kiln_segment segment =
        kiln_frame_segment(frame, p->tick.pointer.x + 0.5f, p->tick.pointer.y + 0.5f, reach);
    p->has_hit = kiln_raycast(p->held.asset, &segment, &p->hit);
    const kiln_hit *hit = &p->hit;
    if (p->has_hit) {
        printf("hit triangle %u at %g %g %g, normal %.3g %.3g %.3g", hit->triangle, hit->position.x,
               hit->position.y, hit->position.z, hit->normal.x, hit->normal.y, hit->normal.z);
        if (hit->node != KILN_NONE)
            print_name(p, "node", p->held.asset->nodes.items[hit->node].name);
        if (hit->material != KILN_NONE)
            print_name(p, "material", p->held.asset->materials.items[hit->material].name);
    }
    puts(p->has_hit ? "" : "miss");
    fflush(stdout);
}

static void describe_state(const player *p, char *title, size_t size) {
    static const char *const repeats[] = {"loop", "once", "ping-pong"};
    const kiln_playback *playback = p->fader.playbacks;
    char clip[200] = "", lod[24] = "";
    if (current_clip(p))
        snprintf(clip, sizeof clip, " | %.100s, %s, x%g",
                 kiln_string(p->held.asset, current_clip(p)->name), repeats[playback->repeat],
                 playback->speed);
    if (p->chosen.lod) snprintf(lod, sizeof lod, " | LOD %u", p->chosen.lod - 1);
    int length = snprintf(title, size, "%.200s%s%s", p->chosen.path,
                          *clip || !p->held.asset->clips.count ? clip : " | rest pose", lod);
    if (p->is_paused && length > 0 && (size_t)length < size)
        snprintf(title + length, size - (size_t)length, " | paused at %.3f s",
                 kiln_playback_time(p->held.asset, playback));
}

// The camera stays, and so does the clip if the new model has one of that name.
static void carry_on(player *p, const kiln_asset *old) {
    kiln_playback was = p->fader.playbacks[0];
    const char *name =
        was.clip < old->clips.count ? kiln_string(old, old->clips.items[was.clip].name) : NULL;
    play_clip(p, name ? kiln_find_clip(p->held.asset, name, NULL) : KILN_NONE, 0);
    p->fader.playbacks[0].position = was.position;
}

static bool begin_model(player *p, const kiln_asset *old, kiln_error *error) {
    const kiln_asset *asset = p->held.asset;
    const settings *chosen = &p->chosen;
    p->pose = kiln_pose_make(asset, p->held.poses);
    p->scratch = kiln_pose_make(asset, p->held.poses + kiln_pose_size(asset));
    p->has_hit = false;
    if (old) return carry_on(p, old), true;
    uint32_t clip = chosen->at_rest ? KILN_NONE : 0;
    if (chosen->clip && (clip = kiln_find_clip(asset, chosen->clip, error)) == KILN_NONE)
        return false;
    play_clip(p, clip, 0);
    // A time at the very end shows the last frame, as `kiln export` does, and not the first again.
    float duration = clip < asset->clips.count ? asset->clips.items[clip].duration : 0;
    p->fader.playbacks[0].position =
        fabsf(chosen->time - duration) < 1e-4f ? duration * (1 - 1e-7) : chosen->time;
    aim_orbit(p, shown_bounds(p));
    return true;
}

static void step_model(player *p, const kiln_input *input) {
    for (action key = 0; key < ACTION_COUNT; key++)
        if (kiln_action_pressed(input, key)) press(p, key);
    orbit_step(&p->camera, input);
    if (!p->is_paused) kiln_crossfader_advance(p->held.asset, &p->fader, KILN_STEP_SECONDS);
}

// Volumes are exact, but a cut-out has its shadow only in a map.
static kiln_shadow_kind shadows_for(const kiln_asset *model) {
    for (size_t i = 0; i < model->materials.count; i++)
        if (model->materials.items[i].blend == KILN_BLEND_CUTOUT) return KILN_SHADOWS_MAP;
    return KILN_SHADOWS_VOLUMES;
}

static void draw_model(player *p, kiln_renderer *renderer) {
    char title[512];
    describe_state(p, title, sizeof title);
    kiln_window_set_title(p->window, title);
    orbit_steer(&p->camera, &p->tick);
    kiln_frame frame = studio_frame(p);
    if (p->tick.clicks & KILN_MOUSE_LEFT) report_click(p, &frame);
    kiln_crossfader_sample(p->held.asset, &p->fader, &p->pose, &p->scratch);
    kiln_pose_resolve(p->held.asset, &p->pose);
    frame.ground = p->ground;
    begin_studio(p, &frame, shadows_for(p->held.asset),
                 kiln_distance(shown_bounds(p).min, shown_bounds(p).max));
    kiln_draw(renderer,
              &(kiln_draw_desc){.asset = p->held.uploaded, .pose = &p->pose, .lod = p->chosen.lod});
    if (!p->chosen.shared.no_ui) draw_overlays(p, renderer);
}

const show MODEL_SHOW = {begin_model, step_model, draw_model,
                         "Drag  orbit      Right-drag  pan      Wheel  zoom      Click  report "
                         "what is there      F  frame\n"
                         "Left, Right  another clip      Up, Down  faster, slower      Space  "
                         "pause      , .  step a frame\n"
                         "R  reverse      M  loop, once, ping-pong      L  level of detail\n"
                         "K  skeleton      C  collision mesh      O  octree      [ ]  its depth"};
