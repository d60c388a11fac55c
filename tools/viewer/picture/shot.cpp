#include "picture/shot.h"

#include "picture/overlays.h"

static kiln_debug_view inspection_of(const setup &chosen) {
    kiln_debug_view inspection = chosen.inspection;
    inspection.subject =
        inspection.mode == KILN_DEBUG_WEIGHTS ? chosen.selected.node : chosen.uv_set;
    for (int axis = 0; axis < KILN_CLIP_PLANES; axis++) {
        const clip_plane &plane = chosen.planes[axis];
        float sign = plane.is_flipped ? 1 : -1;
        if (plane.is_on)
            inspection.clip_planes[axis] = {axis == 0 ? sign : 0, axis == 1 ? sign : 0,
                                            axis == 2 ? sign : 0, -sign * plane.offset};
    }
    return inspection;
}

static kiln_light_desc lamp_of(const lamp_setting &setting, const document &shown,
                               const setup &chosen) {
    kiln_affine world =
        setting.node == KILN_NONE ? kiln_affine_identity() : shown.world_of(setting.node);
    float whole_view = chosen.camera.distance + diagonal_of(shown.rest_bounds());
    return {.type = setting.type,
            .shadows =
                chosen.inspection.shadow_volumes ? uint32_t(KILN_SHADOWS_VOLUMES) : setting.shadows,
            .position = kiln_affine_point(&world, setting.position),
            .direction = kiln_normalize(kiln_affine_vector(&world, setting.direction)),
            .color = kiln_scale(setting.color, setting.intensity),
            .range = setting.type == KILN_LIGHT_DIRECTIONAL ? whole_view : setting.range,
            .inner_angle = setting.inner_degrees * RADIANS_PER_DEGREE,
            .outer_angle = setting.outer_degrees * RADIANS_PER_DEGREE};
}

shot compose_view(const document &shown, const setup &chosen, uint32_t width, uint32_t height) {
    shot made = {.frame = {.width = width,
                           .height = height,
                           .view = chosen.camera.view(),
                           .render_settings = chosen.look,
                           .quality = chosen.quality,
                           .seconds = chosen.clips.time},
                 .inspection = inspection_of(chosen),
                 .lod = chosen.lod};
    // These colours are numbers to be read.
    if (made.inspection.mode == KILN_DEBUG_NORMALS)
        made.frame.render_settings = {.tone_mapping = KILN_TONE_NONE};
    for (const lamp_setting &setting : chosen.lamps)
        if (setting.is_on) made.lamps.push_back(lamp_of(setting, shown, chosen));
    add_overlays(made.lines, shown, chosen);
    if (chosen.overlays.lamps)
        for (const kiln_light_desc &lamp : made.lamps)
            add_lamp_marker(made.lines, lamp, shown.rest_bounds());
    return made;
}

shot compose_observer(const document &shown, const setup &chosen, uint32_t width, uint32_t height) {
    shot made = compose_view(shown, chosen, width, height);
    made.frame.view = chosen.observer.view();
    made.frame.render_settings.fog = {};
    for (kiln_light_desc &lamp : made.lamps)
        if (lamp.type == KILN_LIGHT_DIRECTIONAL) lamp.range += chosen.observer.distance;
    add_frustum(made.lines, chosen.camera, float(width) / float(height));
    return made;
}

shot compose_texture(const document &shown, const texture_choice &chosen, uint32_t width,
                     uint32_t height) {
    shot made = {.frame = {.width = width,
                           .height = height,
                           .view = {.target = {0, 0, -1}},
                           .render_settings = {.ambient = KILN_AMBIENT_CUBE},
                           .quality = {.samples = 1}}};
    for (kiln_vec3 &side : made.frame.render_settings.ambient_cube) side = {0.02f, 0.022f, 0.026f};
    const float margin = 0.96f;
    float across = float(width) * margin * chosen.zoom, down = float(height) * margin * chosen.zoom;
    made.picture = {.asset = shown.gpu.get(),
                    .texture = chosen.texture,
                    .mip = 1 + chosen.mip,
                    .face = chosen.face,
                    .channel = chosen.channel,
                    .area = {(float(width) - across) / 2 + chosen.shift.x,
                             (float(height) - down) / 2 + chosen.shift.y, across, down}};
    return made;
}

static void draw_asset(kiln_renderer *renderer, const document &shown, const shot &wanted) {
    if (wanted.picture) {
        kiln_draw_texture_preview(renderer, &*wanted.picture);
    } else if (shown.stage) {
        kiln_stage_draw(shown.stage.get(), wanted.frame.view.eye, 1);
    } else if (shown.asset.emitters.count) {
        kiln_effect_desc effect = {.asset = shown.gpu.get(), .age = wanted.frame.seconds};
        kiln_draw_effect(renderer, &effect);
    } else {
        kiln_draw_desc drawing = {.asset = shown.gpu.get(),
                                  .pose = &shown.pose,
                                  .materials = shown.material_set.get(),
                                  .hidden = shown.hidden_instances.get(),
                                  .lod = wanted.lod};
        kiln_draw(renderer, &drawing);
    }
}

void draw_shot(kiln_renderer *renderer, const document &shown, const shot &wanted,
               uint32_t framebuffer) {
    kiln_frame frame = wanted.frame;
    frame.framebuffer = framebuffer;
    frame.debug_view = &wanted.inspection;
    if (shown.stage) {
        kiln_frame own = kiln_stage_frame(shown.stage.get(), KILN_NONE, 1);
        frame.environment = own.environment;
        frame.occlusion = own.occlusion;
    } else if (!wanted.picture) {
        frame.environment = shown.gpu.get();
    }
    kiln_begin_frame(renderer, &frame);
    for (const kiln_light_desc &lamp : wanted.lamps) kiln_draw_light(renderer, &lamp);
    draw_asset(renderer, shown, wanted);
    for (const kiln_line &line : wanted.lines) kiln_draw_line(renderer, line);
    kiln_error error;
    if (!kiln_end_frame(renderer, &error)) throw failure(error.message);
}

// Padding may differ where no value does, which costs only a redraw.
template <class type> static string bytes_of(const type *values, size_t count) {
    static_assert(std::is_trivially_copyable_v<type>);
    return {reinterpret_cast<const char *>(values), count * sizeof(type)};
}

string fingerprint_of(const document &shown, const setup &chosen) {
    return bytes_of<view_settings>(&chosen, 1) +
           bytes_of(chosen.lamps.data(), chosen.lamps.size()) +
           bytes_of(chosen.morphs.data(), chosen.morphs.size()) +
           bytes_of(shown.materials.data(), shown.materials.size()) +
           string(shown.hidden_nodes.begin(), shown.hidden_nodes.end());
}
