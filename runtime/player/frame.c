// The frames that things are shown in.
#include "player.h"

void begin_frame(const player *p, kiln_frame *frame) {
    const settings *chosen = &p->chosen;
    frame->width = p->tick.width;
    frame->height = p->tick.height;
    frame->quality = kiln_quality_preset(chosen->quality - 1);
    frame->quality.no_shadows |= chosen->no_shadows;
    if (chosen->shading) frame->quality.shading = chosen->shading - 1;
    if (p->held.uploaded_sky) frame->environment = p->held.uploaded_sky;
    kiln_frame inspected = *frame;
    inspected.debug_view =
        &(kiln_debug_view){.wireframe = chosen->overlays & SHOW_WIREFRAME && !chosen->shared.no_ui};
    kiln_begin_frame(kiln_window_renderer(p->window), &inspected);
}

kiln_frame studio_frame(const player *p) {
    return (kiln_frame){.width = p->tick.width,
                        .height = p->tick.height,
                        .view = orbit_view(&p->camera),
                        .environment = p->held.uploaded,
                        .seconds = p->seconds};
}

void begin_studio(const player *p, kiln_frame *frame, kiln_shadow_kind shadows, float size) {
    const float *given = p->chosen.sun;
    kiln_vec3 to_sun =
        p->chosen.has_sun ? kiln_v3(given[0], given[1], given[2]) : kiln_v3(-0.5f, 0.72f, 0.58f);
    begin_frame(p, frame);
    kiln_draw_light(kiln_window_renderer(p->window),
                    &(kiln_light_desc){.shadows = shadows,
                                       .direction = kiln_scale(to_sun, -1),
                                       .color = {1.2f, 1.12f, 1.0f},
                                       .range = p->camera.distance + size});
}

void aim_orbit(player *p, kiln_bounds bounds) {
    const float *c = p->chosen.camera;
    p->camera = p->chosen.has_camera
                    ? orbit_between(kiln_v3(c[0], c[1], c[2]), kiln_v3(c[3], c[4], c[5]))
                    : orbit_framing(bounds, (float)p->tick.width / (float)p->tick.height);
}
