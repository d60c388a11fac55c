// The picture, or two side by side, and what the mouse does in them.
#include "panels/panels.h"

#include "picture/overlays.h"
#include "picture/picking.h"

namespace {

// One pane's share of the window, in points, and the mouse in it.
struct pane_area {
    ImVec2 corner, size;
    bool is_hovered = false, is_held = false, is_clicked = false;

    pane_area(const char *name, ImVec2 at, ImVec2 extent) : corner(at), size(extent) {
        const ImGuiIO &io = ImGui::GetIO();
        ImGui::SetCursorScreenPos(corner);
        ImGui::InvisibleButton(name, size, ImGuiButtonFlags_MouseButtonMask_);
        note_control(name);
        float slack = io.MouseDragThreshold * io.MouseDragThreshold;
        bool has_moved = io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Left] >= slack;
        is_hovered = ImGui::IsItemHovered();
        is_held = ImGui::IsItemActive() && !ImGui::IsItemActivated() &&
                  (has_moved || !io.MouseDown[ImGuiMouseButton_Left]);
        is_clicked =
            ImGui::IsItemDeactivated() && io.MouseReleased[ImGuiMouseButton_Left] && !has_moved;
    }

    // As orbit_camera has places.
    kiln_vec2 place_of(ImVec2 point) const {
        return {(2 * (point.x - corner.x) - size.x) / size.y,
                1 - 2 * (point.y - corner.y) / size.y};
    }

    void caption(const string &text, bool is_at_top) const {
        const float margin = 8, padding = 5;
        float room = size.x - 2 * (margin + padding);
        ImVec2 extent = ImGui::CalcTextSize(text.c_str(), nullptr, false, room);
        ImVec2 at = {corner.x + margin + padding,
                     corner.y +
                         (is_at_top ? margin + padding : size.y - margin - padding - extent.y)};
        ImDrawList *list = ImGui::GetWindowDrawList();
        list->AddRectFilled({at.x - padding, at.y - padding},
                            {at.x + extent.x + padding, at.y + extent.y + padding},
                            IM_COL32(16, 18, 22, 190), 3);
        list->AddText(nullptr, 0, at, TEXT_COLOR, text.c_str(), nullptr, room);
        frame_transcript().texts.push_back(text);
    }
};

} // namespace

static void steer(orbit_camera &camera, const pane_area &area) {
    const ImGuiIO &io = ImGui::GetIO();
    if (area.is_hovered && io.MouseWheel != 0) camera.zoom(io.MouseWheel);
    if (!area.is_held || (io.MouseDelta.x == 0 && io.MouseDelta.y == 0)) return;
    kiln_vec2 from =
                  area.place_of({io.MousePos.x - io.MouseDelta.x, io.MousePos.y - io.MouseDelta.y}),
              to = area.place_of(io.MousePos);
    if (io.MouseDown[ImGuiMouseButton_Left] && !io.KeyShift)
        camera.rotate(from, to);
    else
        camera.pan(from, to);
}

// What is under the pointer stays there as the picture grows.
static void steer(texture_choice &picture, const pane_area &area) {
    const ImGuiIO &io = ImGui::GetIO();
    float density = io.DisplayFramebufferScale.x;
    if (area.is_held)
        picture.shift = {picture.shift.x + density * io.MouseDelta.x,
                         picture.shift.y + density * io.MouseDelta.y};
    if (!area.is_hovered || io.MouseWheel == 0) return;
    float zoom = kiln_clamp(picture.zoom * powf(1.25f, io.MouseWheel), 1, 512),
          growth = zoom / picture.zoom;
    kiln_vec2 place = area.place_of(io.MousePos);
    float x = place.x * density * area.size.y / 2, y = -place.y * density * area.size.y / 2;
    picture.shift = zoom == 1 ? kiln_vec2{}
                              : kiln_vec2{x + growth * (picture.shift.x - x),
                                          y + growth * (picture.shift.y - y)};
    picture.zoom = zoom;
}

template <class composer>
static void show(viewer &app, pane &target, const pane_area &area, const document &subject,
                 const char *purpose, composer compose) {
    string description =
        format("%s %u ", purpose, app.cook_count) + fingerprint_of(subject, app.chosen);
    try {
        if (target.renew(description, area.size))
            draw_shot(app.renderer, subject, compose(), target.framebuffer);
    } catch (const failure &problem) {
        app.tell(string("The picture cannot be drawn: ") + problem.what(), true);
    }
    target.show(area.corner, area.size);
}

static void pick_at_pointer(viewer &app, const pane_area &area) {
    const ImGuiIO &io = ImGui::GetIO();
    float density = io.DisplayFramebufferScale.x;
    kiln_vec2 pixel = {(io.MousePos.x - area.corner.x) * density + 0.5f,
                       (io.MousePos.y - area.corner.y) * density + 0.5f};
    picked found = pick(*app.shown, app.chosen, app.compose_main(), pixel);
    app.chosen.selected = found.what;
    app.select(found.what.node);
    if (found.material != KILN_NONE) app.panels.material = found.material;
}

static void mark_traced_vertex(const viewer &app, const pane_area &area) {
    const selection &selected = app.chosen.selected;
    const kiln_asset &model = app.shown->asset;
    if (app.page != TRACER_PAGE || selected.instance == KILN_NONE) return;
    kiln_vertex vertex = kiln_posed_vertex(&model, &model.instances.items[selected.instance],
                                           &app.shown->pose, selected.vertex);
    kiln_frame frame = {.width = uint32_t(area.size.x),
                        .height = uint32_t(area.size.y),
                        .view = app.chosen.camera.view()};
    kiln_vec2 place;
    if (!kiln_frame_project(&frame, vertex.position, &place) || place.x < 0 ||
        place.x > area.size.x || place.y > area.size.y)
        return;
    ImVec2 centre = {area.corner.x + place.x, area.corner.y + place.y};
    ImGui::GetWindowDrawList()->AddCircle(centre, 7, IM_COL32_BLACK, 0, 4);
    ImGui::GetWindowDrawList()->AddCircle(centre, 7, IM_COL32_WHITE, 0, 2);
}

static string describe_size(const viewer &app) {
    kiln_bounds bounds = app.shown->rest_bounds();
    kiln_vec3 size = kiln_subtract(bounds.max, bounds.min);
    return format("%s wide, %s tall, %s deep", describe_length(size.x).c_str(),
                  describe_length(size.y).c_str(), describe_length(size.z).c_str()) +
           (app.chosen.overlays.grid ? "\nGrid: " + describe_length(grid_step(app.chosen.camera))
                                     : "");
}

static void draw_view(viewer &app, const pane_area &area) {
    if (app.must_frame) aim_camera(app.chosen, *app.shown, area.size.x / area.size.y);
    app.must_frame = false;
    steer(app.chosen.camera, area);
    if (area.is_clicked) pick_at_pointer(app, area);
    show(app, app.panes[0], area, *app.shown, "view", [&] { return app.compose_main(); });
    mark_traced_vertex(app, area);
    if (diagonal_of(app.shown->rest_bounds()) > 0) area.caption(describe_size(app), false);
}

static void draw_observer(viewer &app, const pane_area &area) {
    pane &target = app.panes[1];
    steer(app.chosen.observer, area);
    show(app, target, area, *app.shown, "observer",
         [&] { return compose_observer(*app.shown, app.chosen, target.width, target.height); });
    area.caption("Second view", true);
}

static void draw_textures(viewer &app, const pane_area &first, const pane_area &second) {
    steer(app.chosen.picture, first);
    steer(app.chosen.picture, second);
    show(app, app.panes[0], first, *app.shown, "texture", [&] { return app.compose_main(); });
    const kiln_texture &record = app.shown->asset.textures.items[app.chosen.picture.texture];
    kiln_surface surface =
        kiln_texture_surface(&record, std::min(app.chosen.picture.mip, record.mip_count - 1), 0);
    first.caption(format("Cooked: %s, %u × %u",
                         kiln_texel_format_name(kiln_texel_format(record.format)), surface.width,
                         surface.height),
                  true);

    const texture_source &source = app.compared;
    texture_choice same = app.chosen.picture;
    same.texture = source.texture, same.mip = 0;
    pane &target = app.panes[1];
    if (source.image)
        show(app, target, second, *source.image, "source",
             [&] { return compose_texture(*source.image, same, target.width, target.height); });
    second.caption(source.is_busy() || app.outline_task.is_busy() ? "Reading the source..."
                                                                  : source.caption,
                   true);
}

void draw_viewport(viewer &app) {
    const ImVec2 corner = ImGui::GetWindowPos(), size = ImGui::GetWindowSize();
    if (!app.shown) {
        string text = app.files.path.empty()   ? "Drop a model, an image or a blob here"
                      : app.files.is_cooking() ? "Cooking..."
                                               : "";
        ImGui::SetCursorPos({(size.x - ImGui::CalcTextSize(text.c_str()).x) / 2, size.y / 2});
        return say_on_one_line(text, FAINT_COLOR);
    }
    // The panels have had their say, so that the picture is never a frame behind them.
    app.update(0);
    if (!app.shown->has_space() && !app.shows_texture()) return draw_summary(app);

    ImGui::PushClipRect(corner, {corner.x + size.x, corner.y + size.y}, false);
    if (app.shows_texture() || app.chosen.has_observer) {
        // The lens sets what shows from top to bottom, so a narrow pane would crop a model.
        bool are_stacked = size.x < size.y * (app.shows_texture() ? 0.9f : 1.6f);
        ImVec2 half = are_stacked ? ImVec2(size.x, floorf(size.y / 2) - 1)
                                  : ImVec2(floorf(size.x / 2) - 1, size.y);
        pane_area first("View", corner, half),
            second("Second pane", {corner.x + size.x - half.x, corner.y + size.y - half.y}, half);
        if (app.shows_texture())
            draw_textures(app, first, second);
        else
            draw_view(app, first), draw_observer(app, second);
    } else {
        draw_view(app, pane_area("View", corner, size));
    }
    ImGui::PopClipRect();
}
