// The viewer's application state, and the commands that the panels invoke on it.
#ifndef VIEWER_H
#define VIEWER_H

#include "load/loader.h"
#include "ui/pane.h"
#include "view/frame_desc.h"
#include "view/texture_source.h"

#include <kiln/window.h>

// The tabs of the right-hand panel.
enum page_id : uint32_t {
    DISPLAY_PAGE,
    ANIMATION_PAGE,
    MATERIALS_PAGE,
    TEXTURES_PAGE,
    LIGHTS_PAGE,
    CAMERA_PAGE,
    PIPELINE_PAGE,
    VERTEX_PAGE
};

struct playback_state {
    bool is_playing = false, loops = true;
    float speed = 1;
};

// UI state that is reset when another file is opened.
struct panel_state {
    uint32_t material = 0, light = 0; // The indices of the ones being edited.
    string node_search, source_search;
    vector<bool> collapsed_nodes, open_entries;
    bool scroll_to_selection = false;
};

struct viewer {
    explicit viewer(kiln_window *opened) : window(opened), renderer(kiln_window_renderer(opened)) {}

    kiln_window *window;
    kiln_renderer *renderer;

    asset_loader loader;
    vector<diagnostic> diagnostics; // From the last cook.
    bool has_failed = false;
    unsigned cook_count = 0;

    // The last asset that loaded successfully. After a failure it may be from an earlier file.
    std::unique_ptr<document> doc;
    background_task<json_handle> source_report_task;
    // The output of `kiln inspect --json` for the source model.
    json_handle source_report;
    yaml_item sidecar = {};
    texture_source source_image;
    source_rig clip_rig;
    bool wants_rigs_framed = false; // Frame both rigs as soon as the clip's has been cooked.

    view_state state;
    material_edits edits;
    playback_state playback;

    pane panes[2];
    bool needs_framing = false; // Frame the asset as soon as the viewport's size is known.
    uint32_t page = DISPLAY_PAGE, structure_page = 0;
    panel_state panels;
    bool shows_warnings = true;

    string status_text; // The outcome of the last command.
    bool status_is_error = false;

    // A pending request to open a file or to quit. With unsaved edits, it waits for confirmation.
    string next_file;
    bool wants_to_quit = false;

    bool is_busy() const {
        return loader.is_cooking() || source_report_task.is_busy() || source_image.is_busy() ||
               clip_rig.is_busy();
    }
    // Returns true if the viewport shows a texture instead of the 3D view.
    bool shows_texture() const;
    bool can_save() const { return doc && doc->file.is_source && edits.has_unsaved(); }
    float aspect() const { return float(panes[0].width) / float(panes[0].height); }

    // Collects finished background work. Returns true if the window needs a redraw.
    bool poll();

    // Advances playback by `seconds`, and applies the edits, visibility and pose to the document.
    void update(float seconds);

    // Describes the frame for the main pane: the 3D view or the selected texture.
    frame_desc build_main_frame() const;

    // Sets the toolbar's status message. An error is shown over the viewport instead.
    void set_status(const string &text, bool is_error = false);
    // Selects a node, or nothing for KILN_NONE, and scrolls the tree to it.
    void select(uint32_t node);
    // Pauses playback and moves by `count` animation frames.
    void step_frames(int count);
    void toggle_playing();
    // Writes settings to the sidecar and cooks again. On failure it sets the status and returns
    // false.
    bool save_settings(const vector<sidecar_setting> &settings);
    // Saves the material edits to the sidecar. Returns false if nothing was saved.
    bool save_edits();
    // Copies a C program that draws the current view to the clipboard.
    void copy_as_c();

  private:
    void load_cooked(cooked_file file);
};

#endif
