// The window's layout, toolbar and keyboard shortcuts.
#include "panels/panels.h"

#include "ui/input.h"

#include <utility>

static const float TOOLBAR_HEIGHT = 37, TIMELINE_HEIGHT = 37, GAP = 1;

static const char KEYS[] =
    "Drag: orbit\nRight-drag or middle-drag: pan\nWheel: zoom\nClick: select\n\n"
    "F: frame the selection\nH: hide or show it\nI: isolate it\nU: show all\nEsc: deselect\n"
    "W: wireframe\nK: skeleton\nSpace: play or pause\nLeft, Right: step a frame\n\n"
    "Ctrl+click on a number: type it";

// Calls `content` inside a fixed, undecorated ImGui window that covers `area`.
template <class function>
static void draw_region(const char *name, kiln_rect area, ImGuiWindowFlags flags,
                        function content) {
    ImGui::SetNextWindowPos({area.x, area.y});
    ImGui::SetNextWindowSize({area.width, area.height});
    flags |= ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
             ImGuiWindowFlags_NoBringToFrontOnFocus;
    if (ImGui::Begin(name, nullptr, flags)) content();
    ImGui::End();
}

// Returns false while a text field or a popup has the keyboard.
static bool shortcuts_enabled() {
    return !ImGui::GetIO().WantTextInput && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
}

// Draws a toolbar button. Returns true if it was clicked or Ctrl+`key` was pressed.
static bool toolbar_button(const char *label, bool is_enabled, SDL_Keycode key, const char *help) {
    bool is_clicked = button(label, is_enabled, help);
    ImGui::SameLine();
    return is_clicked ||
           (is_enabled && shortcuts_enabled() && ImGui::GetIO().KeyCtrl && was_pressed(key));
}

static void draw_toolbar(viewer &app) {
    bool has_view = app.doc && (app.doc->is_3d() || app.shows_texture());
    bool open_requested =
        toolbar_button("Open", true, SDLK_o,
                       "Open a source, a blob or a pack (Ctrl+O). Or drop one on the window.");
    if (toolbar_button("Cook again", !app.loader.path.empty(), SDLK_r,
                       "This also happens whenever the file is saved (Ctrl+R)."))
        app.loader.recook();
    if (toolbar_button("Save", app.can_save(), SDLK_s,
                       "Save the changes to materials in the source's sidecar (Ctrl+S)."))
        app.save_edits();
    if (toolbar_button("Copy as C", has_view, SDLK_c,
                       "Copy a whole program that shows this view (Ctrl+C)."))
        app.copy_as_c();
    button("Keys", true, KEYS);
    ImGui::SameLine(0, 16);
    if (app.loader.is_cooking())
        text_line("Cooking " + path_file_name(app.loader.path) + "...", WARNING_COLOR);
    else if (!app.status_is_error)
        text_line(app.status_text.empty() && app.can_save() ? "Changes to materials are not saved"
                                                            : app.status_text,
                  DIM_COLOR);
    draw_file_browser(app, open_requested);
}

// Handles the single-key shortcuts.
static void handle_shortcuts(viewer &app) {
    if (!app.doc || !shortcuts_enabled() || ImGui::GetIO().KeyCtrl) return;
    view_state &state = app.state;
    if (was_pressed(SDLK_f) && app.shows_texture())
        state.preview.zoom = 1, state.preview.pan_offset = {};
    if (was_pressed(SDLK_f) && !app.shows_texture()) frame_selection(state, *app.doc, app.aspect());
    if (was_pressed(SDLK_h) && state.selected.node != KILN_NONE) toggle_selection_hidden(app);
    if (was_pressed(SDLK_i) && state.selected.node != KILN_NONE)
        app.doc->isolate(state.selected.node);
    if (was_pressed(SDLK_u)) show_all_nodes(app);
    if (was_pressed(SDLK_ESCAPE)) state.selected = {};
    if (was_pressed(SDLK_w)) state.debug_view.wireframe ^= true;
    if (was_pressed(SDLK_k)) state.overlays.skeleton ^= true;
    if (was_pressed(SDLK_SPACE)) app.toggle_playing();
    if (was_pressed(SDLK_LEFT)) app.step_frames(-1);
    if (was_pressed(SDLK_RIGHT)) app.step_frames(1);
}

using page_function = void (*)(viewer &);

// Draws a row of tabs, and below it the selected tab's page.
static void draw_pages(viewer &app, uint32_t &page, std::span<const char *const> labels,
                       const page_function *pages) {
    tabs(page, labels, std::min<size_t>(labels.size(), 4));
    if (ImGui::BeginChild(labels[page]) && app.doc) pages[page](app);
    ImGui::EndChild();
}

static void draw_left_panel(viewer &app) {
    static const char *const labels[] = {"Nodes", "Source", "Blob"};
    static const page_function pages[] = {draw_nodes_page, draw_source_page, draw_blob_page};
    draw_pages(app, app.structure_page, labels, pages);
}

static void draw_right_panel(viewer &app) {
    static const char *const labels[] = {"Display", "Animation", "Materials", "Textures",
                                         "Lights",  "Camera",    "Pipeline",  "Vertex"};
    static const page_function pages[] = {
        draw_display_page, draw_animation_page, draw_materials_page, draw_textures_page,
        draw_lights_page,  draw_camera_page,    draw_pipeline_page,  draw_vertex_page};
    draw_pages(app, app.page, labels, pages);
}

// Carries out a pending request to quit or to open another file, asking first if there are unsaved
// edits. Returns false when the viewer should quit.
static bool handle_close_request(viewer &app) {
    const char *const title = "Unsaved changes";
    if (!app.wants_to_quit && app.next_file.empty()) return true;
    bool may_close = !app.can_save(), cancelled = false;
    if (!may_close) ImGui::OpenPopup(title);
    if (ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        text_line("Save the changes to the materials of " + path_file_name(app.doc->file.path) +
                  "?");
        if (button("Save them")) may_close = app.save_edits(), cancelled = !may_close;
        ImGui::SameLine();
        if (button("Discard them")) app.edits = {}, may_close = true;
        ImGui::SameLine();
        cancelled |= button("Cancel") || was_pressed(SDLK_ESCAPE);
        if (may_close || cancelled) ImGui::CloseCurrentPopup();
        ImGui::EndPopup();
    }
    if (cancelled) app.wants_to_quit = false, app.next_file.clear();
    if (may_close && !app.wants_to_quit) app.loader.open(std::exchange(app.next_file, ""));
    return !(may_close && app.wants_to_quit);
}

bool draw_window(viewer &app) {
    const ImGuiWindowFlags fixed =
        ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    const float top = TOOLBAR_HEIGHT + GAP, left = 290, right = 340;
    handle_shortcuts(app);
    draw_region("toolbar", {0, 0, size.x, TOOLBAR_HEIGHT}, fixed, [&] { draw_toolbar(app); });
    draw_region("structure", {0, top, left, size.y - top}, fixed, [&] { draw_left_panel(app); });
    draw_region("tools", {size.x - right, top, right, size.y - top}, fixed,
                [&] { draw_right_panel(app); });

    kiln_rect middle = {left + GAP, top, kiln_max(size.x - left - right - 2 * GAP, 64),
                        kiln_max(size.y - top, 400)};
    auto take_bottom = [&middle](float height) {
        middle.height -= height + GAP;
        return kiln_rect{middle.x, middle.y + middle.height + GAP, middle.width, height};
    };
    if (!app.has_failed && !app.diagnostics.empty())
        draw_region("warnings",
                    take_bottom(app.shows_warnings ? floorf(size.y / 5) : TIMELINE_HEIGHT), fixed,
                    [&] { draw_warnings(app); });
    if (app.doc && (app.doc->asset.clips.count || app.doc->asset.emitters.count))
        draw_region("timeline", take_bottom(TIMELINE_HEIGHT), fixed, [&] { draw_timeline(app); });
    draw_region("viewport", middle, fixed | ImGuiWindowFlags_NoBackground,
                [&] { draw_viewport(app); });
    if (app.has_failed || app.status_is_error) {
        const float margin = 10;
        ImGui::SetNextWindowPos({middle.x + margin, middle.y + margin});
        ImGui::SetNextWindowSizeConstraints({middle.width - 2 * margin, 0},
                                            {middle.width - 2 * margin, middle.height / 2});
        draw_error_overlay(app);
    }
    return handle_close_request(app);
}
