// The switches of the graphics pipeline, and what the device can do.
#include "panels/panels.h"

static void inverse_checkbox(const char *label, bool &is_off) {
    if (bool is_on = !is_off; checkbox(label, is_on)) is_off = !is_on;
}

static void draw_switches(setup &chosen) {
    kiln_debug_view &inspection = chosen.inspection;
    heading("Triangles");
    choice("Shading", chosen.quality.shading, {"Per pixel", "Gouraud", "Flat"});
    choice("Culling", inspection.culling, {"By material", "None", "Back faces", "Front faces"});
    inverse_checkbox("Alpha test", inspection.no_alpha_test);
    ImGui::SameLine();
    inverse_checkbox("Blending", inspection.no_blending);
    ImGui::SameLine();
    if (bool smooths = chosen.quality.samples != 1; checkbox("Multisample", smooths))
        chosen.quality.samples = smooths ? 0 : 1;
    begin_row("Colour mask");
    uint32_t bit = 1;
    for (const char *channel : {"Red", "Green", "Blue"}) {
        if (bit > 1) ImGui::SameLine();
        if (bool writes = !(inspection.masked_channels & bit); checkbox(channel, writes))
            inspection.masked_channels ^= bit;
        bit *= 2;
    }
}

static void draw_clip_planes(setup &chosen, kiln_bounds bounds) {
    heading("Clip planes");
    bounds = kiln_bounds_pad(bounds, diagonal_of(bounds) / 20);
    for (int axis = 0; axis < KILN_CLIP_PLANES; axis++) {
        clip_plane &plane = chosen.planes[axis];
        string label = format("Cut %c", 'X' + axis);
        ImGui::PushID(axis);
        checkbox(label.c_str(), plane.is_on);
        ImGui::BeginDisabled(!plane.is_on);
        ImGui::SameLine(80);
        ImGui::SetNextItemWidth(-60);
        ImGui::SliderFloat("", &plane.offset, kiln_component(bounds.min, axis),
                           kiln_component(bounds.max, axis), "%.3g m");
        note_control(label + " at");
        ImGui::SameLine();
        checkbox("Flip", plane.is_flipped);
        ImGui::EndDisabled();
        ImGui::PopID();
    }
}

static void draw_fog(kiln_fog &fog, const orbit_camera &camera) {
    heading("Fog");
    // It starts out where it shows on whatever the camera looks at.
    if (bool was_off = !fog.kind;
        choice("Kind", fog.kind, {"None", "Linear", "Exponential", "Squared"}) && was_off)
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

static void draw_device(const kiln_device_caps &device) {
    heading("Device");
    fact("Name", device.name + string(device.is_software ? ", with no GPU" : ""));
    fact("OpenGL", device.version);
    fact("Textures", format("Up to %u texels a side", device.max_texture_size));
    fact("Buffers", format("Up to %u texels", device.max_buffer_texels));
    fact("Samples", format("Up to %u", device.max_samples));
    fact("BC1 to BC3", device.has_s3tc ? "Yes" : "No");
    fact("BC6H, BC7", device.has_bptc ? "Yes" : "No");
}

void draw_pipeline_page(viewer &app) {
    if (app.shown->has_space()) {
        draw_switches(app.chosen);
        draw_clip_planes(app.chosen, app.shown->rest_bounds());
        draw_fog(app.chosen.look.fog, app.chosen.camera);
    }
    draw_device(*kiln_renderer_caps(app.renderer));
}
