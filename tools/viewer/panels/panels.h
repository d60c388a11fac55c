// The parts of the window. Each draws into ImGui's current window, and acts on what is done to it.
#ifndef VIEWER_PANELS_H
#define VIEWER_PANELS_H

#include "ui/widgets.h"
#include "viewer.h"

// The whole window. False when it is time to quit.
bool draw_window(viewer &app);

void draw_viewport(viewer &app);
void draw_failure(viewer &app);
void draw_warnings(viewer &app);
void draw_file_browser(viewer &app, bool opens);

// These need a document.
void draw_nodes_page(viewer &app);
void draw_source_page(viewer &app);
void draw_blob_page(viewer &app);
void draw_display_page(viewer &app);
void draw_animation_page(viewer &app);
void draw_materials_page(viewer &app);
void draw_textures_page(viewer &app);
void draw_lights_page(viewer &app);
void draw_camera_page(viewer &app);
void draw_pipeline_page(viewer &app);
void draw_tracer_page(viewer &app);
void draw_timeline(viewer &app);
void draw_summary(viewer &app); // of an asset that has no picture

// Of the selection.
void hide_or_show(viewer &app);
void show_all(viewer &app);

// A row of a tree, with a mark that folds it if `is_open` is given. True if it was clicked.
bool tree_row(size_t id, size_t depth, bool *is_open, const string &text, bool is_selected,
              const string &aside);

#endif
