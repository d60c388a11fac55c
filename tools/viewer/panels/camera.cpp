// The Camera page: position, projection, the second view and the asset's own cameras.
#include "panels/panels.h"

// Draws the buttons that view the target from each side.
static void draw_axis_view_buttons(orbit_camera &camera) {
    static const struct {
        const char *label;
        kiln_vec3 direction;
    } sides[] = {{"Front", {0, 0, 1}}, {"Back", {0, 0, -1}}, {"Left", {-1, 0, 0}},
                 {"Right", {1, 0, 0}}, {"Top", {0, 1, 0}},   {"Bottom", {0, -1, 0}}};
    for (const auto &side : sides) {
        if (&side != sides) ImGui::SameLine(0, 3);
        if (button(side.label)) camera.look_from(side.direction);
    }
}

static void draw_projection_controls(orbit_camera &camera) {
    heading("Lens");
    uint32_t projection = camera.is_orthographic;
    if (combo_box("Projection", projection, {"Perspective", "Orthographic"}))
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
    const document &doc = *app.doc;
    if (!doc.is_3d()) return hint("This kind of asset needs no camera.");
    orbit_camera &camera = app.state.camera;
    heading("Position");
    draw_axis_view_buttons(camera);
    uint32_t style = !camera.is_turntable;
    if (combo_box("Orbit mode", style, {"Turntable", "Arcball"})) {
        camera.is_turntable = style == 0;
        if (camera.is_turntable) camera.look_from(kiln_subtract(camera.eye(), camera.target));
    }
    drag("Target", camera.target, camera.height() / 300);
    drag("Distance", camera.distance, camera.distance / 200, 1e-6f, 1e9f, "%.3g m");
    draw_projection_controls(camera);

    heading("Frustum");
    if (checkbox("Show it in a second view", app.state.has_second_view))
        position_second_camera(app.state);
    if (doc.asset.cameras.count) heading("Look through");
    for (size_t i = 0; i < doc.asset.cameras.count; i++) {
        const kiln_camera &camera_record = doc.asset.cameras.items[i];
        if (list_row(i, doc.node_name(camera_record.node), false))
            camera.look_through(camera_record, doc.world_transform(camera_record.node),
                                kiln_bounds_centre(doc.rest_bounds()));
    }
}
