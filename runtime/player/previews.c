// Shows every kind of asset other than models and scenes.
#include "player.h"

#include <stdio.h>

static void step_orbit_camera(player *p, const kiln_input *input) {
    orbit_apply_actions(&p->camera, input);
}

static kiln_bounds get_preview_bounds(const kiln_asset *asset) {
    float radius = 0;
    for (size_t i = 0; i < asset->emitters.count; i++)
        radius = kiln_max(radius, asset->emitters.items[i].bounds_radius / 2);
    return asset->terrain.count ? asset->terrain.items->bounds
                                : kiln_bounds_pad((kiln_bounds){0}, radius);
}

static bool begin_3d_preview(player *p, const kiln_asset *old, kiln_error *error) {
    (void)error;
    if (old) return true;
    init_orbit_camera(p, get_preview_bounds(p->loaded.asset));
    // For a cubemap, look towards the middle of its panorama.
    if (p->loaded.asset->environments.count && !p->options.has_camera)
        p->camera = orbit_look_at(kiln_v3(0, 0, -1), kiln_v3(0, 0, 0));
    return true;
}

// Draws a terrain, a particle effect or a cubemap. An effect starts part of the way through,
// against a dark background.
static void draw_3d_preview(player *p, kiln_renderer *renderer) {
    const kiln_asset *asset = p->loaded.asset;
    kiln_bounds bounds = get_preview_bounds(asset);
    orbit_apply_mouse(&p->camera, &p->tick);
    kiln_frame frame = make_preview_frame(p);
    if (asset->emitters.count && !p->loaded.sky) frame.render_settings.ambient = KILN_AMBIENT_CUBE;
    for (int i = 0; i < 6; i++)
        frame.render_settings.ambient_cube[i] = kiln_v3(0.03f, 0.035f, 0.05f);
    begin_preview_frame(p, &frame, KILN_SHADOWS_MAP, kiln_distance(bounds.min, bounds.max) / 2);
    kiln_draw(renderer, &(kiln_draw_desc){.asset = p->loaded.gpu_asset});
    double length = kiln_effect_seconds(asset);
    if (length == 0) return;
    double age = p->seconds + (p->options.time == 0 ? length / 3 : 0);
    bool streams = asset->emitters.items->emission == KILN_EMIT_STREAM;
    kiln_draw_effect(renderer,
                     &(kiln_effect_desc){.asset = p->loaded.gpu_asset,
                                         .age = streams ? age + length : fmod(age, 1.25 * length)});
}

static void begin_2d_frame(const player *p) {
    kiln_frame frame = {.render_settings.ambient = KILN_AMBIENT_CUBE};
    for (int i = 0; i < 6; i++)
        frame.render_settings.ambient_cube[i] = kiln_v3(0.02f, 0.024f, 0.03f);
    begin_frame(p, &frame);
}

static void draw_texture(player *p, kiln_renderer *renderer) {
    begin_2d_frame(p);
    kiln_draw_texture_preview(renderer, &(kiln_texture_preview){.asset = p->loaded.gpu_asset});
}

static void draw_font(player *p, kiln_renderer *renderer) {
    (void)renderer;
    begin_2d_frame(p);
    float width = (float)p->tick.width, y = width / 50;
    for (int size = 1; size <= 8; size *= 2) {
        kiln_text_style style = {.size = (float)size * width / 100, .wrap_width = 0.94f * width};
        y += width / 60 +
             kiln_draw_text(p->loaded.face,
                            "Five wizards glaze jugs by the quick hex-fired kiln. 0123456789",
                            0.03f * width, y, &style)
                 .height;
    }
}

static void step_menu(player *p, const kiln_input *input) {
    (void)input;
    kiln_menu_event event = kiln_menu_step(p->loaded.menu);
    if (event.type == KILN_MENU_COMMAND) print_line(stdout, "%s", event.name);
}

static void draw_menu(player *p, kiln_renderer *renderer) {
    (void)renderer;
    const kiln_asset *asset = p->loaded.asset;
    const char *first = kiln_string(asset, asset->menu_pages.items->name);
    if (!kiln_menu_current(p->loaded.menu)) kiln_menu_open(p->loaded.menu, first, NULL);
    begin_2d_frame(p);
    kiln_menu_draw(p->loaded.menu, kiln_window_typeface(p->window), p->tick.width, p->tick.height);
}

static bool begin_sound(player *p, const kiln_asset *old, kiln_error *error) {
    (void)old, (void)error;
    kiln_play_sound(p->loaded.mixer,
                    &(kiln_voice_options){.sound = p->loaded.asset, .start = p->options.time});
    return true;
}

static void step_sound(player *p, const kiln_input *input) {
    if (kiln_action_pressed(input, JUMP)) begin_sound(p, NULL, NULL);
}

// Draws the waveform. Each bar is the peak of the first channel in one block.
static void draw_sound(player *p, kiln_renderer *renderer) {
    enum { BARS = 160 };
    const kiln_sound *sound = p->loaded.asset->sound.items;
    float width = (float)p->tick.width / BARS, middle = (float)p->tick.height / 2;
    begin_2d_frame(p);
    for (uint32_t bar = 0; bar < BARS; bar++) {
        int16_t samples[2 * KILN_BLOCK_FRAMES];
        uint32_t count = kiln_decode_sound(
            p->loaded.asset,
            (uint32_t)((uint64_t)sound->frame_count * bar / BARS / KILN_BLOCK_FRAMES), samples);
        float peak = 1;
        for (uint32_t i = 0; i < count; i++)
            peak = kiln_max(peak, fabsf((float)samples[i * sound->channel_count]) * middle / 36000);
        kiln_draw_sprite(renderer, &(kiln_sprite){.area = {width * (float)bar, middle - peak,
                                                           0.7f * width, 2 * peak},
                                                  .color = 0xF0A050FF});
    }
}

const asset_mode *get_asset_mode(const kiln_asset *asset) {
    static const asset_mode preview_3d = {begin_3d_preview, step_orbit_camera, draw_3d_preview,
                                          "Drag  orbit      Right-drag  pan      Wheel  zoom"},
                            texture = {.draw = draw_texture}, font = {.draw = draw_font},
                            menu = {.step = step_menu, .draw = draw_menu},
                            sound = {begin_sound, step_sound, draw_sound, "Space  play again"};
    switch (asset->header->kind) {
    case KILN_KIND_MODEL: return &MODEL_MODE;
    case KILN_KIND_SCENE: return &SCENE_MODE;
    case KILN_KIND_TEXTURE: return &texture;
    case KILN_KIND_FONT: return &font;
    case KILN_KIND_MENU: return &menu;
    case KILN_KIND_SOUND: return &sound;
    default: return &preview_3d;
    }
}
