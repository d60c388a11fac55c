// The tree of nodes and joints, and the matrices of the one that is selected.
#include "panels/panels.h"

bool tree_row(size_t id, size_t depth, bool *is_open, const string &text, bool is_selected,
              const string &aside) {
    const float step = 9, mark = 15, height = ImGui::GetTextLineHeight();
    float indent = kiln_min(step * float(depth), ImGui::GetContentRegionAvail().x / 2);
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + indent);
    ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::PushID(int(id));
    if (ImGui::InvisibleButton("fold", {mark, height}) && is_open) *is_open = !*is_open;
    ImGui::PopID();
    if (is_open) {
        note_control("Fold " + text);
        float x = corner.x + 6, y = corner.y + height / 2;
        ImDrawList *list = ImGui::GetWindowDrawList();
        if (*is_open)
            list->AddTriangleFilled({x - 4, y - 2}, {x + 4, y - 2}, {x, y + 4}, FAINT_COLOR);
        else
            list->AddTriangleFilled({x - 2, y - 4}, {x + 4, y}, {x - 2, y + 4}, FAINT_COLOR);
    }
    ImGui::SameLine(0, 0);
    return list_row(id, text, is_selected, aside);
}

void hide_or_show(viewer &app) { app.shown->hidden_nodes[app.chosen.selected.node].flip(); }

void show_all(viewer &app) {
    app.shown->hidden_nodes.assign(app.shown->hidden_nodes.size(), false);
}

namespace {
struct node_row {
    uint32_t node, depth;
    bool is_hidden;
};
} // namespace

// A search lists its finds flat.
static vector<node_row> list_rows(const document &shown, const panel_state &state) {
    vector<node_row> rows, stack;
    auto push_children = [&](const vector<uint32_t> &children, uint32_t depth, bool is_hidden) {
        for (size_t i = children.size(); i-- > 0;)
            stack.push_back({children[i], depth, is_hidden || shown.hidden_nodes[children[i]]});
    };
    bool searches = !state.node_search.empty();
    push_children(shown.children.back(), 0, false);
    while (!stack.empty()) {
        node_row row = stack.back();
        stack.pop_back();
        if (!searches || contains_folded(shown.node_name(row.node), state.node_search))
            rows.push_back(row);
        if (searches || !state.folded_nodes[row.node])
            push_children(shown.children[row.node], searches ? 0 : row.depth + 1, row.is_hidden);
    }
    return rows;
}

static string kind_of(const kiln_asset &asset, uint32_t node) {
    auto has = [node](const auto &records) {
        for (const auto &record : each(records))
            if (record.node == node) return true;
        return false;
    };
    uint32_t flags = asset.nodes.items[node].flags;
    return has(asset.instances)       ? "mesh"
           : has(asset.placements)    ? "asset"
           : has(asset.lights)        ? "light"
           : has(asset.cameras)       ? "camera"
           : flags & KILN_NODE_JOINT  ? "joint"
           : flags & KILN_NODE_HELPER ? "helper"
                                      : "";
}

static void scroll_to(const vector<node_row> &rows, uint32_t node) {
    float pitch = ImGui::GetTextLineHeightWithSpacing(), room = ImGui::GetWindowHeight();
    for (size_t i = 0; i < rows.size(); i++) {
        float offset = float(i) * pitch - ImGui::GetScrollY();
        if (rows[i].node == node && (offset < 0 || offset > room - pitch))
            ImGui::SetScrollY(float(i) * pitch - room / 2);
    }
}

static void draw_tree(viewer &app) {
    document &shown = *app.shown;
    panel_state &state = app.panels;
    uint32_t &selected = app.chosen.selected.node;
    state.folded_nodes.resize(shown.asset.nodes.count, bool(shown.stage));
    if (state.must_reveal_selection && selected != KILN_NONE)
        for (uint32_t node = selected; (node = shown.asset.nodes.items[node].parent) != KILN_NONE;)
            state.folded_nodes[node] = false;
    vector<node_row> rows = list_rows(shown, state);
    if (state.must_reveal_selection) scroll_to(rows, selected);
    state.must_reveal_selection = false;
    visible_rows(rows.size(), [&](size_t i) {
        uint32_t node = rows[i].node;
        bool is_open = !state.folded_nodes[node],
             can_fold = !shown.children[node].empty() && state.node_search.empty();
        ImGui::PushStyleColor(ImGuiCol_Text, rows[i].is_hidden && node != selected
                                                 ? IM_COL32(120, 124, 132, 255)
                                                 : TEXT_COLOR);
        if (tree_row(node, rows[i].depth, can_fold ? &is_open : nullptr, shown.node_name(node),
                     node == selected,
                     shown.hidden_nodes[node] ? "hidden" : kind_of(shown.asset, node)))
            selected = node;
        ImGui::PopStyleColor();
        state.folded_nodes[node] = !is_open;
    });
}

// Euler angles in degrees, about X, then Y, then Z. A mirror is put in the scale along X.
static void draw_transform(const char *title, const kiln_affine &matrix) {
    kiln_vec3 axes[3], place = kiln_affine_column(&matrix, 3);
    vector<float> scale(3);
    for (size_t i = 0; i < 3; i++) {
        kiln_vec3 column = kiln_affine_column(&matrix, int(i));
        float sign = i == 0 && kiln_affine_determinant(&matrix) < 0 ? -1 : 1;
        scale[i] = sign * kiln_length(column);
        axes[i] = kiln_scale(kiln_normalize(column), sign);
    }
    float cosine = hypotf(axes[0].x, axes[0].y);
    bool is_locked = cosine < 1e-4f;
    vector<float> angles = {
        is_locked ? atan2f(-axes[2].y, axes[1].y) : atan2f(axes[1].z, axes[2].z),
        atan2f(-axes[0].z, cosine), is_locked ? 0 : atan2f(axes[0].y, axes[0].x)};
    for (float &angle : angles) angle /= RADIANS_PER_DEGREE;
    // Of the two ways to say it, the one that an artist would: (0, 120, 0), not (180, 60, 180).
    if (fabsf(angles[0]) > 90.01f && fabsf(angles[2]) > 90.01f)
        angles = {angles[0] - copysignf(180, angles[0]),
                  (angles[1] < -0.01f ? -180 : 180) - angles[1],
                  angles[2] - copysignf(180, angles[2])};
    auto row = [&](int i) { return vector<float>(matrix.m[i], matrix.m[i] + 4); };
    heading(title);
    number_table(title, {{"Move", {place.x, place.y, place.z}},
                         {"Turn °", angles},
                         {"Scale", scale},
                         {"Matrix", row(0)},
                         {"", row(1)},
                         {"", row(2)}});
    float shear = fabsf(kiln_dot(axes[0], axes[1])) + fabsf(kiln_dot(axes[1], axes[2])) +
                  fabsf(kiln_dot(axes[2], axes[0]));
    if (shear > 1e-3f) say("It is sheared, which only the matrix shows.", WARNING_COLOR);
}

static void draw_selected(const document &shown, uint32_t node) {
    const kiln_asset &asset = shown.asset;
    say(string("Selected: ") + shown.node_name(node));
    for (const kiln_instance &instance : each(asset.instances)) {
        if (instance.node != node) continue;
        const kiln_mesh &mesh = asset.meshes.items[instance.mesh];
        hint(format("%u triangles, %u vertices%s%s",
                    asset.lods.items[mesh.first_lod].triangle_count, mesh.vertex_count,
                    mesh.binding_count ? ", skinned" : "",
                    instance.flags & KILN_INSTANCE_HIDDEN ? ", hidden in the source" : ""));
    }
    for (const kiln_placement &placement : each(asset.placements))
        if (placement.node == node) hint(shown.name(asset.links.items[placement.link].name));
    draw_transform("Local", kiln_affine_from(shown.pose.local[node]));
    draw_transform("World", shown.world_of(node));
}

void draw_nodes_page(viewer &app) {
    const float details_height = 320;
    document &shown = *app.shown;
    if (shown.asset.nodes.count == 0) return hint("This kind of asset has no nodes.");
    uint32_t node = app.chosen.selected.node;
    bool has_node = node != KILN_NONE;
    if (button("Frame", true, "Frame the selection, or everything (F)"))
        frame_selection(app.chosen, shown, app.aspect());
    ImGui::SameLine();
    if (button(has_node && shown.hidden_nodes[node] ? "Show" : "Hide", has_node,
               "With all below it (H)"))
        hide_or_show(app);
    ImGui::SameLine();
    if (button("Isolate", has_node, "Hide all else (I)")) shown.isolate(node);
    ImGui::SameLine();
    if (button("Show all", true, "(U)")) show_all(app);
    search_box("Search the nodes", app.panels.node_search);

    float room = ImGui::GetContentRegionAvail().y;
    if (ImGui::BeginChild("tree", {0, kiln_max(room - details_height, 0.3f * room)}))
        draw_tree(app);
    ImGui::EndChild();
    ImGui::Separator();
    if (ImGui::BeginChild("details")) {
        if (has_node)
            draw_selected(shown, node);
        else
            hint("Click a node here or in the picture to see its matrices.");
    }
    ImGui::EndChild();
}
