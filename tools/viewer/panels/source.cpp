// How the source is cooked, and the file's own tree.
#include "panels/panels.h"

#include <strings.h>

static string setting_of(const viewer &app, const char *key) {
    const yaml_item *value =
        app.sidecar.kind == yaml_item::MAP ? find_member(app.sidecar, {key}) : nullptr;
    return value ? value->text : "";
}

static void draw_settings(viewer &app) {
    heading("Cook settings");
    auto save = [&](const char *key, const string &value) {
        app.save_settings({{{{key}}, value}});
    };
    string given = setting_of(app, "scale");
    float scale = given.empty() ? 1 : strtof(given.c_str(), nullptr);
    begin_row("Scale");
    if (ImGui::InputFloat("##scale", &scale, 0, 0, "%g", ImGuiInputTextFlags_EnterReturnsTrue) &&
        scale > 0 && isfinite(scale))
        save("scale", format("%g", scale));
    note_control("Scale");
    tooltip("Type a factor, such as 0.01 for centimetres, and press Enter.");

    const vector<string> axes = {"auto", "x", "y", "z", "-x", "-y", "-z"};
    uint32_t up = 0;
    for (uint32_t i = 0; i < axes.size(); i++)
        if (strcasecmp(axes[i].c_str(), setting_of(app, "up").c_str()) == 0) up = i;
    if (choice("Up axis", up, axes)) save("up", axes[up]);

    bool flips = false;
    for (const char *yes : {"true", "yes", "on"})
        flips |= strcasecmp(setting_of(app, "flip-green").c_str(), yes) == 0;
    if (checkbox("Flip green in normal maps", flips)) save("flip-green", flips ? "true" : "false");
    hint("These go into the sidecar at once.");
}

// The entries come in the file's order, each with its depth.
static vector<size_t> list_entries(const json_t *tree, const panel_state &state) {
    vector<size_t> rows;
    size_t folded_depth = SIZE_MAX;
    for (size_t i = 0; i < json_array_size(tree); i++) {
        const json_t *entry = json_array_get(tree, i);
        if (!state.source_search.empty()) {
            if (contains_folded(text_in(entry, "type"), state.source_search) ||
                contains_folded(text_in(entry, "detail"), state.source_search))
                rows.push_back(i);
        } else if (size_t depth = count_in(entry, "depth"); depth <= folded_depth) {
            rows.push_back(i);
            folded_depth = state.open_entries[i] ? SIZE_MAX : depth;
        }
    }
    return rows;
}

static void draw_entries(const json_t *tree, panel_state &state) {
    if (state.open_entries.size() != json_array_size(tree)) {
        state.open_entries.assign(json_array_size(tree), false);
        // A lone root would show nothing of the file.
        if (list_entries(tree, state).size() == 1) state.open_entries[0] = true;
    }
    vector<size_t> rows = list_entries(tree, state);
    visible_rows(rows.size(), [&](size_t row) {
        size_t i = rows[row];
        const json_t *entry = json_array_get(tree, i);
        size_t depth = count_in(entry, "depth"), line = count_in(entry, "line");
        bool is_open = state.open_entries[i];
        bool can_fold =
            state.source_search.empty() && count_in(json_array_get(tree, i + 1), "depth") > depth;
        string detail = text_in(entry, "detail"),
               text = text_in(entry, "type") + (detail.empty() ? "" : " " + detail);
        string place = line ? format("line %zu", line)
                       : json_object_get(entry, "offset")
                           ? format("@%zu", count_in(entry, "offset"))
                           : "";
        if (tree_row(i, state.source_search.empty() ? depth : 0, can_fold ? &is_open : nullptr,
                     text, false, place))
            is_open ^= can_fold;
        state.open_entries[i] = is_open;
    });
}

void draw_source_page(viewer &app) {
    if (!app.shown->file.is_source)
        return hint("This was opened as a blob. Open its source to see that file's own tree.");
    if (!app.shown->is_model()) return hint("Only a model's source has a tree of its own.");
    draw_settings(app);
    if (app.outline_task.is_busy()) return hint("Reading the source...");
    if (!app.outline) return hint("The source cannot be read now.");
    heading(text_in(app.outline.get(), "format"));
    search_box("Search the file", app.panels.source_search);
    if (ImGui::BeginChild("entries"))
        draw_entries(json_object_get(app.outline.get(), "tree"), app.panels);
    ImGui::EndChild();
}
