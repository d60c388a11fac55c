// The Vertex page, which shows one vertex in each coordinate space, with its weights and
// attributes.
#include "panels/panels.h"

#include "view/picking.h"

// Multiplies a homogeneous point by a column-major 4x4 matrix.
static vector<float> transform_point(const float (&matrix)[16], const vector<float> &point) {
    vector<float> result(4);
    for (size_t row = 0; row < 4; row++)
        for (size_t column = 0; column < 4; column++)
            result[row] += matrix[4 * column + row] * point[column];
    return result;
}

// Shows the vertex in model, world, view, clip, normalised device and window coordinates. `stored`
// is its position in the mesh, and `posed` is its position after morphs and skinning.
static void draw_coordinate_spaces(const viewer &app, kiln_vec3 stored, kiln_vec3 posed) {
    kiln_view view = app.state.camera.view();
    kiln_view_matrices matrices = kiln_get_view_matrices(&view, app.aspect());
    vector<float> world = {posed.x, posed.y, posed.z, 1},
                  view_position = transform_point(matrices.to_view, world),
                  clip = transform_point(matrices.to_clip, view_position);
    vector<number_row> rows = {{"Model", {stored.x, stored.y, stored.z, 1}},
                               {"World", world},
                               {"View", view_position},
                               {"Clip", clip}};
    float w = clip[3], x = clip[0] / w, y = clip[1] / w, z = clip[2] / w;
    if (w > 0) {
        rows.push_back({"NDC", {x, y, z}});
        rows.push_back({"Window",
                        {(1 + x) / 2 * float(app.panes[0].width),
                         (1 - y) / 2 * float(app.panes[0].height), (1 + z) / 2}});
    }
    heading("Position");
    number_table("Position", rows);
    if (!(w > 0) || fabsf(x) > 1 || fabsf(y) > 1 || fabsf(z) > 1)
        text_wrapped(!(w > 0) ? "It is behind the camera."
                     : z < -1 ? "It is nearer than the near plane."
                     : z > 1  ? "It is beyond the far plane."
                              : "It is outside the viewport.",
                     WARNING_COLOR);
    hint("Model space is the mesh as it is stored. Morphs, and the skin or the node, take it to "
         "the world. The window is in pixels from the viewport's top left, with depth.");
}

// Lists the joints that influence the vertex. Clicking one shows its weights in the viewport.
static void draw_weights(viewer &app, const kiln_mesh &mesh, const kiln_vertex &vertex) {
    heading("Skin weights");
    for (int i = 0; i < KILN_MAX_INFLUENCES && vertex.weights[i] > 0; i++) {
        uint32_t joint = influence_joint(app.doc->asset, mesh, vertex, i);
        if (!list_row(size_t(i), app.doc->node_name(joint), joint == app.state.selected.node,
                      format("%.1f%%", 100 * vertex.weights[i])))
            continue;
        app.select(joint);
        app.state.debug_view.mode = KILN_DEBUG_WEIGHTS;
    }
    hint("Click a joint to show its weights on the mesh.");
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

void draw_vertex_page(viewer &app) {
    const document &doc = *app.doc;
    selection &selected = app.state.selected;
    if (selected.instance == KILN_NONE)
        return hint(doc.is_model() ? "Click the model to inspect the nearest vertex."
                                   : "Only the vertices of a model can be inspected.");
    const kiln_instance &instance = doc.asset.instances.items[selected.instance];
    const kiln_mesh &mesh = doc.asset.meshes.items[instance.mesh];
    label_value("Mesh", doc.name(mesh.name));
    slider("Index", selected.vertex, 0, mesh.vertex_count - 1);
    kiln_vertex stored = kiln_mesh_vertex(&doc.asset, &mesh, selected.vertex);
    draw_coordinate_spaces(
        app, stored.position,
        kiln_posed_vertex(&doc.asset, &instance, &doc.pose, selected.vertex).position);
    if (mesh.binding_count) draw_weights(app, mesh, stored);
    draw_attributes(mesh, stored);
}
