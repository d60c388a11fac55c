// Editing lights.
#include "panels/panels.h"

static const char *const TYPE_NAMES[] = {"Sun", "Point", "Spot"};

// By where the light comes from.
static void edit_direction(kiln_vec3 &direction) {
    float around = atan2f(-direction.x, -direction.z) / RADIANS_PER_DEGREE;
    float height = asinf(kiln_clamp(-direction.y, -1, 1)) / RADIANS_PER_DEGREE;
    bool has_changed = slider("Around", around, -179, 179, "%.0f°");
    has_changed |= slider("Height", height, -89, 89, "%.0f°");
    if (!has_changed) return;
    around *= RADIANS_PER_DEGREE, height *= RADIANS_PER_DEGREE;
    direction = {-sinf(around) * cosf(height), -sinf(height), -cosf(around) * cosf(height)};
}

// A new lamp is above the eye, and lights what the camera looks at about as the sun does.
static lamp_setting lamp_for(const orbit_camera &camera, uint32_t type) {
    kiln_vec3 offset =
        kiln_scale(kiln_quat_rotate(camera.turn, {0.5f, 0.5f, 0.7f}), camera.height() * 0.6f);
    return {.type = type,
            .position = kiln_add(camera.target, offset),
            .direction = kiln_normalize(kiln_scale(offset, -1)),
            .intensity = type == KILN_LIGHT_DIRECTIONAL ? 1 : kiln_dot(offset, offset)};
}

static void edit_lamp(lamp_setting &lamp, float size) {
    checkbox("On", lamp.is_on);
    color_edit("Colour", lamp.color);
    drag("Intensity", lamp.intensity, kiln_max(lamp.intensity, 0.01f) / 100, 0, 1e9f, "%.3g");
    choice("Shadows", lamp.shadows, {"None", "Volumes", "Map"});
    if (lamp.type != KILN_LIGHT_POINT) edit_direction(lamp.direction);
    if (lamp.type == KILN_LIGHT_DIRECTIONAL) return;
    drag("Position", lamp.position, size / 300);
    drag("Range", lamp.range, size / 100, 0, 1e9f, lamp.range > 0 ? "%.3g m" : "By intensity");
    if (lamp.type != KILN_LIGHT_SPOT) return;
    slider("Cone", lamp.outer_degrees, 1, 89, "%.0f°");
    slider("Fades from", lamp.inner_degrees, 0, lamp.outer_degrees, "%.0f°");
    lamp.inner_degrees = kiln_min(lamp.inner_degrees, lamp.outer_degrees);
}

static void draw_lamps(viewer &app) {
    vector<lamp_setting> &lamps = app.chosen.lamps;
    uint32_t &index = app.panels.lamp;
    heading("Lamps");
    for (uint32_t i = 0; i < lamps.size(); i++) {
        string name = lamps[i].node == KILN_NONE ? format("%s %u", TYPE_NAMES[lamps[i].type], i + 1)
                                                 : app.shown->node_name(lamps[i].node);
        if (list_row(i, name, i == index, lamps[i].is_on ? "" : "off")) index = i;
    }
    for (uint32_t type = 0; type < KILN_LIGHT_TYPE_COUNT; type++) {
        if (button(format("+ %s", TYPE_NAMES[type]).c_str())) {
            index = uint32_t(lamps.size());
            lamps.push_back(lamp_for(app.chosen.camera, type));
        }
        ImGui::SameLine();
    }
    if (button("Remove", index < lamps.size() && lamps[index].node == KILN_NONE))
        lamps.erase(lamps.begin() + index);
    if (lamps.empty()) return;
    index = std::min(index, uint32_t(lamps.size() - 1));
    ImGui::Separator();
    edit_lamp(lamps[index], app.chosen.camera.height());
    checkbox("Mark the lamps in the picture", app.chosen.overlays.lamps);
}

void draw_lights_page(viewer &app) {
    if (!app.shown->has_space()) return hint("This kind of asset is not lit.");
    kiln_render_settings &look = app.chosen.look;
    draw_lamps(app);
    heading("Surroundings");
    slider("Ambient", look.ambient_stops, -8, 4, "%.1f stops");
    slider("Exposure", look.exposure_stops, -6, 6, "%.1f stops");
    choice("Tone", look.tone_mapping, {"Neutral", "Filmic", "None"});
}
