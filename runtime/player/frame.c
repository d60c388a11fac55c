// Sets up the frame and the default lighting for each kind of asset.
#include "player.h"

void begin_frame(const player *p, kiln_frame *frame) {
    const player_options *options = &p->options;
    frame->width = p->tick.width;
    frame->height = p->tick.height;
    frame->quality = kiln_quality_preset(options->quality - 1);
    frame->quality.no_shadows |= options->no_shadows;
    if (options->shading) frame->quality.shading = options->shading - 1;
    if (p->loaded.gpu_sky) frame->environment = p->loaded.gpu_sky;
    kiln_frame debug_frame = *frame;
    debug_frame.debug_view = &(kiln_debug_view){.wireframe = options->overlays & SHOW_WIREFRAME &&
                                                             !options->flags.no_ui};
    kiln_begin_frame(kiln_window_renderer(p->window), &debug_frame);
}

kiln_frame make_preview_frame(const player *p) {
    return (kiln_frame){.width = p->tick.width,
                        .height = p->tick.height,
                        .view = orbit_view(&p->camera),
                        .environment = p->loaded.gpu_asset,
                        .seconds = p->seconds};
}

void begin_preview_frame(const player *p, kiln_frame *frame, kiln_shadow_kind shadows, float size) {
    const float *sun = p->options.sun;
    kiln_vec3 to_sun =
        p->options.has_sun ? kiln_v3(sun[0], sun[1], sun[2]) : kiln_v3(-0.5f, 0.72f, 0.58f);
    begin_frame(p, frame);
    kiln_draw_light(kiln_window_renderer(p->window),
                    &(kiln_light_desc){.shadows = shadows,
                                       .direction = kiln_scale(to_sun, -1),
                                       .color = {1.2f, 1.12f, 1.0f},
                                       .range = p->camera.distance + size});
}

void init_orbit_camera(player *p, kiln_bounds bounds) {
    const float *c = p->options.camera;
    p->camera = p->options.has_camera
                    ? orbit_look_at(kiln_v3(c[0], c[1], c[2]), kiln_v3(c[3], c[4], c[5]))
                    : orbit_fit_bounds(bounds, (float)p->tick.width / (float)p->tick.height);
}
