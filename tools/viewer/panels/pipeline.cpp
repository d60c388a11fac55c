// The Pipeline page: rasteriser state, clip planes, fog and the device's capabilities.
#include "panels/panels.h"

// Draws a checkbox that is ticked while `is_off` is false.
static void inverse_checkbox(const char *label, bool &is_off) {
    if (bool is_on = !is_off; checkbox(label, is_on)) is_off = !is_on;
}

static void draw_raster_state(view_state &state) {
    kiln_debug_view &debug_view = state.debug_view;
    heading("Triangles");
    combo_box("Shading", state.quality.shading, {"Per pixel", "Gouraud", "Flat"});
    combo_box("Culling", debug_view.culling, {"By material", "None", "Back faces", "Front faces"});
    inverse_checkbox("Alpha test", debug_view.no_alpha_test);
    ImGui::SameLine();
    inverse_checkbox("Blending", debug_view.no_blending);
    ImGui::SameLine();
    if (bool has_msaa = state.quality.samples != 1; checkbox("MSAA", has_msaa))
        state.quality.samples = has_msaa ? 0 : 1;
    begin_row("Colour mask");
    uint32_t bit = 1;
    for (const char *channel : {"Red", "Green", "Blue"}) {
        if (bit > 1) ImGui::SameLine();
        if (bool writes = !(debug_view.masked_channels & bit); checkbox(channel, writes))
            debug_view.masked_channels ^= bit;
        bit *= 2;
    }
}

static void draw_clip_planes(view_state &state, kiln_bounds bounds) {
    heading("Clip planes");
    bounds = kiln_bounds_pad(bounds, bounds_diagonal(bounds) / 20);
    for (int axis = 0; axis < KILN_CLIP_PLANES; axis++) {
        clip_plane &plane = state.planes[axis];
        string label = format("Clip %c", 'X' + axis);
        ImGui::PushID(axis);
        checkbox(label.c_str(), plane.is_on);
        ImGui::BeginDisabled(!plane.is_on);
        ImGui::SameLine(80);
        ImGui::SetNextItemWidth(-60);
        ImGui::SliderFloat("", &plane.offset, kiln_component(bounds.min, axis),
                           kiln_component(bounds.max, axis), "%.3g m");
        record_control(label + " at");
        ImGui::SameLine();
        checkbox("Flip", plane.is_flipped);
        ImGui::EndDisabled();
        ImGui::PopID();
    }
}

static void draw_fog(kiln_fog &fog, const orbit_camera &camera) {
    heading("Fog");
    // When fog is first enabled, choose distances that make it visible at the camera's target.
    if (bool was_off = !fog.kind;
        combo_box("Kind", fog.kind, {"None", "Linear", "Exponential", "Squared"}) && was_off)
        fog = {fog.kind,
               {0.3f, 0.33f, 0.38f},
               kiln_max(camera.distance - camera.height() / 2, 0),
               camera.distance + camera.height() / 2,
               1.5f / camera.height()};
    if (!fog.kind) return;
    color_edit("Fog colour", fog.color);
    drag("Start", fog.start, camera.distance / 200, 0, 1e9f, "%.3g m");
    if (fog.kind == KILN_FOG_LINEAR)
        drag("End", fog.end, camera.distance / 200, fog.start, 1e9f, "%.3g m");
    else
        drag("Density", fog.density, kiln_max(fog.density, 1e-4f) / 100, 0, 1e9f, "%.3g / m");
}

static void draw_device_caps(const kiln_device_caps &device) {
    heading("Device");
    label_value("Name", device.name + string(device.is_software ? ", with no GPU" : ""));
    label_value("OpenGL", device.version);
    label_value("Textures", format("Up to %u texels a side", device.max_texture_size));
    label_value("Buffers", format("Up to %u texels", device.max_buffer_texels));
    label_value("Samples", format("Up to %u", device.max_samples));
    label_value("BC1 to BC3", device.has_s3tc ? "Yes" : "No");
    label_value("BC6H, BC7", device.has_bptc ? "Yes" : "No");
}

void draw_pipeline_page(viewer &app) {
    if (app.doc->is_3d()) {
        draw_raster_state(app.state);
        draw_clip_planes(app.state, app.doc->rest_bounds());
        draw_fog(app.state.render_settings.fog, app.state.camera);
    }
    draw_device_caps(*kiln_renderer_caps(app.renderer));
}
