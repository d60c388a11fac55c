#include "player.h"

#include <stdio.h>

static const kiln_clip *current_clip(const player *p) {
    uint32_t clip = p->fader.playbacks[0].clip;
    return clip < p->asset->clips.count ? &p->asset->clips.items[clip] : NULL;
}

kiln_bounds shown_bounds(const player *p) {
    if (current_clip(p)) return current_clip(p)->bounds;
    return p->asset->model.count ? p->asset->model.items->bounds : (kiln_bounds){0};
}

void play_clip(player *p, uint32_t clip, float fade_seconds) {
    const kiln_playback *old = p->fader.playbacks;
    kiln_fade_to(&p->fader, kiln_play(p->asset, clip, old->repeat, p->fader.count ? old->speed : 1),
                 fade_seconds);
    if (p->asset->instances.count == 0 || p->chosen.no_ground) return;

    // The ground is at the foot of the rest pose. A clip's own bounds are loose, so they lower it
    // only if the clip is somewhere else altogether. It goes a hair lower still, so as not to hide
    // a floor.
    kiln_bounds rest = p->asset->model.items->bounds, shown = shown_bounds(p);
    float size = kiln_distance(shown.min, shown.max),
          floor = fabsf(shown.min.y - rest.min.y) < size / 5 ? rest.min.y : shown.min.y;
    // What hovers just over its origin was meant to hover.
    if (floor > 0 && floor < size / 5) floor = 0;
    kiln_vec3 centre = kiln_bounds_centre(shown);
    p->ground = (kiln_ground){{centre.x, floor - size / 1000, centre.z}, 2.2f * size};
}

// The rest pose stands between the last clip and the first.
static void change_clip(player *p, int change) {
    uint32_t choices = (uint32_t)p->asset->clips.count + 1;
    uint32_t now = current_clip(p) ? p->fader.playbacks[0].clip : choices - 1;
    play_clip(p, (now + (change > 0 ? 1 : choices - 1)) % choices, p->is_paused ? 0 : 0.25f);
}

static void step_frame(player *p, float frames) {
    if (!current_clip(p)) return;
    p->is_paused = true;
    kiln_playback playback = p->fader.playbacks[0];
    kiln_advance(p->asset, &playback, frames / current_clip(p)->frame_rate / playback.speed);
    kiln_fade_to(&p->fader, playback, 0);
}

static void press(player *p, uint32_t key, const kiln_tick *tick) {
    kiln_playback *playback = p->fader.playbacks;
    switch (key) {
    case KILN_KEY_LEFT: change_clip(p, -1); break;
    case KILN_KEY_RIGHT: change_clip(p, 1); break;
    case KILN_KEY_UP: playback->speed *= fabsf(playback->speed) < 16 ? 2 : 1; break;
    case KILN_KEY_DOWN: playback->speed /= fabsf(playback->speed) > 1.0f / 64 ? 2 : 1; break;
    case ' ': p->is_paused = !p->is_paused; break;
    case ',': step_frame(p, -1); break;
    case '.': step_frame(p, 1); break;
    case 'r': playback->speed = -playback->speed; break;
    case 'm':
        playback->position = kiln_playback_time(p->asset, playback);
        playback->repeat = (playback->repeat + 1) % (KILN_PING_PONG + 1);
        break;
    case 's': p->chosen.overlays ^= SHOW_SKELETON; break;
    case 'c': p->chosen.overlays ^= SHOW_COLLISION; break;
    case 'o': p->chosen.overlays ^= SHOW_OCTREE; break;
    case '[': p->octree_depth -= p->octree_depth > 1; break;
    case ']': p->octree_depth += p->octree_depth < KILN_OCTREE_MAX_DEPTH; break;
    case 'l': {
        uint32_t most = 0;
        for (size_t i = 0; i < p->asset->meshes.count; i++)
            if (p->asset->meshes.items[i].lod_count > most)
                most = p->asset->meshes.items[i].lod_count;
        p->chosen.lod = p->chosen.lod < most ? p->chosen.lod + 1 : 0;
        break;
    }
    case 'f':
        p->camera = orbit_framing(shown_bounds(p), (float)tick->width / (float)tick->height);
        break;
    default: break;
    }
}

// Control characters in a name could drive the terminal.
static void print_name(const player *p, const char *label, kiln_text name) {
    printf(", %s \"", label);
    for (const char *at = kiln_string(p->asset, name); *at; at++)
        putchar((unsigned char)*at < ' ' || *at == 0x7F ? '?' : *at);
    putchar('"');
}

static void report_click(player *p, const kiln_tick *tick, const kiln_frame *frame) {
    if (p->asset->model.count == 0) return;
    kiln_bounds bounds = p->asset->model.items->bounds;
    float reach = kiln_distance(frame->view.eye, kiln_bounds_centre(bounds)) +
                  kiln_distance(bounds.min, bounds.max);
    kiln_segment segment =
        kiln_frame_segment(frame, tick->pointer.x + 0.5f, tick->pointer.y + 0.5f, reach);
    p->has_hit = kiln_raycast(p->asset, &segment, &p->hit);
    const kiln_hit *hit = &p->hit;
    if (p->has_hit) {
        printf("hit triangle %u at %g %g %g, normal %.3g %.3g %.3g", hit->triangle, hit->position.x,
               hit->position.y, hit->position.z, hit->normal.x, hit->normal.y, hit->normal.z);
        if (hit->node != KILN_NONE) print_name(p, "node", p->asset->nodes.items[hit->node].name);
        if (hit->material != KILN_NONE)
            print_name(p, "material", p->asset->materials.items[hit->material].name);
    }
    puts(p->has_hit ? "" : "miss");
    fflush(stdout);
}

void apply_input(player *p, const kiln_tick *tick, const kiln_frame *frame) {
    for (uint32_t i = 0; i < tick->press_count; i++) press(p, tick->presses[i], tick);
    if (tick->clicks & KILN_MOUSE_LEFT) report_click(p, tick, frame);
    orbit_steer(&p->camera, tick);
}

void describe_state(const player *p, char *title, size_t size) {
    static const char *const repeats[] = {"loop", "once", "ping-pong"};
    const kiln_playback *playback = p->fader.playbacks;
    char clip[200] = "", lod[24] = "";
    if (current_clip(p))
        snprintf(clip, sizeof clip, " | %.100s, %s, x%g",
                 kiln_string(p->asset, current_clip(p)->name), repeats[playback->repeat],
                 playback->speed);
    if (p->chosen.lod) snprintf(lod, sizeof lod, " | LOD %u", p->chosen.lod - 1);
    int length = snprintf(title, size, "%.200s%s%s", p->chosen.path,
                          *clip || !p->asset->clips.count ? clip : " | rest pose", lod);
    if (p->is_paused && length > 0 && (size_t)length < size)
        snprintf(title + length, size - (size_t)length, " | paused at %.3f s",
                 kiln_playback_time(p->asset, playback));
}
