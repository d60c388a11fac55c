// Following one vertex from the blob to the window.
#include "panels/panels.h"

#include "picture/picking.h"

// `matrix` goes column by column.
static vector<float> transformed(const float (&matrix)[16], const vector<float> &point) {
    vector<float> result(4);
    for (size_t row = 0; row < 4; row++)
        for (size_t column = 0; column < 4; column++)
            result[row] += matrix[4 * column + row] * point[column];
    return result;
}

static void draw_spaces(const viewer &app, kiln_vec3 stored, kiln_vec3 posed) {
    kiln_view view = app.chosen.camera.view();
    kiln_view_matrices matrices = kiln_get_view_matrices(&view, app.aspect());
    vector<float> world = {posed.x, posed.y, posed.z, 1},
                  seen = transformed(matrices.to_view, world),
                  clip = transformed(matrices.to_clip, seen);
    vector<number_row> rows = {{"Model", {stored.x, stored.y, stored.z, 1}},
                               {"World", world},
                               {"View", seen},
                               {"Clip", clip}};
    float w = clip[3], x = clip[0] / w, y = clip[1] / w, z = clip[2] / w;
    if (w > 0) {
        rows.push_back({"Clip / w", {x, y, z}});
        rows.push_back({"Window",
                        {(1 + x) / 2 * float(app.panes[0].width),
                         (1 - y) / 2 * float(app.panes[0].height), (1 + z) / 2}});
    }
    heading("Position");
    number_table("Position", rows);
    if (!(w > 0) || fabsf(x) > 1 || fabsf(y) > 1 || fabsf(z) > 1)
        say(!(w > 0) ? "It is behind the eye."
            : z < -1 ? "It is nearer than the near plane."
            : z > 1  ? "It is beyond the far plane."
                     : "It is outside the picture.",
            WARNING_COLOR);
    hint("Model space is the mesh as it is stored. Morphs, and the skin or the node, take it to "
         "the world. The window is in pixels from the picture's top left, with depth.");
}

static void draw_weights(viewer &app, const kiln_mesh &mesh, const kiln_vertex &vertex) {
    heading("Skin weights");
    for (int i = 0; i < KILN_MAX_INFLUENCES && vertex.weights[i] > 0; i++) {
        uint32_t joint = joint_of(app.shown->asset, mesh, vertex, i);
        if (!list_row(size_t(i), app.shown->node_name(joint), joint == app.chosen.selected.node,
                      format("%.1f%%", 100 * vertex.weights[i])))
            continue;
        app.select(joint);
        app.chosen.inspection.mode = KILN_DEBUG_WEIGHTS;
    }
    hint("Click a joint to paint its weights.");
}

static void draw_attributes(const kiln_mesh &mesh, const kiln_vertex &vertex) {
    auto listed = [](kiln_vec4 v) { return vector<float>{v.x, v.y, v.z, v.w}; };
    vector<number_row> rows = {{"Normal", {vertex.normal.x, vertex.normal.y, vertex.normal.z}}};
    if (mesh.streams[KILN_ATTRIBUTE_TANGENT].format)
        rows.push_back({"Tangent", listed(vertex.tangent)});
    if (mesh.streams[KILN_ATTRIBUTE_COLOR].format) rows.push_back({"Colour", listed(vertex.color)});
    for (int set = 0; set < KILN_MAX_UV_SETS; set++)
        if (mesh.streams[KILN_ATTRIBUTE_UV0 + set].format)
            rows.push_back({format("UV %d", set), {vertex.uvs[set].x, vertex.uvs[set].y}});
    heading("As stored");
    number_table("Stored", rows);
}

void draw_tracer_page(viewer &app) {
    const document &shown = *app.shown;
    selection &selected = app.chosen.selected;
    if (selected.instance == KILN_NONE)
        return hint(shown.is_model() ? "Click the model to follow its nearest vertex to the window."
                                     : "Only the vertices of a model can be followed.");
    const kiln_instance &instance = shown.asset.instances.items[selected.instance];
    const kiln_mesh &mesh = shown.asset.meshes.items[instance.mesh];
    fact("Mesh", shown.name(mesh.name));
    slider("Vertex", selected.vertex, 0, mesh.vertex_count - 1);
    kiln_vertex stored = kiln_mesh_vertex(&shown.asset, &mesh, selected.vertex);
    draw_spaces(app, stored.position,
                kiln_posed_vertex(&shown.asset, &instance, &shown.pose, selected.vertex).position);
    if (mesh.binding_count) draw_weights(app, mesh, stored);
    draw_attributes(mesh, stored);
}
