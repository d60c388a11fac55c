// The panels of the window. Each function draws into the current ImGui window, and handles its own
// input.
#ifndef VIEWER_PANELS_H
#define VIEWER_PANELS_H

#include "app/viewer.h"
#include "ui/widgets.h"

// Draws the whole window. Returns false when the viewer should quit.
bool draw_window(viewer &app);

// Draws the central area: the 3D view, a texture, or a text summary.
void draw_viewport(viewer &app);
// Draws the errors of a failed cook or command over the viewport.
void draw_error_overlay(viewer &app);
// Draws the collapsible list of the last cook's warnings.
void draw_warnings(viewer &app);
// Draws the Open dialog while it is open. Pass true to open it.
void draw_file_browser(viewer &app, bool should_open);

// The functions from here on require a loaded document.
void draw_nodes_page(viewer &app);
void draw_source_page(viewer &app);
void draw_blob_page(viewer &app);
void draw_display_page(viewer &app);
void draw_animation_page(viewer &app);
void draw_bone_map(viewer &app);
void draw_materials_page(viewer &app);
void draw_textures_page(viewer &app);
void draw_lights_page(viewer &app);
void draw_camera_page(viewer &app);
void draw_pipeline_page(viewer &app);
void draw_vertex_page(viewer &app);
void draw_timeline(viewer &app);
// Lists the `kiln inspect` report of an asset that cannot be rendered, such as a sound.
void draw_summary(viewer &app);

// Hides the selected node, or shows it if it is hidden.
void toggle_selection_hidden(viewer &app);
void show_all_nodes(viewer &app);

// Draws an indented tree row, with an expand arrow unless `is_open` is null. Returns true if the
// row was clicked.
bool tree_row(size_t id, size_t depth, bool *is_open, const string &text, bool is_selected,
              const string &right_text);

#endif
