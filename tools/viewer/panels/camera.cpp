// The camera's settings, and the second view.
#include "panels/panels.h"

static void draw_directions(orbit_camera &camera) {
    static const struct {
        const char *label;
        kiln_vec3 way;
    } sides[] = {{"Front", {0, 0, 1}}, {"Back", {0, 0, -1}}, {"Left", {-1, 0, 0}},
                 {"Right", {1, 0, 0}}, {"Top", {0, 1, 0}},   {"Below", {0, -1, 0}}};
    for (const auto &side : sides) {
        if (&side != sides) ImGui::SameLine(0, 3);
        if (button(side.label)) camera.look_from(side.way);
    }
}

static void draw_lens(orbit_camera &camera) {
    heading("Lens");
    uint32_t projection = camera.is_orthographic;
    if (choice("Projection", projection, {"Perspective", "Orthographic"}))
        camera.is_orthographic = projection;
    float height = camera.height();
    if (!camera.is_orthographic)
        slider("Field of view", camera.fov_degrees, 5, 120, "%.0f°");
    else if (drag("View height", height, height / 200, 1e-6f, 1e9f, "%.3g m"))
        camera.distance *= height / camera.height();
    drag("Near plane", camera.near_plane, camera.distance / 300, 0, 1e9f,
         camera.near_plane > 0 ? "%.3g m" : "Automatic");
    drag("Far plane", camera.far_plane, camera.distance / 100, 0, 1e9f,
         camera.far_plane > 0 ? "%.3g m" : "None");
}

void draw_camera_page(viewer &app) {
    const document &shown = *app.shown;
    if (!shown.has_space()) return hint("This kind of asset needs no camera.");
    orbit_camera &camera = app.chosen.camera;
    heading("Place");
    draw_directions(camera);
    uint32_t style = !camera.stays_level;
    if (choice("Dragging", style, {"Turntable", "Arcball"})) {
        camera.stays_level = style == 0;
        if (camera.stays_level) camera.look_from(kiln_subtract(camera.eye(), camera.target));
    }
    drag("Target", camera.target, camera.height() / 300);
    drag("Distance", camera.distance, camera.distance / 200, 1e-6f, 1e9f, "%.3g m");
    draw_lens(camera);

    heading("Frustum");
    if (checkbox("Show it in a second view", app.chosen.has_observer)) place_observer(app.chosen);
    if (shown.asset.cameras.count) heading("Look through");
    for (size_t i = 0; i < shown.asset.cameras.count; i++) {
        const kiln_camera &lens = shown.asset.cameras.items[i];
        if (list_row(i, shown.node_name(lens.node), false))
            camera.look_through(lens, shown.world_of(lens.node),
                                kiln_bounds_centre(shown.rest_bounds()));
    }
}
