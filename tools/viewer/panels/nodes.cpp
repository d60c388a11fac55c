// The Nodes page: the hierarchy of nodes and joints, and the selected node's transforms.
#include "panels/panels.h"

bool tree_row(size_t id, size_t depth, bool *is_open, const string &text, bool is_selected,
              const string &right_text) {
    const float step = 9, mark = 15, height = ImGui::GetTextLineHeight();
    float indent = kiln_min(step * float(depth), ImGui::GetContentRegionAvail().x / 2);
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + indent);
    ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::PushID(int(id));
    if (ImGui::InvisibleButton("fold", {mark, height}) && is_open) *is_open = !*is_open;
    ImGui::PopID();
    if (is_open) {
        record_control("Fold " + text);
        float x = corner.x + 6, y = corner.y + height / 2;
        ImDrawList *list = ImGui::GetWindowDrawList();
        if (*is_open)
            list->AddTriangleFilled({x - 4, y - 2}, {x + 4, y - 2}, {x, y + 4}, DIM_COLOR);
        else
            list->AddTriangleFilled({x - 2, y - 4}, {x + 4, y}, {x - 2, y + 4}, DIM_COLOR);
    }
    ImGui::SameLine(0, 0);
    return list_row(id, text, is_selected, right_text);
}

void toggle_selection_hidden(viewer &app) { app.doc->hidden_nodes[app.state.selected.node].flip(); }

void show_all_nodes(viewer &app) {
    app.doc->hidden_nodes.assign(app.doc->hidden_nodes.size(), false);
}

namespace {
struct node_row {
    uint32_t node, depth;
    bool is_hidden;
};
} // namespace

// Returns the tree's visible rows in depth-first order. During a search, it returns the matches as
// a flat list.
static vector<node_row> list_rows(const document &doc, const panel_state &state) {
    vector<node_row> rows, stack;
    auto push_children = [&](const vector<uint32_t> &children, uint32_t depth, bool is_hidden) {
        for (size_t i = children.size(); i-- > 0;)
            stack.push_back({children[i], depth, is_hidden || doc.hidden_nodes[children[i]]});
    };
    bool is_searching = !state.node_search.empty();
    push_children(doc.children.back(), 0, false);
    while (!stack.empty()) {
        node_row row = stack.back();
        stack.pop_back();
        if (!is_searching || contains_ignore_case(doc.node_name(row.node), state.node_search))
            rows.push_back(row);
        if (is_searching || !state.collapsed_nodes[row.node])
            push_children(doc.children[row.node], is_searching ? 0 : row.depth + 1, row.is_hidden);
    }
    return rows;
}

// Returns a word for what a node carries, such as "mesh" or "joint", or "".
static string node_type_label(const kiln_asset &asset, uint32_t node) {
    auto has = [node](const auto &records) {
        for (const auto &record : as_span(records))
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

// Scrolls the node's row to the middle of the list if it is out of view.
static void scroll_to(const vector<node_row> &rows, uint32_t node) {
    float row_height = ImGui::GetTextLineHeightWithSpacing(),
          window_height = ImGui::GetWindowHeight();
    for (size_t i = 0; i < rows.size(); i++) {
        float offset = float(i) * row_height - ImGui::GetScrollY();
        if (rows[i].node == node && (offset < 0 || offset > window_height - row_height))
            ImGui::SetScrollY(float(i) * row_height - window_height / 2);
    }
}

// Draws the hierarchy. After a pick in the viewport, it expands and scrolls to the selection.
static void draw_tree(viewer &app) {
    document &doc = *app.doc;
    panel_state &state = app.panels;
    uint32_t &selected = app.state.selected.node;
    state.collapsed_nodes.resize(doc.asset.nodes.count, bool(doc.stage));
    if (state.scroll_to_selection && selected != KILN_NONE)
        for (uint32_t node = selected; (node = doc.asset.nodes.items[node].parent) != KILN_NONE;)
            state.collapsed_nodes[node] = false;
    vector<node_row> rows = list_rows(doc, state);
    if (state.scroll_to_selection) scroll_to(rows, selected);
    state.scroll_to_selection = false;
    for_each_visible_row(rows.size(), [&](size_t i) {
        uint32_t node = rows[i].node;
        bool is_open = !state.collapsed_nodes[node],
             can_collapse = !doc.children[node].empty() && state.node_search.empty();
        ImGui::PushStyleColor(ImGuiCol_Text, rows[i].is_hidden && node != selected
                                                 ? IM_COL32(120, 124, 132, 255)
                                                 : TEXT_COLOR);
        if (tree_row(node, rows[i].depth, can_collapse ? &is_open : nullptr, doc.node_name(node),
                     node == selected,
                     doc.hidden_nodes[node] ? "hidden" : node_type_label(doc.asset, node)))
            selected = node;
        ImGui::PopStyleColor();
        state.collapsed_nodes[node] = !is_open;
    });
}

// Shows a matrix and its decomposition into translation, rotation and scale. The rotation is Euler
// angles in degrees about X, then Y, then Z. A reflection appears as a negative X scale.
static void draw_transform(const char *title, const kiln_affine &matrix) {
    kiln_vec3 axes[3], translation = kiln_affine_column(&matrix, 3);
    vector<float> scale(3);
    for (size_t i = 0; i < 3; i++) {
        kiln_vec3 column = kiln_affine_column(&matrix, int(i));
        float sign = i == 0 && kiln_affine_determinant(&matrix) < 0 ? -1 : 1;
        scale[i] = sign * kiln_length(column);
        axes[i] = kiln_scale(kiln_normalize(column), sign);
    }
    float cosine = hypotf(axes[0].x, axes[0].y);
    bool is_gimbal_locked = cosine < 1e-4f;
    vector<float> angles = {
        is_gimbal_locked ? atan2f(-axes[2].y, axes[1].y) : atan2f(axes[1].z, axes[2].z),
        atan2f(-axes[0].z, cosine), is_gimbal_locked ? 0 : atan2f(axes[0].y, axes[0].x)};
    for (float &angle : angles) angle /= RADIANS_PER_DEGREE;
    // Of the two equivalent sets of angles, prefer the simpler: (0, 120, 0) over (180, 60, 180).
    if (fabsf(angles[0]) > 90.01f && fabsf(angles[2]) > 90.01f)
        angles = {angles[0] - copysignf(180, angles[0]),
                  (angles[1] < -0.01f ? -180 : 180) - angles[1],
                  angles[2] - copysignf(180, angles[2])};
    auto row = [&](int i) { return vector<float>(matrix.m[i], matrix.m[i] + 4); };
    heading(title);
    number_table(title, {{"Position", {translation.x, translation.y, translation.z}},
                         {"Rotation", angles},
                         {"Scale", scale},
                         {"Matrix", row(0)},
                         {"", row(1)},
                         {"", row(2)}});
    float shear = fabsf(kiln_dot(axes[0], axes[1])) + fabsf(kiln_dot(axes[1], axes[2])) +
                  fabsf(kiln_dot(axes[2], axes[0]));
    if (shear > 1e-3f) text_wrapped("It is sheared, which only the matrix shows.", WARNING_COLOR);
}

// Shows the selected node's mesh statistics, and its local and world transforms.
static void draw_selected(const document &doc, uint32_t node) {
    const kiln_asset &asset = doc.asset;
    text_wrapped(string("Selected: ") + doc.node_name(node));
    for (const kiln_instance &instance : as_span(asset.instances)) {
        if (instance.node != node) continue;
        const kiln_mesh &mesh = asset.meshes.items[instance.mesh];
        hint(format(
            "%u triangles, %u vertices%s%s", asset.lods.items[mesh.first_lod].triangle_count,
            kiln_mesh_lod_vertex_count(&asset, &mesh, 0), mesh.binding_count ? ", skinned" : "",
            instance.flags & KILN_INSTANCE_HIDDEN ? ", hidden in the source" : ""));
    }
    for (const kiln_placement &placement : as_span(asset.placements))
        if (placement.node == node) hint(doc.name(asset.links.items[placement.link].name));
    draw_transform("Local", kiln_affine_from(doc.pose.local[node]));
    draw_transform("World", doc.world_transform(node));
}

void draw_nodes_page(viewer &app) {
    const float details_height = 320;
    document &doc = *app.doc;
    if (doc.asset.nodes.count == 0) return hint("This kind of asset has no nodes.");
    uint32_t node = app.state.selected.node;
    bool has_node = node != KILN_NONE;
    if (button("Frame", true, "Frame the selection, or everything (F)"))
        frame_selection(app.state, doc, app.aspect());
    ImGui::SameLine();
    if (button(has_node && doc.hidden_nodes[node] ? "Show" : "Hide", has_node,
               "Hide or show the node and its children (H)"))
        toggle_selection_hidden(app);
    ImGui::SameLine();
    if (button("Isolate", has_node, "Hide everything else (I)")) doc.isolate(node);
    ImGui::SameLine();
    if (button("Show all", true, "Show all hidden nodes (U)")) show_all_nodes(app);
    search_box("Search the nodes", app.panels.node_search);

    float available_height = ImGui::GetContentRegionAvail().y;
    if (ImGui::BeginChild(
            "tree", {0, kiln_max(available_height - details_height, 0.3f * available_height)}))
        draw_tree(app);
    ImGui::EndChild();
    ImGui::Separator();
    if (ImGui::BeginChild("details")) {
        if (has_node)
            draw_selected(doc, node);
        else
            hint("Click a node here or in the viewport to see its transform.");
    }
    ImGui::EndChild();
}
