// The Source page: common cook settings, and the structure of the source file.
#include "panels/panels.h"

#include <strings.h>

// Returns the text of a top-level key in the sidecar, or "".
static string sidecar_value(const viewer &app, const char *key) {
    const yaml_item *value =
        app.sidecar.kind == yaml_item::MAP ? find_member(app.sidecar, {key}) : nullptr;
    return value ? value->text : "";
}

// Draws the scale, up axis and green-flip controls. Each change is saved to the sidecar at once.
static void draw_settings(viewer &app) {
    heading("Cook settings");
    auto save = [&](const char *key, const string &value) {
        app.save_settings({{{{key}}, value}});
    };
    string scale_text = sidecar_value(app, "scale");
    float scale = scale_text.empty() ? 1 : strtof(scale_text.c_str(), nullptr);
    begin_row("Scale");
    if (ImGui::InputFloat("##scale", &scale, 0, 0, "%g", ImGuiInputTextFlags_EnterReturnsTrue) &&
        scale > 0 && isfinite(scale))
        save("scale", format("%g", scale));
    record_control("Scale");
    tooltip("Type a factor, such as 0.01 for centimetres, and press Enter.");

    const vector<string> axes = {"auto", "x", "y", "z", "-x", "-y", "-z"};
    uint32_t up = 0;
    for (uint32_t i = 0; i < axes.size(); i++)
        if (strcasecmp(axes[i].c_str(), sidecar_value(app, "up").c_str()) == 0) up = i;
    if (combo_box("Up axis", up, axes)) save("up", axes[up]);

    bool flips = false;
    for (const char *yes : {"true", "yes", "on"})
        flips |= strcasecmp(sidecar_value(app, "flip-green").c_str(), yes) == 0;
    if (checkbox("Flip green in normal maps", flips)) save("flip-green", flips ? "true" : "false");
    hint("Changes are saved to the sidecar immediately.");
}

// Returns the indices of the visible entries: those matching the search, or else those with no
// collapsed ancestor. `tree` is a flat array in file order, and each entry has a depth.
static vector<size_t> list_entries(const json_t *tree, const panel_state &state) {
    vector<size_t> rows;
    size_t collapsed_depth = SIZE_MAX;
    for (size_t i = 0; i < json_array_size(tree); i++) {
        const json_t *entry = json_array_get(tree, i);
        if (!state.source_search.empty()) {
            if (contains_ignore_case(get_string(entry, "type"), state.source_search) ||
                contains_ignore_case(get_string(entry, "detail"), state.source_search))
                rows.push_back(i);
        } else if (size_t depth = get_size(entry, "depth"); depth <= collapsed_depth) {
            rows.push_back(i);
            collapsed_depth = state.open_entries[i] ? SIZE_MAX : depth;
        }
    }
    return rows;
}

// Draws the source file's structure as a tree, with each entry's line or byte offset.
static void draw_entries(const json_t *tree, panel_state &state) {
    if (state.open_entries.size() != json_array_size(tree)) {
        state.open_entries.assign(json_array_size(tree), false);
        // Expand a single root, which would otherwise hide the whole file.
        if (list_entries(tree, state).size() == 1) state.open_entries[0] = true;
    }
    vector<size_t> rows = list_entries(tree, state);
    for_each_visible_row(rows.size(), [&](size_t row) {
        size_t i = rows[row];
        const json_t *entry = json_array_get(tree, i);
        size_t depth = get_size(entry, "depth"), line = get_size(entry, "line");
        bool is_open = state.open_entries[i];
        bool can_collapse =
            state.source_search.empty() && get_size(json_array_get(tree, i + 1), "depth") > depth;
        string detail = get_string(entry, "detail"),
               text = get_string(entry, "type") + (detail.empty() ? "" : " " + detail);
        string location = line ? format("line %zu", line)
                          : json_object_get(entry, "offset")
                              ? format("@%zu", get_size(entry, "offset"))
                              : "";
        if (tree_row(i, state.source_search.empty() ? depth : 0, can_collapse ? &is_open : nullptr,
                     text, false, location))
            is_open ^= can_collapse;
        state.open_entries[i] = is_open;
    });
}

void draw_source_page(viewer &app) {
    if (!app.doc->file.is_source)
        return hint("This was opened as a blob. Open its source to see the file's structure.");
    if (!app.doc->is_model()) return hint("The file structure is shown only for models.");
    draw_settings(app);
    if (app.source_report_task.is_busy()) return hint("Reading the source...");
    if (!app.source_report) return hint("The source cannot be read now.");
    heading(get_string(app.source_report.get(), "format"));
    search_box("Search the file", app.panels.source_search);
    if (ImGui::BeginChild("entries"))
        draw_entries(json_object_get(app.source_report.get(), "tree"), app.panels);
    ImGui::EndChild();
}
