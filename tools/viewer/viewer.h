// kiln-view. It uses only Kiln's public headers, and leaves all cooking to the `kiln` command.
#ifndef VIEWER_H
#define VIEWER_H

#include "load/loader.h"
#include "picture/shot.h"
#include "picture/texture_source.h"
#include "ui/pane.h"

#include <kiln/window.h>

enum page_name : uint32_t {
    DISPLAY_PAGE,
    ANIMATION_PAGE,
    MATERIALS_PAGE,
    TEXTURES_PAGE,
    LIGHTS_PAGE,
    CAMERA_PAGE,
    PIPELINE_PAGE,
    TRACER_PAGE
};

struct transport {
    bool is_playing = false, loops = true;
    float speed = 1;
};

// What the panels remember of one file.
struct panel_state {
    uint32_t material = 0, lamp = 0;
    string node_search, source_search;
    vector<bool> folded_nodes, open_entries;
    bool must_reveal_selection = false;
};

struct viewer {
    explicit viewer(kiln_window *opened) : window(opened), renderer(kiln_window_renderer(opened)) {}

    kiln_window *window;
    kiln_renderer *renderer;

    loader files;
    vector<diagnostic> diagnostics; // of the last cook
    bool has_failed = false;
    unsigned cook_count = 0;

    std::unique_ptr<document> shown; // the last that was good, which may be of an earlier file
    background<json_owner> outline_task;
    json_owner outline; // of its source
    yaml_item sidecar = {};
    texture_source compared;

    setup chosen;
    material_edits edits;
    transport playback;

    pane panes[2];
    bool must_frame = false; // once the picture's size is known
    uint32_t page = DISPLAY_PAGE, structure_page = 0;
    panel_state panels;
    bool shows_warnings = true;

    string notice; // what came of the last command
    bool notice_is_error = false;

    // With unsaved edits, these wait for an answer.
    string next_file;
    bool wants_to_quit = false;

    bool is_busy() const {
        return files.is_cooking() || outline_task.is_busy() || compared.is_busy();
    }
    bool shows_texture() const;
    bool can_save() const { return shown && shown->file.is_source && edits.has_unsaved(); }
    float aspect() const { return float(panes[0].width) / float(panes[0].height); }

    // Takes up whatever has ended in the background. True if there is something new to show.
    bool poll();

    // Brings the document into line with the choices, and plays on.
    void update(float seconds);

    shot compose_main() const;

    void tell(const string &text, bool is_error = false);
    void select(uint32_t node);
    void step_frames(int count);
    void toggle_playing();
    bool save_settings(const vector<sidecar_setting> &settings);
    bool save_edits();
    void copy_as_c();

  private:
    void take_cooked(cooked_file file);
};

#endif
