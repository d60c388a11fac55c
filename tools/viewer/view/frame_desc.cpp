// Builds the description of a frame from the view's settings, and renders it.
#include "view/frame_desc.h"

#include "view/lod_comparison.h"
#include "view/overlays.h"

// Completes the debug view with its joint or UV set, and with the enabled clip planes.
static kiln_debug_view make_debug_view(const view_state &state) {
    kiln_debug_view debug_view = state.debug_view;
    debug_view.subject = debug_view.mode == KILN_DEBUG_WEIGHTS ? state.selected.node : state.uv_set;
    for (int axis = 0; axis < KILN_CLIP_PLANES; axis++) {
        const clip_plane &plane = state.planes[axis];
        float sign = plane.is_flipped ? 1 : -1;
        if (plane.is_on)
            debug_view.clip_planes[axis] = {axis == 0 ? sign : 0, axis == 1 ? sign : 0,
                                            axis == 2 ? sign : 0, -sign * plane.offset};
    }
    return debug_view;
}

// Converts a light's settings to the renderer's world-space description.
static kiln_light_desc make_light_desc(const light_setting &setting, const document &doc,
                                       const view_state &state) {
    kiln_affine world =
        setting.node == KILN_NONE ? kiln_affine_identity() : doc.world_transform(setting.node);
    float whole_view = state.camera.distance + bounds_diagonal(doc.rest_bounds());
    return {.type = setting.type,
            .shadows =
                state.debug_view.shadow_volumes ? uint32_t(KILN_SHADOWS_VOLUMES) : setting.shadows,
            .position = kiln_affine_point(&world, setting.position),
            .direction = kiln_normalize(kiln_affine_vector(&world, setting.direction)),
            .color = kiln_scale(setting.color, setting.intensity),
            .range = setting.type == KILN_LIGHT_DIRECTIONAL ? whole_view : setting.range,
            .inner_angle = setting.inner_degrees * RADIANS_PER_DEGREE,
            .outer_angle = setting.outer_degrees * RADIANS_PER_DEGREE};
}

frame_desc build_view_frame(const document &doc, const view_state &state, uint32_t width,
                            uint32_t height) {
    frame_desc result = {.frame = {.width = width,
                                   .height = height,
                                   .view = state.camera.view(),
                                   .render_settings = state.render_settings,
                                   .quality = state.quality,
                                   .seconds = state.clips.time},
                         .debug_view = make_debug_view(state),
                         .lod = state.lod};
    // These colours encode normals, so exposure, fog and tone mapping must not change them.
    if (result.debug_view.mode == KILN_DEBUG_NORMALS)
        result.frame.render_settings = {.tone_mapping = KILN_TONE_NONE};
    for (const light_setting &setting : state.lights)
        if (setting.is_on) result.lights.push_back(make_light_desc(setting, doc, state));
    add_overlays(result.lines, doc, state);
    if (state.overlays.lights)
        for (const kiln_light_desc &light : result.lights)
            add_light_gizmo(result.lines, light, doc.rest_bounds());
    return result;
}

void add_source_rig(frame_desc &desc, const source_rig &rig, const view_state &state) {
    if (!rig.shown()) return;
    desc.beside = &rig;
    add_skeleton(desc.lines, *rig.shown(), rig.world, rig.selected, state.camera);
}

frame_desc build_lod_comparison_frame(const document &doc, const view_state &state, uint32_t width,
                                      uint32_t height, bool is_full_mesh) {
    frame_desc result = build_view_frame(doc, state, width, height);
    if (is_full_mesh) result.lod = 1;
    if (!state.paints_lod_error) return result;
    const lod_comparison &comparison = compare_lod(doc, state);
    const line_list &lines = is_full_mesh ? comparison.on_full : comparison.on_lod;
    result.lines.insert(result.lines.end(), lines.begin(), lines.end());
    return result;
}

frame_desc build_second_view_frame(const document &doc, const view_state &state, uint32_t width,
                                   uint32_t height) {
    frame_desc result = build_view_frame(doc, state, width, height);
    result.frame.view = state.second_camera.view();
    result.frame.render_settings.fog = {};
    for (kiln_light_desc &light : result.lights)
        if (light.type == KILN_LIGHT_DIRECTIONAL) light.range += state.second_camera.distance;
    add_frustum(result.lines, state.camera, float(width) / float(height));
    return result;
}

frame_desc build_texture_frame(const document &doc, const texture_selection &selection,
                               uint32_t width, uint32_t height) {
    frame_desc result = {.frame = {.width = width,
                                   .height = height,
                                   .view = {.target = {0, 0, -1}},
                                   .render_settings = {.ambient = KILN_AMBIENT_CUBE},
                                   .quality = {.samples = 1}}};
    for (kiln_vec3 &side : result.frame.render_settings.ambient_cube)
        side = {0.02f, 0.022f, 0.026f};
    const float margin = 0.96f;
    float zoomed_width = float(width) * margin * selection.zoom,
          zoomed_height = float(height) * margin * selection.zoom;
    result.preview = {.asset = doc.gpu.get(),
                      .texture = selection.texture,
                      .mip = 1 + selection.mip,
                      .face = selection.face,
                      .channel = selection.channel,
                      .area = {(float(width) - zoomed_width) / 2 + selection.pan_offset.x,
                               (float(height) - zoomed_height) / 2 + selection.pan_offset.y,
                               zoomed_width, zoomed_height}};
    return result;
}

// Submits the texture preview, scene, effect or model.
static void draw_asset(kiln_renderer *renderer, const document &doc, const frame_desc &desc) {
    if (desc.preview) {
        kiln_draw_texture_preview(renderer, &*desc.preview);
    } else if (doc.stage) {
        kiln_stage_draw(doc.stage.get(), desc.frame.view.eye, 1);
    } else if (doc.asset.emitters.count) {
        kiln_effect_desc effect = {.asset = doc.gpu.get(), .age = desc.frame.seconds};
        kiln_draw_effect(renderer, &effect);
    } else {
        kiln_draw_desc draw_desc = {.asset = doc.gpu.get(),
                                    .pose = &doc.pose,
                                    .materials = doc.material_set.get(),
                                    .hidden = doc.hidden_instances.get(),
                                    .lod = desc.lod};
        kiln_draw(renderer, &draw_desc);
    }
}

void render_frame(kiln_renderer *renderer, const document &doc, const frame_desc &desc,
                  uint32_t framebuffer) {
    kiln_frame frame = desc.frame;
    frame.framebuffer = framebuffer;
    frame.debug_view = &desc.debug_view;
    if (doc.stage) {
        kiln_frame own = kiln_stage_frame(doc.stage.get(), KILN_NONE, 1);
        frame.environment = own.environment;
        frame.occlusion = own.occlusion;
    } else if (!desc.preview) {
        frame.environment = doc.gpu.get();
    }
    kiln_begin_frame(renderer, &frame);
    for (const kiln_light_desc &light : desc.lights) kiln_draw_light(renderer, &light);
    draw_asset(renderer, doc, desc);
    if (const document *rig = desc.beside ? desc.beside->shown() : nullptr) {
        kiln_draw_desc draw_desc = {
            .asset = rig->gpu.get(), .pose = &rig->pose, .world = &desc.beside->world};
        kiln_draw(renderer, &draw_desc);
    }
    for (const kiln_line &line : desc.lines) kiln_draw_line(renderer, line);
    kiln_error error;
    if (!kiln_end_frame(renderer, &error)) throw viewer_error(error.message);
}

// Returns the bytes of an array. Padding may differ between equal values, which only costs a
// redraw.
template <class type> static string raw_bytes(const type *values, size_t count) {
    static_assert(std::is_trivially_copyable_v<type>);
    return {reinterpret_cast<const char *>(values), count * sizeof(type)};
}

string view_cache_key(const document &doc, const view_state &state) {
    return raw_bytes<view_settings>(&state, 1) +
           raw_bytes(state.lights.data(), state.lights.size()) +
           raw_bytes(state.morphs.data(), state.morphs.size()) +
           raw_bytes(doc.materials.data(), doc.materials.size()) +
           string(doc.hidden_nodes.begin(), doc.hidden_nodes.end());
}
