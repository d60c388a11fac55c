// The Lights page: preview lights, ambient light, exposure and tone mapping.
#include "panels/panels.h"

static const char *const TYPE_NAMES[] = {"Sun", "Point", "Spot"};

// Edits a light's direction as the azimuth and elevation that the light comes from.
static void edit_direction(kiln_vec3 &direction) {
    float azimuth = atan2f(-direction.x, -direction.z) / RADIANS_PER_DEGREE;
    float elevation = asinf(kiln_clamp(-direction.y, -1, 1)) / RADIANS_PER_DEGREE;
    bool has_changed = slider("Azimuth", azimuth, -179, 179, "%.0f°");
    has_changed |= slider("Elevation", elevation, -89, 89, "%.0f°");
    if (!has_changed) return;
    azimuth *= RADIANS_PER_DEGREE, elevation *= RADIANS_PER_DEGREE;
    direction = {-sinf(azimuth) * cosf(elevation), -sinf(elevation),
                 -cosf(azimuth) * cosf(elevation)};
}

// Returns a new light above and to the right of the camera. Its intensity lights the camera's
// target about as brightly as the sun does.
static light_setting make_default_light(const orbit_camera &camera, uint32_t type) {
    kiln_vec3 offset =
        kiln_scale(kiln_quat_rotate(camera.rotation, {0.5f, 0.5f, 0.7f}), camera.height() * 0.6f);
    return {.type = type,
            .position = kiln_add(camera.target, offset),
            .direction = kiln_normalize(kiln_scale(offset, -1)),
            .intensity = type == KILN_LIGHT_DIRECTIONAL ? 1 : kiln_dot(offset, offset)};
}

// Draws the controls for one light. `size` is the visible height in metres, which sets drag speeds.
static void edit_light(light_setting &light, float size) {
    checkbox("On", light.is_on);
    color_edit("Colour", light.color);
    drag("Intensity", light.intensity, kiln_max(light.intensity, 0.01f) / 100, 0, 1e9f, "%.3g");
    combo_box("Shadows", light.shadows, {"None", "Volumes", "Map"});
    if (light.type != KILN_LIGHT_POINT) edit_direction(light.direction);
    if (light.type == KILN_LIGHT_DIRECTIONAL) return;
    drag("Position", light.position, size / 300);
    drag("Range", light.range, size / 100, 0, 1e9f, light.range > 0 ? "%.3g m" : "By intensity");
    if (light.type != KILN_LIGHT_SPOT) return;
    slider("Outer angle", light.outer_degrees, 1, 89, "%.0f°");
    slider("Inner angle", light.inner_degrees, 0, light.outer_degrees, "%.0f°");
    light.inner_degrees = kiln_min(light.inner_degrees, light.outer_degrees);
}

// Draws the list of lights, the buttons that add and remove them, and the selected light's
// controls.
static void draw_light_list(viewer &app) {
    vector<light_setting> &lights = app.state.lights;
    uint32_t &index = app.panels.light;
    heading("Light sources");
    for (uint32_t i = 0; i < lights.size(); i++) {
        string name = lights[i].node == KILN_NONE
                          ? format("%s %u", TYPE_NAMES[lights[i].type], i + 1)
                          : app.doc->node_name(lights[i].node);
        if (list_row(i, name, i == index, lights[i].is_on ? "" : "off")) index = i;
    }
    for (uint32_t type = 0; type < KILN_LIGHT_TYPE_COUNT; type++) {
        if (button(format("+ %s", TYPE_NAMES[type]).c_str())) {
            index = uint32_t(lights.size());
            lights.push_back(make_default_light(app.state.camera, type));
        }
        ImGui::SameLine();
    }
    if (button("Remove", index < lights.size() && lights[index].node == KILN_NONE))
        lights.erase(lights.begin() + index);
    if (lights.empty()) return;
    index = std::min(index, uint32_t(lights.size() - 1));
    ImGui::Separator();
    edit_light(lights[index], app.state.camera.height());
    checkbox("Show light gizmos", app.state.overlays.lights);
}

void draw_lights_page(viewer &app) {
    if (!app.doc->is_3d()) return hint("This kind of asset is not lit.");
    kiln_render_settings &render_settings = app.state.render_settings;
    draw_light_list(app);
    heading("Environment");
    slider("Ambient", render_settings.ambient_stops, -8, 4, "%.1f stops");
    slider("Exposure", render_settings.exposure_stops, -6, 6, "%.1f stops");
    combo_box("Tone mapping", render_settings.tone_mapping, {"Neutral", "Filmic", "None"});
}
