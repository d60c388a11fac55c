// The viewport: one or two panes with rendered frames, and the mouse controls in them.
#include "panels/panels.h"

#include "view/lod_comparison.h"
#include "view/overlays.h"
#include "view/picking.h"

namespace {

// A pane's rectangle in window points, and the state of the mouse over it.
struct pane_area {
    ImVec2 corner, size;
    bool is_hovered = false, is_dragging = false, is_clicked = false;

    pane_area(const char *name, ImVec2 at, ImVec2 extent) : corner(at), size(extent) {
        const ImGuiIO &io = ImGui::GetIO();
        ImGui::SetCursorScreenPos(corner);
        ImGui::InvisibleButton(name, size, ImGuiButtonFlags_MouseButtonMask_);
        record_control(name);
        float threshold_squared = io.MouseDragThreshold * io.MouseDragThreshold;
        bool has_moved = io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Left] >= threshold_squared;
        is_hovered = ImGui::IsItemHovered();
        is_dragging = ImGui::IsItemActive() && !ImGui::IsItemActivated() &&
                      (has_moved || !io.MouseDown[ImGuiMouseButton_Left]);
        is_clicked =
            ImGui::IsItemDeactivated() && io.MouseReleased[ImGuiMouseButton_Left] && !has_moved;
    }

    // Converts a window position to the coordinates that orbit_camera takes: from the pane's
    // centre, with Y up, in units of half its height.
    kiln_vec2 to_view_coordinates(ImVec2 point) const {
        return {(2 * (point.x - corner.x) - size.x) / size.y,
                1 - 2 * (point.y - corner.y) / size.y};
    }

    // Draws a label in the pane's top left or bottom left corner.
    void draw_caption(const string &text, bool is_at_top) const {
        const float margin = 8, padding = 5;
        float wrap_width = size.x - 2 * (margin + padding);
        ImVec2 extent = ImGui::CalcTextSize(text.c_str(), nullptr, false, wrap_width);
        ImVec2 at = {corner.x + margin + padding,
                     corner.y +
                         (is_at_top ? margin + padding : size.y - margin - padding - extent.y)};
        ImDrawList *list = ImGui::GetWindowDrawList();
        list->AddRectFilled({at.x - padding, at.y - padding},
                            {at.x + extent.x + padding, at.y + extent.y + padding},
                            IM_COL32(16, 18, 22, 190), 3);
        list->AddText(nullptr, 0, at, TEXT_COLOR, text.c_str(), nullptr, wrap_width);
        current_ui_record().texts.push_back(text);
    }
};

} // namespace

// Zooms, orbits or pans the camera from the mouse.
static void apply_mouse(orbit_camera &camera, const pane_area &area) {
    const ImGuiIO &io = ImGui::GetIO();
    if (area.is_hovered && io.MouseWheel != 0) camera.zoom(io.MouseWheel);
    if (!area.is_dragging || (io.MouseDelta.x == 0 && io.MouseDelta.y == 0)) return;
    kiln_vec2 from = area.to_view_coordinates(
                  {io.MousePos.x - io.MouseDelta.x, io.MousePos.y - io.MouseDelta.y}),
              to = area.to_view_coordinates(io.MousePos);
    if (io.MouseDown[ImGuiMouseButton_Left] && !io.KeyShift)
        camera.rotate(from, to);
    else
        camera.pan(from, to);
}

// Pans and zooms a texture from the mouse. Zooming keeps the texel under the pointer in place.
static void apply_mouse(texture_selection &preview, const pane_area &area) {
    const ImGuiIO &io = ImGui::GetIO();
    float dpi_scale = io.DisplayFramebufferScale.x;
    if (area.is_dragging)
        preview.pan_offset = {preview.pan_offset.x + dpi_scale * io.MouseDelta.x,
                              preview.pan_offset.y + dpi_scale * io.MouseDelta.y};
    if (!area.is_hovered || io.MouseWheel == 0) return;
    float zoom = kiln_clamp(preview.zoom * powf(1.25f, io.MouseWheel), 1, 512),
          growth = zoom / preview.zoom;
    kiln_vec2 position = area.to_view_coordinates(io.MousePos);
    float x = position.x * dpi_scale * area.size.y / 2,
          y = -position.y * dpi_scale * area.size.y / 2;
    preview.pan_offset = zoom == 1 ? kiln_vec2{}
                                   : kiln_vec2{x + growth * (preview.pan_offset.x - x),
                                               y + growth * (preview.pan_offset.y - y)};
    preview.zoom = zoom;
}

// Shows a pane's cached frame, after rendering it again if the view state has changed. `purpose`
// distinguishes the kinds of frame that share a pane.
template <class builder>
static void draw_pane(viewer &app, pane &target, const pane_area &area,
                      const document &document_to_draw, const char *purpose, builder build_frame) {
    string cache_key =
        format("%s %u ", purpose, app.cook_count) + view_cache_key(document_to_draw, app.state);
    try {
        if (target.needs_render(cache_key, area.size))
            render_frame(app.renderer, document_to_draw, build_frame(), target.framebuffer);
    } catch (const viewer_error &exception) {
        app.set_status(string("The view cannot be drawn: ") + exception.what(), true);
    }
    target.show(area.corner, area.size);
}

// Selects the node, vertex and material under the pointer.
static void pick_at_pointer(viewer &app, const pane_area &area) {
    const ImGuiIO &io = ImGui::GetIO();
    float dpi_scale = io.DisplayFramebufferScale.x;
    kiln_vec2 pixel = {(io.MousePos.x - area.corner.x) * dpi_scale + 0.5f,
                       (io.MousePos.y - area.corner.y) * dpi_scale + 0.5f};
    pick_result found = pick(*app.doc, app.state, app.build_main_frame(), pixel);
    app.state.selected = found.target;
    app.select(found.target.node);
    if (found.material != KILN_NONE) app.panels.material = found.material;
}

// Circles the selected vertex while the Vertex page is open.
static void mark_selected_vertex(const viewer &app, const pane_area &area) {
    const selection &selected = app.state.selected;
    const kiln_asset &model = app.doc->asset;
    if (app.page != VERTEX_PAGE || selected.instance == KILN_NONE) return;
    kiln_vertex vertex = kiln_posed_vertex(&model, &model.instances.items[selected.instance],
                                           &app.doc->pose, selected.vertex);
    kiln_frame frame = {.width = uint32_t(area.size.x),
                        .height = uint32_t(area.size.y),
                        .view = app.state.camera.view()};
    kiln_vec2 position;
    if (!kiln_frame_project(&frame, vertex.position, &position) || position.x < 0 ||
        position.x > area.size.x || position.y > area.size.y)
        return;
    ImVec2 centre = {area.corner.x + position.x, area.corner.y + position.y};
    ImGui::GetWindowDrawList()->AddCircle(centre, 7, IM_COL32_BLACK, 0, 4);
    ImGui::GetWindowDrawList()->AddCircle(centre, 7, IM_COL32_WHITE, 0, 2);
}

// Returns the caption with the asset's dimensions and the grid spacing.
static string format_dimensions(const viewer &app) {
    kiln_bounds bounds = app.doc->rest_bounds();
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    return format("%s wide, %s tall, %s deep", format_length(size.x).c_str(),
                  format_length(size.y).c_str(), format_length(size.z).c_str()) +
           (app.state.overlays.grid ? "\nGrid: " + format_length(grid_step(app.state.camera)) : "");
}

// Draws the main 3D view, and handles its camera controls and picking.
static void draw_view(viewer &app, const pane_area &area) {
    if (app.needs_framing) set_initial_camera(app.state, *app.doc, area.size.x / area.size.y);
    app.needs_framing = false;
    apply_mouse(app.state.camera, area);
    if (area.is_clicked) pick_at_pointer(app, area);
    draw_pane(app, app.panes[0], area, *app.doc, app.clip_rig.shown() ? "both rigs" : "view", [&] {
        frame_desc desc = app.build_main_frame();
        add_source_rig(desc, app.clip_rig, app.state);
        return desc;
    });
    mark_selected_vertex(app, area);
    if (bounds_diagonal(app.doc->rest_bounds()) > 0)
        area.draw_caption(format_dimensions(app), false);
}

// Draws the second view, which shows the main camera's frustum from outside.
static void draw_second_view(viewer &app, const pane_area &area) {
    pane &target = app.panes[1];
    apply_mouse(app.state.second_camera, area);
    draw_pane(app, target, area, *app.doc, "observer", [&] {
        return build_second_view_frame(*app.doc, app.state, target.width, target.height);
    });
    area.draw_caption("Second view", true);
}

// Draws the forced LOD and the full mesh in two panes that share the camera.
static void draw_lod_comparison(viewer &app, const pane_area &first, const pane_area &second) {
    apply_mouse(app.state.camera, first);
    apply_mouse(app.state.camera, second);
    for (bool is_full_mesh : {false, true}) {
        pane &target = app.panes[is_full_mesh];
        draw_pane(app, target, is_full_mesh ? second : first, *app.doc, "lod", [&] {
            return build_lod_comparison_frame(*app.doc, app.state, target.width, target.height,
                                              is_full_mesh);
        });
    }
    first.draw_caption(format("LOD %u", app.state.lod - 1), true);
    second.draw_caption("Full mesh", true);
    if (app.state.paints_lod_error)
        first.draw_caption("Red is " +
                               format_length(compare_lod(*app.doc, app.state).max_distance) +
                               " from the other surface",
                           false);
}

// Draws the cooked texture and its source image in two panes that pan and zoom together.
static void draw_textures(viewer &app, const pane_area &first, const pane_area &second) {
    apply_mouse(app.state.preview, first);
    apply_mouse(app.state.preview, second);
    draw_pane(app, app.panes[0], first, *app.doc, "texture",
              [&] { return app.build_main_frame(); });
    const kiln_texture &record = app.doc->asset.textures.items[app.state.preview.texture];
    kiln_surface surface =
        kiln_texture_surface(&record, std::min(app.state.preview.mip, record.mip_count - 1), 0);
    first.draw_caption(format("Cooked: %s, %u × %u",
                              kiln_texel_format_name(kiln_texel_format(record.format)),
                              surface.width, surface.height),
                       true);

    const texture_source &source = app.source_image;
    texture_selection source_selection = app.state.preview;
    source_selection.texture = source.texture, source_selection.mip = 0;
    pane &target = app.panes[1];
    if (source.image)
        draw_pane(app, target, second, *source.image, "source", [&] {
            return build_texture_frame(*source.image, source_selection, target.width,
                                       target.height);
        });
    second.draw_caption(source.is_busy() || app.source_report_task.is_busy()
                            ? "Reading the source..."
                            : source.status,
                        true);
}

void draw_viewport(viewer &app) {
    const ImVec2 corner = ImGui::GetWindowPos(), size = ImGui::GetWindowSize();
    if (!app.doc) {
        string text = app.loader.path.empty()   ? "Drop a model, an image or a blob here"
                      : app.loader.is_cooking() ? "Cooking..."
                                                : "";
        ImGui::SetCursorPos({(size.x - ImGui::CalcTextSize(text.c_str()).x) / 2, size.y / 2});
        return text_line(text, DIM_COLOR);
    }
    // Apply this frame's changes from the panels now, so that the view never lags by a frame.
    app.update(0);
    if (!app.doc->is_3d() && !app.shows_texture()) return draw_summary(app);

    ImGui::PushClipRect(corner, {corner.x + size.x, corner.y + size.y}, false);
    if (app.shows_texture() || app.state.has_second_view || is_comparing_lod(*app.doc, app.state)) {
        // The field of view is vertical, so narrow panes would crop the model. Stack them instead.
        bool are_stacked = size.x < size.y * (app.shows_texture() ? 0.9f : 1.6f);
        ImVec2 half = are_stacked ? ImVec2(size.x, floorf(size.y / 2) - 1)
                                  : ImVec2(floorf(size.x / 2) - 1, size.y);
        pane_area first("View", corner, half),
            second("Second pane", {corner.x + size.x - half.x, corner.y + size.y - half.y}, half);
        if (app.shows_texture())
            draw_textures(app, first, second);
        else if (is_comparing_lod(*app.doc, app.state))
            draw_lod_comparison(app, first, second);
        else
            draw_view(app, first), draw_second_view(app, second);
    } else {
        draw_view(app, pane_area("View", corner, size));
    }
    ImGui::PopClipRect();
}
