// The layout, the toolbar and the keys.
#include "panels/panels.h"

#include "ui/input.h"

#include <utility>

static const float TOOLBAR_HEIGHT = 37, TIMELINE_HEIGHT = 37, GAP = 1;

static const char KEYS[] =
    "Drag: turn\nRight-drag or middle-drag: pan\nWheel: zoom\nClick: pick\n\n"
    "F: frame the selection\nH: hide or show it\nI: isolate it\nU: show all\nEsc: select nothing\n"
    "W: wireframe\nK: skeleton\nSpace: play or pause\nLeft, Right: step a frame\n\n"
    "Ctrl+click on a number: type it";

template <class function>
static void region(const char *name, kiln_rect area, ImGuiWindowFlags flags, function content) {
    ImGui::SetNextWindowPos({area.x, area.y});
    ImGui::SetNextWindowSize({area.width, area.height});
    flags |= ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
             ImGuiWindowFlags_NoBringToFrontOnFocus;
    if (ImGui::Begin(name, nullptr, flags)) content();
    ImGui::End();
}

static bool takes_keys() {
    return !ImGui::GetIO().WantTextInput && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
}

static bool command(const char *label, bool is_enabled, SDL_Keycode key, const char *help) {
    bool is_clicked = button(label, is_enabled, help);
    ImGui::SameLine();
    return is_clicked || (is_enabled && takes_keys() && ImGui::GetIO().KeyCtrl && was_pressed(key));
}

static void draw_toolbar(viewer &app) {
    bool has_picture = app.shown && (app.shown->has_space() || app.shows_texture());
    bool browses = command("Open", true, SDLK_o,
                           "Open a source, a blob or a pack (Ctrl+O). Or drop one on the window.");
    if (command("Cook again", !app.files.path.empty(), SDLK_r,
                "This also happens whenever the file is saved (Ctrl+R)."))
        app.files.cook_again();
    if (command("Save", app.can_save(), SDLK_s,
                "Save the changes to materials in the source's sidecar (Ctrl+S)."))
        app.save_edits();
    if (command("Copy as C", has_picture, SDLK_c,
                "Copy a whole program that shows this view (Ctrl+C)."))
        app.copy_as_c();
    button("Keys", true, KEYS);
    ImGui::SameLine(0, 16);
    if (app.files.is_cooking())
        say_on_one_line("Cooking " + file_name_of(app.files.path) + "...", WARNING_COLOR);
    else if (!app.notice_is_error)
        say_on_one_line(app.notice.empty() && app.can_save() ? "Changes to materials are not saved"
                                                             : app.notice,
                        FAINT_COLOR);
    draw_file_browser(app, browses);
}

static void take_keys(viewer &app) {
    if (!app.shown || !takes_keys() || ImGui::GetIO().KeyCtrl) return;
    setup &chosen = app.chosen;
    if (was_pressed(SDLK_f) && app.shows_texture())
        chosen.picture.zoom = 1, chosen.picture.shift = {};
    if (was_pressed(SDLK_f) && !app.shows_texture())
        frame_selection(chosen, *app.shown, app.aspect());
    if (was_pressed(SDLK_h) && chosen.selected.node != KILN_NONE) hide_or_show(app);
    if (was_pressed(SDLK_i) && chosen.selected.node != KILN_NONE)
        app.shown->isolate(chosen.selected.node);
    if (was_pressed(SDLK_u)) show_all(app);
    if (was_pressed(SDLK_ESCAPE)) chosen.selected = {};
    if (was_pressed(SDLK_w)) chosen.inspection.wireframe ^= true;
    if (was_pressed(SDLK_k)) chosen.overlays.skeleton ^= true;
    if (was_pressed(SDLK_SPACE)) app.toggle_playing();
    if (was_pressed(SDLK_LEFT)) app.step_frames(-1);
    if (was_pressed(SDLK_RIGHT)) app.step_frames(1);
}

using page_function = void (*)(viewer &);

static void draw_pages(viewer &app, uint32_t &page, std::span<const char *const> labels,
                       const page_function *pages) {
    tabs(page, labels, std::min<size_t>(labels.size(), 4));
    if (ImGui::BeginChild(labels[page]) && app.shown) pages[page](app);
    ImGui::EndChild();
}

static void draw_structure(viewer &app) {
    static const char *const labels[] = {"Nodes", "Source", "Blob"};
    static const page_function pages[] = {draw_nodes_page, draw_source_page, draw_blob_page};
    draw_pages(app, app.structure_page, labels, pages);
}

static void draw_tools(viewer &app) {
    static const char *const labels[] = {"Display", "Animation", "Materials", "Textures",
                                         "Lights",  "Camera",    "Pipeline",  "Tracer"};
    static const page_function pages[] = {
        draw_display_page, draw_animation_page, draw_materials_page, draw_textures_page,
        draw_lights_page,  draw_camera_page,    draw_pipeline_page,  draw_tracer_page};
    draw_pages(app, app.page, labels, pages);
}

// False when it is time to quit.
static bool leave_file_if_asked(viewer &app) {
    const char *const title = "Unsaved changes";
    if (!app.wants_to_quit && app.next_file.empty()) return true;
    bool may_leave = !app.can_save(), stays = false;
    if (!may_leave) ImGui::OpenPopup(title);
    if (ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        say_on_one_line("Save the changes to the materials of " +
                        file_name_of(app.shown->file.path) + "?");
        if (button("Save them")) may_leave = app.save_edits(), stays = !may_leave;
        ImGui::SameLine();
        if (button("Discard them")) app.edits = {}, may_leave = true;
        ImGui::SameLine();
        stays |= button("Cancel") || was_pressed(SDLK_ESCAPE);
        if (may_leave || stays) ImGui::CloseCurrentPopup();
        ImGui::EndPopup();
    }
    if (stays) app.wants_to_quit = false, app.next_file.clear();
    if (may_leave && !app.wants_to_quit) app.files.open(std::exchange(app.next_file, ""));
    return !(may_leave && app.wants_to_quit);
}

bool draw_window(viewer &app) {
    const ImGuiWindowFlags fixed =
        ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    const float top = TOOLBAR_HEIGHT + GAP, left = 290, right = 340;
    take_keys(app);
    region("toolbar", {0, 0, size.x, TOOLBAR_HEIGHT}, fixed, [&] { draw_toolbar(app); });
    region("structure", {0, top, left, size.y - top}, fixed, [&] { draw_structure(app); });
    region("tools", {size.x - right, top, right, size.y - top}, fixed, [&] { draw_tools(app); });

    kiln_rect middle = {left + GAP, top, kiln_max(size.x - left - right - 2 * GAP, 64),
                        kiln_max(size.y - top, 400)};
    auto take_bottom = [&middle](float height) {
        middle.height -= height + GAP;
        return kiln_rect{middle.x, middle.y + middle.height + GAP, middle.width, height};
    };
    if (!app.has_failed && !app.diagnostics.empty())
        region("warnings", take_bottom(app.shows_warnings ? floorf(size.y / 5) : TIMELINE_HEIGHT),
               fixed, [&] { draw_warnings(app); });
    if (app.shown && (app.shown->asset.clips.count || app.shown->asset.emitters.count))
        region("timeline", take_bottom(TIMELINE_HEIGHT), fixed, [&] { draw_timeline(app); });
    region("viewport", middle, fixed | ImGuiWindowFlags_NoBackground, [&] { draw_viewport(app); });
    if (app.has_failed || app.notice_is_error) {
        const float margin = 10;
        ImGui::SetNextWindowPos({middle.x + margin, middle.y + margin});
        ImGui::SetNextWindowSizeConstraints({middle.width - 2 * margin, 0},
                                            {middle.width - 2 * margin, middle.height / 2});
        draw_failure(app);
    }
    return leave_file_if_asked(app);
}
